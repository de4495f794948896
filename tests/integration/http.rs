//! The API, the event stream, metrics and health.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    process::Stdio,
};

use nix::sys::signal::Signal;
use reqwest::Method;
use serde_json::{Value, json};

use crate::support::{
    Api, Certified, Db, LOST_CONNECTIONS, Monitor, Output, Receiver, Server, assert_has,
    expect_warnings, folder, pginvariant, tool, until,
};

const SHOP: &str = "CREATE TABLE t (id int PRIMARY KEY, n numeric, note text);
    SELECT invariant.forbid('a/b é', 'SELECT id, n, note FROM t WHERE n < 0');
    SELECT invariant.require('there', 'SELECT FROM t \
    WHERE id = $1', params => '{id}', starts_at => 'a', ends_at => 'b', action => 'retry a')";
const RULE: &str = "/api/v1/invariants/a%2Fb%20%C3%A9";

fn shop() -> (Db, Monitor, Api) {
    let (db, monitor) = Db::monitored(SHOP);
    let api = Api::of(&monitor);
    (db, monitor, api)
}

#[test]
fn every_described_route_needs_the_token_but_for_the_open_ones() {
    let (_db, monitor, api) = shop();
    let description: Value = serde_json::from_str(&api.open("/openapi.json").1).unwrap();
    let mut guarded = 0;
    for (path, methods) in description["paths"].as_object().unwrap() {
        for (method, operation) in methods.as_object().unwrap() {
            let request = || {
                api.without_token(
                    method.to_uppercase().parse().unwrap(),
                    &path.replace(['{', '}'], ""),
                )
            };
            let is_open = operation["security"] == json!([{}]);
            assert_eq!(is_open, ["/healthz", "/metrics"].contains(&&**path));
            for request in [
                request(),
                request().bearer_auth(&api.token[1..]),
                request().basic_auth(&api.token, Some(&api.token)),
            ] {
                assert_eq!(
                    request.send().unwrap().status(),
                    if is_open { 200 } else { 401 },
                    "{method} {path}"
                );
            }
            guarded += usize::from(!is_open);
        }
    }
    assert_eq!(guarded, 23);
    let text = description.to_string();
    for name in
        text.split("#/components/schemas/").skip(1).map(|rest| rest.split('"').next().unwrap())
    {
        assert!(description["components"]["schemas"][name].is_object(), "{name}");
    }
    assert_eq!((api.open("/").0, api.open(&format!("/?token={}", api.token)).0), (401, 200));
    assert!(!monitor.log().contains(&api.token));
}

#[test]
fn a_token_that_is_made_up_is_printed_only_to_a_terminal() {
    let db = Db::new(SHOP);
    let run = || {
        let mut command = pginvariant();
        command.args(["run", "-d", &db.url()]).env_remove("PGINVARIANT_OPERATOR_TOKEN");
        command
    };
    let monitor = Monitor::spawn(&mut run());
    monitor.until_logged("monitoring slot");
    assert!(!monitor.log().contains("token="), "{}", monitor.log());
    assert_has(&monitor.log(), "set PGINVARIANT_OPERATOR_TOKEN");

    let terminal = nix::pty::openpty(None, None).unwrap();
    let mut child = run().stdout(terminal.slave).stderr(Stdio::null()).spawn().unwrap();
    let line = BufReader::new(std::fs::File::from(terminal.master)).lines().next();
    let status = line.and_then(|line| {
        let link = line.ok()?.strip_prefix("Dashboard: ")?.to_owned();
        Some(crate::support::http_client().build().ok()?.get(link).send().ok()?.status())
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(status, Some(reqwest::StatusCode::OK));
}

#[test]
fn a_given_token_is_never_printed_and_a_taken_address_is_refused() {
    let db = Db::new(SHOP);
    let monitor = Monitor::spawn(
        pginvariant().args(["run", "-d", &db.url()]).env("PGINVARIANT_TOKEN", "sesame\r\n"),
    );
    monitor.until_logged("monitoring slot");
    let log = monitor.log();
    let url =
        log.lines().find_map(|line| line.strip_prefix("Dashboard: ")?.strip_suffix('/')).unwrap();
    let status = |token| {
        crate::support::http_client()
            .build()
            .unwrap()
            .get(format!("{url}{RULE}"))
            .bearer_auth(token)
            .send()
            .unwrap()
            .status()
    };
    assert_eq!((status("sesame").as_u16(), status("sesam").as_u16()), (200, 401));
    assert!(!log.contains("sesame"));

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    assert_has(
        &db.cli(&["run", "--listen", &taken.local_addr().unwrap().to_string()]).refused(),
        "cannot listen on",
    );
}

#[test]
fn lists_are_paged_to_their_end_and_numbers_keep_their_digits() {
    let (db, _monitor, api) = shop();
    db.change(
        "INSERT INTO t SELECT i, -12345678901234567890.10, '' FROM generate_series(1, 1250) i",
    );
    assert_eq!(api.get(RULE)["row_count"], 1250);
    assert_eq!(api.get(&format!("{RULE}/violations?limit=5000")).as_array().unwrap().len(), 1000);

    let walk = |first: &str| {
        let mut next = Some(first.to_owned());
        let mut pages = Vec::new();
        while let Some(path) = next {
            let response = api.request(Method::GET, &path).send().unwrap();
            next = response
                .headers()
                .get("link")
                .map(|link| link.to_str().unwrap()[1..].split('>').next().unwrap().into());
            pages.push(response.text().unwrap());
        }
        pages
    };
    let column = |pages: &[String], pointer| -> Vec<Value> {
        let rows = pages.iter().flat_map(|page| serde_json::from_str::<Vec<Value>>(page).unwrap());
        rows.map(|row| row.pointer(pointer).unwrap().clone()).collect()
    };
    let pages = walk(&format!("{RULE}/violations?limit=500"));
    assert_has(&pages[2], "-12345678901234567890.10");
    let mut ids = column(&pages, "/data/id");
    ids.sort_by_key(|id| id.as_i64());
    assert_eq!(ids, (1..=1250).map(Value::from).collect::<Vec<_>>());
    assert_eq!(column(&walk("/api/v1/invariants?limit=1&order=desc"), "/name"), ["there", "a/b é"]);

    let receiver = Receiver::start();
    ["x,1", "x,2"].iter().for_each(|name| drop(receiver.add_to(&db, name)));
    db.change("DELETE FROM t");
    assert_eq!(column(&walk("/api/v1/deliveries?limit=1"), "/sink"), ["x,1", "x,2", "x,1", "x,2"]);
    assert_eq!(column(&walk("/api/v1/events?type=invariant.resolved"), "/invariant"), ["a/b é"]);
}

#[test]
fn holds_are_started_and_ended_over_http() {
    let (db, _monitor, api) = shop();
    db.run("INSERT INTO t VALUES (1, 1), (2, 2)");
    let (_, held) = api.call(
        Method::POST,
        "/api/v1/holds",
        "\u{feff}{\"name\": \"there\", \"params\": {\"id\": 1}, \"ttl\": \"1 h\"}",
    );
    let id = &held[0]["hold"];
    assert_eq!(held, json!([{"invariant": "there", "hold": id, "ok": true, "action": null}]));
    assert_eq!(api.call(Method::DELETE, &format!("/api/v1/holds/{id}"), ""), (200, held.clone()));

    assert_eq!(
        api.call(Method::POST, "/api/v1/processes/trip%2F7/points/a", r#"{"data": {"id": 2}}"#).1
            [0]["ok"],
        true
    );
    db.change("DELETE FROM t WHERE id = 2");
    assert_eq!(api.get("/api/v1/holds?state=violated")[0]["process"], "trip/7");
    assert_eq!(
        api.call(Method::POST, "/api/v1/processes/trip%2F7/points/b", "").1[0]["action"],
        "retry a"
    );
    assert_eq!(api.call(Method::DELETE, "/api/v1/processes/trip%2F7", ""), (200, json!([])));
    assert_eq!(db.number("SELECT count(*) FROM invariant.points"), 0);
}

#[test]
fn errors_are_json_with_a_status_that_says_whose_fault_it_is() {
    let (_db, _monitor, api) = shop();
    let huge = " ".repeat(3 << 20);
    let deep = format!(
        r#"{{"name": "there", "params": {{"id": {}}}}}"#,
        "[".repeat(100_000) + &"]".repeat(100_000)
    );
    let large = format!(r#"{{"name": "there", "params": {{"id": "{}"}}}}"#, "1".repeat(9000));
    for (method, path, body, status, part) in [
        (Method::GET, "/api/v1/invariants/nope", "", 404, "no invariant"),
        (Method::GET, "/api/v1/invariants/nope/violations", "", 404, "no invariant"),
        (Method::GET, "/api/v1/invariants/%00", "", 400, "0x00"),
        (Method::GET, "/api/v1/nope", "", 404, "no such route"),
        (Method::PUT, "/api/v1/holds", "", 405, "not allowed"),
        (Method::GET, "/api/v1/events?limit=-1", "", 400, "limit"),
        (Method::GET, "/api/v1/invariants?state=violate", "", 400, "violated"),
        (Method::GET, "/api/v1/events?after=1;drop", "", 400, "bigint"),
        (Method::DELETE, "/api/v1/holds/x", "", 400, "x"),
        (Method::DELETE, "/api/v1/holds/99", "", 404, "no hold"),
        (Method::POST, "/api/v1/holds", "{", 400, "EOF"),
        (Method::POST, "/api/v1/holds", r#"["there"]"#, 400, "object"),
        (Method::POST, "/api/v1/holds", r#"{"name": "there", "param": {}}"#, 400, "unknown field"),
        (Method::POST, "/api/v1/holds", r#"{"name": "nope"}"#, 404, "no invariant"),
        (Method::POST, "/api/v1/holds", r#"{"name": "a/b é"}"#, 400, "standing rule"),
        (Method::POST, "/api/v1/holds", r#"{"name": "there"}"#, 400, "\"id\""),
        (
            Method::POST,
            "/api/v1/holds",
            r#"{"name": "there", "params": {"id": "1 OR true"}}"#,
            400,
            "\"id\"",
        ),
        (Method::POST, "/api/v1/holds", &large, 400, "8 kB"),
        (Method::POST, "/api/v1/holds", &deep, 400, "stack depth"),
        (Method::POST, "/api/v1/holds", &huge, 413, "1 MB"),
    ] {
        let (answered, problem) = api.call(method, path, body);
        assert_eq!(answered, status, "{path}: {problem}");
        assert_has(problem["error"].as_str().unwrap(), part);
    }
}

#[test]
fn clients_that_stall_are_cut_off_and_hold_up_no_one() {
    let (db, _monitor, api) = shop();
    let stall = |sent: &str| {
        let mut stream = TcpStream::connect(api.url.trim_start_matches("http://")).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        stream
    };
    let in_body = format!(
        "POST /api/v1/holds HTTP/1.1\r\nAuthorization: Bearer {}\r\nContent-Length: 9\r\n\r\n{{",
        api.token
    );
    let stalled = [stall(""), stall("GET /healthz HTTP/1.1\r\nHo"), stall(&in_body)];
    db.change("INSERT INTO t VALUES (1, -1)");
    assert_eq!(api.get(RULE)["state"], "violated");
    let answers =
        stalled.map(|stream| std::io::read_to_string(stream.take(4096)).unwrap_or_default());
    assert_has(&answers[2], "HTTP/1.1 408");
}

#[test]
fn one_connection_too_many_ends_the_oldest() {
    let (_db, _monitor, api) = shop();
    // An event stream is the one thing that no timer ends.
    let oldest = api.request(Method::GET, "/api/v1/events/stream").send().unwrap();
    let _others: Vec<_> = (0..512)
        .map(|_| TcpStream::connect(api.url.trim_start_matches("http://")).unwrap())
        .collect();
    let ending = BufReader::new(oldest).lines().take(8).find_map(Result::err).unwrap();
    assert_has(&format!("{ending:?}"), "UnexpectedEof");
    assert_eq!(api.get(RULE)["state"], "ok");
}

#[test]
fn event_streams_are_limited_and_a_closed_one_gives_up_its_place() {
    let (_db, _monitor, api) = shop();
    let follow = || api.request(Method::GET, "/api/v1/events/stream").send().unwrap();
    let mut streams: Vec<_> = (0..64).map(|_| follow().error_for_status().unwrap()).collect();
    assert_eq!(follow().status(), 429);
    assert_eq!(api.get(RULE)["state"], "ok");
    streams.pop();
    until("there is a place again", || follow().status() == 200);
}

#[test]
fn the_event_stream_resumes_without_loss_also_across_a_restart() {
    let (db, monitor, api) = shop();
    let follow = |api: &Api, last: &str| {
        let response = api
            .request(Method::GET, "/api/v1/events/stream")
            .header("last-event-id", last)
            .send()
            .unwrap();
        assert_eq!(response.headers()["content-type"], "text/event-stream");
        BufReader::new(response)
            .lines()
            .filter_map(|line| Some(line.ok()?.strip_prefix("id: ")?.to_owned()))
    };
    let flap = || {
        db.change(
            "DO $$ BEGIN FOR i IN 1..60 LOOP INSERT INTO t VALUES (1, -1); COMMIT; \
             DELETE FROM t; COMMIT; END LOOP; END $$",
        )
    };
    flap();
    let mut stream = follow(&api, "");
    let start = stream.next().unwrap();
    assert_eq!(start, db.text("SELECT max(id) FROM invariant.events"));
    assert_eq!(follow(&api, "99999").next().unwrap(), start);
    flap();
    let mut seen: Vec<String> = stream.take(7).collect();
    drop(monitor);
    let monitor = db.monitor();
    flap();
    seen.extend(follow(&Api::of(&monitor), &seen[6]).take(240 - 7));
    assert_eq!(
        seen,
        db.rows(&format!("SELECT id FROM invariant.events WHERE id > {start} ORDER BY id"))
    );
}

#[test]
fn metrics_pass_promtool_and_show_no_row() {
    let (db, _monitor, api) = shop();
    let receiver = Receiver::start();
    receiver.add_to(&db, "ops");
    db.forbid("odd \"name\"\\\n", "SELECT id FROM t WHERE n = -7");
    db.change(
        "INSERT INTO t VALUES (1, -1, 'private'), (2, 5, ''); \
         SELECT invariant.hold('there', '{\"id\": 2}')",
    );
    db.change(
        "UPDATE t SET note = 'x' WHERE id = 3; SELECT invariant.drop('there'); \
         SELECT invariant.require('held', 'SELECT FROM t WHERE id = $1 \
         AND n < 0', params => '{id}'); SELECT invariant.hold('held', '{\"id\": 1}')",
    );
    db.change("INSERT INTO t VALUES (3, 5, '')");
    db.until("bool_and(state = 'delivered') FROM invariant.deliveries");

    let (_, text) = api.open("/metrics");
    let file = folder(&[("metrics", &text)]);
    let checked = Output::of(
        tool("promtool")
            .args(["check", "metrics"])
            .stdin(std::fs::File::open(file.path().join("metrics")).unwrap()),
    );
    assert_eq!((checked.code, &*checked.err), (Some(0), ""));
    for series in [
        "live 1",
        "invariant_state{invariant=\"a/b é\",state=\"violated\"} 1",
        "invariant_rows{invariant=\"a/b é\"} 1",
        "deltas_total 3",
        "refreshes_total{invariant=\"a/b é\"} 1",
        "holds_active{invariant=\"held\"} 1",
        "delivery_attempts_total{sink=\"ops\",state=\"delivered\"} 2",
        "deliveries_pending{sink=\"ops\"} 0",
        "audit_differences_total{invariant=\"held\"} 0",
    ] {
        assert_has(&text, &format!("\npginvariant_{series}\n"));
    }
    for name in [
        "lag_bytes ",
        "retained_wal_bytes ",
        "refresh_duration_seconds_count{",
        "deltas_filtered_total 1",
    ] {
        assert_has(&text, &format!("\npginvariant_{name}"));
    }
    assert!(
        !text.contains("private") && !text.contains("\"there\"") && !text.contains("hidden-path"),
        "{text}"
    );
}

#[test]
fn health_follows_whether_the_database_is_being_monitored() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::on(Server::own(""), SHOP);
    let leader = db.monitor();
    let standby = Monitor::start(&db.url(), &[]);
    standby.until_logged("standing by");
    let first = Api::of(&leader);
    let second = Api::of(&standby);
    assert_eq!(first.open("/healthz"), (200, r#"{"live":true,"role":"leader"}"#.into()));
    assert_eq!(second.open("/healthz"), (200, r#"{"live":true,"role":"standby"}"#.into()));
    assert_eq!(second.get(RULE)["state"], "ok");
    leader.signal(Signal::SIGKILL);

    db.server.stop("immediate");
    assert_eq!(second.open("/healthz").0, 503);
    assert_has(&second.open("/metrics").1, "\npginvariant_live 0\n");
    assert_eq!(second.call(Method::GET, RULE, "").0, 503);
    db.server.start().unwrap();
    until("it is healthy again", || {
        second.open("/healthz") == (200, r#"{"live":true,"role":"leader"}"#.into())
    });
}

#[test]
fn https_is_served_with_a_certificate_and_its_own_key() {
    let db = Db::new(SHOP);
    let root = Certified::authority("root");
    let issuer = root.intermediate("issuer");
    let own = issuer.issue("own", Some("127.0.0.1"));
    let certificate = format!("\u{feff}{}{}", own.pem(), issuer.pem()).replace('\n', "\r\n");
    let files = folder(&[("cert", certificate), ("key", own.key_pem()), ("other", root.key_pem())]);
    assert_has(
        &db.cli_in(&files, &["run", "--tls-cert", "cert", "--tls-key", "other"]).refused(),
        "cannot use cert: with the key other",
    );

    let monitor = Monitor::spawn(pginvariant().current_dir(&files).args([
        "run",
        "-d",
        &db.url(),
        "--tls-cert",
        "cert",
        "--tls-key",
        "key",
    ]));
    let api = Api::of(&monitor).trusting(&root);
    assert!(api.url.starts_with("https://"));
    assert_eq!(api.get(RULE)["kind"], "forbid");
    assert!(api.client.get(api.url.replace("https", "http") + "/healthz").send().is_err());
}

#[test]
fn an_outside_validator_passes_the_description() {
    let (_db, monitor) = Db::monitored("");
    let files =
        crate::support::folder(&[("openapi.json", Api::of(&monitor).open("/openapi.json").1)]);
    let validator =
        concat!(env!("CARGO_MANIFEST_DIR"), "/dashboard/node_modules/.bin/validate-api");
    let verdict =
        Output::of(std::process::Command::new(validator).arg("openapi.json").current_dir(&files))
            .succeeded();
    assert_has(&verdict, r#""valid": true"#);
}

#[test]
fn the_dashboard_s_types_are_those_of_the_description() {
    let (_db, monitor) = Db::monitored("");
    let mut description: Value =
        serde_json::from_str(&Api::of(&monitor).open("/openapi.json").1).unwrap();
    description["paths"] = json!({});
    let files = folder(&[("openapi.json", description.to_string())]);
    let dashboard = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("dashboard");
    let mut generator =
        std::process::Command::new(dashboard.join("node_modules/.bin/openapi-typescript"));
    generator.args(["openapi.json", "--empty-objects-unknown"]).current_dir(&files);
    let types = Output::of(&mut generator).succeeded();

    let path = dashboard.join("openapi.d.ts");
    if std::env::var_os("REWRITE").is_some() {
        std::fs::write(&path, &types).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap() == types;
    assert!(is_current, "dashboard/openapi.d.ts is out of date; run this test with REWRITE=1");
}

#[test]
fn a_head_just_past_the_limit_is_refused() {
    let (_db, monitor) = Db::monitored("");
    let api = Api::of(&monitor);
    let status = |bytes| {
        api.without_token(Method::GET, "/healthz")
            .header("x-padding", "x".repeat(bytes))
            .send()
            .unwrap()
            .status()
    };
    assert_eq!([status(65_000), status(65_600), status(70_000)], [200, 431, 431]);
}

#[test]
fn only_the_operator_s_token_may_acknowledge_silence_and_redeliver() {
    let db = Db::new("CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (1), (2)");
    let address = format!("127.0.0.1:{}", crate::support::free_port());
    let monitor = Monitor::spawn(
        pginvariant()
            .args(["run", "-d", &db.url(), "--listen", &address])
            .envs([("PGINVARIANT_TOKEN", "holds"), ("PGINVARIANT_OPERATOR_TOKEN", "operates")]),
    );
    let receiver = Receiver::start();
    receiver.add_to(&db, "s");
    db.forbid("r", "TABLE t");
    let [holder, operator, stranger] = ["holds", "operates", "other"].map(|token| Api {
        link: String::new(),
        url: format!("http://{address}"),
        token: token.into(),
        client: crate::support::http_client().build().unwrap(),
    });
    let post =
        |api: &Api, route: &str, body| api.call(Method::POST, &format!("/api/v1/{route}"), body);
    for (route, body) in [
        ("invariants/r/acknowledge", r#"{"note": "old", "ttl": "1 day"}"#),
        ("invariants/r/unacknowledge", r#"{"key": {"id": 2}}"#),
        ("silence", r#"{"ttl": "1 h"}"#),
        ("unsilence", ""),
        ("invariants/r/unsilence", ""),
        ("invariants/r/silence", r#"{"ttl": "1 h", "who": "the night shift"}"#),
        ("sinks/s/test", ""),
        ("sinks/s/redeliver", ""),
    ] {
        let statuses = [&stranger, &holder, &operator].map(|api| post(api, route, body).0);
        assert_eq!(statuses, [401, 403, 200], "{route}");
    }
    db.sync();
    assert_eq!(db.status("r", "acknowledged, silenced_by"), "1|the night shift (monitor)");
    let accepted = holder.get("/api/v1/invariants/r/violations?acknowledged=true");
    assert_eq!((&accepted[0]["note"], &accepted[1]), (&json!("old"), &Value::Null));
    assert_eq!(operator.get("/api/v1/monitor")["may_operate"], true);
    assert_eq!(holder.get("/api/v1/monitor")["may_operate"], false);
    assert_eq!(post(&operator, "invariants/other/silence", r#"{"ttl": "1 h"}"#).0, 404);
    assert_eq!(post(&operator, "invariants/r/silence", r#"{"ttl": "soon"}"#).0, 400);
    assert!(!monitor.log().contains("operates"));
}
