//! The one error type. Its variant says what to do next.

use std::{error::Error as _, time::Duration};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// Postgres refused a statement. Where the statement came from a rule, it is that rule's fault.
    #[error("{message}")]
    Refused { code: String, message: String },
    /// A lock was taken or the statement was cancelled: try it again.
    #[error("{0}")]
    Busy(String),
    /// The connection is gone or cannot be had yet: connect again.
    #[error("{0}")]
    Lost(String),
    /// Nothing we can do will help. The message says what the user can do.
    #[error("{0}")]
    Fatal(String),
}

impl Error {
    /// Sorts an error from the server by its SQLSTATE.
    pub fn from_server(code: &str, message: String) -> Self {
        match code {
            // Lock timeout, cancel, deadlock, conflict with recovery, object in use.
            "55P03" | "57014" | "40P01" | "40001" | "55006" => Self::Busy(message),
            // Too many connections, and every way of being shut down or thrown out.
            "53300" | "25P03" => Self::Lost(message),
            _ if code.starts_with("57P") || code.starts_with("080") => Self::Lost(message),
            _ => Self::Refused { code: code.to_owned(), message },
        }
    }

    pub fn code(&self) -> &str {
        match self {
            Self::Refused { code, .. } => code,
            _ => "",
        }
    }

    pub fn timeout(limit: Duration) -> Self {
        Self::Refused {
            code: "57014".into(),
            message: format!("the query ran into its timeout of {limit:?} (--query-timeout)"),
        }
    }

    pub fn is_timeout(&self) -> bool {
        self.code() == "57014"
    }

    /// Whether some value is to blame, so that the same statement may succeed on other rows.
    pub fn is_about_data(&self) -> bool {
        ["21", "22", "23", "P0"].iter().any(|class| self.code().starts_with(class))
    }
}

/// Gives up on a connection that stays silent, as a half-open one does.
pub async fn within<T>(limit: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
    let silent = |_| Err(Error::Lost(format!("the server did not answer within {} s", limit.as_secs())));
    tokio::time::timeout(limit, work).await.unwrap_or_else(silent)
}

impl From<tokio_postgres::Error> for Error {
    fn from(error: tokio_postgres::Error) -> Self {
        if let Some(db) = error.as_db_error() {
            return Self::from_server(db.code().code(), db.message().to_owned());
        }
        match error.source() {
            Some(cause) => Self::Lost(format!("{error}: {cause}")),
            None => Self::Lost(error.to_string()),
        }
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Lost(error.to_string())
    }
}
