//! `bpac panel`: two block panels in a browser, driven by the Verilated logic.

mod cause;
mod engine;
mod face;
mod refusal;
mod server;
mod session;
mod train;
mod wires;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc;
use std::thread;

use bpac_hdl::{Fault, Line, Module};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::drawing;
use crate::error::{Error, Result};
use crate::output;
use crate::settings::Settings;
use engine::{Engine, SPEEDS};
use server::Server;
use session::Session;

#[derive(clap::Args)]
pub struct Args {
    /// The type of line [default: the first in the settings]
    #[arg(long, ignore_case = true, value_parser = line_parser())]
    line: Option<Line>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, default_value_t = 8105)]
    port: u16,
}

fn line_parser() -> impl TypedValueParser<Value = Line> {
    PossibleValuesParser::new(Line::ALL.iter().map(|line| line.name())).map(|typed| {
        let mut lines = Line::ALL.iter();
        let line = lines.find(|line| line.name().eq_ignore_ascii_case(&typed));
        *line.expect("clap has checked the name")
    })
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let module = settings.module(args.line.unwrap_or(settings.lines[0]));
    let cannot_listen = |cause: std::io::Error| {
        let why = match cause.kind() {
            ErrorKind::AddrInUse => "it is in use".to_owned(),
            _ => cause.to_string(),
        };
        Error::cannot_run(format!(
            "cannot listen on port {}: {why}. Give another with --port, or --port 0 for any free one",
            args.port
        ))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(cannot_listen)?;
    let port = listener.local_addr().map_err(cannot_listen)?.port();

    eprintln!("Starting the simulation. Its first use compiles the logic.");
    let session = Session::new(&module)?;
    let (engine, messages) = mpsc::channel();
    let server = Server {
        port,
        layout: layout(&module, &session),
        engine,
    };
    let serving = thread::spawn(move || server.serve(listener));
    output::print(&format!(
        "The {}-line panels are at http://127.0.0.1:{port}/ until you press Ctrl-C.\n",
        module.line.name()
    ))?;
    Engine::new(module, session).run(&messages);
    let served = serving.join().expect("the server does not panic");
    served.map_err(cannot_listen)
}

/// All that the page needs to build itself.
fn layout(module: &Module, session: &Session) -> String {
    let faults = Fault::ALL.iter().map(|fault| {
        json!({
            "word": fault.name().to_lowercase().replace(' ', "-"),
            "words": format!("Code {}, {}. {}. {}.", fault.code(), fault.name(), fault.meaning(), fault.remedy()),
        })
    });
    json!({
        "line": module.line.name(),
        "faces": session.faces(),
        "faults": faults.collect::<Vec<_>>(),
        "speeds": SPEEDS,
        "legend": drawing::legend(&bpac_hdl::schematic::circuits(module)),
    })
    .to_string()
}
