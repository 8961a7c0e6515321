//! `bpac diagnose`: says why a module has stopped, or what it is waiting for.

use std::path::PathBuf;
use std::thread;

use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;

#[derive(clap::Args)]
pub struct Args {
    /// A capture of one channel's event log; give two for both channels
    #[arg(value_name = "FILE", required_unless_present = "port")]
    files: Vec<PathBuf>,
    /// The serial port on a channel's event_log pin; give it twice for both channels
    #[arg(long, value_name = "DEVICE")]
    port: Vec<PathBuf>,
    /// List every change that a stopped channel recalls, and not only the last few
    #[arg(long)]
    history: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    if args.files.len() + args.port.len() > 2 {
        return Err(Error::cannot_run(
            "a module has two channels; give at most two captures or ports",
        ));
    }
    let read = args.files.iter().map(|it| bpac_diagnosis::read(it));
    let mut states = read.collect::<Result<Vec<_>>>()?;
    // Together, so that both channels are seen at the same time.
    let heard = thread::scope(|scope| {
        let ports = args.port.iter();
        let threads: Vec<_> = ports
            .map(|it| scope.spawn(|| bpac_diagnosis::listen(it)))
            .collect();
        let heard = threads
            .into_iter()
            .map(|it| it.join().expect("a listener does not panic"));
        heard.collect::<Result<Vec<_>>>()
    });
    states.extend(heard?);
    let diagnosis = bpac_diagnosis::diagnose(&states, &settings.modules())?;
    output::print(&match args.json {
        true => format!("{:#}\n", serde_json::json!(diagnosis)),
        false if args.history => format!("{diagnosis:#}"),
        false => diagnosis.to_string(),
    })?;
    match diagnosis.is_healthy {
        true => Ok(()),
        false => Err(Error::check_failed("the module needs attention")),
    }
}
