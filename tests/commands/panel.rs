//! `bpac panel` over HTTP: its guards, bad requests, and pages that stall or go. Each test has a server of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use serde_json::{Value, json};

/// Only so that a fault fails a test, and does not hang it.
const GIVE_UP: Duration = Duration::from_secs(60);

struct Panel {
    process: Child,
    port: u16,
}

/// The stream of changes that an open page gets.
struct Page {
    events: BufReader<TcpStream>,
    id: Value,
}

impl Panel {
    fn start() -> Self {
        let mut command = Command::new(cargo_bin!("bpac"));
        command.args(["panel", "--line", "Double", "--port", "0"]);
        let process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut panel = Self { process, port: 0 };
        let mut line = String::new();
        let output = panel.process.stdout.as_mut().unwrap();
        BufReader::new(output).read_line(&mut line).unwrap();
        let (_, address) = line.split_once("http://127.0.0.1:").expect(&line);
        panel.port = address.split('/').next().unwrap().parse().unwrap();
        panel
    }

    /// `HOST` stands for this server's own.
    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(GIVE_UP)).unwrap();
        let request = request.replace("HOST", &format!("127.0.0.1:{}", self.port));
        // The server may answer and close before it has read all.
        stream.write_all(request.as_bytes()).ok();
        stream
    }

    fn status(&self, request: &str) -> u16 {
        let mut start = [0; 12];
        self.send(request).read_exact(&mut start).unwrap();
        str::from_utf8(&start[9..]).unwrap().parse().unwrap()
    }

    fn command(&self, body: &Value) -> u16 {
        self.status(&post("Host: HOST", &body.to_string()))
    }

    fn open(&self) -> Page {
        let events = BufReader::new(self.send("GET /events HTTP/1.1\r\nHost: HOST\r\n\r\n"));
        let id = Value::Null;
        let mut page = Page { events, id };
        page.id = page.until(|news| news["page"].is_u64())["page"].clone();
        page
    }

    fn say(&self, page: &Page, sentence: &str) -> u16 {
        self.command(&json!({ "do": { "page": page.id, "sentence": sentence } }))
    }

    fn assert_working(&self) {
        let mut page = self.open();
        let first = page.until(|news| news["set"].is_object());
        assert_eq!(first["set"], json!({}));
        assert_eq!(self.say(&page, "X SM-KEY in"), 200);
        page.until(|news| news["shows"]["X SM-KEY"] == "green");
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

impl Page {
    fn until(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        // The LINK FAIL lamp alone makes 5 changes a second.
        let lines = (&mut self.events).lines().take(1500).map(Result::unwrap);
        let mut news = lines.filter_map(|line| line.strip_prefix("data: ")?.parse().ok());
        news.find(wanted).expect("the change should have come")
    }
}

fn post(headers: &str, body: &str) -> String {
    let length = body.len();
    format!("POST /command HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}")
}

#[test]
fn other_hosts_and_origins_are_refused() {
    let panel = Panel::start();
    let order = r#"{"train": {"from": "X", "order": "send"}}"#;
    for headers in [
        "Host: example.org",
        "Host: 127.0.0.1",
        "Host: HOST.example.org",
        "Host: HOST\r\nHost: example.org",
        "Accept: */*",
        "Host: HOST\r\nOrigin: http://example.org",
        "Host: HOST\r\nOrigin: http://127.0.0.1:1",
        "Host: HOST\r\nOrigin: https://HOST",
        "Host: HOST\r\nOrigin: null",
        "Host: HOST\r\nSec-Fetch-Site: cross-site",
    ] {
        assert_eq!(panel.status(&post(headers, order)), 403, "{headers}");
        let events = format!("GET /events HTTP/1.1\r\n{headers}\r\n\r\n");
        assert_eq!(panel.status(&events), 403, "{headers}");
    }
    let by_name = format!(
        "Host: localhost:{0}\r\nOrigin: http://localhost:{0}",
        panel.port
    );
    for headers in ["Host: HOST\r\nOrigin: http://HOST", &by_name] {
        assert_eq!(panel.status(&post(headers, r#"{"speed": 1}"#)), 200);
    }
    panel.assert_working();
}

#[test]
fn bad_requests_get_errors_and_stalled_ones_hold_up_nobody() {
    let panel = Panel::start();
    let head = "POST /command HTTP/1.1\r\nHost: HOST\r\n";
    let unfinished = [
        "",
        "GET / HT",
        &format!("{head}Content-Length: 9\r\n\r\n{{"),
    ];
    let _stalled: Vec<_> = (unfinished.iter().cycle().take(60))
        .map(|it| panel.send(it))
        .collect();

    let get = |path: &str| format!("GET {path} HTTP/1.1\r\nHost: HOST\r\n\r\n");
    let command = |body| post("Host: HOST", body);
    let chunked = format!("{head}Transfer-Encoding: chunked\r\n\r\n");
    for (request, status) in [
        ("\x16\x03\x01 not HTTP\r\n\r\n".into(), 400),
        (format!("{head}Content-Length: -1\r\n\r\n"), 400),
        (format!("{chunked}zz\r\n"), 400),
        (format!("{head}Filler: {}", "x".repeat(100_000)), 431),
        (format!("{head}Content-Length: 99999999999\r\n\r\n"), 413),
        (format!("{chunked}2000\r\n{}", " ".repeat(0x2000)), 413),
        (get("/../Cargo.toml"), 404),
        ("PUT / HTTP/1.1\r\nHost: HOST\r\n\r\n".into(), 405),
        (command(""), 400),
        (command(&"[".repeat(4000)), 400),
        (command(r#"{"speed": 0}"#), 400),
        (command(r#"{"train": {"from": "Z", "order": "send"}}"#), 400),
        (command(r#"{"train": {"from": "X", "order": "fly"}}"#), 400),
        (
            command(r#"{"do": {"page": 99, "sentence": "X press BELL"}}"#),
            400,
        ),
        (get("/"), 200),
    ] {
        assert_eq!(panel.status(&request), status, "{request:.100}");
    }
    assert_eq!(panel.say(&panel.open(), "X SHUNT-KEY out"), 400);
    panel.assert_working();
}

#[test]
fn a_page_that_goes_lets_go_of_its_buttons() {
    let panel = Panel::start();
    let (leaving, mut staying) = (panel.open(), panel.open());
    assert_eq!(panel.say(&leaving, "Y press CO-OP"), 200);
    staying.until(|news| news["set"]["Y CO-OP"] == "press");
    drop(leaving);
    staying.until(|news| news["set"] == json!({}));
}

#[test]
fn a_port_in_use_is_a_clear_error() {
    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let mut command = cargo_bin_cmd!("bpac");
    let output = command
        .args(["panel", "--port", &port])
        .timeout(GIVE_UP)
        .output()
        .unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(
        complaint.contains(&format!("port {port}: it is in use")),
        "{complaint}"
    );
}
