//! The Python package's own tests, with a server and the program to run against.

use std::{path::Path, process::Command};

use crate::support::{Output, Server};

#[test]
fn the_pytest_plugin_and_the_middleware_pass_their_tests() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pytest = root.join("target/tools/python/bin/pytest");
    assert!(pytest.exists(), "run `scripts/setup.sh test` first");
    let program = Path::new(env!("CARGO_BIN_EXE_pginvariant")).parent().unwrap();
    let server = Server::own("");
    let ran = Output::of(
        Command::new(pytest)
            .current_dir(root.join("python"))
            .env("PATH", format!("{}:{}", program.display(), std::env::var("PATH").unwrap()))
            .env("TEST_SERVER_URL", server.url("postgres", "postgres")),
    );
    println!("{}", ran.out);
    ran.succeeded();
}
