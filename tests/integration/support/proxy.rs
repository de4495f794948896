use std::{
    io::{Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU32, Ordering},
    },
};

/// Stands between the monitor and a server, and can leave connections half open.
pub struct Proxy {
    pub port: u16,
    era: Arc<AtomicU32>,
    is_deaf: Arc<AtomicBool>,
}

const ENDED: u32 = u32::MAX;

impl Proxy {
    pub fn to(port: u16) -> Self {
        Self::start(port, |_| {})
    }

    /// As some hosts' proxies do, it announces process ids of its own.
    pub fn with_own_keys(port: u16) -> Self {
        Self::start(port, |bytes| {
            if let Some(at) = bytes.windows(5).position(|header| header == b"K\0\0\0\x0c") {
                bytes[at + 5] ^= 0x40;
            }
        })
    }

    fn start(port: u16, alter: fn(&mut [u8])) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy = Self {
            port: listener.local_addr().unwrap().port(),
            era: Arc::default(),
            is_deaf: Arc::default(),
        };
        let (era, is_deaf) = (proxy.era.clone(), proxy.is_deaf.clone());
        std::thread::spawn(move || {
            let mut kept_open = Vec::new();
            for client in
                listener.incoming().flatten().take_while(|_| era.load(Ordering::Relaxed) != ENDED)
            {
                if is_deaf.load(Ordering::Relaxed) {
                    kept_open.push(client);
                    continue;
                }
                let server = TcpStream::connect(("127.0.0.1", port)).unwrap();
                for (from, to) in [(&client, &server), (&server, &client)] {
                    let mut from = from.try_clone().unwrap();
                    let mut to = to.try_clone().unwrap();
                    let born = era.load(Ordering::Relaxed);
                    let era = era.clone();
                    to.set_nodelay(true).unwrap();
                    std::thread::spawn(move || {
                        let mut buffer = [0; 8192];
                        let alive = || era.load(Ordering::Relaxed) == born;
                        while let Ok(count @ 1..) = from.read(&mut buffer) {
                            alter(&mut buffer[..count]);
                            if alive() && to.write_all(&buffer[..count]).is_err() {
                                break;
                            }
                        }
                        if alive() {
                            to.shutdown(Shutdown::Both).ok();
                        }
                    });
                }
                kept_open.extend([client, server]);
            }
            kept_open.iter().for_each(|stream| drop(stream.shutdown(Shutdown::Both)));
        });
        proxy
    }

    /// While it is, a new connection is accepted and never answered.
    pub fn set_deaf(&self, is_deaf: bool) {
        self.is_deaf.store(is_deaf, Ordering::Relaxed);
    }

    /// From now on the connections that are open carry nothing, not even their closing. New ones
    /// work.
    pub fn go_silent(&self) {
        self.era.fetch_add(1, Ordering::Relaxed);
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.era.store(ENDED, Ordering::Relaxed);
        TcpStream::connect(("127.0.0.1", self.port)).ok();
    }
}
