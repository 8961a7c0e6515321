//! `bpac faults`: tries single faults in the synthesised netlists and round them.

mod flatten;
mod groups;
mod list;
mod report;

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use bpac_hdl::{Channel, Module};
use bpac_sim::campaign::{self, Campaign, Gates};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use self::list::Fault;
pub use self::report::{CLASSES, Class, Scope};
use self::report::{ModuleResults, Results, Row};
use crate::error::{Error, Result};
use crate::flow::{self, Runner, Source, Target};
use crate::output;
use crate::settings::Settings;

const TARGET: &str = "machxo2";
const RESULTS: &str = "faults/results.json";

#[derive(clap::Args)]
pub struct Args {
    /// Try only these faults, each alone; ID+ID tries two at once
    #[arg(value_name = "ID", conflicts_with_all = ["sample", "list", "out"])]
    ids: Vec<String>,
    /// Try only N faults, drawn at random
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), conflicts_with = "out")]
    sample: Option<u32>,
    /// Decides the sample
    #[arg(long, default_value_t = 105, requires = "sample")]
    seed: u64,
    /// Print the faults' ids, and try none
    #[arg(long, conflicts_with = "out")]
    list: bool,
    /// A full campaign writes DIR/faults/results.json
    #[arg(long, value_name = "DIR", default_value = "build")]
    out: PathBuf,
    /// Report as JSON
    #[arg(long)]
    json: bool,
}

impl From<campaign::Error> for Error {
    fn from(error: campaign::Error) -> Self {
        match error {
            campaign::Error::Unsound(_) => Self::check_failed(error),
            campaign::Error::Testbench(_) => Self::cannot_run(error),
        }
    }
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let modules = modules(args, settings)?;
    let scope = match args.sample {
        _ if !args.ids.is_empty() => Scope::Named,
        Some(_) => Scope::Sample,
        None => Scope::Full,
    };
    let file = (matches!(scope, Scope::Full) && !args.list).then(|| args.out.join(RESULTS));
    if let Some(folder) = file.as_deref().and_then(|file| file.parent()) {
        // Say now, not after the campaign, if there is nowhere to put it.
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    }
    // Drawn on standard error, and only if that is a terminal.
    let bar = ProgressBar::new_spinner().with_message("synthesising");
    bar.enable_steady_tick(Duration::from_millis(200));
    let outcome = prepare(args, modules).and_then(|(modules, faults)| {
        if args.list {
            return Ok((id_list(&faults, args.json), 0));
        }
        let style =
            ProgressStyle::with_template("{spinner} {wide_bar} {pos} of {len} faults, {elapsed}");
        bar.set_style(style.expect("the template is valid"));
        bar.set_length(faults.len() as u64);
        let tried = modules.into_par_iter().filter_map(|(module, gates)| {
            let faults: Vec<_> = faults
                .iter()
                .filter(|fault| fault.line == module.line)
                .collect();
            (!faults.is_empty()).then(|| {
                try_faults(&module, gates, &faults, &bar)
                    .map_err(|error| error.about(module.line.name()))
            })
        });
        let results = Results::new(scope, args.seed, TARGET, tried.collect::<Result<_>>()?);
        if let Some(file) = &file {
            output::write_files([(file.as_path(), results.json().as_bytes())])?;
        }
        Ok((
            if args.json {
                results.json()
            } else {
                results.text()
            },
            results.wrong_side,
        ))
    });
    bar.finish_and_clear();
    let (report, wrong_side) = outcome?;
    output::print(&report)?;
    match wrong_side {
        0 => Ok(()),
        1 => Err(Error::check_failed("1 fault is wrong-side")),
        count => Err(Error::check_failed(format!(
            "{count} faults are wrong-side"
        ))),
    }
}

/// Those that the ids name, or else the settings'.
fn modules(args: &Args, settings: &Settings) -> Result<Vec<Module>> {
    let named = args.ids.iter().map(|id| list::line_of(id));
    let mut lines = named.collect::<Result<BTreeSet<_>>>()?;
    if lines.is_empty() {
        lines.extend(&settings.lines);
    }
    let judged = |line| {
        let module = settings.module(line);
        if !module.is_standard() {
            return Err(Error::cannot_run(format!(
                "the settings choose the {} module, and the fault campaign has wrong-side rules \
                 for the two standard modules only. Run it without that option",
                module.title()
            )));
        }
        // The campaign resets no axle counter.
        Ok(settings.timed(Module::new(line)))
    };
    lines.into_iter().map(judged).collect()
}

type Synthesised = (Module, [Gates; 2]);

/// The modules' netlists, and the faults that were asked for.
fn prepare(args: &Args, modules: Vec<Module>) -> Result<(Vec<Synthesised>, Vec<Fault>)> {
    let target = Target::ALL.iter().find(|target| target.name == TARGET);
    let target = target.expect("MachXO2 is a target");
    let runner = Runner::new(&[target])?;
    let modules = modules
        .into_par_iter()
        .map(|module| {
            let gates = |channel| synthesise(&runner, target, &Source::generate(&module, channel));
            let (a, b) = rayon::join(|| gates(Channel::A), || gates(Channel::B));
            Ok((module, [a?, b?]))
        })
        .collect::<Result<Vec<_>>>()?;

    let mut faults: Vec<_> = modules
        .iter()
        .flat_map(|(module, gates)| list::all(module, gates))
        .collect();
    // Say now, not after the netlist faults, if one of the others cannot be played.
    for fault in &faults {
        for sentence in &fault.actions {
            campaign::check_action(&Module::new(fault.line), sentence)?;
        }
    }
    if !args.ids.is_empty() {
        faults = args
            .ids
            .iter()
            .map(|id| list::find(&faults, id))
            .collect::<Result<_>>()?;
    } else if let Some(size) = args.sample {
        fastrand::Rng::with_seed(args.seed).shuffle(&mut faults);
        faults.truncate(size as usize);
        faults.sort_by(|a, b| a.id.cmp(&b.id));
    }
    Ok((modules, faults))
}

fn synthesise(runner: &Runner, target: &Target, source: &Source) -> Result<Gates> {
    flow::synthesise(runner, source, target, &|_| ())
        .and_then(|synthesis| {
            let (netlist, elaborated) = (&synthesis.netlist, &synthesis.elaborated);
            flatten::gates(
                &flow::read_json(netlist)?,
                &flow::read_json(elaborated)?,
                source,
            )
        })
        .map_err(|error| error.about(&source.top))
}

fn try_faults(
    module: &Module,
    gates: [Gates; 2],
    faults: &[&Fault],
    bar: &ProgressBar,
) -> Result<ModuleResults> {
    let campaign = Campaign::new(module, gates)?;
    let (outside, inside): (Vec<&Fault>, Vec<&Fault>) =
        faults.iter().partition(|fault| fault.nodes.is_empty());
    let trials: Vec<_> = inside.iter().map(|fault| fault.nodes.as_slice()).collect();
    let try_outside = |fault: &&Fault| {
        campaign
            .try_actions(&fault.actions, fault.duty)
            .inspect(|_| bar.inc(1))
    };
    let (inner, outer) = rayon::join(
        || campaign.try_nodes(&trials, &|count| bar.inc(count as u64)),
        || {
            outside
                .par_iter()
                .with_max_len(1)
                .map(try_outside)
                .collect::<Result<Vec<_>, _>>()
        },
    );
    let judged = inside.iter().zip(inner?).chain(outside.iter().zip(outer?));
    Ok(ModuleResults::new(
        module.line.name(),
        module.generate(Channel::A).identity,
        campaign.length().as_secs_f64(),
        judged
            .map(|(fault, verdict)| Row::new(fault, verdict))
            .collect(),
    ))
}

fn id_list(faults: &[Fault], json: bool) -> String {
    let ids = faults.iter().map(|fault| fault.id.as_str());
    if json {
        format!("{:#}\n", ids.collect::<serde_json::Value>())
    } else {
        ids.map(|id| format!("{id}\n")).collect()
    }
}
