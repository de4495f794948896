//! The bearer tokens, and what each may do.

use axum::{
    Extension,
    extract::Request,
    http::{HeaderMap, StatusCode, header::AUTHORIZATION},
    middleware::Next,
    response::Response,
};
use openssl::{memcmp, sha::sha256};

use super::{
    State,
    problem::{Problem, Reply},
};
use crate::{
    crypto::random_secret,
    error::{Error, Result},
};

/// As in `invariant.allow`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AccessLevel {
    Holder,
    Operator,
}

pub struct Tokens {
    known: Vec<(String, AccessLevel)>,
    made_up: Option<String>,
}

impl Tokens {
    /// Without a holder's, or with an empty one, a token is made up that may do everything.
    pub fn new(holder: Option<&str>, operator: Option<&str>) -> Result<Self> {
        let holder = checked("PGINVARIANT_TOKEN", holder)?;
        let operator = checked("PGINVARIANT_OPERATOR_TOKEN", operator)?;
        let made_up = holder.is_none().then(random_secret).transpose()?;
        let operators = operator.into_iter().chain(made_up.clone());
        let holders = holder.map(|secret| (secret, AccessLevel::Holder));
        let known =
            operators.map(|secret| (secret, AccessLevel::Operator)).chain(holders).collect();
        Ok(Self { known, made_up })
    }

    /// The dashboard's link. It has a token only if the user has no other way of knowing it.
    pub fn link(&self, url: &str) -> String {
        match &self.made_up {
            Some(secret) => format!("{url}/?token={secret}"),
            None => format!("{url}/"),
        }
    }

    /// Digests are compared, so that the time does not even tell the length.
    pub(super) fn level_of(&self, offered: &str) -> Option<AccessLevel> {
        let theirs = sha256(offered.as_bytes());
        let is_it =
            |(secret, _): &&(String, AccessLevel)| memcmp::eq(&sha256(secret.as_bytes()), &theirs);
        self.known.iter().filter(is_it).map(|(_, level)| *level).max()
    }

    pub(super) fn level_in(&self, headers: &HeaderMap) -> Option<AccessLevel> {
        let (scheme, offered) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
        self.level_of(offered.trim()).filter(|_| scheme.eq_ignore_ascii_case("bearer"))
    }
}

fn checked(variable: &str, given: Option<&str>) -> Result<Option<String>> {
    let given = given.map(str::trim).filter(|given| !given.is_empty());
    if given.is_some_and(|given| !given.bytes().all(|byte| matches!(byte, b' '..=b'~'))) {
        return Err(Error::fatal(format!(
            "{variable} must be printable ASCII, to fit in a header"
        )));
    }
    Ok(given.map(str::to_owned))
}

/// Hands the token's [`AccessLevel`] on to the route.
pub(super) async fn require(app: State, mut request: Request, next: Next) -> Reply<Response> {
    let level = app.tokens.level_in(request.headers()).ok_or_else(|| {
        let advice = "send the header Authorization: Bearer with the monitor's token";
        Problem::new(StatusCode::UNAUTHORIZED, advice)
    })?;
    request.extensions_mut().insert(level);
    Ok(next.run(request).await)
}

pub(super) async fn require_operator(
    Extension(level): Extension<AccessLevel>,
    request: Request,
    next: Next,
) -> Reply<Response> {
    if level < AccessLevel::Operator {
        let advice = "this needs the monitor's PGINVARIANT_OPERATOR_TOKEN";
        return Err(Problem::new(StatusCode::FORBIDDEN, advice));
    }
    Ok(next.run(request).await)
}
