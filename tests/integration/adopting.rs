//! Follows `docs/adopting.md`, block by block.

use crate::support::{Db, Monitor, Receiver, Server, assert_has, folder};

const PAGE: &str = include_str!("../../docs/adopting.md");
const SHOP: &str = "CREATE TABLE orders (id int PRIMARY KEY, status text, total numeric);
    CREATE TABLE payments (id int PRIMARY KEY, order_id int NOT NULL, amount numeric);
    INSERT INTO orders SELECT i, 'shipped', 19.90 FROM generate_series(1, 10000) i;
    INSERT INTO payments SELECT i, i, 19.90 FROM generate_series(501, 10000) i";

/// Each with its language.
fn blocks() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Split at spaces, but for those within single quotes.
fn words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (number, part) in command.split('\'').enumerate() {
        match number % 2 {
            0 => words.extend(part.split_whitespace()),
            _ => words.push(part),
        }
    }
    words
}

#[track_caller]
fn assert_shows(said: &str, shown: &str) {
    shown.lines().flat_map(|line| line.split('…')).for_each(|part| assert_has(said, part));
}

#[test]
fn the_walk_through_works_as_written_on_500_legacy_rows() {
    let db = Db::bare(Server::shared(), "");
    db.run(SHOP);
    let alertmanager = Receiver::start();
    let mut blocks = blocks();
    let rules = folder(&[("rules/paid_in_full.sql", blocks.next().unwrap().1)]);
    let mut running: Option<Monitor> = None;
    for (language, text) in blocks {
        // A reader is slower than the monitor.
        running.iter().for_each(|_| db.sync());
        match language {
            "sql" => db.run(&text.replace("http://alertmanager:9093", &alertmanager.url)),
            "console" => {
                for step in text.split("$ pginvariant ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap();
                    if let ["run", flags @ .., "&"] = &words(command)[..] {
                        let monitor = running.insert(Monitor::start(&db.url(), flags));
                        monitor.until_logged("monitoring slot");
                    } else {
                        assert_shows(&db.cli_in(&rules, &words(command)).out, shown);
                    }
                }
            }
            "text" => {
                let alert = &alertmanager.until_received(2)[1].json[0];
                assert_shows(alert["annotations"]["cause"].as_str().unwrap(), text);
                assert_eq!(alert["annotations"]["rows"], r#"{"id": 9001, "total": 19.90}"#);
                assert_eq!(
                    [&alert["labels"]["team"], &alert["labels"]["env"]],
                    ["payments", "prod"]
                );
            }
            _ => {}
        }
    }
    assert_eq!(db.status("paid_in_full", "state, row_count, acknowledged"), "violated|1|500");
}
