-- The facts about the query that is the body of pg_temp.pginvariant_query; $1 is its author's search_path.
--
-- pg_depend leaves out built-in objects, so what the query uses is read from its parse tree, and
-- from those of its views. Names in a tree have their spaces escaped, and cannot pass for fields.
WITH RECURSIVE
probe AS (
    SELECT oid, proargtypes::oid[] AS params, prosqlbody::text AS nodes FROM pg_proc
    WHERE proname = 'pginvariant_query' AND pronamespace = pg_my_temp_schema()),
path(name) AS (
    SELECT m[1] FROM regexp_matches($1, '(?:"[^"]*")+|[^", ]+', 'g') m WHERE m[1] <> 'pg_temp'),
tree(class, owner, nodes) AS (
    SELECT 'pg_proc'::regclass, oid, nodes FROM probe
    UNION
    SELECT 'pg_rewrite'::regclass, r.oid, r.ev_action::text
    FROM tree, regexp_matches(tree.nodes, ' :relid (\d+)', 'g') m,
         LATERAL (SELECT r.* FROM pg_rewrite r JOIN pg_class c ON c.oid = r.ev_class
                  WHERE r.ev_class = m[1]::oid AND r.ev_type = '1' AND c.relkind = 'v' OFFSET 0) r),
mention(field, id) AS (
    SELECT DISTINCT m[1], m[2]::oid
    FROM tree, regexp_matches(nodes, ' :(relid|funcid|opfuncid|aggfnoid|winfnoid|opno|consttype|resulttype|element_typeid|funcresulttype|opresulttype|inputcollid|varcollid|collOid) (\d+)', 'g') m
    WHERE m[2] <> '0'),
relation AS (
    SELECT c.*, n.nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.oid = ANY (array(SELECT id FROM mention WHERE field = 'relid'))),
descendant(root, oid) AS (
    SELECT oid, oid FROM relation WHERE relkind <> 'v'
    UNION
    SELECT d.root, i.inhrelid FROM descendant d, LATERAL (SELECT inhrelid FROM pg_inherits WHERE inhparent = d.oid OFFSET 0) i),
attribute AS (
    SELECT a.*, row_number() OVER (PARTITION BY attrelid ORDER BY attnum) - 1 AS position
    FROM pg_attribute a WHERE attrelid = ANY (array(SELECT oid FROM relation)) AND attnum > 0 AND NOT attisdropped),
named(relation, attnum) AS (
    SELECT d.refobjid, d.refobjsubid FROM tree,
    LATERAL (SELECT * FROM pg_depend WHERE (classid, objid, refclassid) = (tree.class, tree.owner, 'pg_class'::regclass) OFFSET 0) d),
operator AS (
    SELECT * FROM pg_operator WHERE oid = ANY (array(SELECT id FROM mention WHERE field = 'opno'))),
called(oid) AS (
    SELECT id FROM mention WHERE field IN ('funcid', 'opfuncid', 'aggfnoid', 'winfnoid')
    UNION SELECT oprcode FROM operator
    UNION SELECT unnest(ARRAY[aggtransfn, aggfinalfn]) FROM pg_aggregate
          WHERE aggfnoid::oid >= 16384 AND aggfnoid = ANY (array(SELECT id FROM mention WHERE field IN ('aggfnoid', 'winfnoid')))
    -- What users' immutable functions call in turn. Where a body is only text, that is every function of a name in it.
    UNION SELECT callee FROM called, LATERAL (SELECT * FROM pg_proc WHERE oid = called.oid AND oid >= 16384 AND provolatile = 'i' OFFSET 0) p, LATERAL (
        SELECT m[1]::oid FROM regexp_matches(p.prosqlbody::text, ' :(?:funcid|opfuncid) (\d+)', 'g') m
        UNION SELECT unnest(array(SELECT oid FROM pg_proc WHERE proname = coalesce(m[1], lower(m[2]))::name))
              FROM regexp_matches(p.prosrc, '(?:"([^"]+)"|(\w+))\s*\(', 'g') m) calls(callee)
          WHERE callee >= 16384),
function AS (SELECT * FROM pg_proc WHERE oid = ANY (array(TABLE called))),
type(oid) AS (
    SELECT id FROM mention WHERE field ~ 'type'
    UNION SELECT atttypid FROM attribute
    UNION SELECT unnest(params) FROM probe
    UNION SELECT prorettype FROM function
    UNION SELECT part FROM type, LATERAL (
        SELECT unnest(ARRAY[t.typbasetype, t.typelem] || array(SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0))
        FROM pg_type t WHERE t.oid = type.oid) parts(part) WHERE part <> 0),
base(oid, base, below) AS (
    SELECT t.oid, t.oid, t.typbasetype FROM pg_type t WHERE t.oid = ANY (array(TABLE type))
    UNION ALL
    SELECT b.oid, b.below, (SELECT typbasetype FROM pg_type WHERE oid = b.below) FROM base b WHERE b.below <> 0)
SELECT json_build_object(
    'sql', (SELECT regexp_replace(pg_get_function_sqlbody(oid), '^BEGIN ATOMIC|;\s*END$', '', 'g') FROM probe),
    'params', (SELECT array(SELECT unnest(params)::bigint) FROM probe),
    'uses_sql_values', EXISTS (SELECT FROM tree WHERE nodes LIKE '%{SQLVALUEFUNCTION %'),
    'casts_text_to_time', EXISTS (SELECT FROM tree WHERE nodes ~ ' :resulttype (1082|1083|1114|1184|1266|3908|3910|3912) :resultcollid '),
    'uses_whole_rows', EXISTS (SELECT FROM tree WHERE nodes ~ ' :varattno (0|-)'),
    'uses_nondeterministic_collation', EXISTS (
        SELECT FROM pg_collation WHERE NOT collisdeterministic AND oid = ANY (array(SELECT id FROM mention WHERE field ~ 'coll'))),
    'depends_on', array(
        SELECT json_build_object('class', class, 'oid', oid::bigint, 'name', name) FROM (
            SELECT 'r', id, '' FROM mention WHERE field = 'relid'
            UNION SELECT 'r', oid, '' FROM descendant
            UNION SELECT 'f', oid, '' FROM called WHERE oid >= 16384
            UNION SELECT 't', oid, '' FROM type WHERE oid >= 16384
            UNION SELECT 'o', oid, '' FROM operator WHERE oid >= 16384
            UNION SELECT 'c', id, '' FROM mention WHERE field ~ 'coll' AND id >= 16384
            UNION SELECT 's', 0::oid, name FROM path
            UNION SELECT 'n', to_regnamespace(path.name)::oid, used.name::text FROM path, (
                      SELECT relname FROM relation WHERE (SELECT count(*) FROM path) > 1
                      UNION SELECT typname FROM pg_type WHERE (SELECT count(*) FROM path) > 1
                            AND oid = ANY (array(SELECT id FROM mention WHERE field ~ 'type' AND id >= 16384))
                      UNION SELECT proname FROM function WHERE oid >= 16384
                      UNION SELECT oprname FROM operator WHERE oid >= 16384) used(name)
                  WHERE to_regnamespace(path.name) IS NOT NULL
        ) object(class, oid, name)),
    'operators', array(
        SELECT json_build_object('name', oprname, 'builtin', oid < 16384, 'returns', oprresult::bigint) FROM operator),
    'functions', array(
        SELECT json_build_object(
            'name', proname, 'builtin', pronamespace = 'pg_catalog'::regnamespace AND oid < 16384, 'volatility', provolatile,
            'aggregate', prokind = 'a', 'returns_set', proretset, 'returns', prorettype::bigint,
            'has_queries', CASE WHEN prosqlbody IS NOT NULL THEN prosqlbody::text ~ ' :relid [1-9]'
                                ELSE regexp_replace(prosrc, '\m(extract\s*\(\s*\w+|distinct)\s+from\M', '', 'gi')
                                     ~* '\m(from|table|execute|perform|call|insert|update|set|set_config)\M' END)
        FROM function),
    'types', array(
        SELECT json_build_object(
            'oid', t.oid::bigint, 'schema', n.nspname, 'name', t.typname, 'sql', format('%I.%I', n.nspname, t.typname),
            'base', b.base::bigint, 'class', t.typtype,
            'equality', coalesce(
                (SELECT ARRAY[(SELECT nspname FROM pg_namespace WHERE oid = o.oprnamespace), o.oprname]
                 FROM pg_opclass c JOIN pg_amop m ON (m.amopfamily, m.amoplefttype, m.amoprighttype, m.amopstrategy) = (c.opcfamily, c.opcintype, c.opcintype, 3)
                 JOIN pg_operator o ON o.oid = m.amopopr
                 WHERE c.opcintype = t.oid AND c.opcdefault AND c.opcmethod = 403 LIMIT 1), -- btree
                CASE WHEN t.typtype IN ('r', 'm') OR t.typcategory = 'A' OR t.typname IN ('varchar', 'cidr') THEN '{pg_catalog,=}'::name[] END))
        FROM base b JOIN pg_type t USING (oid) JOIN pg_namespace n ON n.oid = t.typnamespace WHERE b.below = 0),
    'tables', array(
        SELECT json_build_object(
            'oid', r.oid::bigint, 'schema', r.nspname, 'name', r.relname, 'sql', format('%I.%I', r.nspname, r.relname),
            'view', CASE r.relkind WHEN 'v' THEN rtrim(pg_get_viewdef(r.oid), ';') END,
            'partitioned', r.relkind = 'p',
            'guarded', NOT has_table_privilege(r.oid, 'SELECT') OR NOT has_schema_privilege(r.relnamespace, 'USAGE')
                       OR row_security_active(r.oid) OR (r.relrowsecurity AND EXISTS (SELECT FROM relation WHERE relkind = 'v'))
                       OR (r.relkind = 'v' AND NOT pg_has_role(r.relowner, 'USAGE') AND EXISTS (
                           SELECT FROM relation inside WHERE NOT has_table_privilege(r.relowner, inside.oid, 'SELECT') AND inside.relkind <> 'v')),
            'columns', array(
                SELECT json_build_object(
                    'name', a.attname, 'type', a.atttypid::bigint,
                    'collation', (SELECT json_build_object('oid', c.oid::bigint, 'sql', c.oid::regcollation, 'deterministic', c.collisdeterministic)
                                  FROM pg_collation c WHERE c.oid = a.attcollation AND c.collname <> 'default'),
                    -- An heir may have dropped NOT NULL, and from version 18 it may not be valid yet.
                    'not_null', a.attnotnull AND NOT EXISTS (
                        SELECT FROM descendant d, LATERAL (SELECT * FROM pg_attribute WHERE (attrelid, attname) = (d.oid, a.attname) OFFSET 0) own
                        WHERE d.root = r.oid AND (NOT own.attnotnull OR EXISTS (
                            SELECT FROM pg_constraint WHERE conrelid = d.oid AND contype = 'n' AND NOT convalidated AND own.attnum = ANY (conkey)))),
                    'generated', a.attgenerated <> '',
                    'named', (r.oid, a.attnum::integer) IN (TABLE named),
                    'indexed', EXISTS (SELECT FROM pg_index i WHERE i.indrelid = r.oid AND i.indisvalid AND i.indkey[0] = a.attnum),
                    'indexed_by_expression', EXISTS (
                        SELECT FROM pg_index i WHERE i.indrelid = r.oid AND i.indisvalid AND i.indkey[0] = 0
                          AND i.indexprs::text LIKE '% :varattno ' || a.attnum || ' %'))
                FROM attribute a WHERE a.attrelid = r.oid ORDER BY a.attnum),
            'keys', coalesce(keys.immediate, '[]'),
            'primary_key', keys.primary_key -> 0,
            'leaves', array(
                SELECT json_build_object(
                    'oid', c.oid::bigint, 'sql', c.oid::regclass,
                    'identity', CASE WHEN c.relreplident <> 'f' THEN array(
                        SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = ANY (invariant._identity(c.oid))) END,
                    'may_be_full', invariant._may_be_full(c.oid),
                    'published', member.oid IS NOT NULL,
                    'obstacle', CASE
                        WHEN c.oid < 16384 OR c.relnamespace = 'invariant'::regnamespace THEN format('%s is a system table, which is not in the stream', c.oid::regclass)
                        WHEN c.relkind <> 'r' THEN format('%s is a %s, which is not in the stream', c.oid::regclass,
                            CASE c.relkind WHEN 'm' THEN 'materialized view' WHEN 'f' THEN 'foreign table' ELSE 'sequence' END)
                        WHEN c.relpersistence <> 'p' THEN format('%1$s is unlogged, and so not in the stream. To mend it: ALTER TABLE %1$s SET LOGGED;', c.oid::regclass)
                        WHEN member.oid IS NULL AND NOT pg_has_role(c.relowner, 'USAGE') THEN format(
                            '%s belongs to another role, and only its owner can publish it. To mend it: GRANT %s TO %I;', c.oid::regclass, c.relowner::regrole, current_user)
                        ELSE invariant._hazard(c.oid) END)
                FROM descendant d JOIN pg_class c USING (oid)
                LEFT JOIN pg_publication_rel member ON member.prrelid = c.oid AND member.prpubid = (SELECT oid FROM pg_publication WHERE pubname = 'pginvariant')
                WHERE d.root = r.oid AND c.relkind <> 'p' ORDER BY c.oid))
        FROM relation r, LATERAL (
            SELECT json_agg(key.columns ORDER BY i.indisprimary DESC, i.indexrelid) FILTER (WHERE i.indimmediate),
                   json_agg(key.columns) FILTER (WHERE i.indisprimary)
            FROM pg_index i, LATERAL (
                SELECT json_agg(a.position ORDER BY k.n), bool_and(coalesce(a.attnotnull, false))
                FROM unnest((i.indkey::smallint[])[0:i.indnkeyatts - 1]) WITH ORDINALITY k(attnum, n)
                LEFT JOIN attribute a ON (a.attrelid, a.attnum) = (r.oid, k.attnum)) key(columns, not_null)
            WHERE i.indrelid = r.oid AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND key.not_null
        ) keys(immediate, primary_key)
        ORDER BY r.oid))::text
