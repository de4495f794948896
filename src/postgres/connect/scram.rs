//! The client's side of SCRAM-SHA-256 (RFC 5802 and 7677).
//!
//! postgres-protocol has one, but refuses more than 100,000 iterations, which is fewer than current
//! advice has servers use, and would derive the key anew on our one thread at every connection.

use std::{num::NonZeroU32, sync::Mutex};

use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use openssl::{hash::MessageDigest, memcmp, pkcs5::pbkdf2_hmac, sha::sha256};

use crate::{
    crypto::{random_secret, sign},
    error::{Error, Result},
};

/// Some seconds of work. The server chooses the number, and may not be who it claims.
const MAX_ITERATIONS: u32 = 10_000_000;

type SaltedPassword = [u8; 32];

pub enum Binding {
    /// We could not bind the login to its channel.
    Unsupported,
    /// We could, and the server does not offer it.
    NotOffered,
    /// To the hash of the server's certificate.
    EndPoint(Vec<u8>),
}

#[derive(Clone, PartialEq)]
struct Recipe {
    password: String,
    salt: Vec<u8>,
    iterations: NonZeroU32,
}

/// The last key that was derived. All connections of a process need the same one.
#[derive(Default)]
pub struct KeyCache(Mutex<Option<(Recipe, SaltedPassword)>>);

pub struct Exchange {
    binding: Binding,
    nonce: String,
}

/// The signature by which the server shows that it knows the password too.
pub struct ServerSignature(Vec<u8>);

impl Exchange {
    pub fn new(binding: Binding) -> Result<Self> {
        Ok(Self { binding, nonce: random_secret()? })
    }

    pub fn mechanism(&self) -> &'static str {
        if let Binding::EndPoint(_) = self.binding { "SCRAM-SHA-256-PLUS" } else { "SCRAM-SHA-256" }
    }

    /// The user's name is left empty, since Postgres takes it from the startup message.
    pub fn first_message(&self) -> String {
        format!("{}n=,r={}", self.header(), self.nonce)
    }

    fn header(&self) -> &'static str {
        match self.binding {
            Binding::Unsupported => "n,,",
            Binding::NotOffered => "y,,",
            Binding::EndPoint(_) => "p=tls-server-end-point,,",
        }
    }

    /// Our answer to the server's first message.
    pub async fn answer(
        self,
        challenge: &[u8],
        password: &str,
        keys: &KeyCache,
    ) -> Result<(String, ServerSignature)> {
        let challenge = std::str::from_utf8(challenge).map_err(|_| malformed())?;
        let field = |prefix| {
            challenge.split(',').find_map(|field| field.strip_prefix(prefix)).ok_or_else(malformed)
        };
        let nonce = field("r=")?;
        if !nonce.starts_with(&self.nonce) {
            return Err(malformed());
        }
        let recipe = Recipe {
            password: stringprep::saslprep(password).unwrap_or(password.into()).into_owned(),
            salt: BASE64.decode(field("s=")?).map_err(|_| malformed())?,
            iterations: field("i=")?.parse().map_err(|_| malformed())?,
        };
        let salted = keys.derive(recipe).await?;

        let mut channel = self.header().as_bytes().to_vec();
        if let Binding::EndPoint(hash) = &self.binding {
            channel.extend(hash);
        }
        let answer = format!("c={},r={nonce}", BASE64.encode(channel));
        let transcript = format!("n=,r={},{challenge},{answer}", self.nonce);

        let client_key = sign(&salted, "Client Key")?;
        let signature = sign(&sha256(&client_key), &transcript)?;
        let ours: Vec<u8> = client_key.iter().zip(signature).map(|(a, b)| a ^ b).collect();
        let theirs = sign(&sign(&salted, "Server Key")?, &transcript)?;
        Ok((format!("{answer},p={}", BASE64.encode(ours)), ServerSignature(theirs)))
    }
}

impl ServerSignature {
    pub fn verify(&self, last_message: &[u8]) -> Result<()> {
        match last_message.strip_prefix(b"v=").and_then(|encoded| BASE64.decode(encoded).ok()) {
            Some(given) if given.len() == self.0.len() && memcmp::eq(&given, &self.0) => Ok(()),
            _ => Err(Error::fatal("the server could not show that it knows the password")),
        }
    }
}

impl KeyCache {
    async fn derive(&self, recipe: Recipe) -> Result<SaltedPassword> {
        let known = self.0.lock().ok().and_then(|last| last.clone());
        if let Some((_, salted)) = known.filter(|(last, _)| *last == recipe) {
            return Ok(salted);
        }
        if recipe.iterations.get() > MAX_ITERATIONS {
            return Err(Error::fatal(format!(
                "the role's password is hashed with {} iterations, and the limit is \
                 {MAX_ITERATIONS}\n\
                 Lower scram_iterations, and set the password again.",
                recipe.iterations
            )));
        }
        let work = tokio::task::spawn_blocking(move || {
            let Recipe { password, salt, iterations } = &recipe;
            let mut salted = SaltedPassword::default();
            let rounds = iterations.get() as usize;
            pbkdf2_hmac(password.as_bytes(), salt, rounds, MessageDigest::sha256(), &mut salted)
                .map(|()| (recipe, salted))
        });
        let (recipe, salted) = work.await.map_err(|error| Error::lost(error.to_string()))??;
        if let Ok(mut last) = self.0.lock() {
            *last = Some((recipe, salted));
        }
        Ok(salted)
    }
}

fn malformed() -> Error {
    Error::fatal("the server's SCRAM message is malformed")
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn answer_to(challenge: &str) -> Result<(String, ServerSignature)> {
        let exchange = Exchange { binding: Binding::Unsupported, nonce: "ours".into() };
        exchange.answer(challenge.as_bytes(), "secret", &KeyCache::default()).await
    }

    #[tokio::test]
    async fn a_server_that_does_not_know_the_password_is_refused() {
        let (_, proof) = answer_to("r=ours+theirs,s=c2FsdA==,i=1").await.unwrap();
        for forged in ["", "v=", "e=other-error", "v=AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="]
        {
            assert!(proof.verify(forged.as_bytes()).is_err(), "{forged}");
        }
    }

    #[tokio::test]
    async fn a_challenge_must_repeat_our_nonce_and_ask_for_bounded_work() {
        for challenge in [
            "r=other,s=c2FsdA==,i=1",
            "r=ours,s=c2FsdA==,i=0",
            "r=ours,s=c2FsdA==,i=4000000000",
            "r=ours",
        ] {
            assert!(answer_to(challenge).await.is_err(), "{challenge}");
        }
    }
}
