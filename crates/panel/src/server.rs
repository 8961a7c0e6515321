//! The HTTP side: the page's files, a stream of changes, and commands. It answers only its own page.

use std::convert::Infallible;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::task::{Context, Poll};
use std::time::Duration;

use http_body_util::{BodyExt, Either, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Frame, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use include_dir::{Dir, include_dir};
use tokio::sync::{mpsc, oneshot};
use tokio::time::{sleep, timeout};

use super::engine::Message;

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/page");

/// Room for the cookies that other local servers leave, since cookies ignore the port.
const MAX_HEAD_BYTES: usize = 64 * 1024;
const MAX_BODY_BYTES: usize = 4096;
/// For a request's head, and again for its body.
const REQUEST_TIME: Duration = Duration::from_secs(10);
/// A page that is this many changes behind is dropped. It connects again by itself.
const MAX_BACKLOG: usize = 256;

const GUARD_HEADERS: [(&str, &str); 3] = [
    (
        "content-security-policy",
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

type Answer = Response<Either<Full<Bytes>, Events>>;
type Rejection = (StatusCode, String);

pub struct Server {
    pub port: u16,
    /// The faces, as JSON.
    pub layout: String,
    pub engine: Sender<Message>,
}

impl Server {
    /// Each connection is a task, so one that stalls holds up no other.
    pub fn serve(self, listener: std::net::TcpListener) -> io::Result<()> {
        let server = Arc::new(self);
        listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    // Out of file descriptors, until stalled clients time out.
                    sleep(Duration::from_millis(100)).await;
                    continue;
                };
                stream.set_nodelay(true).ok();
                let server = server.clone();
                let service = service_fn(move |request| server.clone().answer(request));
                let connection = http1::Builder::new()
                    .timer(TokioTimer::new())
                    .header_read_timeout(REQUEST_TIME)
                    .max_buf_size(MAX_HEAD_BYTES)
                    .serve_connection(TokioIo::new(stream), service);
                tokio::spawn(connection);
            }
        })
    }

    async fn answer(self: Arc<Self>, request: Request<Incoming>) -> Result<Answer, Infallible> {
        let mut answer = self.route(request).await.unwrap_or_else(|(status, why)| {
            let mut answer = whole("text/plain; charset=utf-8", why + "\n");
            *answer.status_mut() = status;
            answer
        });
        for (name, value) in GUARD_HEADERS {
            answer
                .headers_mut()
                .insert(name, HeaderValue::from_static(value));
        }
        Ok(answer)
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Answer, Rejection> {
        if !self.is_own(&request) {
            let why = format!(
                "this panel answers only its own page, http://127.0.0.1:{}/",
                self.port
            );
            return Err((StatusCode::FORBIDDEN, why));
        }
        match (request.method(), request.uri().path()) {
            (&Method::POST, "/command") => self.command(request.into_body()).await,
            (&Method::GET, "/events") => {
                let (page, changes) = mpsc::channel(MAX_BACKLOG);
                self.engine.send(Message::Open(page)).map_err(ended)?;
                Ok(typed("text/event-stream", Either::Right(Events(changes))))
            }
            (&Method::GET, "/layout.json") => Ok(whole("application/json", self.layout.clone())),
            (&Method::GET, "/") => file("index.html"),
            (&Method::GET, path) => file(path.trim_start_matches('/')),
            _ => Err((
                StatusCode::METHOD_NOT_ALLOWED,
                "only /command takes anything but GET".into(),
            )),
        }
    }

    /// Another Host is a name that someone has pointed at loopback, and another Origin is someone else's page.
    fn is_own(&self, request: &Request<Incoming>) -> bool {
        let own = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
                && port == self.port.to_string()
        };
        let all = |name: &str, allowed: &dyn Fn(&str) -> bool| {
            let mut values = request.headers().get_all(name).iter();
            values.all(|value| value.to_str().is_ok_and(allowed))
        };
        // An image or a script tag sends no Origin. A link may lead to the page itself.
        let is_link = request.uri().path() == "/";
        request.headers().contains_key(header::HOST)
            && request.uri().authority().is_none_or(|it| own(it.as_str()))
            && all("host", &own)
            && all("origin", &|origin| {
                origin.strip_prefix("http://").is_some_and(own)
            })
            && all("sec-fetch-site", &|site| {
                is_link || matches!(site, "same-origin" | "none")
            })
    }

    async fn command(&self, body: Incoming) -> Result<Answer, Rejection> {
        let bad = |why: String| (StatusCode::BAD_REQUEST, why);
        let too_large = || {
            let why = format!("a command is at most {MAX_BODY_BYTES} bytes");
            (StatusCode::PAYLOAD_TOO_LARGE, why)
        };
        if body.size_hint().lower() > MAX_BODY_BYTES as u64 {
            return Err(too_large());
        }
        let body = match timeout(REQUEST_TIME, Limited::new(body, MAX_BODY_BYTES).collect()).await {
            Ok(Ok(body)) => body.to_bytes(),
            Ok(Err(cause)) if cause.is::<LengthLimitError>() => return Err(too_large()),
            Ok(Err(cause)) => return Err(bad(cause.to_string())),
            Err(_) => {
                return Err((
                    StatusCode::REQUEST_TIMEOUT,
                    "the command did not arrive".into(),
                ));
            }
        };
        let command = serde_json::from_slice(&body)
            .map_err(|cause| bad(format!("not a command: {cause}")))?;
        let (reply, answer) = oneshot::channel();
        self.engine
            .send(Message::Command(command, reply))
            .map_err(ended)?;
        let text = answer.await.map_err(ended)?.map_err(bad)?;
        Ok(whole("text/plain; charset=utf-8", text))
    }
}

fn ended<E>(_: E) -> Rejection {
    (
        StatusCode::SERVICE_UNAVAILABLE,
        "the simulation has ended".into(),
    )
}

fn file(name: &str) -> Result<Answer, Rejection> {
    let file = PAGE.get_file(name);
    let file = file.ok_or((StatusCode::NOT_FOUND, "there is no such file".to_owned()))?;
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    Ok(whole(kind, file.contents()))
}

fn whole(kind: &'static str, content: impl Into<Bytes>) -> Answer {
    typed(kind, Either::Left(Full::new(content.into())))
}

fn typed(kind: &'static str, body: Either<Full<Bytes>, Events>) -> Answer {
    let mut answer = Response::new(body);
    answer
        .headers_mut()
        .insert(header::CONTENT_TYPE, HeaderValue::from_static(kind));
    answer
}

/// Server-sent events, each a line of JSON.
struct Events(mpsc::Receiver<String>);

impl Body for Events {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        let event = |json| Ok(Frame::data(format!("data: {json}\n\n").into()));
        self.0.poll_recv(context).map(|json| json.map(event))
    }
}
