use std::{
    cell::RefCell,
    collections::BTreeSet,
    net::SocketAddr,
    pin::Pin,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use axum::{
    Router,
    body::Bytes,
    http::{HeaderMap, HeaderName, StatusCode},
};
use openssl::ssl::{Ssl, SslAcceptor, SslMethod};
use serde_json::Value;
use tokio::net::{TcpListener, TcpStream};
use tokio_openssl::SslStream;
use tokio_util::{
    either::Either,
    sync::{CancellationToken, DropGuard},
};

#[derive(Clone)]
pub struct Request {
    pub at: Instant,
    pub headers: HeaderMap,
    pub body: Bytes,
    pub json: Value,
    /// What we answered.
    pub status: u16,
}

#[derive(Clone, Default)]
struct Reply {
    status: u16,
    header: Option<(&'static str, String)>,
    delay: Duration,
}

struct Door {
    socket: TcpListener,
    tls: Option<SslAcceptor>,
}

impl axum::serve::Listener for Door {
    type Io = Either<TcpStream, SslStream<TcpStream>>;
    type Addr = SocketAddr;

    async fn accept(&mut self) -> (Self::Io, SocketAddr) {
        loop {
            let (stream, address) = self.socket.accept().await.unwrap();
            let Some(tls) = &self.tls else { return (Either::Left(stream), address) };
            let mut stream = SslStream::new(Ssl::new(tls.context()).unwrap(), stream).unwrap();
            if Pin::new(&mut stream).accept().await.is_ok() {
                return (Either::Right(stream), address);
            }
        }
    }

    fn local_addr(&self) -> std::io::Result<SocketAddr> {
        self.socket.local_addr()
    }
}

/// A sink on a loopback port.
pub struct Receiver {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
    reply: Arc<Mutex<Reply>>,
    stop: CancellationToken,
}

thread_local! {
    /// A receiver listens until its test ends, or a monitor that is dropped after it would warn.
    static LISTENING: RefCell<Vec<DropGuard>> = const { RefCell::new(Vec::new()) };
}

impl Receiver {
    pub fn start() -> Self {
        Self::listen(None)
    }

    pub fn start_https(own: &super::Certified) -> Self {
        let mut tls = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server()).unwrap();
        tls.set_certificate(&own.certificate).unwrap();
        tls.set_private_key(&own.key).unwrap();
        Self::listen(Some(tls.build()))
    }

    fn listen(tls: Option<SslAcceptor>) -> Self {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let stop = CancellationToken::new();
        let stopped = stop.clone().cancelled_owned();
        LISTENING.with_borrow_mut(|listening| listening.push(stop.clone().drop_guard()));
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}/hidden-path", listener.local_addr().unwrap());
        let receiver = Self { url, requests: Arc::default(), reply: Arc::default(), stop };
        receiver.answer(200);

        let requests = receiver.requests.clone();
        let reply = receiver.reply.clone();
        let receive = async move |headers: HeaderMap, body: Bytes| {
            let at = Instant::now();
            let Reply { status, header, delay } = reply.lock().unwrap().clone();
            requests.lock().unwrap().push(Request {
                at,
                headers,
                json: serde_json::from_slice(&body).unwrap(),
                body,
                status,
            });
            if !delay.is_zero() {
                tokio::time::sleep(delay).await;
            }
            let headers: HeaderMap = header
                .into_iter()
                .map(|(name, value)| (HeaderName::from_static(name), value.parse().unwrap()))
                .collect();
            (StatusCode::from_u16(status).unwrap(), headers)
        };
        std::thread::spawn(move || {
            tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(
                async {
                    let door = Door { socket: TcpListener::from_std(listener).unwrap(), tls };
                    let serve = axum::serve(door, Router::new().fallback(receive));
                    tokio::select! { _ = serve.into_future() => {}, _ = stopped => {} }
                },
            );
        });
        receiver
    }

    /// Closes its port.
    pub fn stop(self) {
        self.stop.cancel();
    }

    /// Registers itself, and gives the secret.
    pub fn add_to(&self, db: &super::Session, name: &str) -> String {
        db.text(&format!("SELECT invariant.add_sink('{name}', '{}')", self.url))
    }

    pub fn add_as(&self, db: &super::Session, format: &str, secret: &str) {
        db.run(&format!(
            "SELECT invariant.add_sink('{format}', '{}', nullif('{secret}', ''), '{format}')",
            self.url
        ));
    }

    pub fn answer(&self, status: u16) {
        *self.reply.lock().unwrap() = Reply { status, ..Reply::default() };
    }

    pub fn answer_with(&self, status: u16, header: &'static str, value: &str) {
        *self.reply.lock().unwrap() =
            Reply { status, header: Some((header, value.into())), ..Reply::default() };
    }

    pub fn hang(&self) {
        self.reply.lock().unwrap().delay = Duration::from_secs(3600);
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }

    /// The rules that a webhook's receiver knows to be violated. Repeats aside, each must have been
    /// violated and resolved in turn.
    #[track_caller]
    pub fn open_alerts(&self) -> BTreeSet<String> {
        let mut open = BTreeSet::new();
        let mut seen = BTreeSet::new();
        for Request { json, .. } in self.requests().iter().filter(|request| request.status == 200) {
            let name = json["data"]["invariant"].as_str().unwrap_or_default();
            let is_in_turn = match json["type"].as_str().unwrap() {
                _ if !seen.insert(json["data"]["id"].as_i64()) => true,
                "invariant.violated" => open.insert(name.to_owned()),
                "invariant.changed" => open.contains(name),
                "invariant.resolved" => open.remove(name),
                _ => true,
            };
            assert!(is_in_turn, "out of turn: {json}");
        }
        open
    }

    /// The incidents that PagerDuty would have open, each as its routing key and its `dedup_key`.
    pub fn open_incidents(&self) -> BTreeSet<(String, String)> {
        let mut open = BTreeSet::new();
        for Request { json, .. } in self.requests().iter().filter(|request| request.status == 200) {
            let text = |field: &str| json[field].as_str().unwrap().to_owned();
            let incident = (text("routing_key"), text("dedup_key"));
            match &*text("event_action") {
                "trigger" => open.insert(incident),
                _ => open.remove(&incident),
            };
        }
        open
    }

    #[track_caller]
    pub fn until_incidents(&self, count: usize) {
        super::until(&format!("{count} incidents are open"), || {
            self.open_incidents().len() == count
        });
    }

    #[track_caller]
    pub fn until_received(&self, count: usize) -> Vec<Request> {
        super::until(&format!("the sink has {count} requests"), || {
            self.requests.lock().unwrap().len() >= count
        });
        self.requests()
    }
}
