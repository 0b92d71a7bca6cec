//! The HTTP server of `browse`. It knows nothing of the session: it turns requests into jobs, and waits for their replies.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::runtime::{Builder, Runtime};
use tokio::sync::{Semaphore, oneshot};

use super::actions::{Reply, Task};
use super::gate::{Gate, Refusal, Route};

/// Of the head of a request, and of its body, in bytes.
const LARGEST_PART: usize = 64 << 10;
/// For sending the head, and again for the body.
const SENDING_TIME: Duration = Duration::from_secs(10);
const MOST_CONNECTIONS: usize = 64;
/// After a connection could not be accepted.
const RETRY: Duration = Duration::from_millis(50);

/// The address holds the secret, so it goes to no cache and no other site.
const HEADERS: [(HeaderName, &str); 4] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::X_FRAME_OPTIONS, "DENY"),
];

/// Dropping it closes the port and all connections.
pub struct Server {
    pub address: String,
    jobs: mpsc::Receiver<Job>,
    _runtime: Runtime,
}

pub struct Job {
    pub task: Task,
    reply: oneshot::Sender<Reply>,
}

impl Job {
    pub fn answer(self, reply: Reply) {
        // The page may have been closed meanwhile.
        let _ = self.reply.send(reply);
    }
}

/// What all connections share.
struct Reception {
    gate: Gate,
    jobs: mpsc::Sender<Job>,
}

impl Server {
    /// Listens on a free port of the loopback address.
    pub fn start() -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        let gate = Gate::new(listener.local_addr()?.port())?;
        let address = gate.address();

        let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
        let (sender, jobs) = mpsc::channel();
        runtime.spawn(accept(listener, Arc::new(Reception { gate, jobs: sender })));
        Ok(Self { address, jobs, _runtime: runtime })
    }

    pub fn next_job(&self, patience: Duration) -> Option<Job> {
        self.jobs.recv_timeout(patience).ok()
    }
}

async fn accept(listener: tokio::net::TcpListener, reception: Arc<Reception>) {
    let places = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(RETRY).await;
            continue;
        };
        let reception = reception.clone();
        tokio::spawn(async move {
            let service = service_fn(|request| async { Ok::<_, Infallible>(reception.respond(request).await) });
            let mut http = http1::Builder::new();
            http.timer(TokioTimer::new()).header_read_timeout(SENDING_TIME).max_buf_size(LARGEST_PART).half_close(true);
            // A broken connection concerns nobody else.
            let _ = http.serve_connection(TokioIo::new(stream), service).await;
            drop(place);
        });
    }
}

impl Reception {
    async fn respond(&self, request: Request<Incoming>) -> Response<Full<Bytes>> {
        let (status, media_type, body) = match self.pass_on(request).await {
            Ok(Reply::Page(page)) => (StatusCode::OK, "text/html; charset=utf-8", page),
            Ok(Reply::Json(json)) => (StatusCode::OK, "application/json", json),
            Ok(Reply::Failure(text)) => (StatusCode::INTERNAL_SERVER_ERROR, "text/plain; charset=utf-8", text.into()),
            Err(refusal) => (refusal.status, "text/plain; charset=utf-8", (refusal.reason + "\n").into()),
        };
        let mut response = Response::new(Full::from(body));
        *response.status_mut() = status;
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    async fn pass_on(&self, request: Request<Incoming>) -> Result<Reply, Refusal> {
        let task = match self.gate.admit(&request)? {
            Route::Page => Task::Page,
            Route::Action => {
                let body = read_body(request.into_body()).await?;
                let unknown = |error| Refusal::new(StatusCode::BAD_REQUEST, format!("this is no action: {error}"));
                Task::Act(serde_json::from_slice(&body).map_err(unknown)?)
            }
        };
        let (reply, replied) = oneshot::channel();
        // If the job cannot be sent it is dropped, and so no reply comes.
        let _ = self.jobs.send(Job { task, reply });
        replied.await.map_err(|_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "`browse` has ended"))
    }
}

async fn read_body(body: Incoming) -> Result<Bytes, Refusal> {
    let too_large = || {
        let reason = format!("the request is too large: the limit is {} KiB", LARGEST_PART >> 10);
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
    };
    if body.size_hint().lower() > LARGEST_PART as u64 {
        return Err(too_large());
    }
    // A body in chunks does not tell its size beforehand.
    match tokio::time::timeout(SENDING_TIME, Limited::new(body, LARGEST_PART).collect()).await {
        Ok(Ok(whole)) => Ok(whole.to_bytes()),
        Ok(Err(error)) if error.is::<http_body_util::LengthLimitError>() => Err(too_large()),
        Ok(Err(_)) => Err(Refusal::new(StatusCode::BAD_REQUEST, "the request is broken")),
        Err(_) => Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request took too long to arrive")),
    }
}
