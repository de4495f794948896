use std::process::{Child, Command, Stdio};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use tempfile::NamedTempFile;

pub const OPERATOR_TOKEN: &str = "token-of-the-tests";

/// The binary, with none of this machine's connection settings.
pub fn pginvariant() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pginvariant"));
    command.env_clear().envs(
        std::env::vars_os().filter(|(name, _)| name == "PATH" || name == "PGINVARIANT_PG_BIN"),
    );
    command.stdin(Stdio::null()).env("PGINVARIANT_LISTEN", "127.0.0.1:0");
    command.env("PGINVARIANT_OPERATOR_TOKEN", OPERATOR_TOKEN);
    command
}

pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into(),
            err: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.code, Some(0), "{}{}", self.out, self.err);
        self.out
    }

    /// It could not do its job, and says why in a line or two.
    #[track_caller]
    pub fn refused(self) -> String {
        assert_eq!(self.code, Some(2), "{}{}", self.out, self.err);
        assert!(self.err.lines().count() <= 2, "{}", self.err);
        self.err
    }
}

/// A running `pginvariant`, or another program that a test needs. Dropping it is `kill -9`, and
/// fails the test if `pginvariant` has logged what [`super::expect_warnings`] was not told of.
pub struct Monitor {
    child: Child,
    log: NamedTempFile,
    is_ours: bool,
}

impl Monitor {
    pub fn start(url: &str, args: &[&str]) -> Self {
        Self::spawn(pginvariant().args(["run", "-d", url]).args(args))
    }

    pub fn spawn(command: &mut Command) -> Self {
        let is_ours = command.get_program() == env!("CARGO_BIN_EXE_pginvariant");
        if is_ours {
            // Refused refreshes are logged at this level.
            command.env("PGINVARIANT_LOG", "warn,pginvariant=debug");
        }
        let log = NamedTempFile::new().unwrap();
        let output = log.reopen().unwrap();
        Self {
            child: command.stdout(output.try_clone().unwrap()).stderr(output).spawn().unwrap(),
            log,
            is_ours,
        }
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    #[track_caller]
    pub fn until_logged(&self, text: &str) {
        super::until(&format!("the log says {text:?}"), || {
            let log = self.log();
            assert!(log.contains(text) || !log.contains("pginvariant: "), "it has given up");
            log.contains(text)
        });
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id().cast_signed()), signal).unwrap();
    }

    #[track_caller]
    pub fn terminate(mut self) {
        self.signal(Signal::SIGTERM);
        assert_eq!(self.exit_code(), Some(0));
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        super::until("it has ended", || self.child.try_wait().unwrap().is_some());
        self.wait()
    }

    pub fn wait(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }

    #[allow(dead_code, reason = "for the benchmarks")]
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn memory(&self, field: &str) -> u64 {
        memory_of(self.child.id(), field)
    }
}

/// `VmRSS` or `VmHWM`, in kB.
pub fn memory_of(process: u32, field: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let value = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    value.trim_matches([':', ' ', '\t', 'k', 'B']).parse().unwrap()
}

impl Drop for Monitor {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
        if std::thread::panicking() {
            let log = self.log();
            eprintln!(
                "--- the monitor's log ends:\n{}",
                &log[log.ceil_char_boundary(log.len().saturating_sub(3000))..]
            );
        } else if self.is_ours {
            super::warnings::assert_all_expected(&self.log());
        }
    }
}
