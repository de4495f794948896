-- The settings that a rule would keep if this session registered it.
SELECT pg_catalog.json_build_object(
    'search_path', (SELECT pg_catalog.concat_ws(', ', pg_catalog.string_agg(pg_catalog.quote_ident(s), ', ' ORDER BY n), 'pg_temp')
                    FROM pg_catalog.unnest(pg_catalog.current_schemas(false)) WITH ORDINALITY p(s, n) WHERE s !~ '^pg_temp_'),
    'time_zone', pg_catalog.current_setting('TimeZone'),
    'date_style', 'ISO,' || pg_catalog.split_part(pg_catalog.current_setting('DateStyle'), ',', 2),
    'interval_style', pg_catalog.current_setting('IntervalStyle'))
