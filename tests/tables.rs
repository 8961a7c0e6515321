//! One test for each operation table in `tests/tables`, played from both ends.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use bpac_sim::{Scenario, World, play};
use libtest_mimic::{Arguments, Failed, Trial};

fn play_from_both_ends(path: &Path) -> Result<(), Failed> {
    let scenario = Scenario::read(path)?;
    let at_rest = World::at_rest(&scenario.module())?;
    for (scenario, end) in [
        (&scenario, "as written"),
        (&scenario.mirrored(), "with X and Y swapped"),
    ] {
        let outcome = play(scenario, &mut at_rest.clone())?;
        if !outcome.passed() {
            let failures: Vec<_> = outcome.failures.iter().map(ToString::to_string).collect();
            return Err(format!("played {end}:\n{}", failures.join("\n")).into());
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut tables: Vec<_> = fs::read_dir("tests/tables")
        .expect("cargo runs tests in the package's folder")
        .map(|entry| entry.expect("the folder can be listed").path())
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "toml")
        })
        .collect();
    assert!(!tables.is_empty(), "tests/tables holds no tables");
    tables.sort();
    let trials = tables.into_iter().map(|path| {
        let name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Trial::test(name, move || play_from_both_ends(&path))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
