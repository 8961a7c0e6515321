//! `bpac panel`: two block panels in a browser, driven by the Verilated logic.

mod cause;
mod engine;
mod face;
mod failed_pairs;
mod layers;
mod plan;
mod refusal;
mod server;
mod session;
mod train;
mod wires;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc;
use std::thread;

use bpac_hdl::{Fault, Line, Module, Reset, schematic};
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
    #[arg(long, ignore_case = true, value_parser = one_of(Line::KNOWN, Line::name))]
    line: Option<Line>,
    /// Add an intermediate block signal each way (single line)
    #[arg(long)]
    intermediate_block: bool,
    /// Add slip and catch siding keys (single line)
    #[arg(long)]
    siding_keys: bool,
    /// Add a reset box of this kind to each axle counter
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = one_of(Reset::ALL, Reset::name))]
    axle_counter_reset: Option<Reset>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, default_value_t = 8105)]
    port: u16,
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&it| name(it))).map(move |typed| {
        let found = all
            .iter()
            .find(|&&it| name(it).eq_ignore_ascii_case(&typed));
        *found.expect("clap has checked the name")
    })
}

impl Args {
    /// The flags add to the settings' options.
    fn module(&self, settings: &Settings) -> Result<Module> {
        let implied = (self.intermediate_block || self.siding_keys).then_some(Line::Single);
        let mut module = settings.module(self.line.or(implied).unwrap_or(settings.lines[0]));
        let options = &mut module.options;
        options.intermediate_block |= self.intermediate_block;
        options.siding_keys |= self.siding_keys;
        options.axle_counter_reset = self.axle_counter_reset.or(options.axle_counter_reset);
        module.check().map_err(Error::cannot_run)?;
        Ok(module)
    }
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let module = args.module(settings)?;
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
        "The {} panels are at http://127.0.0.1:{port}/ until you press Ctrl-C.\n",
        module.title()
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
        "title": format!("Block panels, {}", module.title().replacen("-line", " line", 1)),
        "faces": session.faces(),
        "faults": faults.collect::<Vec<_>>(),
        "speeds": SPEEDS,
        "legend": drawing::legend(&schematic::circuits(module)),
    })
    .to_string()
}
