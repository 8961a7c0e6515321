//! Unbounded proofs on the generated Verilog, their covers, and planted bugs.

#[cfg(test)]
mod assumptions;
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

use rayon::prelude::*;

pub(crate) use self::bench::Subject;
pub use self::catalogue::{Bug, Property};
pub(crate) use self::catalogue::{Method, features};
pub(crate) use self::checker::{Checker, Finding};
pub use self::job::Outcome;
use self::job::{Goal, Job};
pub use self::report::Report;
use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_host::progress::Progress;

/// Where a full run leaves its report, within the folder of results.
pub const RESULTS: &str = "proofs/results.json";

/// With no `names`, everything. `timeout` is the time allowed for one check.
pub fn run(settings: &Settings, names: &[String], out: &Path, timeout: Duration) -> Result<Report> {
    let (properties, bugs) = (Property::all(), Bug::all());
    check_names(names, &properties, &bugs)?;
    let checker = Checker::find(timeout)?;
    let folder = out.join("proofs");
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;

    let start = Instant::now();
    let subjects: Vec<_> = settings
        .modules()
        .into_par_iter()
        .map(Subject::new)
        .collect();
    let wanted = |name: &str| names.is_empty() || names.iter().any(|part| matches(name, part));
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

    let bar = Progress::new(jobs.len(), "checks");
    let run_job = |job: &Job| {
        bar.say(job.name());
        let result = job
            .run(&checker, &folder)
            .map_err(|error| error.about(&job.name()));
        bar.advance(1);
        result
    };
    let results: Result<Vec<_>> = jobs.iter().par_bridge().map(run_job).collect();
    let (outcomes, traces): (Vec<_>, Vec<_>) = results?.into_iter().unzip();

    let report = Report::new(&subjects, outcomes, names.is_empty(), start.elapsed());
    let mut files: Vec<_> = traces.into_iter().flatten().collect();
    if report.complete {
        files.push((out.join(RESULTS), report.json()));
    }
    output::write_files(
        files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes())),
    )?;
    remove_outdated_traces(&folder, &jobs, &files)?;
    Ok(report)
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
