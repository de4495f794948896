//! The startup and authentication exchange of a replication connection.

use postgres_protocol::{
    authentication::{md5_hash, sasl},
    message::frontend,
};

use super::{
    frame::{Fields, Frame, damaged},
    link::Link,
};
use crate::{
    connect::{ChannelBinding, Server},
    error::{Error, Result},
};

pub async fn log_in(link: &mut Link, server: &Server) -> Result<()> {
    let settings = &server.settings;
    let parameters = [
        ("user", settings.user.as_str()),
        ("database", &settings.dbname),
        ("replication", "database"),
        ("client_encoding", "UTF8"),
        ("application_name", &settings.application_name),
    ];
    let options = settings.options.as_deref().map(|options| ("options", options));
    frontend::startup_message(parameters.into_iter().chain(options), &mut link.outgoing)?;

    authenticate(link, server).await?;
    loop {
        match next(link).await? {
            (b'K', body) => link.pid = Fields(&body).u32()?.cast_signed(),
            (b'Z', _) => return Ok(()),
            _ => {}
        }
    }
}

async fn next(link: &mut Link) -> Result<(u8, Vec<u8>)> {
    match link.exchange().await? {
        (tag @ b'E', body) => Err(Frame { tag, body: &body }.error()),
        message => Ok(message),
    }
}

/// The code and the data of the server's next authentication request.
async fn request(link: &mut Link) -> Result<(u32, Vec<u8>)> {
    let (b'R', body) = next(link).await? else { return Err(damaged()) };
    let mut fields = Fields(&body);
    Ok((fields.u32()?, fields.0.to_vec()))
}

async fn authenticate(link: &mut Link, server: &Server) -> Result<()> {
    const ACCEPTED: u32 = 0;
    const CLEAR_TEXT: u32 = 3;
    const MD5: u32 = 5;
    const SASL: u32 = 10;

    let password =
        || server.password().ok_or_else(|| Error::Fatal("the server asks for a password, and none is given".into()));
    let binding = server.settings.channel_binding;
    let (code, data) = request(link).await?;

    let end_point = link.socket.end_point.clone().filter(|_| binding != ChannelBinding::Disable);
    let offers_plus = code == SASL && data.split(|&b| b == 0).any(|name| name == sasl::SCRAM_SHA_256_PLUS.as_bytes());
    if binding == ChannelBinding::Require && !(offers_plus && end_point.is_some()) {
        return Err(Error::Fatal("channel_binding is required, and the server did not offer it".into()));
    }
    match code {
        ACCEPTED => return Ok(()),
        CLEAR_TEXT => frontend::password_message(password()?.as_bytes(), &mut link.outgoing)?,
        MD5 => {
            let salt = data.try_into().map_err(|_| damaged())?;
            let hash = md5_hash(server.settings.user.as_bytes(), password()?.as_bytes(), salt);
            frontend::password_message(hash.as_bytes(), &mut link.outgoing)?;
        }
        SASL => {
            let (mechanism, binding) = match end_point {
                Some(hash) if offers_plus => {
                    (sasl::SCRAM_SHA_256_PLUS, sasl::ChannelBinding::tls_server_end_point(hash))
                }
                Some(_) => (sasl::SCRAM_SHA_256, sasl::ChannelBinding::unrequested()),
                None => (sasl::SCRAM_SHA_256, sasl::ChannelBinding::unsupported()),
            };
            let failed = |error| Error::Fatal(format!("SCRAM failed: {error}"));
            let mut scram = sasl::ScramSha256::new(password()?.as_bytes(), binding);
            frontend::sasl_initial_response(mechanism, scram.message(), &mut link.outgoing)?;
            scram.update(&request(link).await?.1).map_err(failed)?;
            frontend::sasl_response(scram.message(), &mut link.outgoing)?;
            scram.finish(&request(link).await?.1).map_err(failed)?;
        }
        _ => return Err(Error::Fatal("the server asks for GSSAPI or SSPI, which pginvariant does not have".into())),
    }
    match request(link).await? {
        (ACCEPTED, _) => Ok(()),
        _ => Err(damaged()),
    }
}
