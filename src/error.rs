//! The one error type. Its variant says what to do next, and its [`Reason`] what happened.
//!
//! Nothing decides by an error's text, which depends on the server's version and language.

use std::{error::Error as StdError, fmt, sync::Arc, time::Duration};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// Postgres refused a statement. Where the statement came from a rule, it is that rule's fault.
    #[error(transparent)]
    Refused(Reason),
    /// A lock was taken or the statement was cancelled: try it again.
    #[error(transparent)]
    Busy(Reason),
    /// The connection is gone or cannot be had yet: connect again.
    #[error(transparent)]
    Lost(Reason),
    /// Nothing we can do will help. The message says what the user can do.
    #[error(transparent)]
    Fatal(Reason),
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Reason {
    /// Makes sense by itself, and so includes the message of the cause.
    message: String,
    diagnostics: Option<Box<Diagnostics>>,
    #[source]
    cause: Option<Arc<dyn StdError + Send + Sync>>,
}

/// What Postgres says of an error besides its message.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// The SQLSTATE.
    pub code: String,
    pub detail: Option<String>,
    pub hint: Option<String>,
    /// The function of the server in which it arose.
    pub routine: Option<String>,
}

impl Reason {
    fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), diagnostics: None, cause: None }
    }
}

impl Error {
    pub fn busy(message: impl Into<String>) -> Self {
        Self::Busy(Reason::new(message))
    }

    pub fn lost(message: impl Into<String>) -> Self {
        Self::Lost(Reason::new(message))
    }

    pub fn fatal(message: impl Into<String>) -> Self {
        Self::Fatal(Reason::new(message))
    }

    /// A refusal of our own, with the SQLSTATE that Postgres would give it.
    pub fn refused(code: &str, message: impl Into<String>) -> Self {
        let diagnostics = Diagnostics { code: code.into(), ..Diagnostics::default() };
        Self::Refused(Reason { diagnostics: Some(Box::new(diagnostics)), ..Reason::new(message) })
    }

    pub fn timeout(limit: Duration) -> Self {
        let message = format!("the query ran into its timeout of {limit:?} (--query-timeout)");
        Self::refused("57014", message)
    }

    /// Sorts an error from the server by its SQLSTATE.
    fn from_server(message: String, diagnostics: Diagnostics) -> Self {
        let variant = match diagnostics.code.as_str() {
            // Lock timeout, cancel, deadlock, conflict with recovery, object in use.
            "55P03" | "57014" | "40P01" | "40001" | "55006" => Self::Busy,
            // Too many connections, and every way of being shut down or thrown out.
            "53300" | "25P03" => Self::Lost,
            code if code.starts_with("57P") || code.starts_with("080") => Self::Lost,
            _ => Self::Refused,
        };
        variant(Reason { diagnostics: Some(Box::new(diagnostics)), ..Reason::new(message) })
    }

    /// From an `ErrorResponse`, whose fields the protocol names by one letter each.
    pub fn from_fields(field: impl Fn(u8) -> Option<String>) -> Self {
        let diagnostics = Diagnostics {
            code: field(b'C').unwrap_or_default(),
            detail: field(b'D'),
            hint: field(b'H'),
            routine: field(b'R'),
        };
        Self::from_server(field(b'M').unwrap_or_default(), diagnostics)
    }

    /// Keeps the error that this one rewords, with all that the server said of it.
    pub fn caused_by(mut self, cause: Self) -> Self {
        let (Self::Refused(own) | Self::Busy(own) | Self::Lost(own) | Self::Fatal(own)) = &mut self;
        own.diagnostics = cause.diagnostics().cloned().map(Box::new);
        own.cause = Some(Arc::new(cause));
        self
    }

    fn diagnostics(&self) -> Option<&Diagnostics> {
        let (Self::Refused(own) | Self::Busy(own) | Self::Lost(own) | Self::Fatal(own)) = self;
        own.diagnostics.as_deref()
    }

    /// The SQLSTATE of a refusal. Any other error has an empty one.
    pub fn code(&self) -> &str {
        let diagnostics = self.diagnostics().filter(|_| matches!(self, Self::Refused(_)));
        diagnostics.map_or("", |diagnostics| &diagnostics.code)
    }

    /// Tells apart errors that share a SQLSTATE, by the server's function that raises them.
    pub fn arose_in(&self, routine: &str, code: &str) -> bool {
        self.diagnostics()
            .is_some_and(|own| own.code == code && own.routine.as_deref() == Some(routine))
    }

    pub fn is_timeout(&self) -> bool {
        self.code() == "57014"
    }

    /// Whether the connection is good for other statements.
    pub fn is_about_statement(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::Busy(_))
    }

    /// Whether some value is to blame, so that the same statement may succeed on other rows.
    pub fn is_about_data(&self) -> bool {
        ["21", "22", "23", "P0"].iter().any(|class| self.code().starts_with(class))
    }

    /// The message, and then the server's detail and hint on lines of their own, as psql has them.
    pub fn in_full(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{self}")?;
            let Some(Diagnostics { detail, hint, .. }) = self.diagnostics() else { return Ok(()) };
            detail.iter().try_for_each(|detail| write!(f, "\nDETAIL: {detail}"))?;
            hint.iter().try_for_each(|hint| write!(f, "\nHINT: {hint}"))
        })
    }
}

/// Sets the errors that are one rule's apart from those that end the work for all.
pub fn own_error<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if !error.is_about_statement() => Err(error),
        outcome => Ok(outcome),
    }
}

/// Gives up on a connection that stays silent, as a half-open one does.
pub async fn within<T>(limit: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
    let silent = || Error::lost(format!("the server did not answer within {} s", limit.as_secs()));
    tokio::time::timeout(limit, work).await.unwrap_or_else(|_| Err(silent()))
}

impl From<tokio_postgres::Error> for Error {
    fn from(error: tokio_postgres::Error) -> Self {
        if let Some(db) = error.as_db_error() {
            let diagnostics = Diagnostics {
                code: db.code().code().into(),
                detail: db.detail().map(Into::into),
                hint: db.hint().map(Into::into),
                routine: db.routine().map(Into::into),
            };
            return Self::from_server(db.message().into(), diagnostics);
        }
        let message = match error.source() {
            Some(cause) => format!("{error}: {cause}"),
            None => error.to_string(),
        };
        Self::Lost(Reason { cause: Some(Arc::new(error)), ..Reason::new(message) })
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let reason = Reason::new(error.to_string());
        Self::Lost(Reason { cause: Some(Arc::new(error)), ..reason })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reworded_error_keeps_its_cause_and_what_the_server_said() {
        let cause = Error::from_fields(|letter| match letter {
            b'C' => Some("42883".into()),
            b'M' => Some("no such function".into()),
            b'H' => Some("Add a cast.".into()),
            b'R' => Some("ParseFuncOrColumn".into()),
            _ => None,
        });
        let error = Error::fatal(format!("cannot plan it: {cause}")).caused_by(cause);
        let in_full = "cannot plan it: no such function\nHINT: Add a cast.";
        assert_eq!(error.in_full().to_string(), in_full);
        assert_eq!(error.source().unwrap().to_string(), "no such function");
        assert!(error.arose_in("ParseFuncOrColumn", "42883"));
    }
}
