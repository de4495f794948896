-- The further settings that can change what a query means, as this session has them. An extension's are there only
-- once it has been loaded, and so are left out while they have their usual values.
SELECT pg_catalog.jsonb_object_agg(name, value)
FROM (VALUES ('default_text_search_config', NULL), ('lc_monetary', NULL), ('lc_numeric', NULL), ('lc_time', NULL),
             ('timezone_abbreviations', NULL), ('array_nulls', NULL), ('transform_null_equals', NULL), ('bytea_output', NULL),
             ('xmlbinary', NULL), ('xmloption', NULL), ('pg_trgm.similarity_threshold', '0.3'),
             ('pg_trgm.word_similarity_threshold', '0.6'), ('pg_trgm.strict_word_similarity_threshold', '0.5')) setting(name, usual),
     pg_catalog.current_setting(name, true) value
WHERE value <> '' AND value IS DISTINCT FROM usual
