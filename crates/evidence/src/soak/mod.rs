//! Hours of random working on the generated Verilog, judged in terms of trains.
//! `docs/safety/soak.md` says what is tried and what is assumed.

mod drivers;
mod equipment;
mod hazards;
mod healthy_trains;
mod job;
mod layout;
mod one_run;
mod procedures;
mod railway;
mod report;
mod restoration;
mod scenario;
mod script;
mod shrink;
mod station_masters;
mod sum;
mod tally;
mod trains;
mod troubles;
mod watch;

use std::fs;
use std::path::Path;

use bpac_flows::settings::Settings;
use bpac_hdl::Module;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_host::progress::Progress;
use bpac_sim::World;
use bpac_sim::inside::{TICKS_PER_SECOND, Ticks, millis};
use bpac_sim::railway::Survey;
use fastrand::Rng;
use rayon::prelude::*;

pub use self::hazards::Hazard;
use self::layout::Layout;
pub use self::report::{Failure, ModuleResults, Results};
use self::sum::{Found, Sum};
pub use self::tally::{Count, Tally};
#[doc(hidden)]
pub use self::troubles::Trouble;

/// Where a soak leaves its results, within the folder of results.
pub const RESULTS: &str = "soak/results.json";
/// For each module. The review pack shows a shorter soak as partial.
pub const FULL_HOURS: f64 = 24.0;
const RUN: Ticks = millis(10 * 60 * 1000);

#[derive(Debug, Clone, Copy)]
pub struct Plan {
    /// Of simulated working, for each module.
    pub hours: f64,
    pub seed: u64,
}

impl Plan {
    fn length(self) -> Ticks {
        (self.hours * 3600.0 * TICKS_PER_SECOND as f64).ceil() as Ticks
    }

    fn runs(self) -> u64 {
        self.length().div_ceil(RUN)
    }

    fn play(self, layout: &Layout, at_rest: &World, number: u64) -> Sum {
        let (rng, length) = (
            self.rng(&layout.module, number),
            RUN.min(self.length() - number * RUN),
        );
        Sum::of(number, one_run::play(layout, at_rest, rng, length))
    }

    /// Unrelated for neighbouring seeds, runs and kinds of module.
    fn rng(self, module: &Module, run: u64) -> Rng {
        let mix = |seed, next| Rng::with_seed(seed).u64(..) ^ next;
        Rng::with_seed(
            [module.code().into(), run, 0]
                .into_iter()
                .fold(self.seed, mix),
        )
    }
}

/// Soaks the settings' modules, and leaves the results and any scenarios in `out`.
pub fn run(settings: &Settings, plan: Plan, out: &Path) -> Result<Results> {
    let (folder, modules) = (out.join("soak"), settings.modules());
    // Say now, not after the hours, if there is nowhere to put them.
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;

    let bar = Progress::new(plan.runs() as usize * modules.len(), "runs");
    let soak_one = |module: &Module| {
        bar.say(format!("{}: preparing the models", module.name()));
        let at_rest = World::at_rest_memoised(module).map_err(Error::cannot_run)?;
        soak(
            &Layout::new(module, settings.railway, &at_rest),
            &at_rest,
            plan,
            &bar,
        )
    };
    let modules: Result<Vec<_>> = modules.iter().map(soak_one).collect();
    drop(bar);

    let modules = modules?;
    let mut results = Results {
        format: 1,
        seed: plan.seed,
        hours: plan.hours,
        passed: modules.iter().all(ModuleResults::passed),
        modules,
    };
    deliver(&mut results, out, &folder)?;
    Ok(results)
}

/// The first run that ends in this hazard, shrunk. `at_rest` may hold any models of the module.
pub fn find(
    module: &Module,
    at_rest: &World,
    plan: Plan,
    hazard: Hazard,
) -> Result<Option<Failure>> {
    search(
        &Layout::new(module, Survey::default(), at_rest),
        at_rest,
        plan,
        hazard,
    )
}

/// The same, in runs that have these troubles and no others.
#[doc(hidden)]
pub fn find_among(
    module: &Module,
    at_rest: &World,
    plan: Plan,
    troubles: &[Trouble],
    hazard: Hazard,
) -> Result<Option<Failure>> {
    let mut layout = Layout::new(module, Survey::default(), at_rest);
    layout.troubles = Some(troubles.to_vec());
    search(&layout, at_rest, plan, hazard)
}

fn search(layout: &Layout, at_rest: &World, plan: Plan, hazard: Hazard) -> Result<Option<Failure>> {
    let mut sums = (0..plan.runs()).map(|number| plan.play(layout, at_rest, number));
    let found = sums.find_map(|mut sum| sum.failed.remove(&hazard));
    let mut clocked = at_rest.clone();
    clocked.stop_looking_up();
    found
        .map(|found| shrunk(layout, [at_rest, &clocked], hazard, found))
        .transpose()
}

fn soak(layout: &Layout, at_rest: &World, plan: Plan, bar: &Progress) -> Result<ModuleResults> {
    let module = &layout.module;
    bar.say(module.name());
    // Each core takes the next run as it comes free.
    let runs = (0..plan.runs()).par_bridge();
    let sums = runs.map(|number| plan.play(layout, at_rest, number));
    let sum = sums
        .inspect(|_| bar.advance(1))
        .reduce(Sum::default, Sum::and);

    bar.say(format!("{}: shrinking", module.name()));
    let failures = sum.failed.into_par_iter();
    let failures = failures.map(|(hazard, found)| {
        let clocked = World::at_rest(module).map_err(Error::cannot_run)?;
        shrunk(layout, [at_rest, &clocked], hazard, found)
    });
    Ok(ModuleResults {
        module: module.name().to_owned(),
        identity: format!("{:06X}", at_rest.rack().designs[0].identity),
        runs: plan.runs(),
        simulated_seconds: sum.length / TICKS_PER_SECOND,
        counts: sum.tally,
        failures: failures.collect::<Result<_>>()?,
    })
}

/// What is reported is the shortest script as it fails in the `clocked` world, where nothing is looked up.
fn shrunk(
    layout: &Layout,
    [at_rest, clocked]: [&World; 2],
    hazard: Hazard,
    found: Found,
) -> Result<Failure> {
    let shortest = shrink::shrink(layout, at_rest, &found.script, hazard);
    let failed = shortest.and_then(|(it, _)| shrink::replay(layout, clocked, &it.script, hazard));
    let failed = failed.ok_or_else(|| {
        let (module, run, hazard) = (layout.module.name(), found.first, hazard.name());
        Error::check_failed(format!(
            "{module}: run {run} ended in {hazard}, but not when played again"
        ))
    })?;
    Ok(Failure {
        hazard,
        runs: found.runs,
        first_run: found.first,
        scenario: scenario::write(&failed),
        story: failed.1.story,
        file: None,
    })
}

fn deliver(results: &mut Results, out: &Path, folder: &Path) -> Result<()> {
    let path =
        |module: &str, hazard: Hazard| folder.join(format!("{module}-{}.toml", hazard.name()));
    let mut files = Vec::new();
    for module in &mut results.modules {
        for failure in &mut module.failures {
            let file = failure.file.insert(path(&module.module, failure.hazard));
            files.push((file.clone(), failure.scenario.clone()));
        }
    }
    files.push((out.join(RESULTS), results.json()));
    output::write_files(
        files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes())),
    )?;

    // A scenario from an earlier soak must not outlive the fault that it showed.
    for module in &results.modules {
        for old in Hazard::ALL.map(|hazard| path(&module.module, hazard)) {
            if old.exists() && files.iter().all(|(new, _)| *new != old) {
                fs::remove_file(&old).map_err(Error::io("remove", &old))?;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_delivered_as_a_file_that_the_results_name() {
        let failure = Failure {
            hazard: Hazard::TwoTrains,
            runs: 2,
            first_run: 0,
            story: "a story".into(),
            scenario: "a scenario".into(),
            file: None,
        };
        let module = ModuleResults {
            module: "double".into(),
            identity: "ABCDEF".into(),
            runs: 6,
            simulated_seconds: 3600,
            counts: Tally::default(),
            failures: vec![failure],
        };
        let mut results = Results {
            format: 1,
            seed: 1,
            hours: 1.0,
            passed: false,
            modules: vec![module],
        };
        let out = tempfile::tempdir().unwrap();
        deliver(&mut results, out.path(), &out.path().join("soak")).unwrap();

        let read: Results =
            serde_json::from_slice(&fs::read(out.path().join(RESULTS)).unwrap()).unwrap();
        let file = read.modules[0].failures[0].file.as_ref().unwrap();
        assert!(file.ends_with("soak/double-two-trains.toml"));
        assert_eq!(fs::read_to_string(file).unwrap(), "a scenario");
        assert!(read.text().contains("FAILED: 2 of 6 runs"));
    }
}
