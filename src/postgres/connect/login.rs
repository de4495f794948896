//! The startup and authentication exchange, for ordinary and replication connections alike.

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::{
    authentication::md5_hash,
    message::{
        backend::{AuthenticationSaslBody, ErrorResponseBody, Message},
        frontend,
    },
};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::{
    Server, Socket,
    keywords::GivenSettings,
    scram::{Binding, Exchange},
};
use crate::error::{Error, Result};

/// The names that `require_auth` has for the ways of logging in.
const METHODS: [&str; 7] = ["none", "password", "md5", "scram-sha-256", "gss", "sspi", "oauth"];
/// Until it has been authenticated, the other end is not to make us allocate more than this.
const MAX_MESSAGE_BYTES: u32 = 64 * 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Protocol {
    Ordinary,
    Replication,
}

/// What the user demands of the way in which the server lets us in.
pub struct AuthRequirements {
    allowed_methods: Vec<&'static str>,
    channel_binding: ChannelBinding,
}

#[derive(Clone, Copy, PartialEq)]
enum ChannelBinding {
    Disable,
    Prefer,
    Require,
}

/// A socket whose server is ready for its first query.
pub struct LoggedIn {
    pub socket: Socket,
    /// The backend's process id, as the other end claims it. A proxy or a pooler makes one up.
    pub claimed_pid: i32,
}

impl AuthRequirements {
    pub fn new(given: &GivenSettings) -> std::result::Result<Self, String> {
        let listed = given.list("require_auth");
        let negated: Vec<&str> =
            listed.iter().filter_map(|method| method.strip_prefix('!')).collect();
        let forbids = negated.len() == listed.len();
        let named = if forbids { negated } else { listed };
        if !named.iter().all(|method| METHODS.contains(method)) {
            return Err(format!(
                "require_auth must list some of {}, all or none with a !",
                METHODS.join(", ")
            ));
        }
        let bindings = [
            ("disable", ChannelBinding::Disable),
            ("prefer", ChannelBinding::Prefer),
            ("require", ChannelBinding::Require),
        ];
        Ok(Self {
            allowed_methods: METHODS
                .into_iter()
                .filter(|method| named.contains(method) != forbids)
                .collect(),
            channel_binding: given
                .one_of("channel_binding", &bindings)?
                .unwrap_or(ChannelBinding::Prefer),
        })
    }

    /// To be asked before anything about the password is sent.
    fn allow(&self, method: &str, is_bound: bool) -> Result<()> {
        if !self.allowed_methods.contains(&method) {
            return Err(Error::fatal(format!(
                "the server's authentication method is \"{method}\", which require_auth \
                 (PGREQUIREAUTH) does not allow"
            )));
        }
        if self.channel_binding == ChannelBinding::Require && !is_bound {
            return Err(Error::fatal(
                "channel binding is required, and the server did not offer it",
            ));
        }
        Ok(())
    }
}

pub async fn log_in(socket: Socket, server: &Server, protocol: Protocol) -> Result<LoggedIn> {
    let settings = &server.settings;
    let mut parameters = vec![
        ("user", settings.user.as_str()),
        ("database", &settings.dbname),
        ("client_encoding", "UTF8"),
        ("application_name", &settings.application_name),
    ];
    parameters.extend(settings.parameters.iter().map(|(name, value)| (*name, value.as_str())));
    if protocol == Protocol::Replication {
        parameters.push(("replication", "database"));
    }
    let mut login = Login { socket, server, outgoing: BytesMut::new() };
    frontend::startup_message(parameters, &mut login.outgoing)?;

    login.authenticate().await?;
    let mut claimed_pid = 0;
    loop {
        match login.next().await? {
            Message::BackendKeyData(key) => claimed_pid = key.process_id(),
            Message::ReadyForQuery(_) => return Ok(LoggedIn { socket: login.socket, claimed_pid }),
            _ => {}
        }
    }
}

struct Login<'a> {
    socket: Socket,
    server: &'a Server,
    outgoing: BytesMut,
}

impl Login<'_> {
    async fn authenticate(&mut self) -> Result<()> {
        let settings = &self.server.settings;
        match self.next().await? {
            Message::AuthenticationOk => return settings.auth.allow("none", false),
            Message::AuthenticationCleartextPassword => {
                settings.auth.allow("password", false)?;
                frontend::password_message(self.password()?.as_bytes(), &mut self.outgoing)?;
            }
            Message::AuthenticationMd5Password(request) => {
                settings.auth.allow("md5", false)?;
                let hash =
                    md5_hash(settings.user.as_bytes(), self.password()?.as_bytes(), request.salt());
                frontend::password_message(hash.as_bytes(), &mut self.outgoing)?;
            }
            Message::AuthenticationSasl(offer) => self.scram(&offer).await?,
            _ => return Err(unsupported_method()),
        }
        match self.next().await? {
            Message::AuthenticationOk => Ok(()),
            _ => Err(out_of_turn()),
        }
    }

    async fn scram(&mut self, offer: &AuthenticationSaslBody) -> Result<()> {
        let settings = &self.server.settings;
        let mechanisms: Vec<&str> = offer.mechanisms().collect()?;
        let may_bind = settings.auth.channel_binding != ChannelBinding::Disable;
        let binding = match self.socket.end_point.clone().filter(|_| may_bind) {
            Some(hash) if mechanisms.contains(&"SCRAM-SHA-256-PLUS") => Binding::EndPoint(hash),
            Some(_) => Binding::NotOffered,
            None => Binding::Unsupported,
        };
        let is_bound = matches!(binding, Binding::EndPoint(_));
        let exchange = Exchange::new(binding)?;
        if !mechanisms.contains(&exchange.mechanism()) {
            return Err(unsupported_method());
        }
        settings.auth.allow("scram-sha-256", is_bound)?;
        let password = self.password()?;

        frontend::sasl_initial_response(
            exchange.mechanism(),
            exchange.first_message().as_bytes(),
            &mut self.outgoing,
        )?;
        let Message::AuthenticationSaslContinue(challenge) = self.next().await? else {
            return Err(out_of_turn());
        };
        let (answer, proof) =
            exchange.answer(challenge.data(), &password, &settings.scram_keys).await?;
        frontend::sasl_response(answer.as_bytes(), &mut self.outgoing)?;
        let Message::AuthenticationSaslFinal(last) = self.next().await? else {
            return Err(out_of_turn());
        };
        proof.verify(last.data())
    }

    fn password(&self) -> Result<String> {
        let missing = "the server asks for a password, and none is given\nGive it in the URL, \
             PGPASSWORD or ~/.pgpass.";
        self.server.password().ok_or_else(|| Error::fatal(missing))
    }

    /// Sends what is waiting to be sent, and reads one message and not a byte more.
    async fn next(&mut self) -> Result<Message> {
        self.socket.stream.write_all_buf(&mut self.outgoing).await?;
        self.socket.stream.flush().await?;
        loop {
            let mut bytes = BytesMut::zeroed(5);
            self.socket.stream.read_exact(&mut bytes).await?;
            let length = u32::from_be_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]);
            if !(4..=MAX_MESSAGE_BYTES).contains(&length) {
                // Before it has a backend, the server reports an error as bare text.
                let is_busy = bytes[0] == b'E';
                return Err(if is_busy {
                    super::socket::cannot_take_connection()
                } else {
                    out_of_turn()
                });
            }
            bytes.resize(1 + length as usize, 0);
            self.socket.stream.read_exact(&mut bytes[5..]).await?;
            match Message::parse(&mut bytes)?.ok_or_else(out_of_turn)? {
                Message::ErrorResponse(body) => return Err(refusal(&body)),
                Message::NoticeResponse(_) => {}
                message => return Ok(message),
            }
        }
    }
}

fn refusal(body: &ErrorResponseBody) -> Error {
    Error::from_fields(|letter| {
        let field = body.fields().find(|field| Ok(field.type_() == letter)).ok()??;
        Some(String::from_utf8_lossy(field.value_bytes()).into_owned())
    })
}

fn unsupported_method() -> Error {
    Error::fatal("the server asks for GSSAPI, SSPI or OAuth, which pginvariant does not have")
}

fn out_of_turn() -> Error {
    Error::fatal("what answers there does not log in as PostgreSQL does")
}
