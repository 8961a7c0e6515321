//! `bpac prove`: unbounded proofs on the generated Verilog, their covers, and planted bugs.

mod bench;
mod catalogue;
mod checker;
mod job;
mod report;
mod story;
mod trace;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use self::bench::Subject;
use self::catalogue::Method;
pub use self::catalogue::{Bug, Property};
use self::checker::Checker;
use self::job::{Goal, Job};
use self::report::Report;
use crate::error::{Error, Result};
use crate::output;
use crate::settings::Settings;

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
        return crate::equivalence::prove_netlists(
            settings,
            args.json,
            Duration::from_secs(args.timeout),
        );
    }
    let (properties, bugs) = (Property::all(), Bug::all());
    check_names(&args.names, &properties, &bugs)?;
    let checker = Checker::find(Duration::from_secs(args.timeout))?;
    let folder = args.out.join("proofs");
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;

    let start = Instant::now();
    let subjects: Vec<_> = settings
        .modules()
        .into_par_iter()
        .map(Subject::new)
        .collect();
    let wanted =
        |name: &str| args.names.is_empty() || args.names.iter().any(|part| matches(name, part));
    let mut jobs = jobs(&subjects, &properties, &bugs);
    jobs.retain(|job| {
        wanted(job.property.name) || matches!(job.goal, Goal::Bug(bug) if wanted(&bug.name))
    });
    if jobs.is_empty() {
        return Err(Error::cannot_run(
            "nothing of that name is about the module in the settings",
        ));
    }
    // The long ones first, so that no core idles at the end.
    jobs.sort_by_key(|job| job.property.method() != Method::OneFrame);

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(jobs.len() as u64).with_style(style.expect("the template is sound"));
    let run_job = |job: &Job| {
        bar.set_message(job.name());
        let result = job
            .run(&checker, &folder)
            .map_err(|error| error.about(&job.name()));
        bar.inc(1);
        result
    };
    let results: Result<Vec<_>> = jobs.iter().par_bridge().map(run_job).collect();
    bar.finish_and_clear();
    let (outcomes, traces): (Vec<_>, Vec<_>) = results?.into_iter().unzip();

    let report = Report::new(&subjects, outcomes, args.names.is_empty(), start.elapsed());
    let json = report.json();
    let mut files: Vec<_> = traces.into_iter().flatten().collect();
    if report.complete {
        files.push((folder.join("results.json"), json.clone()));
    }
    output::write_files(
        files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes())),
    )?;
    remove_outdated_traces(&folder, &jobs, &files)?;
    output::print(&if args.json { json } else { report.table() })?;
    match report.failures() {
        0 => Ok(()),
        failed => Err(Error::check_failed(format!(
            "{failed} of {} checks failed",
            jobs.len()
        ))),
    }
}

fn matches(name: &str, part: &str) -> bool {
    name.contains(&part.trim().to_lowercase())
}

fn check_names(given: &[String], properties: &[Property], bugs: &[Bug]) -> Result<()> {
    let names = || {
        properties
            .iter()
            .map(|p| p.name)
            .chain(bugs.iter().map(|bug| bug.name.as_str()))
    };
    match given
        .iter()
        .find(|part| !names().any(|name| matches(name, part)))
    {
        None => Ok(()),
        Some(unknown) => Err(Error::cannot_run(format!(
            "no property or planted bug has `{unknown}` in its name. The names are:\n  {}",
            names().collect::<Vec<_>>().join("\n  ")
        ))),
    }
}

fn jobs<'a>(subjects: &'a [Subject], properties: &'a [Property], bugs: &'a [Bug]) -> Vec<Job<'a>> {
    let mut jobs = Vec::new();
    for subject in subjects {
        for property in properties
            .iter()
            .filter(|property| property.is_for_module(&subject.module))
        {
            let mut add = |channel, goal| {
                jobs.push(Job {
                    subject,
                    property,
                    channel,
                    goal,
                })
            };
            for channel in property.channels() {
                if property.has_claim() {
                    add(channel, Goal::Claim);
                }
                if property.has_cover() {
                    add(channel, Goal::Cover);
                }
            }
            for (channel, design) in bpac_hdl::Channel::ALL.into_iter().zip(&subject.designs) {
                let planted = bugs
                    .iter()
                    .filter(|bug| bug.is_for_module(&subject.module))
                    .filter(|bug| bug.breaks == property.name && bug.design == design.top);
                planted.for_each(|bug| add(channel, Goal::Bug(bug)));
            }
        }
    }
    jobs
}

/// A counterexample from an earlier run must not outlive the fault that it showed.
fn remove_outdated_traces(
    folder: &Path,
    jobs: &[Job],
    written: &[(PathBuf, String)],
) -> Result<()> {
    let paths = jobs
        .iter()
        .flat_map(|job| ["vcd", "txt"].map(|kind| folder.join(format!("{}.{kind}", job.name()))));
    for path in paths.filter(|path| path.exists() && written.iter().all(|(new, _)| new != path)) {
        fs::remove_file(&path).map_err(Error::io("remove", &path))?;
    }
    Ok(())
}
