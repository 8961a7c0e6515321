//! Measures the tables and proofs. A mutant has one mistake in channel A's circuits, made in both
//! channels, and something other than their comparison must catch it. `docs/safety/mutants.md` gives
//! the method.

mod aiger;
mod choice;
mod excitation;
mod excuses;
mod formal;
mod hunt;
mod kind;
mod list;
mod planting;
mod playing;
mod results;
mod tables;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_host::progress::Progress;

pub use self::choice::Choice;
pub use self::list::{Mistake, all};
pub use self::planting::verilog;
pub use self::results::{Fate, ModuleResults, MutantRow, Results, Scope};

/// Where a full run leaves its results, within the folder of results.
pub const RESULTS: &str = "mutants/results.json";

pub fn ids(choice: &Choice, settings: &Settings) -> Result<Vec<String>> {
    let chosen = choice.among(settings)?;
    let ids = chosen
        .iter()
        .flat_map(|(kind, mutants)| mutants.iter().map(|mutant| kind.id(mutant)));
    Ok(ids.collect())
}

/// A full run also leaves its results in `out`. `timeout` is the time allowed for one proof.
pub fn run(choice: &Choice, settings: &Settings, out: &Path, timeout: Duration) -> Result<Results> {
    let (start, chosen) = (Instant::now(), choice.among(settings)?);
    let file = (choice.scope() == Scope::Full).then(|| out.join(RESULTS));
    if let Some(folder) = file.as_deref().and_then(Path::parent) {
        // Say now, not after the run, if there is nowhere to put it.
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    }
    let prover = formal::Prover::find(timeout)?;

    let count: usize = chosen.iter().map(|(_, mutants)| mutants.len()).sum();
    let bar = Progress::new(count, "mutants");
    let hunt = |(kind, mutants): &(kind::Kind, Vec<_>)| {
        hunt::run(kind, mutants, &prover, &bar).map_err(|error| error.about(kind.name()))
    };
    let modules: Result<Vec<_>> = chosen.iter().map(hunt).collect();
    drop(bar);

    let results = Results::new(choice, modules?, start.elapsed());
    if let Some(file) = &file {
        output::write_files([(file.as_path(), results.json().as_bytes())])?;
    }
    Ok(results)
}
