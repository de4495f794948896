-- Rows as JSON, where a value may have no such form: a json with "\u0000" in it, or text with a byte that
-- is no character in UTF-8. A verdict must not depend on whether its evidence can be shown.

CREATE OR REPLACE FUNCTION invariant._try_jsonb(value anyelement) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    rendered jsonb;
BEGIN
    rendered := pg_catalog.to_jsonb(value);
    PERFORM pg_catalog.convert_to(rendered::text, 'UTF8');
    RETURN rendered;
EXCEPTION WHEN OTHERS THEN -- a type's own cast may raise anything, as PostGIS does for a curve
    RETURN NULL;
END
$fn$;
COMMENT ON FUNCTION invariant._try_jsonb IS 'Internal: to_jsonb, or NULL where that fails or cannot be sent as UTF-8.';

CREATE OR REPLACE FUNCTION invariant._jsonb_or_text(value anyelement) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT AS $fn$
BEGIN
    RETURN coalesce(
        invariant._try_jsonb(value),
        invariant._try_jsonb(value::text),
        pg_catalog.to_jsonb(pg_catalog.encode(pg_catalog.convert_to(value::text, pg_catalog.getdatabaseencoding()), 'escape')));
END
$fn$;
COMMENT ON FUNCTION invariant._jsonb_or_text IS 'Internal: a value as JSON, else as its text, else as that with octal escapes.';

CREATE OR REPLACE FUNCTION invariant._characters(encoding name, OUT stored bytea, OUT utf8 bytea) RETURNS SETOF record
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    is_wide constant boolean := pg_encoding_max_length(pg_char_to_encoding(encoding)) > 1;
BEGIN
    FOR stored IN
        SELECT decode(to_hex(code), 'hex') FROM generate_series(128, 255) code WHERE NOT is_wide
        UNION ALL
        SELECT decode(to_hex(first * 256 + second), 'hex') FROM generate_series(142, 254) first, generate_series(161, 254) second WHERE is_wide
    LOOP
        BEGIN
            utf8 := convert(stored, encoding, 'UTF8');
            -- Only what comes back as it was can be sent to us and from us again.
            IF convert(utf8, 'UTF8', encoding) = stored THEN
                RETURN NEXT;
            END IF;
        EXCEPTION WHEN data_exception THEN NULL;
        END;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._characters IS 'Internal: the characters beyond ASCII that an encoding stores in one or two bytes.';
