//! Tries faults in the synthesised netlists and round them, alone and in pairs.

mod flatten;
mod groups;
mod list;
mod pairing;
mod pairs;
mod redundancy;
mod report;
mod row;
mod trials;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use bpac_campaign::Gates;
use bpac_hdl::{Channel, Module};
use rayon::prelude::*;

pub use self::list::Family;
use self::list::Fault;
pub use self::pairs::{Pairs, WrongSidePair};
pub use self::report::{Coverage, ModuleResults, Results, Scope};
pub use self::row::{CLASSES, Class, FaultResult};
use self::trials::Trials;
use bpac_flows::flow::{self, Runner, Source, Target};
use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_host::progress::Progress;

const TARGET: &str = "machxo2";
/// Where a full campaign leaves its results, within the folder of results.
pub const RESULTS: &str = "faults/results.json";

/// Which faults to try: those named, or a sample, or else all.
pub struct Choice<'a> {
    pub ids: &'a [String],
    pub sample: Option<u32>,
    pub seed: u64,
    /// If second faults are wanted: how many pairs to draw at random, shared among the modules.
    pub pairs: Option<u32>,
}

pub fn ids(choice: &Choice, settings: &Settings) -> Result<Vec<String>> {
    let (_, faults) = prepare(modules(choice, settings)?)?;
    let chosen = choose(choice, &faults)?;
    Ok(chosen.into_iter().map(|fault| fault.id).collect())
}

/// A full campaign also leaves its results in `out`.
pub fn run(choice: &Choice, settings: &Settings, out: &Path) -> Result<Results> {
    let modules = modules(choice, settings)?;
    let scope = match choice.sample {
        _ if !choice.ids.is_empty() => Scope::Named,
        Some(_) => Scope::Sample,
        None => Scope::Full,
    };
    let file = matches!(scope, Scope::Full).then(|| out.join(RESULTS));
    if let Some(folder) = file.as_deref().and_then(|file| file.parent()) {
        // Say now, not after the campaign, if there is nowhere to put it.
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    }
    let bar = Progress::new(0, "trials");
    bar.say("synthesising");
    let (modules, faults) = prepare(modules)?;
    bar.say("");
    let tried = try_all(choice, modules, &faults, &bar)?;
    let results = Results::new(scope, choice.seed, TARGET, tried);
    if let Some(file) = &file {
        output::write_files([(file.as_path(), results.json().as_bytes())])?;
    }
    Ok(results)
}

fn try_all(
    choice: &Choice,
    modules: Vec<Synthesised>,
    all: &[Fault],
    bar: &Progress,
) -> Result<Vec<ModuleResults>> {
    let chosen = choose(choice, all)?;
    let pairs = (choice.pairs).map(|count| (count as usize).div_ceil(modules.len()));
    let (modules, gates): (Vec<_>, Vec<_>) = modules.into_iter().unzip();
    // Say now, not after another module's campaign, if one fails its workload with no fault.
    let trials = modules.par_iter().zip(gates).map(|(module, gates)| {
        Trials::new(module, gates, bar).map_err(|error| error.about(module.name()))
    });
    let trials: Vec<_> = trials.collect::<Result<_>>()?;
    let try_module = |module: &Module, trials: &Trials| {
        let [all, chosen] = [all, &chosen].map(|faults| {
            let own = faults.iter().filter(|fault| fault.line == module.line);
            own.collect::<Vec<_>>()
        });
        let workload = trials.ordinary.length().as_secs_f64();
        let rows = trials.rows(&chosen)?;
        let mut results = ModuleResults::new(module, workload, trials.routine_seconds(), rows);
        let pair = |sample| Pairs::of(trials, &all, &results.faults, sample, choice.seed);
        results.pairs = pairs.map(pair).transpose()?;
        Ok(results)
    };
    (modules.par_iter().zip(&trials))
        .filter(|(module, _)| chosen.iter().any(|fault| fault.line == module.line))
        .map(|(module, trials)| {
            try_module(module, trials).map_err(|error: Error| error.about(module.name()))
        })
        .collect()
}

/// Those that the ids name, or else the settings'.
fn modules(choice: &Choice, settings: &Settings) -> Result<Vec<Module>> {
    let named = choice.ids.iter().map(|id| list::line_of(id));
    let mut lines = named.collect::<Result<BTreeSet<_>>>()?;
    if lines.is_empty() {
        lines.extend(&settings.lines);
    }
    let without_reset_unit = |line| {
        let mut module = settings.module(line);
        // The campaign resets no axle counter, and the logic is the same without the unit.
        module.options.axle_counter_reset = None;
        module
    };
    Ok(lines.into_iter().map(without_reset_unit).collect())
}

type Synthesised = (Module, [Gates; 2]);

/// The modules' netlists, and all their faults.
fn prepare(modules: Vec<Module>) -> Result<(Vec<Synthesised>, Vec<Fault>)> {
    let target = Target::all().find(|target| target.name == TARGET);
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

    let mut faults = Vec::new();
    for (module, gates) in &modules {
        let own = list::all(module, gates);
        // Say now, not after the netlist faults, if one of the others cannot be played.
        for sentence in own.iter().flat_map(|fault| &fault.actions) {
            bpac_campaign::check_action(module, sentence)?;
        }
        faults.extend(own);
    }
    Ok((modules, faults))
}

fn choose(choice: &Choice, all: &[Fault]) -> Result<Vec<Fault>> {
    if !choice.ids.is_empty() {
        return choice.ids.iter().map(|id| list::find(all, id)).collect();
    }
    let mut faults = all.to_vec();
    if let Some(size) = choice.sample {
        fastrand::Rng::with_seed(choice.seed).shuffle(&mut faults);
        faults.truncate(size as usize);
        faults.sort_by(|a, b| a.id.cmp(&b.id));
    }
    Ok(faults)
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
