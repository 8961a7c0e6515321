//! `bpac prove`: the proofs on the generated Verilog, or of the netlists against it.

use std::path::PathBuf;
use std::time::Duration;

use bpac_build::settings::Settings;
use bpac_evidence::{equivalence, prove};
use bpac_host::error::{Error, Result};
use bpac_host::output;

#[derive(clap::Args)]
pub struct Args {
    /// Only the properties and planted bugs whose names contain one of these, such as 6.5
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Results, waveforms and stories go in DIR/proofs/
    #[arg(long, value_name = "DIR", default_value = "build")]
    out: PathBuf,
    /// The time allowed for one check; running out of it is a failure
    #[arg(long, value_name = "SECONDS", default_value_t = 240, value_parser = clap::value_parser!(u64).range(..=86_400))]
    timeout: u64,
    /// Prove instead that each synthesised netlist is equivalent to its Verilog
    #[arg(long, conflicts_with_all = ["names", "out"])]
    netlists: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    if args.netlists {
        return netlists(args, settings);
    }
    let report = prove::run(
        settings,
        &args.names,
        &args.out,
        Duration::from_secs(args.timeout),
    )?;
    output::print(&if args.json {
        report.json()
    } else {
        report.table()
    })?;
    match report.failures() {
        0 => Ok(()),
        failed => Err(Error::check_failed(format!(
            "{failed} of {} checks failed",
            report.checks.len()
        ))),
    }
}

fn netlists(args: &Args, settings: &Settings) -> Result<()> {
    let proofs = equivalence::prove_netlists(settings, Duration::from_secs(args.timeout))?;
    let failed = proofs.iter().filter(|proof| !proof.passed()).count();
    output::print(&if args.json {
        let report = serde_json::json!({ "passed": failed == 0, "netlists": proofs });
        format!("{report:#}\n")
    } else {
        proofs.iter().map(equivalence::Proof::text).collect()
    })?;
    match failed {
        0 => Ok(()),
        _ => Err(Error::check_failed(format!(
            "{failed} of {} netlists are not proved equivalent to their Verilog",
            proofs.len()
        ))),
    }
}
