//! Tables that extensions manage, and databases that others have hardened or hung triggers on.

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{DROPPED_OBJECTS, Db, Server, assert_has, expect_warnings, folder},
};

#[test]
fn only_heap_tables_are_published() {
    expect_warnings(&["taking a table out"]);
    let (db, _monitor) = Db::monitored(T);
    db.session("postgres")
        .run("CREATE ACCESS METHOD stacked TYPE TABLE HANDLER heap_tableam_handler");
    db.run("CREATE TABLE cold (id int PRIMARY KEY) USING stacked; INSERT INTO cold VALUES (1)");
    db.forbid("cold", "TABLE cold");
    assert_has(
        &db.status("cold", "state, strategy, reason"),
        "violated|poll|public.cold uses the table access method stacked",
    );
    assert_eq!(db.published(), "");

    if db.server.major() >= 15 {
        db.forbid("warm", "TABLE t");
        db.change("ALTER TABLE t SET ACCESS METHOD stacked");
        assert_eq!((db.status("warm", "strategy"), db.published()), ("poll".into(), "".into()));
    }
}

/// These stand in for TimescaleDB and Citus: each leaves the catalog as one of them does.
#[test]
fn a_table_that_bears_any_sign_of_being_kept_elsewhere_is_polled_and_says_why() {
    expect_warnings(&["taking a table out"]);
    let signs = [
        (
            "TimescaleDB",
            "CREATE SCHEMA _timescaledb_internal; \
             CREATE TABLE _timescaledb_internal._hyper_1_1_chunk (PRIMARY KEY (id)) INHERITS (t);
                         ALTER TABLE _timescaledb_internal._hyper_1_1_chunk OWNER TO monitor",
        ),
        (
            "TimescaleDB",
            "CREATE SCHEMA _timescaledb_catalog; \
             GRANT USAGE ON SCHEMA _timescaledb_catalog TO PUBLIC;
                         CREATE TABLE _timescaledb_catalog.hypertable AS SELECT 'public'::name \
                         AS schema_name, 't'::name AS table_name;
                         GRANT SELECT ON _timescaledb_catalog.hypertable TO PUBLIC",
        ),
        (
            "TimescaleDB",
            "CREATE SCHEMA _timescaledb_functions;
                         CREATE FUNCTION _timescaledb_functions.insert_blocker() RETURNS trigger \
                         LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
                         CREATE TRIGGER ts_insert_blocker BEFORE INSERT \
                         ON t FOR EACH ROW EXECUTE FUNCTION \
                         _timescaledb_functions.insert_blocker()",
        ),
        (
            "Citus",
            "SET allow_system_table_mods = on; \
             CREATE TABLE pg_catalog.pg_dist_partition AS SELECT 't'::regclass AS logicalrelid;
                   GRANT SELECT ON pg_dist_partition TO PUBLIC",
        ),
    ];
    for (extension, sign) in signs {
        let (db, _monitor) = Db::monitored(T);
        db.forbid("r", NEGATIVE[0].1);
        db.session("postgres").run(sign);
        db.change("INSERT INTO t VALUES (1, -1)");
        assert_eq!(
            (db.status("r", "state, strategy"), db.published()),
            ("violated|poll".into(), "".into()),
            "{sign}"
        );
        assert_has(&db.status("r", "reason"), extension);
    }
}

/// `make test` installs PostGIS for the machine's own server. Those of the version matrix lack it.
#[test]
#[ignore = "needs PostGIS; make test runs it"]
fn postgis_values_are_shown_also_where_they_have_no_json_form() {
    let db = Db::new("");
    db.session("postgres").run("CREATE EXTENSION postgis");
    db.run("CREATE TABLE plots (id int PRIMARY KEY, shape geometry)");
    let _monitor = db.monitor();
    db.forbid("long", "SELECT * FROM plots WHERE ST_Length(shape) > 2");
    db.forbid(
        "crossing",
        "SELECT a.id, b.id AS other FROM plots a JOIN plots b ON a.id < b.id \
         AND ST_Crosses(a.shape, b.shape)",
    );
    db.run("INSERT INTO plots VALUES (1, 'LINESTRING(0 0, 3 3)'), (2, 'LINESTRING(0 3, 3 0)')");
    db.agrees("two lines");
    db.change("INSERT INTO plots VALUES (3, 'CIRCULARSTRING(10 0, 12 2, 14 0)')");
    let shown = "SELECT jsonb_typeof(data -> 'shape') FROM invariant.violations \
         WHERE invariant = 'long' ORDER BY data -> 'id'";
    assert_eq!(db.rows(shown), ["object", "object", "string"]);
}

#[test]
fn an_event_trigger_that_counts_on_the_usual_path_stops_nothing() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["taking a table out"]);
    let db = Db::bare(Server::shared(), "");
    db.run(&format!("{T}; CREATE TABLE ddl_log (tag text)"));
    db.session("postgres").run(
        "CREATE FUNCTION log_ddl() RETURNS event_trigger LANGUAGE plpgsql \
         AS 'BEGIN INSERT INTO ddl_log VALUES (TG_TAG); END';
         CREATE EVENT TRIGGER audit ON ddl_command_end EXECUTE FUNCTION log_ddl()",
    );
    db.cli(&["install"]).succeeded();
    let monitor = db.monitor();
    watch_negative(&db);
    db.change("SELECT invariant.forbid('kept', 'SELECT FROM t WHERE false', materialize => true)");
    assert_eq!(
        (
            db.status("stream", "strategy"),
            db.text("SELECT ispopulated FROM pg_matviews WHERE matviewname = 'kept'")
        ),
        ("stream".into(), "t".into())
    );
    db.commit("SELECT invariant.unpublish('t'); UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
    db.change("SELECT invariant.drop('kept'); ALTER TABLE t DROP CONSTRAINT t_pkey");
    assert_eq!(db.published(), "");
    db.cli(&["doctor", "--fix"]).succeeded();
    monitor.terminate();
    db.cli(&["uninstall"]).succeeded();

    db.session("postgres").run("REVOKE INSERT ON ddl_log FROM monitor");
    assert_has(
        &db.cli_in(&folder(&[("r.sql", "SELECT 1")]), &["apply", "."]).refused(),
        "Event triggers fire on our DDL (audit)",
    );
}

#[test]
fn a_revoked_function_is_named_with_its_grant() {
    let db = Db::new(T);
    let admin = db.session("postgres");
    admin.run(
        "DO $$ BEGIN EXECUTE (SELECT 'REVOKE EXECUTE \
         ON FUNCTION ' || string_agg(oid::regprocedure::text, ', ') || ' FROM PUBLIC'
                              FROM pg_proc WHERE proname IN ('pg_logical_emit_message', \
                              'pg_cancel_backend')); END $$",
    );
    let doctor = db.cli(&["doctor"]);
    assert_eq!(doctor.code, Some(1));
    assert_has(&doctor.out, "GRANT EXECUTE ON FUNCTION pg_logical_emit_message");
    admin.run(db.cli(&["run"]).refused().split("Run: ").nth(1).unwrap());
    db.monitor().terminate();
}
