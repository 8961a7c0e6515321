//! Proves that each netlist and each placed design behaves as its Verilog does, at every pin and
//! every clock.

mod abc;
mod circuit;
mod job;
mod miter;
mod prover;
mod report;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::Path;
use std::time::Duration;

use bpac_hdl::{Channel, Module};
use bpac_host::progress::Progress;
use rayon::prelude::*;

pub use self::abc::Verdict;
pub use self::circuit::Circuit;
use self::job::{Job, Shared};
pub use self::prover::{Forms, Prover};
pub use self::report::{Equivalence, Form, Proof, Report};
use crate::replay::bitstreams;
use bpac_flows::flow::{Runner, Target};
use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_host::text::excerpt;

/// Where a full run leaves its report, within the folder of results.
pub const RESULTS: &str = "netlists/results.json";

pub struct Request<'a> {
    /// Only the proofs whose names contain one of these; with none, all.
    pub names: &'a [String],
    /// Only so many of those, drawn by `seed`.
    pub sample: Option<u32>,
    pub seed: u64,
    /// Prove the iCE40 files in this folder, and nothing else.
    pub bitstreams: Option<&'a Path>,
    pub out: &'a Path,
    /// The time allowed for each proof.
    pub timeout: Duration,
}

pub fn run(settings: &Settings, request: &Request) -> Result<Report> {
    let modules = settings.modules();
    let jobs = choose(settings, &modules, request)?;
    let complete =
        request.names.is_empty() && request.sample.is_none() && request.bitstreams.is_none();
    let results = request.out.join(RESULTS);
    if let Some(folder) = results.parent().filter(|_| complete) {
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    }
    let targets: Vec<_> = jobs.iter().map(|job| job.target).collect();
    let mut shared = Shared {
        settings,
        prover: Prover::find(request.timeout)?,
        runner: Runner::new(&targets)?,
        bitstreams: request.bitstreams,
    };
    for job in jobs.iter().filter(|job| job.form == Form::Bitstream) {
        shared.runner.add(job.target.bitstream_readers)?;
    }

    let bar = Progress::new(jobs.len(), "proofs");
    let prove = |job: &Job| {
        let name = job.name();
        let proof = job.run(&shared, &|stage| bar.say(format!("{name}: {stage}")));
        bar.advance(1);
        proof.map_err(|error| error.about(&name))
    };
    let proofs: Result<Vec<_>> = jobs.par_iter().with_max_len(1).map(prove).collect();
    drop(bar);
    let proofs = proofs?;

    let identity = |module: &Module| {
        let identity = module.identity();
        (module.name().to_owned(), format!("{identity:06X}"))
    };
    let passed = !proofs.iter().any(Proof::has_failed);
    let (netlists, placed) = (proofs.into_iter()).partition(|proof| proof.form == Form::Netlist);
    let report = Report {
        format: 1,
        identities: modules.iter().map(identity).collect(),
        complete,
        passed,
        netlists,
        placed,
    };
    if complete {
        output::write_files([(results.as_path(), report.json().as_bytes())])?;
    }
    Ok(report)
}

fn choose<'a>(
    settings: &Settings,
    modules: &'a [Module],
    request: &Request,
) -> Result<Vec<Job<'a>>> {
    let mut jobs = Vec::new();
    // Any other target is proved only if it is asked for by name.
    let covered = Target::covered(settings);
    let is_wanted = |target: &&Target| {
        covered.iter().any(|it| it.name == target.name)
            || (request.names.iter()).any(|name| name.to_lowercase().contains(target.name))
    };
    for target in Target::all().filter(is_wanted) {
        for form in [Form::Netlist, Form::placed_in(target)] {
            for module in modules {
                jobs.extend(Channel::ALL.map(|channel| Job {
                    target,
                    module,
                    channel,
                    form,
                }));
            }
        }
    }
    if request.bitstreams.is_some() {
        jobs.retain(|job| job.form == Form::Bitstream);
    }

    let matches = |job: &Job, part: &String| job.name().contains(&part.trim().to_lowercase());
    let is_unknown = |part: &&String| !jobs.iter().any(|job| matches(job, part));
    if let Some(unknown) = request.names.iter().find(is_unknown) {
        return Err(Error::cannot_run(format!(
            "no proof has `{}` in its name. The names are:\n  {}",
            excerpt(unknown),
            jobs.iter().map(Job::name).collect::<Vec<_>>().join("\n  ")
        )));
    }
    if !request.names.is_empty() {
        jobs.retain(|job| request.names.iter().any(|part| matches(job, part)));
    }

    // A design that does not fit proves nothing, so it neither fills a sample nor makes a run.
    let (mut provable, mut misfit) = (Vec::new(), None);
    for job in &jobs {
        match job.form {
            Form::Netlist => provable.push(job.name()),
            _ => match job.board(settings)? {
                Ok(_) => provable.push(job.name()),
                Err(cause) => misfit = Some(cause),
            },
        }
    }
    if let Some(cause) = misfit.filter(|_| provable.is_empty()) {
        return Err(Error::cannot_run(format!(
            "there is nothing to prove: {cause}"
        )));
    }
    if let Some(sample) = request.sample {
        fastrand::Rng::with_seed(request.seed).shuffle(&mut provable);
        provable.truncate(sample as usize);
        jobs.retain(|job| provable.contains(&job.name()));
    }
    if let Some(folder) = request.bitstreams {
        for job in &jobs {
            bitstreams::check_file(folder, job.module, job.channel)?;
        }
    }
    Ok(jobs)
}
