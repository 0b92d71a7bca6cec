//! Decides which requests reach the session.
//!
//! Other users of the machine can reach the port, and so can any page in the user's browser. They lack the secret. A page
//! also gives itself away by its `Origin`, or by its `Host` if it has pointed a name of its own at the loopback address.

use std::io;

use hyper::header::{HOST, HeaderMap, HeaderName, ORIGIN};
use hyper::{Method, Request, StatusCode};

const SECRET_BYTES: usize = 16;

pub struct Gate {
    port: u16,
    secret: String,
}

pub enum Route {
    Page,
    Action,
}

pub struct Refusal {
    pub status: StatusCode,
    pub reason: String,
}

impl Refusal {
    pub fn new(status: StatusCode, reason: impl Into<String>) -> Self {
        Self { status, reason: reason.into() }
    }
}

impl Gate {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; SECRET_BYTES];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, secret: bytes.iter().map(|byte| format!("{byte:02x}")).collect() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}", self.port, self.secret)
    }

    pub fn admit<Body>(&self, request: &Request<Body>) -> Result<Route, Refusal> {
        let own_hosts = [format!("127.0.0.1:{}", self.port), format!("localhost:{}", self.port)];
        let host = match values(request.headers(), HOST)[..] {
            // A target with a host of its own would override the header.
            [host] if own_hosts.iter().any(|own| own == host) && request.uri().authority().is_none() => host,
            _ => return Err(Refusal::new(StatusCode::FORBIDDEN, "the request is for another host")),
        };
        if values(request.headers(), ORIGIN).iter().any(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the request comes from another origin"));
        }
        let path = request.uri().path().strip_prefix('/').unwrap_or_default();
        let (secret, rest) = path.split_once('/').unwrap_or((path, ""));
        if !self.is_secret(secret) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the address lacks the secret that `browse` printed"));
        }
        match (request.method(), rest) {
            (&Method::GET, "") => Ok(Route::Page),
            (&Method::POST, "action") => Ok(Route::Action),
            (_, "" | "action") => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "the method is not allowed here")),
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
        }
    }

    /// Takes the same time wherever the guess is wrong.
    fn is_secret(&self, guess: &str) -> bool {
        let differences = guess.bytes().zip(self.secret.bytes()).fold(0, |all, (one, other)| all | (one ^ other));
        guess.len() == self.secret.len() && differences == 0
    }
}

/// A value that is not text counts as empty.
fn values(headers: &HeaderMap, name: HeaderName) -> Vec<&str> {
    headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default()).collect()
}
