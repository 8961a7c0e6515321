//! The `bpac` command.

mod commands;
mod settings;

use std::path::PathBuf;
use std::process::ExitCode;

use bpac_host::error::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::*;

macro_rules! examples {
    ($($line:literal),+) => {
        concat!("Examples:", $("\n  bpac ", $line),+)
    };
}

/// Generates, tests and builds 2-out-of-2 block logic for IRS:S-105.
#[derive(Parser)]
#[command(version, after_help = concat!(
    examples!("doctor", "bitstream --target machxo2", "replay"),
    "\n\nExit status: 0 success, 1 a check failed, 2 bad input or a missing tool, 3 an audit left rows unchecked."
))]
struct Cli {
    /// The site settings [default: bpac.toml in this folder, if there is one]
    #[arg(long, global = true, value_name = "FILE", display_order = 100)]
    config: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

/// Each command is a module with its `Args` and a `run`.
#[derive(Subcommand)]
enum Command {
    /// Build and check the bitstreams, and set up the tools if need be
    #[command(after_help = examples!("bitstream", "bitstream --target ice40 --out release", "bitstream --target machxo2+max5", "bitstream --target machxo2,max10 --project-only", "bitstream --config sge.toml --out sge"))]
    Bitstream(bitstream::Args),
    /// Build the bitstreams, run all the evidence, and pack both as one archive for an assessor
    #[command(after_help = examples!("release --out release", "release --config site.toml --out site --pairs"))]
    Release(release::Args),
    /// Say which module, working, channel and release a file is, and whether it is whole
    #[command(after_help = examples!("identify build/ice40/single-a.bin", "identify card7.bit --manifest release/machxo2/manifest.json"))]
    Identify(identify::Args),
    /// Write the Verilog of each channel
    #[command(after_help = examples!("verilog --out verilog"))]
    Verilog(verilog::Args),
    /// Play scenario files, or the built-in tables
    #[command(after_help = examples!("replay --junit tables.xml", "replay mine.toml --vcd mine.vcd", "replay mine.toml --on bitstream", "replay mine.toml --port /dev/ttyUSB1"))]
    Replay(replay::Args),
    /// Make the routine test on a card through the test set, and write its certificate
    #[command(after_help = examples!("routine --port /dev/ttyUSB1 --card 0042"))]
    Routine(routine::Args),
    /// Simulate a bench and its test set on a pseudo-terminal, for `replay --port` and `routine`
    #[cfg(unix)]
    #[command(after_help = examples!("bench", "bench --on bitstream --stuck A:ascr_pulse=low"))]
    Bench(bench::Args),
    /// Prove the safety rules on the generated Verilog, for every sequence of events
    #[command(after_help = examples!("prove", "prove 6.5 deadlock", "prove --netlists"))]
    Prove(prove::Args),
    /// Try faults in the modules' netlists, and at their pins, contacts and clocks
    #[command(after_help = examples!("faults --sample 400", "faults --pairs", "faults single-a/supervisor.running/stuck-0"))]
    Faults(faults::Args),
    /// Work the block at random for hours, with failures, and judge it by the trains that it admits
    #[command(after_help = examples!("soak", "soak --hours 1 --seed 7"))]
    Soak(soak::Args),
    /// Plant each mistake in the circuits, in both channels, and name the table or proof that catches it
    #[command(after_help = examples!("mutants", "mutants --sample 40", "mutants double/car/hsgncr_up"))]
    Mutants(mutants::Args),
    /// Simulate the card's vital circuits at every corner, and with each component failed
    #[command(after_help = examples!("card", "card --out results --json"))]
    Card(card::Args),
    /// Work out the rate of each hazard, and the longest interval for the routine test
    #[command(after_help = examples!("hazard", "hazard --rates ours.toml"))]
    Hazard(hazard::Args),
    /// Say why a module has stopped, or what is withholding line clear, from its event log
    #[command(after_help = examples!("diagnose --port /dev/ttyUSB0", "diagnose --port /dev/ttyUSB0 --port /dev/ttyUSB1", "diagnose a.bin b.bin"))]
    Diagnose(diagnose::Args),
    /// Save a channel's event log from a serial port
    #[command(after_help = examples!("capture --port /dev/ttyUSB0 a.bin --for \"30 s\""))]
    Capture(capture::Args),
    /// Decode a capture of the event log into a data logger's rows
    #[command(after_help = examples!("log capture.bin", "log capture.bin --csv --station ET --start \"2026-03-01 14:05\"", "log ET.bin JHS.bin --start \"21/03/2026 14:05\" --start \"21/03/2026 14:07\" --export both.xlsx"))]
    Log(log::Args),
    /// Play a data logger's export, or a module's capture, through the logic, and say where they differ
    #[command(after_help = examples!("audit export.csv", "audit ET.csv --far JHS.csv", "audit export.xlsx --line double --station ET --html report.html", "audit capture.bin --vcd arrival.vcd --from 00:14:00 --to 00:16:00"))]
    Audit(audit::Args),
    /// Write the review pack: circuit sheets, replayed tables and the compliance matrix, as HTML
    #[command(after_help = examples!("review --out review", "review --out review --since approved", "review mine.toml --only 9.1"))]
    Review(review::Args),
    /// Serve two block panels to a browser, driven by the simulated logic
    #[command(after_help = examples!("panel", "panel --line double --port 0"))]
    Panel(panel::Args),
    /// Write a commented bpac.toml
    #[command(after_help = examples!("init", "init --constraints machxo2"))]
    Init(init::Args),
    /// List the tools that were found, and how to get the missing ones
    #[command(after_help = examples!("doctor --json"))]
    Doctor(doctor::Args),
    /// Print a shell's completion script
    #[command(after_help = examples!("completions bash > ~/.local/share/bash-completion/completions/bpac"))]
    Completions(manual::CompletionArgs),
    /// Print the man page
    #[command(after_help = examples!("man | man -l -"))]
    Man(manual::ManArgs),
}

fn run(cli: Cli) -> Result<ExitCode> {
    let config = cli.config.as_deref();
    let settings = || settings::load(config);
    match cli.command {
        Command::Bitstream(args) => bitstream::run(&args, &settings()?),
        Command::Release(args) => release::run(&args, &settings()?),
        Command::Identify(args) => identify::run(&args),
        Command::Verilog(args) => verilog::run(&args, &settings()?),
        Command::Replay(args) => replay::run(&args, &settings()?),
        Command::Routine(args) => routine::run(&args, &settings()?),
        #[cfg(unix)]
        Command::Bench(args) => bench::run(&args, &settings()?),
        Command::Prove(args) => prove::run(&args, &settings()?),
        Command::Faults(args) => faults::run(&args, &settings()?),
        Command::Soak(args) => soak::run(&args, &settings()?),
        Command::Mutants(args) => mutants::run(&args, &settings()?),
        Command::Card(args) => card::run(&args, &settings()?),
        Command::Hazard(args) => hazard::run(&args, &settings()?),
        Command::Diagnose(args) => diagnose::run(&args, &settings()?),
        Command::Capture(args) => capture::run(&args),
        Command::Log(args) => log::run(&args, settings),
        Command::Audit(args) => return audit::run(&args, &settings()?),
        Command::Review(args) => review::run(&args, &settings()?),
        Command::Panel(args) => panel::run(&args, &settings()?),
        Command::Init(args) => init::run(&args, config),
        Command::Doctor(args) => doctor::run(&args),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Cli::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        error.exit_code()
    })
}
