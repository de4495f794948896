//! Random queries and random changes, over tables that all have the integer columns `id, a, b, c`.
//! Every query outputs those four too, so that any can stand for a table in another. Each has one
//! right answer: whatever depends on order is ordered by everything.

use fastrand::Rng;

pub const TABLES: [&str; 5] = ["plain", "strict", "paired", "keyless", "parted"];

pub const SCHEMA: &str = "
    CREATE TABLE plain   (id int PRIMARY KEY, a int, b int, c int);
    CREATE TABLE strict  (id int PRIMARY KEY, a int NOT NULL, b int NOT NULL, c int);
    CREATE TABLE paired  (id int, a int, b int, c int, PRIMARY KEY (a, id));
    CREATE TABLE keyless (id int, a int, b int, c int);
    ALTER TABLE keyless REPLICA IDENTITY FULL;
    CREATE TABLE parted  (id int PRIMARY KEY, a int, b int, c int) PARTITION BY RANGE (id);
    CREATE TABLE low PARTITION OF parted FOR VALUES FROM (MINVALUE) TO (4);
    CREATE TABLE high (c int, b int, a int, id int NOT NULL);
    -- Not the default one: Postgres 15.18 prunes that wrongly for `id IS NOT NULL AND (id < 1 OR id > 4)`.
    ALTER TABLE parted ATTACH PARTITION high FOR VALUES FROM (4) TO (MAXVALUE);
    CREATE VIEW totals AS SELECT a AS id, min(b) AS a, count(*)::int AS b, sum(c)::int AS c \
    FROM plain GROUP BY a;";

pub const LEAVES: [&str; 5] = ["plain", "strict", "paired", "low", "high"];
const COLUMNS: [&str; 4] = ["id", "a", "b", "c"];

pub struct Generator {
    pub rng: Rng,
    aliases: usize,
    ctes: Vec<String>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), aliases: 0, ctes: Vec::new() }
    }

    pub fn pick<'a>(&mut self, from: &[&'a str]) -> &'a str {
        from[self.rng.usize(..from.len())]
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn value(&mut self) -> String {
        if self.one_in(7) { "NULL".into() } else { self.rng.u32(..5).to_string() }
    }

    /// It may break a key or a NOT NULL, and so roll back.
    pub fn change(&mut self) -> String {
        let table = self.pick(&TABLES);
        let column = self.pick(&COLUMNS);
        let id = self.rng.u32(..8);
        let value = self.value();
        let rows = if self.one_in(4) {
            format!("{} = {}", self.pick(&COLUMNS), self.rng.u32(..5))
        } else {
            format!("id = {id}")
        };
        match self.rng.u32(..100) {
            0 if self.one_in(3) => {
                format!("TRUNCATE {}", self.pick(&["plain", "keyless", "parted", "low"]))
            }
            0..36 => {
                let row = format!("{id}, {}, {}, {value}", self.value(), self.value());
                let copies = if self.one_in(4) { 2 } else { 1 };
                let room = format!("(SELECT count(*) FROM {table}) < 10");
                format!(
                    "INSERT INTO {table} (id, a, b, c) SELECT {row} \
                     FROM generate_series(1, {copies}) WHERE {room} ON CONFLICT DO NOTHING"
                )
            }
            36..82 => format!("UPDATE {table} SET {column} = {value} WHERE {rows}"),
            82..87 => format!("UPDATE {table} SET a = b, b = a WHERE {rows}"),
            _ => format!("DELETE FROM {table} WHERE {rows}"),
        }
    }

    pub fn query(&mut self, depth: u32, outer: &[String]) -> String {
        match self.rng.u32(..12) {
            0 | 1 if depth > 0 => {
                let op = self.pick(&[
                    "UNION ALL",
                    "UNION ALL",
                    "UNION",
                    "EXCEPT",
                    "EXCEPT ALL",
                    "INTERSECT",
                    "INTERSECT ALL",
                ]);
                format!(
                    "({}) {op} ({})",
                    self.query(depth - 1, outer),
                    self.query(depth - 1, outer)
                )
            }
            2 if depth > 0 => {
                let name = self.alias();
                let definition = self.query(depth - 1, outer);
                self.ctes.push(name.clone());
                let body = self.select(depth - 1, outer);
                self.ctes.pop();
                format!("WITH {name} AS {}({definition}) {body}", self.pick(&["", "MATERIALIZED "]))
            }
            _ => self.select(depth, outer),
        }
    }

    /// One of the shapes that need a last step, a lookup of a special kind, or a long chain.
    pub fn shape(&mut self, depth: u32) -> String {
        let query = self.query(depth, &[]);
        let [x, y, z] = [(); 3].map(|()| self.pick(&COLUMNS));
        let [table, other] = [(); 2].map(|()| self.pick(&TABLES));
        let test = self.predicate(0, &["s".into()]);
        let op = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
        let n = self.rng.u32(..4);
        match self.rng.u32(..17) {
            0 => format!(
                "SELECT *, row_number() OVER (ORDER BY id, a, b, c) FROM ({query}) s WHERE {test}"
            ),
            1 => format!(
                "SELECT {x} FROM (SELECT DISTINCT {x}, rank() OVER (ORDER BY {y}) FROM ({query}) s \
                 WHERE {test}) r"
            ),
            2 => {
                let figure =
                    self.pick(&["count(*)", "sum(c)", "max(a) - min(b)", "count(DISTINCT b)"]);
                format!(
                    "SELECT {figure} AS figure FROM ({query}) s WHERE {test} \
                     HAVING {figure} {op} {n}"
                )
            }
            3 => format!(
                "WITH s AS ({query}) SELECT f.n, s.* FROM (SELECT sum({x}) AS n FROM s) f \
                 LEFT JOIN s ON true WHERE f.n {op} {n}"
            ),
            4 => format!(
                "SELECT count(*) FROM (SELECT {x} FROM ({query}) s WHERE {test} LIMIT 3) few \
                 HAVING count(*) {op} {n}"
            ),
            5 => format!(
                "SELECT n FROM (SELECT count({}{x}) AS n FROM ({query}) s WHERE {test}) f \
                 WHERE n {op} {}",
                self.pick(&["", "DISTINCT "]),
                n % 3
            ),
            6 => format!(
                "SELECT sum(abs(p.n - q.n)) \
                 FROM (SELECT {x} AS g, count(*) AS n FROM {table} GROUP BY 1) p \
                 FULL JOIN (SELECT {y} AS g, count(*) AS n FROM {other} GROUP BY 1) q USING (g) \
                 HAVING sum(abs(p.n - q.n)) {op} {n}"
            ),
            7 => format!(
                "SELECT DISTINCT u.a FROM (({query}) {} (SELECT id, a, b, c FROM {table})) u \
                 JOIN {other} s ON s.{x} = u.{y} WHERE {test}",
                self.pick(&["UNION", "UNION ALL", "EXCEPT"])
            ),
            8 => format!(
                "SELECT id FROM {table} t WHERE NOT EXISTS (SELECT FROM ({query}) q JOIN {other} s \
                 ON {} = {} WHERE q.{x} = t.{y})",
                self.pick(&["s.a", "s.b + 1", "coalesce(s.c, 0)"]),
                self.pick(&["q.b - 1", "coalesce(q.c, 0)", "(q.a + q.b) % 3"])
            ),
            9 | 10 => {
                let members = format!(
                    "SELECT unnest(array_agg({}{x})) AS m FROM ({query}) g GROUP BY {} \
                     HAVING count(*) {op} {n}",
                    self.pick(&["", "DISTINCT "]),
                    self.pick(&["a", "c", "b, c"])
                );
                match self.one_in(2) {
                    true => format!("SELECT * FROM {table} s WHERE s.{y} IN ({members})"),
                    false => format!(
                        "SELECT s.{z}, count(*) FROM {table} s JOIN ({members}) d ON d.m = s.{y} \
                         GROUP BY 1"
                    ),
                }
            }
            11 => format!(
                "SELECT t.id, s.{z} AS other FROM {table} t LEFT JOIN {other} s ON s.{x} = t.a \
                 AND s.{y} IN (SELECT b FROM ({query}) q)"
            ),
            12 => format!(
                "SELECT WHERE (SELECT count(*) FROM ({query}) s WHERE {test}) \
                 {op} (SELECT sum({x}) FROM {table} WHERE {y} > 2)"
            ),
            13 => format!(
                "(SELECT {x}, row_number() OVER (ORDER BY {x}) FROM ({query}) s WHERE {test}) {} \
                 (SELECT max({y}), count(*) FROM {table} WHERE {z} = {n}) UNION ALL \
                 (SELECT {y}, 1 FROM {other} WHERE {z} < 2 ORDER BY 1 LIMIT 2)",
                self.pick(&["UNION ALL", "UNION", "EXCEPT"])
            ),
            14 => format!(
                "SELECT * FROM (SELECT count({}{x}) {op} {} AS holds FROM ({query}) s WHERE \
                 {test}) f \
                 WHERE NOT (holds = {})",
                self.pick(&["", "DISTINCT "]),
                n % 3,
                self.pick(&["true", "false"])
            ),
            15 => {
                let figure = self.pick(&["sum(abs(p.n - q.n))", "count(p.n)", "sum(q.n::int)"]);
                format!(
                    "SELECT {figure} AS figure \
                     FROM (SELECT 1 AS g, count(*) AS n FROM {table} s WHERE {test} GROUP BY 1) p \
                     FULL JOIN (SELECT 1 AS g, sum({y}) AS n FROM {other} WHERE {z} = 1 \
                     GROUP BY 1) q \
                     ON p.g = q.g HAVING {figure} {op} {n}"
                )
            }
            _ => {
                let arms: Vec<String> =
                    (0..12).map(|_| format!("({})", self.select(0, &[]))).collect();
                format!(
                    "SELECT * FROM ({}) s WHERE {test}",
                    arms.join(self.pick(&[" UNION ALL ", " UNION "]))
                )
            }
        }
    }

    /// Several ways to write one rule.
    pub fn spellings(&mut self) -> Vec<String> {
        let [parent, child] = [(); 2].map(|()| self.pick(&TABLES));
        let [own, theirs] = [(); 2].map(|()| self.pick(&["id", "id", "a", "b"]));
        let [of_parent, of_child] = ["p", "c"].map(|alias| self.predicate(0, &[alias.into()]));
        let select = format!("SELECT p.id, p.c FROM {parent} p");
        let filter = format!("WHERE p.{own} IS NOT NULL AND {of_parent}");
        let kept = format!("c.{theirs} IS NOT NULL AND {of_child}");
        let children = format!("FROM {child} c WHERE {kept}");
        let matches = format!("{children} AND c.{theirs} = p.{own}");
        if self.one_in(2) {
            let is_zero = self.pick(&["= 0", "< 1", "<= 0"]);
            return vec![
                format!("{select} {filter} AND NOT EXISTS (SELECT {matches})"),
                format!("{select} {filter} AND (SELECT count(*) {matches}) {is_zero}"),
                format!(
                    "{select}, LATERAL (SELECT count(c.{theirs}) {matches}) s {filter} AND count {is_zero}"
                ),
                format!(
                    "{select} LEFT JOIN {child} c ON {kept} AND c.{theirs} = p.{own} {filter} \
                     AND c.{theirs} IS NULL"
                ),
                format!("{select} {filter} AND p.{own} NOT IN (SELECT c.{theirs} {children})"),
            ];
        }
        let figure = self.pick(&[
            "sum(c.c)",
            "sum(c.c * 2 - c.b)",
            "avg(c.a)",
            "max(c.c)",
            "bit_or(c.c)",
            "var_pop(c.c)",
        ]);
        let op = self.pick(&["=", "<>", "<", ">="]);
        let grouped = format!("(SELECT c.{theirs} AS k, {figure} AS n {children} GROUP BY 1) s");
        vec![
            format!("{select} {filter} AND p.c {op} (SELECT {figure} {matches})"),
            format!("{select}, LATERAL (SELECT {figure} AS n {matches}) s {filter} AND p.c {op} n"),
            format!("{select} JOIN {grouped} ON k = p.{own} {filter} AND p.c {op} n"),
            format!("{select} LEFT JOIN {grouped} ON k = p.{own} {filter} AND p.c {op} n"),
            format!("{select} {filter} AND (p.c, 1) {op} (SELECT {figure}, 1 {matches})"),
        ]
    }

    fn alias(&mut self) -> String {
        self.aliases += 1;
        format!("t{}", self.aliases)
    }

    fn column(&mut self, of: &[String]) -> String {
        format!(
            "{}.{}",
            of[self.rng.usize(..of.len())],
            self.pick(&["id", "id", "a", "a", "b", "c"])
        )
    }

    fn term(&mut self, of: &[String]) -> String {
        match self.rng.u32(..14) {
            0 => format!("coalesce({}, 0)", self.column(of)),
            1 => format!("({} + {}) % 3", self.column(of), self.column(of)),
            _ => self.column(of),
        }
    }

    fn source(&mut self, depth: u32, visible: &[String]) -> (String, String) {
        let alias = self.alias();
        let source = match self.rng.u32(..12) {
            0..3 if depth > 0 => format!("LATERAL ({})", self.query(depth - 1, visible)),
            3..9 if !self.ctes.is_empty() => self.ctes[self.rng.usize(..self.ctes.len())].clone(),
            9 => "totals".into(),
            _ => self.pick(&TABLES).into(),
        };
        (format!("{source} {alias}"), alias)
    }

    fn joins(&mut self, depth: u32, outer: &[String]) -> (String, Vec<String>) {
        let (mut from, first) = self.source(depth, outer);
        let mut own = vec![first];
        while own.len() < 3 && self.one_in(own.len() as u32 + 1) {
            let kind = self.pick(&[
                "JOIN",
                "JOIN",
                "JOIN",
                "LEFT JOIN",
                "LEFT JOIN",
                "RIGHT JOIN",
                "FULL JOIN",
            ]);
            let lateral = matches!(kind, "JOIN" | "LEFT JOIN") && self.one_in(2);
            let (source, alias) =
                self.source(depth, &if lateral { [outer, &own].concat() } else { outer.to_vec() });
            let new = [alias];
            let mut on = format!("{} = {}", self.term(&own), self.column(&new));
            if own.len() == 1 && self.one_in(6) {
                from += &format!(" {kind} {source} USING ({})", self.pick(&["id", "a", "a, b"]));
                own.extend(new);
                break;
            }
            own.extend(new);
            if self.one_in(3) && kind != "FULL JOIN" {
                on += &format!(
                    " {} {}",
                    self.pick(&["AND", "AND", "AND", "OR"]),
                    self.predicate(depth.min(1), &own)
                );
            }
            from += &format!(" {kind} {source} ON {on}");
        }
        (from, own)
    }

    pub fn predicate(&mut self, depth: u32, of: &[String]) -> String {
        let column = self.column(of);
        let constant = self.rng.u32(..5);
        let op = self.pick(&["=", "=", "<>", "<", "<=", ">", ">="]);
        let not = self.pick(&["", "NOT "]);
        match self.rng.u32(..20) {
            0..3 if depth > 0 => format!("{not}EXISTS ({})", self.query(depth - 1, of)),
            3..5 if depth > 0 => {
                format!(
                    "{column} {not}IN (SELECT {} FROM ({}) s)",
                    self.pick(&COLUMNS),
                    self.query(depth - 1, &[])
                )
            }
            5 if depth > 0 => format!(
                "{column} {op} {} (SELECT a FROM ({}) s)",
                self.pick(&["ANY", "ALL"]),
                self.query(depth - 1, of)
            ),
            6 | 7 if depth > 0 => format!("{column} {op} {}", self.scalar(depth, of)),
            8 if depth > 0 => {
                format!(
                    "({column}, {}) {not}IN (SELECT id, a FROM {})",
                    self.column(of),
                    self.pick(&TABLES)
                )
            }
            9 | 10 => format!(
                "{not}({} {} {})",
                self.predicate(depth, of),
                self.pick(&["OR", "OR", "AND"]),
                self.predicate(0, of)
            ),
            11 => format!("{column} IS {not}NULL"),
            12 => format!("{column} {not}IN ({constant}, {})", self.value()),
            13 => format!("{column} {not}BETWEEN 1 AND {constant}"),
            14 => format!("{column} IS {not}DISTINCT FROM {}", self.column(of)),
            15 => format!("{column} {op} {}", self.term(of)),
            16 => format!(
                "({column} {op} {constant}) IS {not}{}",
                self.pick(&["TRUE", "FALSE", "UNKNOWN"])
            ),
            17 => format!("{column} * 2 - {} {op} {constant}", self.term(of)),
            _ => format!("{column} {op} {constant}"),
        }
    }

    fn scalar(&mut self, depth: u32, outer: &[String]) -> String {
        format!(
            "(SELECT {}::int FROM ({}) s)",
            self.pick(&["count(*)", "sum(c)", "max(b)"]),
            self.query(depth - 1, outer)
        )
    }

    fn select(&mut self, depth: u32, outer: &[String]) -> String {
        let (from, own) = self.joins(depth, outer);
        let mut filter = vec!["true".to_owned()];
        if !outer.is_empty() && !self.one_in(8) {
            filter.push(format!("{} = {}", self.term(&own), self.column(outer)));
        }
        while filter.len() < 4 && self.one_in(2) {
            filter.push(self.predicate(depth, &[outer, &own].concat()));
        }
        let mut outputs = [(); 4].map(|()| self.term(&own));
        let mut distinct = String::new();
        let mut tail = String::new();
        match self.rng.u32(..20) {
            0..4 => {
                let keys = if self.one_in(8) { 0 } else { self.rng.usize(1..3) };
                if keys > 0 {
                    tail = format!(" GROUP BY {}", outputs[..keys].join(", "));
                }
                let hidden = usize::from(keys == 2 && self.one_in(3));
                for output in &mut outputs[keys - hidden..] {
                    *output =
                        format!("{}({output})::int", self.pick(&["count", "sum", "min", "max"]));
                }
                if self.one_in(2) {
                    tail += &format!(" HAVING count(*) {} 1", self.pick(&[">", "="]));
                }
            }
            4 => distinct = "DISTINCT ".into(),
            5 => {
                (distinct, tail) = (
                    format!("DISTINCT ON ({}) ", outputs[0]),
                    " ORDER BY 1, 2 DESC, 3, 4 NULLS FIRST".into(),
                )
            }
            6 | 7 => {
                let partition = if self.one_in(6) {
                    String::new()
                } else {
                    format!("PARTITION BY {}", self.term(&own))
                };
                outputs[3] = format!(
                    "({} OVER ({partition} ORDER BY {}))::int",
                    self.pick(&["rank()", "count(*)"]),
                    self.column(&own)
                );
            }
            8 => {
                tail = format!(
                    " ORDER BY 1, 2, 3, 4 LIMIT {} OFFSET {}",
                    self.rng.u32(1..4),
                    self.rng.u32(..2)
                )
            }
            9 if depth > 0 => outputs[3] = self.scalar(depth, &own),
            _ => {}
        }
        let outputs: Vec<String> = outputs
            .iter()
            .zip(COLUMNS)
            .map(|(output, name)| format!("{output} AS {name}"))
            .collect();
        format!(
            "SELECT {distinct}{} FROM {from} WHERE {}{tail}",
            outputs.join(", "),
            filter.join(" AND ")
        )
    }
}
