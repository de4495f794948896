//! A sink on a loopback port, as a user would write one.

use std::{net::Ipv4Addr, time::Instant};

use axum::{Router, body::Bytes, http::HeaderMap, routing::post};
use tokio::{net::TcpListener, sync::mpsc};

use crate::error::Result;

pub struct Webhook {
    pub at: Instant,
    pub headers: HeaderMap,
    pub body: Bytes,
}

/// Gives its URL, and what it receives.
pub async fn listen() -> Result<(String, mpsc::Receiver<Webhook>)> {
    let (sender, received) = mpsc::channel(64);
    let receive = async move |headers: HeaderMap, body: Bytes| {
        drop(sender.send(Webhook { at: Instant::now(), headers, body }).await)
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let url = format!("http://{}/hooks/db", listener.local_addr()?);
    tokio::spawn(
        axum::serve(listener, Router::new().route("/hooks/db", post(receive))).into_future(),
    );
    Ok((url, received))
}
