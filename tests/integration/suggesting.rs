//! `suggest`: what it finds, what it leaves out, and that it does no harm.

use serde_json::{Value, json};

use crate::support::{
    Db, Output, Pooler, Server, assert_has, folder, pginvariant,
    planted::{PLANTED, offending, score, suggested},
};

const BLOG: &str = "
    CREATE TABLE posts (id int PRIMARY KEY, comment_count int NOT NULL);
    CREATE TABLE comments (id serial PRIMARY KEY, post_id int NOT NULL);
    INSERT INTO posts SELECT n, n * 7 % 5 FROM generate_series(1, 200) n;
    INSERT INTO comments (post_id) SELECT id FROM posts, generate_series(1, comment_count)";

fn bare(schema: &str) -> Db {
    let db = Db::bare(Server::shared(), "");
    db.run(schema);
    db
}

fn field<'a>(suggestions: &'a [Value], name: &str) -> Vec<&'a str> {
    suggestions.iter().map(|own| own[name].as_str().unwrap()).collect()
}

fn names(db: &Db, args: &[&str]) -> String {
    field(&suggested(db, args), "name").join(" ")
}

#[test]
fn the_rules_that_were_planted_are_found_and_no_decoy_is() {
    for (name, schema) in PLANTED {
        let score = score(Server::shared(), schema);
        let wrong = [score.missed, score.false_ones, score.broken_later];
        assert!(wrong.iter().all(Vec::is_empty), "{name}: missed, false and broken are {wrong:#?}");
        assert!(score.found.len() >= 15 && score.true_ones.len() >= 15, "{name} has few rules");
    }
}

#[test]
fn a_side_table_s_counter_and_an_id_that_no_name_explains_are_found() {
    let db = bare(
        "CREATE TABLE contests (id int PRIMARY KEY, winner_id int);
         CREATE TABLE photos (id int PRIMARY KEY, contest_id int NOT NULL);
         CREATE TABLE contest_stats (id serial PRIMARY KEY, contest_id int NOT NULL UNIQUE, photos_count int NOT NULL);
         INSERT INTO photos SELECT n, 1 + (n * n + n / 7) % 61 FROM generate_series(1, 500) n;
         INSERT INTO contests SELECT contest_id, max(id) FROM photos GROUP BY 1;
         INSERT INTO contest_stats (contest_id, photos_count) SELECT contest_id, count(*) FROM photos GROUP BY 1 ORDER BY 2",
    );
    let found = names(&db, &[]);
    assert_has(&found, "contest_stats_photos_count");
    assert_has(&found, "contests_winner_id_in_photos");
}

#[test]
fn its_files_are_ready_to_apply_and_are_judged_at_every_commit_once_their_indexes_exist() {
    for (_, schema) in PLANTED {
        let db = bare(schema);
        let rules = folder(&[("rules/README.md", "Ours")]);
        let path = rules.path().join("rules");
        let written = db.cli(&["suggest", "--json", path.to_str().unwrap()]);
        assert!(
            !written.out.contains("SECRET") && !written.err.contains("WARN"),
            "{}",
            written.err
        );
        let suggestions: Vec<Value> = serde_json::from_str(&written.out).unwrap();
        let counts =
            Vec::from_iter(suggestions.iter().map(|own| own["offending"].as_i64().unwrap()));
        assert_eq!(counts, Vec::from_iter(suggestions.iter().map(|own| offending(&db, own))));
        assert!(counts[0] > 0 && counts.is_sorted_by_key(|count| *count == 0));

        let mut indexes = std::collections::BTreeSet::new();
        for name in field(&suggestions, "name") {
            let file = std::fs::read_to_string(path.join(format!("{name}.sql"))).unwrap();
            let lines = file.lines().map(|line| line.trim().trim_end_matches(" */").to_owned());
            indexes.extend(lines.filter(|line| line.starts_with("CREATE INDEX")));
        }
        indexes.iter().for_each(|index| db.run(&index.replace(" CONCURRENTLY", "")));
        let applied = db.cli_in(&rules, &["apply", "rules"]);
        assert!(!applied.err.contains("WARN"), "{}", applied.err);
        applied.succeeded();
        let _monitor = db.monitor();
        let slow = "SELECT name, strategy, reason FROM invariant.status WHERE strategy NOT IN ('stream', 'running')";
        assert_eq!(db.text(slow), "");
        assert!(!db.cli(&["doctor"]).out.contains("CREATE INDEX"));
        db.run("CALL later()");
        db.agrees("further work");
    }
}

#[test]
fn it_leaves_out_what_a_constraint_or_a_file_says_and_overwrites_nothing() {
    let db = bare(BLOG);
    assert_eq!(names(&db, &[]), "posts_comment_count comments_post_id_in_posts");
    db.run("ALTER TABLE comments ADD CONSTRAINT known FOREIGN KEY (post_id) REFERENCES posts NOT VALID");
    assert_has(field(&suggested(&db, &[]), "reason")[1], "NOT VALID");
    db.run("ALTER TABLE comments VALIDATE CONSTRAINT known");
    assert_eq!(names(&db, &[]), "posts_comment_count");

    db.run("ALTER TABLE comments DROP CONSTRAINT known");
    let ours = "SELECT id FROM posts p WHERE comment_count != (SELECT count(*) FROM comments WHERE post_id = p.id)";
    let rules = folder(&[("rules/blog/ours.sql", ours)]);
    assert_has(&db.cli_in(&rules, &["suggest", "rules"]).succeeded(), "Wrote 1 rule to rules.");
    let written = rules.path().join("rules/comments_post_id_in_posts.sql");
    std::fs::write(&written, "SELECT 'edited'").unwrap();
    assert_has(&db.cli_in(&rules, &["suggest", "rules"]).succeeded(), "all of the 2 rules already");
    assert_eq!(std::fs::read_to_string(written).unwrap(), "SELECT 'edited'");
}

#[test]
fn it_says_what_it_could_not_read_and_gives_way_to_a_lock() {
    let db = bare(&format!(
        "{BLOG}; CREATE TABLE hidden (id int); CREATE TABLE locked (id int); CREATE TABLE guarded (id int);
         ALTER TABLE guarded ENABLE ROW LEVEL SECURITY; GRANT SELECT ON posts, comments, locked, guarded TO app"
    ));
    let migration = db.session("monitor");
    migration.run("BEGIN; LOCK locked");
    let said = db.cli_as("app", &["suggest"]);
    ["public.hidden", "public.locked", "public.guarded"]
        .iter()
        .for_each(|table| assert_has(&said.err, table));
    assert_has(&said.succeeded(), "posts.comment_count counts its comments");
    assert_eq!(db.text("SELECT to_regnamespace('invariant')"), "");
    db.run("REVOKE ALL ON posts, comments FROM app");
    assert_has(&db.cli_as("app", &["suggest"]).err, "no table could be read");
    assert_has(&db.cli(&["suggest", "--schema", "nowhere"]).err, "there is no schema \"nowhere\"");
}

#[test]
fn it_works_on_a_standby_and_through_a_pooler() {
    let db = Db::bare(Server::own(""), "");
    db.run(BLOG);
    let standby = db.server.standby();
    let pooler = Pooler::start(&db, "pool_mode = transaction");
    for url in [standby.url("monitor", &db.name), pooler.url(&db)] {
        let rules = folder(&[("README.md", "")]);
        Output::of(pginvariant().current_dir(&rules).args(["suggest", "rules", "-d", &url]))
            .succeeded();
        let file =
            std::fs::read_to_string(rules.path().join("rules/posts_comment_count.sql")).unwrap();
        assert_has(&file, "CREATE INDEX CONCURRENTLY ON public.comments");
    }
}

#[test]
fn a_figure_of_a_large_table_says_that_it_is_from_a_sample() {
    let db = bare(
        "CREATE TABLE posts (id int PRIMARY KEY, comment_count int NOT NULL, pad char(800)) WITH (fillfactor = 10);
         CREATE TABLE comments (id serial PRIMARY KEY, post_id int NOT NULL);
         INSERT INTO posts SELECT n, n * 7 % 5, '' FROM generate_series(1, 31000) n;
         INSERT INTO comments (post_id) SELECT id FROM posts, generate_series(1, comment_count)",
    );
    let found = suggested(&db, &[]);
    assert_eq!(
        [&found[0]["kind"], &found[0]["sampled"], &found[0]["offending"]],
        [&json!("counter"), &json!(true), &json!(0)]
    );
    assert!(found[0]["checked"].as_i64() < Some(1_000));
    assert_has(&db.cli(&["suggest"]).succeeded(), "in a sample");
}

#[test]
fn odd_names_stay_names_in_its_queries_and_its_files() {
    let db = bare(
        &BLOG
            .replace("posts", "\"../po'sts */\n-- posts\"")
            .replace("comment_count", "\"comment \"\"count\"\"\""),
    );
    db.run("ALTER TABLE comments ADD FOREIGN KEY (post_id) REFERENCES \"../po'sts */\n-- posts\" NOT VALID");
    let rules = folder(&[("README.md", "")]);
    assert_has(&db.cli_in(&rules, &["suggest", "rules"]).succeeded(), "Wrote 2 rules");
    assert_has(&db.cli_in(&rules, &["check", "rules"]).succeeded(), "2 rules: 2 ok");
}

#[test]
fn a_record_is_append_only_if_the_statistics_show_that_other_tables_change() {
    let db = bare(&format!(
        "{BLOG}; CREATE TABLE audit_log (id int PRIMARY KEY, what text);
         INSERT INTO audit_log SELECT n, 'x' FROM generate_series(1, 500) n"
    ));
    let is_suggested = |work: &str| {
        db.run(work);
        db.hand_in_statistics();
        let rules = folder(&[("README.md", "")]);
        db.cli_in(&rules, &["suggest", "rules"]).succeeded();
        db.cli_in(&rules, &["apply", "rules", "--dry-run"])
            .succeeded()
            .contains("audit_log_append_only")
    };
    assert!(!is_suggested(""), "it may just have been restored");
    assert!(is_suggested("UPDATE posts SET comment_count = comment_count"));
    assert!(!is_suggested("DELETE FROM audit_log WHERE id = 1"));
}

#[test]
fn a_parent_that_must_not_be_marked_deleted_and_a_tenant_s_part_of_a_key_are_found() {
    let db = bare(
        "CREATE TABLE projects (tenant_id int, id int, deleted_at timestamptz, PRIMARY KEY (tenant_id, id));
         CREATE TABLE tasks (id serial PRIMARY KEY, tenant_id int NOT NULL, project_id int NOT NULL);
         INSERT INTO projects SELECT t, n, CASE WHEN n % 4 = t THEN now() END FROM generate_series(1, 3) t, generate_series(1, 50) n;
         INSERT INTO tasks (tenant_id, project_id) SELECT tenant_id, id FROM projects, generate_series(1, 3) WHERE deleted_at IS NULL;
         INSERT INTO tasks (tenant_id, project_id) VALUES (1, 1)",
    );
    let found = suggested(&db, &[]);
    assert_eq!(
        field(&found, "name"),
        ["tasks_tenant_id_project_id_in_live_projects", "tasks_tenant_id_project_id_in_projects"]
    );
    assert_eq!(
        [&found[0]["offending"], &found[0]["columns"]],
        [&json!(1), &json!(["tenant_id", "project_id"])]
    );
}

#[test]
fn orders_that_are_not_paid_yet_are_not_called_broken_and_a_price_is_multiplied_by_one() {
    let db = bare(
        "CREATE TABLE orders (id int PRIMARY KEY, status text NOT NULL, total numeric NOT NULL);
         CREATE TABLE payments (id serial PRIMARY KEY, order_id int REFERENCES orders, amount numeric NOT NULL);
         CREATE TABLE invoices (id int PRIMARY KEY, total numeric NOT NULL);
         CREATE TABLE lines (id serial PRIMARY KEY, invoice_id int REFERENCES invoices, price numeric NOT NULL, quantity int NOT NULL);
         INSERT INTO orders SELECT n, CASE n % 15 WHEN 0 THEN 'new' ELSE 'paid' END, 2 * n FROM generate_series(1, 300) n;
         INSERT INTO payments (order_id, amount) SELECT id, id FROM orders, generate_series(1, 2) WHERE status = 'paid';
         INSERT INTO invoices SELECT n, 3 * n + 6 FROM generate_series(1, 100) n;
         INSERT INTO lines (invoice_id, price, quantity) SELECT id, id + k, 1 FROM invoices, generate_series(1, 3) k",
    );
    assert_eq!(
        field(&suggested(&db, &[]), "description"),
        [
            "invoices.total is the sum of price * quantity over its lines",
            "orders.total is the sum of amount over its payments, if status <> 'new'"
        ]
    );
}
