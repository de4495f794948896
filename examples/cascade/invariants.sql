-- Sweeping goes from the leaves up, so this is true at every commit and needs no grace.
SELECT invariant.forbid('no_orphan', $$
    SELECT 'upload' AS level, id FROM upload c WHERE NOT EXISTS (SELECT FROM project p WHERE p.id = c.project_id)
    UNION ALL
    SELECT 'scenario', id FROM scenario c WHERE NOT EXISTS (SELECT FROM upload p WHERE p.id = c.upload_id)
    UNION ALL
    SELECT 'plan', id FROM plan c WHERE NOT EXISTS (SELECT FROM scenario p WHERE p.id = c.scenario_id)
    UNION ALL
    SELECT 'run', id FROM run c WHERE NOT EXISTS (SELECT FROM plan p WHERE p.id = c.plan_id)
    UNION ALL
    SELECT 'result', id FROM result c WHERE NOT EXISTS (SELECT FROM run p WHERE p.id = c.run_id)
$$, description => 'Every row has its parent');

-- The mark reaches the children a commit after their parent. One that stays unmarked was made too late.
SELECT invariant.forbid('no_child_of_marked', $$
    SELECT 'upload' AS level, c.id FROM upload c JOIN project p ON p.id = c.project_id
    WHERE p.deleted_at IS NOT NULL AND c.deleted_at IS NULL
    UNION ALL
    SELECT 'scenario', c.id FROM scenario c JOIN upload p ON p.id = c.upload_id
    WHERE p.deleted_at IS NOT NULL AND c.deleted_at IS NULL
    UNION ALL
    SELECT 'plan', c.id FROM plan c JOIN scenario p ON p.id = c.scenario_id
    WHERE p.deleted_at IS NOT NULL AND c.deleted_at IS NULL
    UNION ALL
    SELECT 'run', c.id FROM run c JOIN plan p ON p.id = c.plan_id
    WHERE p.deleted_at IS NOT NULL AND c.deleted_at IS NULL
    UNION ALL
    SELECT 'result', c.id FROM result c JOIN run p ON p.id = c.run_id
    WHERE p.deleted_at IS NOT NULL AND c.deleted_at IS NULL
$$, description => 'No child is made under a parent that is marked for deletion', grace => '2 s');

-- The project is marked first and swept last, so its mark lasts as long as the whole deletion.
SELECT invariant.forbid('deletion_finishes', $$
    SELECT id, deleted_at FROM project WHERE deleted_at IS NOT NULL
$$, description => 'No deletion is left half done', grace => '2 s');
