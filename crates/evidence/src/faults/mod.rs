//! Tries faults in the synthesised netlists and round them, alone and in pairs.

mod flatten;
mod groups;
mod list;
mod pairing;
mod pairs;
mod redundancy;
mod report;
mod rewiring;
mod row;
mod trials;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use bpac_campaign::Gates;
use bpac_hdl::{Channel, Module, Port};
use rayon::prelude::*;

pub use self::list::Family;
use self::list::Fault;
pub use self::pairs::{Pairs, WrongSidePair};
pub use self::report::{Coverage, ModuleResults, Results, Scope};
pub use self::row::{CLASSES, Class, FaultResult};
use self::trials::Trials;
use bpac_flows::board::neighbours;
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
    let (_, faults) = prepare(modules(choice, settings)?, settings)?;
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
    let (modules, faults) = prepare(modules, settings)?;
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
    // Say now, not after another module's campaign, if one fails its workload with no fault.
    let trials = modules.par_iter().map(|it| {
        let trials = Trials::new(&it.module, it.shipped.clone(), bar);
        trials.map_err(|error| error.about(it.module.name()))
    });
    let trials: Vec<_> = trials.collect::<Result<_>>()?;
    let try_module = |netlists: &Synthesised, trials: &Trials| {
        let module = &netlists.module;
        let [all, chosen] = [all, &chosen].map(|faults| {
            let own = faults.iter().filter(|fault| fault.line == module.line);
            own.collect::<Vec<_>>()
        });
        let workload = trials.ordinary.length().as_secs_f64();
        let (rewired, shipped): (Vec<_>, Vec<_>) = chosen.iter().partition(|it| it.is_rewired());
        let try_rewired = || match rewired.is_empty() {
            true => Ok(Vec::new()),
            false => Trials::new(module, netlists.rewired.clone(), bar)?.rows(&rewired),
        };
        let (rows, rewired) = rayon::join(|| trials.rows(&shipped), try_rewired);
        let rows = rows?.into_iter().chain(rewired?).collect();
        let mut results = ModuleResults::new(module, workload, trials.routine_seconds(), rows);
        let pair = |sample| Pairs::of(trials, &all, &results.faults, sample, choice.seed);
        results.pairs = pairs.map(pair).transpose()?;
        Ok(results)
    };
    (modules.par_iter().zip(&trials))
        .filter(|(it, _)| chosen.iter().any(|fault| fault.line == it.module.line))
        .map(|(it, trials)| {
            try_module(it, trials).map_err(|error: Error| error.about(it.module.name()))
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

/// A module's netlists.
struct Synthesised {
    module: Module,
    shipped: [Gates; 2],
    /// With a switch for each routing fault and bridge.
    rewired: [Gates; 2],
}

/// The modules' netlists, and all their faults.
fn prepare(modules: Vec<Module>, settings: &Settings) -> Result<(Vec<Synthesised>, Vec<Fault>)> {
    let target = Target::all().find(|target| target.name == TARGET);
    let target = target.expect("MachXO2 is a target");
    let runner = Runner::new(&[target])?;
    let with_faults = |module: Module| {
        let source = |channel| Source::of(channel, target.family().design(&module, channel));
        let gates = |channel| synthesise(&runner, target, &source(channel));
        let (a, b) = rayon::join(|| gates(Channel::A), || gates(Channel::B));
        let shipped = [a?, b?];
        let mut faults = list::all(&module, &shipped);
        // Say now, not after the netlist faults, if one of the others cannot be played.
        for sentence in faults.iter().flat_map(|fault| &fault.actions) {
            bpac_campaign::check_action(&module, sentence)?;
        }
        let beside = neighbouring_pins(&module, settings);
        let rewired = Channel::ALL.map(|channel| {
            let (gates, own) = rewiring::of(&module, channel, &shipped[channel as usize], &beside);
            faults.extend(own);
            gates
        });
        let netlists = Synthesised {
            module,
            shipped,
            rewired,
        };
        Ok((netlists, faults))
    };
    let all: Result<Vec<_>> = modules.into_par_iter().map(with_faults).collect();
    let (modules, faults): (_, Vec<_>) = all?.into_iter().unzip();
    Ok((modules, faults.concat()))
}

/// In the pin-out of any target that the evidence covers, and that has the pins for this module.
fn neighbouring_pins(module: &Module, settings: &Settings) -> Vec<[Port; 2]> {
    let mut all = Vec::new();
    for target in Target::covered(settings) {
        let mut own = neighbours(settings, target.name, module).unwrap_or_default();
        own.retain(|pair| !all.contains(pair));
        all.extend(own);
    }
    all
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
