//! `bpac bitstream` as a program of its own, so that `make bitstream` compiles only what a build needs.

#[path = "commands/bitstream.rs"]
mod bitstream;
#[allow(dead_code, reason = "other commands use the rest")]
mod settings;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "bpac bitstream")]
struct Cli {
    #[command(flatten)]
    args: bitstream::Args,
}

fn main() -> ExitCode {
    let Cli { args } = Cli::parse();
    match settings::load(None).and_then(|settings| bitstream::run(&args, &settings)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            error.exit_code()
        }
    }
}
