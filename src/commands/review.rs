//! `bpac review`: writes the review pack.

use std::path::PathBuf;

use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_review::pack::{self, Request, Section};
use bpac_sim::Scheduler;
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    /// Scenario files of your own, to go in with the built-in tables
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder for the pack: a new or empty one, or one with an earlier pack
    #[arg(long, value_name = "DIR", default_value = "build/review")]
    out: PathBuf,
    /// Mark the circuits that differ from those of this earlier pack
    #[arg(long, value_name = "OLD_PACK")]
    since: Option<PathBuf>,
    /// Where `bpac prove`, `bpac faults` and `bpac bitstream` left their results [default: build]
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    /// Replay only the built-in tables whose names contain this, for a draft; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let request = Request {
        files: &args.files,
        out: &args.out,
        since: args.since.as_deref(),
        results: args.results.as_deref(),
        only: &args.only,
        scheduler: Scheduler::Rearranged,
        is_sampled: false,
    };
    report(args, &pack::write(&request, settings)?)
}

fn report(args: &Args, sections: &[Section]) -> Result<()> {
    let mut warnings: Vec<_> = sections.iter().flat_map(Section::unread).collect();
    warnings.sort();
    warnings.dedup();
    warnings
        .iter()
        .for_each(|cause| eprintln!("warning: not read: {cause}"));

    let failures: Vec<_> = sections.iter().flat_map(Section::failures).collect();
    let index = args.out.join("index.html");
    output::print(&if args.json {
        let modules: Vec<Value> = sections.iter().map(Section::json).collect();
        let index = index.to_string_lossy();
        format!(
            "{:#}\n",
            json!({ "passed": failures.is_empty(), "index": index, "modules": modules })
        )
    } else {
        let modules: String = sections.iter().map(Section::text).collect();
        format!("{modules}{}\n", index.display())
    })?;
    if failures.is_empty() {
        return Ok(());
    }
    Err(Error::check_failed(format!(
        "the pack shows failures: {}",
        failures.join("; ")
    )))
}
