//! The bearer token.

use axum::{
    extract::Request,
    http::{HeaderMap, StatusCode, header::AUTHORIZATION},
    middleware::Next,
    response::Response,
};
use ring::digest::{SHA256, digest};
use subtle::ConstantTimeEq;

use super::{State, problem::Problem};
use crate::{
    crypto::random_secret,
    error::{Error, Result},
};

pub struct Token {
    secret: String,
    is_made_up: bool,
}

impl Token {
    /// Without one, or with an empty one, it is made up.
    pub fn new(given: Option<&str>) -> Result<Self> {
        match given.map(str::trim).filter(|given| !given.is_empty()) {
            Some(given) if given.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
                Ok(Self { secret: given.into(), is_made_up: false })
            }
            Some(_) => {
                Err(Error::fatal("PGINVARIANT_TOKEN must be printable ASCII, to fit in a header"))
            }
            None => Ok(Self { secret: random_secret()?, is_made_up: true }),
        }
    }

    /// The dashboard's link. It has the token only if the user has no other way of knowing it.
    pub fn link(&self, url: &str) -> String {
        if self.is_made_up { format!("{url}/?token={}", self.secret) } else { format!("{url}/") }
    }

    /// Digests are compared, so that the time does not even tell the length.
    pub(super) fn is(&self, offered: &str) -> bool {
        let [ours, theirs] = [&*self.secret, offered].map(|text| digest(&SHA256, text.as_bytes()));
        ours.as_ref().ct_eq(theirs.as_ref()).into()
    }

    pub(super) fn is_in(&self, headers: &HeaderMap) -> bool {
        let credentials =
            headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
        credentials.is_some_and(|(scheme, offered)| {
            scheme.eq_ignore_ascii_case("bearer") && self.is(offered.trim())
        })
    }
}

pub(super) async fn require(
    app: State,
    request: Request,
    next: Next,
) -> std::result::Result<Response, Problem> {
    match app.token.is_in(request.headers()) {
        true => Ok(next.run(request).await),
        false => Err(Problem::new(
            StatusCode::UNAUTHORIZED,
            "send the header Authorization: Bearer with the monitor's token",
        )),
    }
}
