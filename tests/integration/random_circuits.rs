//! Random `running` rules, against Postgres's answer after every commit.

use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::support::{Db, setting};

const RULES: usize = 12;
const BURSTS: usize = 12;

const SCHEMA: &str = "
    CREATE TABLE account (id int PRIMARY KEY, tag text, amount numeric, n int, open bool);
    CREATE TABLE entry (id serial PRIMARY KEY, account int, tag text, amount numeric, n int,
                        big bigint, price numeric(6, 2), open bool);
    CREATE TABLE refund (LIKE entry INCLUDING ALL) PARTITION BY HASH (id);
    CREATE TABLE refund_0 PARTITION OF refund FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE refund_1 PARTITION OF refund FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    ALTER TABLE refund ALTER account SET NOT NULL;
    CREATE TABLE note (account int, n int, tag text);
    ALTER TABLE note REPLICA IDENTITY FULL;
    CREATE VIEW open_entry AS SELECT * FROM entry WHERE open;
    CREATE TABLE truth (turn serial, xid text, rule text, is_broken bool, rows text[])";

/// With these, one key has about as many rows as a circuit keeps, and writes take it past that.
const CROWD: &str = "
    DELETE FROM note WHERE n > 9;
    INSERT INTO note SELECT 2, 9 + i, 'a' FROM generate_series(1, 1998) i";

/// Each turn of a verdict, and for a break who made it and with which rows, unless an event has no
/// room for those.
const TRUE_TURNS: &str = "
    SELECT rule || CASE WHEN is_broken THEN format(' %s %s', xid,
        CASE WHEN cardinality(rows) <= 100 THEN rows END) ELSE ' resolved' END
    FROM (SELECT *, lag(is_broken) OVER (PARTITION BY rule ORDER BY turn) AS was FROM truth) t
    WHERE is_broken <> was ORDER BY rule, turn";
/// A rule that has fallen back may read several commits together, each of which has broken a row.
const TOLD_TURNS: &str = "
    SELECT CASE WHEN type = 'invariant.resolved' OR data #> '{cause,1}' IS NULL
        THEN data ->> 'blame' END,
        invariant || CASE type WHEN 'invariant.resolved' THEN ' resolved'
        ELSE format(' %s %s', data #>> '{cause,0,xid}',
            CASE WHEN data -> 'truncated' = 'false' THEN
            array(SELECT value::text FROM jsonb_array_elements(data -> 'added') ORDER BY 1) END) END
    FROM invariant.events WHERE type IN ('invariant.violated', 'invariant.resolved')";

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        self.0.choice(choices).unwrap().to_string()
    }

    fn term(&mut self) -> String {
        self.pick(&[
            "e.amount",
            "e.amount",
            "e.n",
            "e.big",
            "e.price",
            "e.price * e.n",
            "-e.amount",
            "abs(e.amount)",
            "coalesce(e.amount, 1.0)",
            "e.amount / 3",
            "e.amount * e.price",
            "e.n / 2 + e.n % 2",
            "greatest(e.price, e.n)",
            "nullif(e.n, 1)",
            "round(e.amount, 1)",
            "e.price::numeric(5, 1)",
            "e.open::int",
            "CASE WHEN e.open THEN e.amount ELSE -e.price END",
            "CASE e.tag WHEN 'a' THEN e.n WHEN 'b' THEN 2 END",
        ])
    }

    fn test(&mut self) -> String {
        self.pick(&[
            "true",
            "e.open",
            "e.open IS NOT TRUE",
            "e.tag = 'a'",
            "e.tag LIKE 'a%'",
            "e.tag NOT LIKE '%a%b'",
            "e.tag NOT IN ('b', 'c')",
            "e.n IN (0, 1, NULL)",
            "e.amount > 0",
            "(e.n BETWEEN 0 AND 1 OR e.price IS NULL)",
            "e.amount IS DISTINCT FROM e.price",
            "e.n + e.price < 2",
        ])
    }

    fn aggregate(&mut self) -> String {
        let call = match self.0.u32(..10) {
            // Postgres may give either of 1 and 1.0, so these have one scale.
            8 | 9 => {
                format!("{}(e.{})", self.pick(&["min", "max"]), self.pick(&["n", "id", "price"]))
            }
            0 => "count(*)".into(),
            1 => format!("count({})", self.term()),
            2 | 3 => format!("avg({})", self.term()),
            _ => format!("sum({})", self.term()),
        };
        match self.0.u32(..5) {
            0 if !call.starts_with('m') => format!("{call} FILTER (WHERE {})", self.test()),
            1 => format!("coalesce({call}, 0)"),
            _ => call,
        }
    }

    fn rows(&mut self) -> String {
        format!("{} e WHERE {}", self.pick(&["entry", "refund", "open_entry"]), self.test())
    }

    /// The kind of rule, and its text.
    fn rule(&mut self) -> (&'static str, String) {
        if self.0.bool() { self.of_totals() } else { ("forbid", self.of_joins()) }
    }

    /// A refund's `n` stands for the entry that it refers to, and a note's for a refund.
    fn of_joins(&mut self) -> String {
        let (x, rows, test) = (self.aggregate(), self.rows(), self.test());
        let is = self.pick(&[">", "<", "=", ">="]);
        let not = self.pick(&["", "NOT"]);
        let join = self.pick(&["JOIN", "LEFT JOIN"]);
        let only = self.pick(&["true", "a.open", "a.id <> 1", "lower(a.tag) <> 'a'"]);
        let order = self.pick(&["e.id DESC", "e.n, e.id", "e.price DESC NULLS LAST, e.id DESC"]);
        let over_join = self.pick(&[
            &x,
            "count(*)",
            "sum(e.price * r.n)",
            "sum(r.price)",
            "avg(r.big)",
            "max(r.big)",
            "min(e.n - r.n)",
            "count(DISTINCT r.tag)",
            "count(r.id) FILTER (WHERE r.open = e.open)",
        ]);
        let child = self.pick(&["entry", "refund", "note"]);
        let shapes = [
            format!(
                "SELECT e.id, e.tag FROM {rows} \
                 AND {not} EXISTS (SELECT FROM account a WHERE a.id = e.account AND {only})"
            ),
            format!(
                "SELECT c.n FROM {child} c WHERE c.n = 1 \
                 AND {not} EXISTS (SELECT FROM {rows} AND e.account = c.account)"
            ),
            format!(
                "SELECT a.id FROM account a WHERE {only} AND {not} EXISTS (SELECT FROM {rows} \
                 AND e.account = a.id AND NOT EXISTS (SELECT FROM refund r WHERE r.n = e.id))"
            ),
            format!(
                "SELECT c.n, a.tag FROM {child} c {join} account a ON a.id = c.account AND {only} \
                 WHERE c.n {is} coalesce(a.n, 1)"
            ),
            format!(
                "SELECT a.id, e.id AS entry FROM account a LEFT JOIN entry e \
                 ON e.account = a.id AND e.n {is} a.n WHERE {only} AND {test} AND a.n = 1"
            ),
            format!(
                "SELECT r.id, a.amount FROM refund r JOIN entry e ON e.id = r.n \
                 JOIN account a ON a.id = e.account WHERE {only} AND r.price {is} a.amount"
            ),
            format!(
                "SELECT a.id, s.x FROM account a, LATERAL (SELECT {over_join} AS x FROM entry e \
                 {join} refund r ON r.n = e.id WHERE e.account = a.id AND {test}) s \
                 WHERE s.x {is} a.n"
            ),
            format!(
                "SELECT e.account, {over_join} AS x FROM refund r JOIN entry e ON r.n = e.id \
                 WHERE {test} GROUP BY 1 HAVING count(*) {is} 1"
            ),
            format!(
                "SELECT a.id FROM account a WHERE a.n {is} (SELECT count(*) FROM entry e \
                 JOIN refund r ON r.n = e.id JOIN note o ON o.n = r.id WHERE e.account = a.id)"
            ),
            format!(
                "SELECT a.id FROM account a WHERE {only} AND a.n {is} \
                 (SELECT e.n FROM {rows} AND e.account = a.id ORDER BY {order} LIMIT 1)"
            ),
            format!(
                "SELECT * FROM (SELECT DISTINCT ON (e.account) e.account, e.id, e.n FROM {rows} \
                 ORDER BY e.account, {order}) latest WHERE n {is} 1"
            ),
            format!(
                "SELECT * FROM (SELECT e.id, e.n FROM {rows} ORDER BY {order} LIMIT 1) s WHERE n {is} 1"
            ),
            format!(
                "SELECT e.account FROM {rows} GROUP BY 1 HAVING count(DISTINCT {}) {is} 2",
                self.term()
            ),
            format!(
                "SELECT e.account, {x} AS x FROM (TABLE entry UNION ALL TABLE refund) e \
                 WHERE {test} GROUP BY 1 HAVING count(*) {is} 2"
            ),
            format!(
                "SELECT e.id FROM {rows} AND e.n = 2 UNION ALL SELECT a.id FROM account a \
                 WHERE NOT EXISTS (SELECT FROM {child} c WHERE c.account = a.id)"
            ),
            format!(
                "SELECT e.id, o.id AS other FROM entry e JOIN entry o ON o.account = e.account \
                 AND e.id < o.id WHERE {test} AND e.n {is} o.price"
            ),
            format!("SELECT lower(e.tag), {x} AS x FROM {rows} GROUP BY 1 HAVING count(*) {is} 2"),
            format!(
                "SELECT a.id FROM account a \
                 WHERE {not} EXISTS (SELECT FROM {rows} AND upper(e.tag) = upper(a.tag))"
            ),
            format!(
                "SELECT c.n FROM {child} c JOIN account a ON a.tag = lower(c.tag) WHERE a.n {is} c.n"
            ),
            format!(
                "SELECT DISTINCT c.account FROM {child} c \
                 WHERE {not} EXISTS (SELECT FROM account a WHERE a.id = c.account)"
            ),
        ];
        self.0.choice(shapes).unwrap()
    }

    fn of_totals(&mut self) -> (&'static str, String) {
        let [x, y] = [(); 2].map(|()| self.aggregate());
        let [rows, more] = [(); 2].map(|()| self.rows());
        let is = self.pick(&[">", "<", "=", ">="]);
        let bound = self.pick(&["1", "2", "0.5", "0"]);
        let own = self.pick(&["a.amount", "a.n", "a.n + 1"]);
        let join = self.pick(&["JOIN", "LEFT JOIN"]);
        let only = self.pick(&["true", "true", "a.open", "a.id <> 1", "lower(a.tag) <> 'a'"]);
        let of_account =
            |total: &str, rows: &str| format!("(SELECT {total} FROM {rows} AND e.account = a.id)");
        let grouped = |total: &str, rows: &str| {
            format!("(SELECT e.account, {total} AS total FROM {rows} GROUP BY 1)")
        };
        let query = match self.0.u32(..10) {
            0 => format!(
                "SELECT a.id, {} AS x FROM account a WHERE {only} AND {own} {is} {}",
                of_account(&x, &rows),
                of_account(&y, &more)
            ),
            1 => format!(
                "SELECT a.id, a.tag FROM account a WHERE {} - {} {is} {bound} \
                 AND NOT EXISTS (SELECT FROM refund r WHERE r.account = a.id AND r.n = 2)",
                of_account(&x, &rows),
                of_account(&y, &more)
            ),
            2 | 3 => {
                let by = self.pick(&["e.account", "e.tag", "e.account, e.open"]);
                format!("SELECT {by}, {x} AS x FROM {rows} GROUP BY {by} HAVING {y} {is} {bound}")
            }
            4 | 5 => format!(
                "SELECT a.id, {x} AS x FROM account a {join} entry e ON e.account = a.id AND {} \
                 WHERE {only} AND {} GROUP BY a.id HAVING {y} {is} {own}",
                self.test(),
                self.pick(&["a.id >= 0", "a.id >= 0", "e.n > 0"])
            ),
            6 => format!(
                "SELECT a.id, s.total FROM account a {join} {} s ON s.account = a.id \
                 WHERE {only} AND coalesce(s.total, 1) {is} {own}",
                grouped(&x, &rows)
            ),
            7 => format!(
                "SELECT a.id, s.total FROM account a FULL JOIN {} s ON s.account = a.id \
                 WHERE coalesce(s.total, 1) {is} coalesce({own}, 0)",
                grouped(&x, &rows)
            ),
            8 => format!("SELECT {x} AS x FROM {rows} HAVING {y} {is} {bound}"),
            _ => {
                let other = format!("(SELECT {y} FROM {more})");
                let other = self.pick(&[&other, "(SELECT amount FROM account WHERE id = 1)"]);
                return ("assert", format!("(SELECT {x} FROM {rows}) {is} {other}"));
            }
        };
        ("forbid", query)
    }

    fn value(&mut self, column: &str) -> String {
        match column {
            "account" => self.pick(&["0", "1", "2"]),
            _ if self.0.u32(..7) == 0 => "NULL".into(),
            "amount" if self.0.u32(..8) == 0 => self.pick(&["'NaN'", "'Infinity'", "'-Infinity'"]),
            "amount" => self.pick(&["0", "1", "1.0", "-1.000", "0.25", "2.5", "1e40", "1e-20"]),
            "price" => self.pick(&["0", "1", "-0.5", "1.25", "'NaN'"]),
            "big" => self.pick(&["1", "-1", "9223372036854775807", "-9223372036854775807"]),
            "n" => self.pick(&["0", "1", "2", "-3"]),
            "tag" if self.0.u32(..100) == 0 => self.pick(&["'Ä'", "'ä'"]),
            "tag" => self.pick(&["'a'", "'A'", "'b'", "''", "'cab'", "'ab'"]),
            _ => self.pick(&["true", "false"]),
        }
    }

    fn write(&mut self) -> String {
        if self.0.u32(..6) == 0 {
            let [account, n, tag] = ["account", "n", "tag"].map(|column| self.value(column));
            return self.pick(&[
                &format!("INSERT INTO note VALUES ({account}, {n}, {tag}), (NULL, 1, {tag})"),
                &format!("INSERT INTO note SELECT {account}, 1, 'a' FROM generate_series(1, 2)"),
                &format!("UPDATE note SET n = {n} WHERE account = {account}"),
                &format!("DELETE FROM note WHERE account = {account} OR n = {n}"),
                "DELETE FROM note WHERE ctid = (SELECT min(ctid) FROM note)",
            ]);
        }
        let table = self.pick(&["entry", "entry", "refund", "refund", "account"]);
        let (columns, ids): (&[&str], _) = match &*table {
            "account" => (&["tag", "amount", "n", "open"], 3),
            _ => (&["account", "tag", "amount", "n", "big", "price", "open"], 6),
        };
        let id = self.0.u32(..ids);
        match self.0.u32(..10) {
            0..4 => {
                let values: Vec<String> = columns.iter().map(|column| self.value(column)).collect();
                format!(
                    "DELETE FROM {table} WHERE id = {id}; INSERT INTO {table} VALUES ({id}, {})",
                    values.join(", ")
                )
            }
            4 | 5 => format!("DELETE FROM {table} WHERE id % 3 = {id}"),
            6 => format!(
                "UPDATE {table} SET id = {id} WHERE id = {} \
                 AND NOT EXISTS (SELECT FROM {table} WHERE id = {id})",
                self.0.u32(..ids)
            ),
            7 if table == "entry" => format!("UPDATE entry SET account = NULL WHERE id = {id}"),
            _ => {
                let column = self.pick(columns);
                format!("UPDATE {table} SET {column} = {} WHERE id <= {id}", self.value(&column))
            }
        }
    }
}

/// Registers some rules, and gives the statement that notes the true state of each.
fn register(db: &Db, generator: &mut Generator) -> String {
    let note = |number| {
        let (kind, text) = generator.rule();
        db.run(&format!("SELECT invariant.{kind}('r{number}', $q${text}$q$)"));
        let state = match kind {
            "assert" => format!("({text}) IS NOT TRUE, '{{}}'::text[]"),
            _ => format!(
                "count(*) > 0, array_agg(to_jsonb(q)::text ORDER BY to_jsonb(q)::text) \
                 FROM ({text}) q"
            ),
        };
        format!(
            "INSERT INTO truth (xid, rule, is_broken, rows) \
             SELECT pg_current_xact_id(), 'r{number}', {state};"
        )
    };
    (0..RULES).map(note).collect()
}

/// Gives how many verdicts have truly turned, and how many of those turns were told exactly.
fn play(seed: u64) -> (usize, usize) {
    let mut generator = Generator(Rng::with_seed(seed));
    let db = Db::new(SCHEMA);
    for table in ["account", "entry", "refund_0"].iter().filter(|_| generator.0.u32(..3) == 0) {
        db.run(&format!("ALTER TABLE {table} REPLICA IDENTITY FULL"));
    }
    let memory = generator.pick(&["0", "4kB", "1MB"]);
    let audit_every = generator.pick(&["1h", "1h", "1s"]);
    let start = || db.monitor_with(&["--memory", &memory, "--audit-every", &audit_every]);
    let mut monitor = start();
    let note_truth = register(&db, &mut generator);
    db.agrees(&format!("seed {seed}"));
    let others = "SELECT strategy, reason, query FROM invariant.status WHERE strategy <> 'running'";
    assert_eq!(db.text(others), "", "seed {seed}");

    let (mut turns, mut told_exactly) = (0, 0);
    for _ in 0..BURSTS {
        if generator.0.u32(..8) == 0 {
            drop(monitor);
            db.run(&generator.write());
            monitor = start();
        }
        if seed % 4 == 3 && generator.0.bool() {
            db.run(CROWD);
        }
        db.change(&format!("DELETE FROM truth; {note_truth}"));
        let last = db.text("SELECT coalesce(max(id), 0) FROM invariant.events");
        for _ in 0..generator.0.u32(1..10) {
            let writes: Vec<_> = (0..generator.0.u32(1..4)).map(|_| generator.write()).collect();
            db.run(&format!("BEGIN; {}; {note_truth} COMMIT", writes.join("; ")));
        }
        db.agrees(&format!("seed {seed}"));
        let truth = db.rows(TRUE_TURNS);
        let told = db.rows(&format!("{TOLD_TURNS} AND id > {last}"));
        let exact: Vec<&str> = told.iter().filter_map(|turn| turn.strip_prefix("exact|")).collect();
        let is_true = |turn: &&&str| truth.iter().any(|own| own == **turn);
        turns += truth.len();
        told_exactly += exact.iter().filter(is_true).count();
        // On a slow machine the totals may be dropped, and brief breaks go unseen.
        let is_all_exact = exact.len() == told.len() && told.len() == truth.len();
        assert!(told.len() <= truth.len(), "seed {seed}: {told:#?} for {truth:#?}");
        assert!(
            !is_all_exact || exact.iter().all(|turn| is_true(&turn)),
            "seed {seed}: {told:#?} for {truth:#?}"
        );
    }
    assert_eq!(db.text("SELECT sum(audit_differences) FROM invariant.status"), "0", "seed {seed}");
    (turns, told_exactly)
}

#[test]
fn random_circuits_tell_each_turn_of_the_true_history() {
    let first = setting("SEED").unwrap_or(0);
    let until = Instant::now() + Duration::from_secs(setting("GENERATE_SECONDS").unwrap_or(0));
    let (mut turns, mut told_exactly) = (0, 0);
    for seed in (first..).take_while(|seed| *seed < first + 4 || Instant::now() < until) {
        let (more, told) = play(seed);
        turns += more;
        told_exactly += told;
        println!("seed {seed}: {told} of {more}; {told_exactly} of {turns} in all");
    }
    assert!(turns > 50 && told_exactly * 10 >= turns * 9, "{told_exactly} of {turns}");
}
