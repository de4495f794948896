-- A pgbench script: it either builds a project or deletes one. Each \sleep stands for a network call.
\if random(1, 3) > 1
    -- Each service in turn makes a child under a parent that is not marked, stores its files, and commits.
    -- Bug: the parent can be marked before that commit. The marking then passes by a child that it cannot see yet.
    INSERT INTO project DEFAULT VALUES RETURNING id AS project \gset

    BEGIN;
    SELECT coalesce((SELECT id FROM project WHERE id = :project AND deleted_at IS NULL), 0) AS parent \gset
    INSERT INTO upload (project_id) SELECT :parent WHERE :parent > 0;
    \sleep 10 ms
    COMMIT;

    BEGIN;
    SELECT coalesce((SELECT id FROM upload WHERE project_id = :project AND deleted_at IS NULL), 0) AS parent \gset
    INSERT INTO scenario (project_id, upload_id) SELECT :project, :parent WHERE :parent > 0;
    \sleep 10 ms
    COMMIT;

    BEGIN;
    SELECT coalesce((SELECT id FROM scenario WHERE project_id = :project AND deleted_at IS NULL), 0) AS parent \gset
    INSERT INTO plan (project_id, scenario_id) SELECT :project, :parent WHERE :parent > 0;
    \sleep 10 ms
    COMMIT;

    BEGIN;
    SELECT coalesce((SELECT id FROM plan WHERE project_id = :project AND deleted_at IS NULL), 0) AS parent \gset
    INSERT INTO run (project_id, plan_id) SELECT :project, :parent WHERE :parent > 0;
    \sleep 10 ms
    COMMIT;

    BEGIN;
    SELECT coalesce((SELECT id FROM run WHERE project_id = :project AND deleted_at IS NULL), 0) AS parent \gset
    INSERT INTO result (project_id, run_id) SELECT :project, :parent WHERE :parent > 0;
    \sleep 10 ms
    COMMIT;
\else
    -- A user deletes one of the newest projects, which may still be growing.
    \set age random(0, 5)
    WITH marked AS (
        UPDATE project SET deleted_at = now()
        WHERE id = (SELECT id FROM project ORDER BY id DESC OFFSET :age LIMIT 1) AND deleted_at IS NULL
        RETURNING id
    )
    SELECT coalesce(max(id), 0) AS project FROM marked \gset

    \if :project
        -- Mark from the root down, one commit for each service.
        UPDATE upload SET deleted_at = now() WHERE project_id = :project;
        UPDATE scenario SET deleted_at = now() WHERE project_id = :project;
        UPDATE plan SET deleted_at = now() WHERE project_id = :project;
        UPDATE run SET deleted_at = now() WHERE project_id = :project;
        UPDATE result SET deleted_at = now() WHERE project_id = :project;

        -- Ask the file store to drop the project's files. One call in three times out.
        \sleep 2 ms
        \set files_gone random(1, 3) > 1
        -- Bug: the job gives up at a timeout, and nothing ever comes back to it.

        -- Sweep what is marked, from the leaves up.
        \if :files_gone
            DELETE FROM result WHERE project_id = :project AND deleted_at IS NOT NULL;
            DELETE FROM run WHERE project_id = :project AND deleted_at IS NOT NULL;
            DELETE FROM plan WHERE project_id = :project AND deleted_at IS NOT NULL;
            DELETE FROM scenario WHERE project_id = :project AND deleted_at IS NOT NULL;
            DELETE FROM upload WHERE project_id = :project AND deleted_at IS NOT NULL;
            DELETE FROM project WHERE id = :project;
        \endif
    \endif
\endif
