//! `bpac bitstream`: builds every channel for each target, and delivers all of them or none.

mod board;
mod checked;
mod delivery;
mod job;
mod other_kinds;
mod programming;
mod report;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use bpac_hdl::Channel;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use rayon::prelude::*;

use self::board::Maker;
pub use self::board::{board, check_own_boards, pin_out_sha256};
use self::checked::Checked;
use self::job::{Job, Outcome, Tools};
use self::report::Report;
use crate::error::{Error, Result};
use crate::flow::Runner;
use crate::output;
use crate::quartus::Quartus;
use crate::settings::{Pair, Settings};

#[derive(clap::Args)]
pub struct Args {
    /// machxo2, ice40, max5 or max10, or two joined by + for channels A and B; may be repeated [default: the settings' targets]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    target: Vec<Pair>,
    /// The folder for the bitstreams, which are DIR/NAME/single-a.EXT and so on, named by line whatever the options
    #[arg(long, value_name = "DIR", default_value = "build")]
    out: PathBuf,
    /// Write the Quartus projects for max5 and max10, and run no tool
    #[arg(long)]
    project_only: bool,
    /// Print the closing table as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let pairs = pairs(args, settings)?;
    let mut jobs = Vec::new();
    // By channel, so that two cores do not start on the same one and wait for the step it shares.
    for module in settings.modules() {
        for channel in Channel::ALL {
            for &pair in &pairs {
                jobs.push(Job::new(settings, pair, module.clone(), channel)?);
            }
        }
    }
    // Say now, not after the build, if there is nowhere to put it.
    fs::create_dir_all(&args.out).map_err(Error::io("create", &args.out))?;
    let tools = tools(&jobs, args.project_only)?;

    let outcomes = run_all(&jobs, &tools)?;
    let mut done: Vec<_> = jobs.into_iter().zip(outcomes).collect();
    done.sort_by_key(|(job, _)| pairs.iter().position(|&pair| pair == job.pair));
    let superseded = delivery::deliver(&args.out, settings, &pairs, &done)?;

    let other_kinds = other_kinds::find(&args.out, settings);
    let report = Report::new(&args.out, &done, &superseded, other_kinds);
    output::print(&if args.json {
        report.json()?
    } else {
        report.text()
    })?;
    let uncompiled =
        |(_, outcome): &(Job, Outcome)| outcome.project.is_some() && outcome.built.is_none();
    if !args.project_only && done.iter().any(uncompiled) {
        return Err(Error::cannot_run(
            "no .pof was made: the projects are written, but quartus_sh is neither on PATH nor under QUARTUS_ROOTDIR.\n\
             To finish, install Quartus Prime Lite and run this again, or run `quartus_sh --flow compile` on each .qpf where it is installed.",
        ));
    }
    Ok(())
}

fn pairs(args: &Args, settings: &Settings) -> Result<Vec<Pair>> {
    let asked = if args.target.is_empty() {
        &settings.targets
    } else {
        &args.target
    };
    let is_altera = |target| matches!(Maker::of(target), Ok(Maker::Altera(_)));
    let mut pairs = Vec::new();
    for &pair in asked {
        if !pairs.contains(&pair) && (!args.project_only || pair.0.into_iter().any(is_altera)) {
            pairs.push(pair);
        }
    }
    if pairs.is_empty() {
        return Err(Error::cannot_run(
            "--project-only writes Quartus projects, so it needs --target max5 or --target max10",
        ));
    }
    Ok(pairs)
}

/// Looks for only those that the jobs need.
fn tools(jobs: &[Job], project_only: bool) -> Result<Tools> {
    let (mut targets, mut needs_quartus) = (Vec::new(), false);
    for job in jobs.iter().filter(|_| !project_only) {
        match job.maker {
            Maker::Lattice(target) => targets.push(target),
            Maker::Altera(_) => needs_quartus = true,
        }
    }
    targets.sort_by_key(|target| target.name);
    targets.dedup_by_key(|target| target.name);
    let quartus = if needs_quartus {
        Quartus::find()?
    } else {
        None
    };
    let runner = (!targets.is_empty())
        .then(|| Runner::new(&targets))
        .transpose()?;
    Ok(Tools {
        lattice: runner.map(|runner| (runner, Checked::open())),
        quartus,
    })
}

fn run_all(jobs: &[Job], tools: &Tools) -> Result<Vec<Outcome>> {
    // Drawn on standard error, only if that is a terminal, and in no colour.
    let display = MultiProgress::new();
    let style =
        ProgressStyle::with_template("{spinner} {prefix:28} {msg}").expect("the template is valid");
    let name = |job: &Job| format!("{}/{}", job.pair, job.file_name());
    let bar = |job| {
        let bar = display.add(ProgressBar::new_spinner().with_style(style.clone()));
        bar.set_prefix(name(job));
        bar.set_message("waiting");
        bar
    };
    let bars: Vec<_> = jobs.iter().map(bar).collect();
    let run = |(job, bar): (&Job, &ProgressBar)| {
        bar.enable_steady_tick(Duration::from_millis(120));
        let outcome = job.run(tools, &|stage| bar.set_message(stage));
        bar.disable_steady_tick();
        bar.set_message(if outcome.is_ok() { "done" } else { "failed" });
        outcome.map_err(|error| error.about(&name(job)))
    };
    let outcomes = jobs
        .par_iter()
        .zip(&bars)
        .with_max_len(1)
        .map(run)
        .collect();
    bars.iter().for_each(ProgressBar::finish_and_clear);
    outcomes
}
