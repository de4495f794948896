//! The dashboard, in Chromium.

use fantoccini::{Client, ClientBuilder, Locator, key::Key};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use tokio::runtime::Runtime;

use crate::support::{Api, Db, Monitor, expect_warnings, free_port, until};

const ATTACK: &str =
    "<script>document.title = 'run'</script><img src=x onerror=\"document.title = 'run'\">";

struct Browser {
    client: Client,
    runtime: Runtime,
    _driver: Monitor,
}

impl Browser {
    fn start() -> Self {
        let port = free_port();
        let runtime = Runtime::new().unwrap();
        let _driver = Monitor::spawn(
            std::process::Command::new("chromedriver").arg(format!("--port={port}")),
        );
        _driver.until_logged("started successfully");
        let flags = "--headless --disable-gpu --disable-quic --no-first-run \
             --disable-background-networking --disable-component-update \
                     --disable-sync --disable-dev-shm-usage --no-proxy-server \
                     --window-size=1280,900";
        let mut flags: Vec<&str> = flags.split_whitespace().collect();
        flags.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        flags.extend(nix::unistd::geteuid().is_root().then_some("--no-sandbox"));
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(
            [("goog:chromeOptions".into(), json!({"args": flags}))].into_iter().collect(),
        );
        Self {
            client: runtime.block_on(builder.connect(&format!("http://127.0.0.1:{port}"))).unwrap(),
            runtime,
            _driver,
        }
    }

    fn open(&self, url: &str) {
        self.runtime.block_on(self.client.goto(url)).unwrap();
    }

    fn value(&self, expression: &str) -> Value {
        self.runtime
            .block_on(self.client.execute(&format!("return {expression}"), Vec::new()))
            .unwrap()
    }

    /// Waits for text that a user can see.
    #[track_caller]
    fn until_shown(&self, selector: &str, text: &str) {
        let shown = format!(
            "[...document.querySelectorAll({selector:?})].filter(e => e.checkVisibility()).map(e \
             => e.innerText).join()"
        );
        until(&format!("{selector} shows {text:?}"), || {
            self.value(&shown).as_str().unwrap().contains(text)
        });
    }

    fn press(&self, keys: &str) {
        self.runtime
            .block_on(async { self.client.active_element().await?.send_keys(keys).await })
            .unwrap();
    }

    fn click(&self, selector: &str) {
        self.runtime
            .block_on(async { self.client.find(Locator::Css(selector)).await?.click().await })
            .unwrap();
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.runtime.block_on(self.client.clone().close()).ok();
    }
}

#[test]
fn the_dashboard_follows_the_database_and_shows_rows_only_as_text() {
    expect_warnings(&[r#"column "n" does not exist"#]);
    let (db, monitor) =
        Db::monitored("CREATE TABLE t (id bigint PRIMARY KEY, n numeric, note text)");
    let api = Api::of(&monitor);
    let browser = Browser::start();

    browser.open(&api.url);
    browser.until_shown("#login", "needs its token");
    browser.press(&format!("wrong{}", Key::Enter));
    browser.until_shown("#login", "refused");
    browser.open(&api.link);
    browser.until_shown("main", "No rules yet");
    assert_eq!(browser.value("location.search"), "");

    db.forbid("a_total", "SELECT 1 FROM t HAVING max(sqrt(n * n)) > 100");
    db.forbid("z <b>/%", "SELECT id, n, note AS \"<i>\" FROM t WHERE n < 0");
    browser.until_shown(
        "#rule",
        "Why it is not faster: a change to public.t can affect any result row",
    );
    let xid = db.commit(&format!(
        "SELECT invariant.tag($${ATTACK}$$); \
         INSERT INTO t VALUES (9007199254740993, -1.50, $${ATTACK}$$)"
    ));
    browser.until_shown("#list li:first-child", "z <b>/%\nviolated");
    for text in [ATTACK, "9007199254740993", "-1.50", "<i>", &xid] {
        browser.until_shown("#rule table", text);
    }
    assert_eq!(browser.value("document.querySelectorAll('main :is(script, img, b, i)').length"), 0);
    assert_eq!(browser.value("document.title"), format!("(1) {} · pginvariant", db.name));
    assert_eq!(
        browser.value(
            "performance.getEntriesByType('resource').every(r => \
             r.name.startsWith(location.origin))"
        ),
        true
    );

    browser.press("/");
    browser.press("total");
    until("one rule is left", || browser.value("document.querySelectorAll('#list a').length") == 1);
    browser.press(&Key::Down);
    browser.press(&Key::Enter);
    browser.until_shown("#rule h1", "a_total");
    db.change("ALTER TABLE t RENAME n TO m");
    browser.until_shown("#rule", "column \"n\" does not exist");
    assert_eq!(browser.value("document.activeElement.hash"), "#/rules/a_total");

    db.change(&format!(
        "SELECT invariant.require('held', 'SELECT $1', params => '{{x}}'); \
         SELECT invariant.hold('held', '{{\"x\": 1}}', $${ATTACK}$$)"
    ));
    browser.click("a[data-page=holds]");
    browser.until_shown("#page table", ATTACK);
    browser.click("a[data-page=deliveries]");
    browser.until_shown("#page", "No deliveries yet");

    browser.runtime.block_on(browser.client.set_window_size(390, 800)).unwrap();
    browser.open(&format!("{}/#/rules/z%20%3Cb%3E%2F%25", api.url));
    browser.until_shown("#rule", "All rules");
    assert_eq!(browser.value("document.documentElement.scrollWidth <= innerWidth"), true);

    drop(monitor);
    browser.until_shown("#banner", "Disconnected");
}

#[test]
fn it_names_the_rules_that_reach_no_sink_and_the_sinks_that_are_disabled() {
    expect_warnings(&["HTTP 410"]);
    let (db, monitor) = Db::monitored("");
    let receiver = crate::support::Receiver::start();
    receiver.answer(410);
    receiver.add_to(&db, "retired");
    db.forbid("lonely", "SELECT 1");
    let browser = Browser::start();
    browser.open(&Api::of(&monitor).link);
    browser.until_shown("#unheard", "Sink retired is disabled");
    browser.until_shown("#unheard", "No sink gets the events of 1 rule: lonely");
    receiver.answer(200);
    receiver.add_to(&db, "retired");
    until("nothing is left to say", || {
        browser.value("document.querySelector('#unheard').checkVisibility()") == false
    });
}

#[test]
fn a_rule_s_page_says_why_it_cannot_do_its_job() {
    let (db, monitor) = Db::monitored("CREATE TABLE orders (id int PRIMARY KEY, note text)");
    db.forbid("blind", "SELECT id FROM orders WHERE note = NULL");
    let browser = Browser::start();
    browser.open(&Api::of(&monitor).link);
    browser.until_shown("main", "blind");
    browser.click("a[href$='blind']");
    browser.until_shown("main", "a comparison with NULL is never true");
}

#[test]
fn an_incident_can_be_worked_by_keyboard_and_on_a_phone() {
    let (db, monitor) = Db::monitored(
        "CREATE TABLE t (id bigint PRIMARY KEY, n numeric, note text);
         INSERT INTO t SELECT i, -1, 'old' FROM generate_series(1, 500) i",
    );
    let receiver = crate::support::Receiver::start();
    receiver.add_to(&db, "ops");
    db.forbid(&"very_long_".repeat(24), "SELECT 1 WHERE false");
    db.change(
        r#"SELECT invariant.forbid('r', 'SELECT * FROM t WHERE n < 0', evidence => 'values',
                                   labels => '{"team": "<b>"}', runbook => 'javascript:alert(1)')"#,
    );
    db.change("INSERT INTO t VALUES (9007199254740993, 1, 'new')");
    db.change("UPDATE t SET n = -2.50 WHERE note = 'new'");
    let browser = Browser::start();
    browser.open(&Api::of(&monitor).link);
    browser.until_shown("#rule tbody tr:first-child", "9007199254740993");
    browser.until_shown("#rule", "(n 1 → -2.50)");
    browser.until_shown(".labels", "team=<b>");
    assert_eq!(browser.value("document.querySelectorAll('.labels a, .labels b').length"), 0);
    assert_eq!(browser.value("document.querySelector('.chart path').getBBox().height"), 100);
    assert_eq!(
        browser.value("[...document.querySelectorAll('#list a')].every(a => a.offsetHeight < 90)"),
        true
    );

    browser.click("#search");
    browser.press("NEW");
    until("one row is left", || {
        browser.value("document.querySelectorAll('[data-key]').length") == 1
    });
    // Past "Acknowledge all" and the table itself.
    (0..3).for_each(|_| browser.press(&Key::Tab));
    browser.press(&Key::Enter);
    browser.until_shown("dialog", r#"{"id": 9007199254740993}"#);
    browser.press("refund is on its way");
    browser.press(&Key::Tab);
    browser.press(&format!("night shift{}", Key::Enter));
    browser.until_shown("#done", "1 row acknowledged");
    browser.until_shown("#rule table", "night shift (monitor)");
    browser.until_shown("#rule table", "refund is on its way");

    browser.runtime.block_on(browser.client.set_window_size(390, 800)).unwrap();
    browser.click("#list a");
    let act = |button: &str, done: &str| {
        browser.until_shown(button, "e");
        browser.click(button);
        assert_eq!(browser.value("document.documentElement.scrollWidth <= innerWidth"), true);
        browser.click("#act-do");
        browser.until_shown("#done", done);
    };
    act("[data-action=silence]", "Silenced: r");
    browser.until_shown(".notice", "Silenced by night shift (monitor)");
    let all_shown = "[data-action=acknowledge]:not([data-key])";
    browser.until_shown(all_shown, "shown");
    browser.click(all_shown);
    let shown =
        browser.value("document.querySelectorAll('[data-action=acknowledge][data-key]').length");
    browser.until_shown("dialog", &format!("The {shown} rows shown"));
    db.change("INSERT INTO t VALUES (777, -1, 'meanwhile')");
    browser.click("#act-do");
    browser.until_shown("#done", &format!("{shown} rows acknowledged"));
    let unseen =
        "SELECT acknowledged_at FROM invariant.violations WHERE data ->> 'note' = 'meanwhile'";
    assert_eq!(db.rows(unseen), [""]);
    db.change("SELECT invariant.acknowledge('r')");
    act("[data-action=unsilence]", "The silence is over");

    browser.click("a[data-page=sinks]");
    act("[data-action=test]", "Test queued: ops");
    act("[data-action=redeliver]", "Deliveries queued: ops");
    browser.click("a[data-page=deliveries]");
    browser.until_shown("#page table", "sink.test");
    browser.until_shown("#page table", "r\tinvariant.resolved");
}
