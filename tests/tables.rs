//! One test for each line of each table in `tests/tables` and its folders, played from both ends.

use std::path::Path;
use std::process::ExitCode;

use bpac_hdl::{FarEnd, Line, Module};
use bpac_sim::{Scenario, World, play};
use libtest_mimic::{Arguments, Failed, Trial};

/// The operation tables of the plain single line, which siding keys must leave as they are.
const ALSO_WITH_SIDING_KEYS: [&str; 5] = ["9.1-", "9.2-", "9.4-", "9.5-", "9.6."];

fn passes(scenario: &Scenario, how: &str) -> Result<(), Failed> {
    let outcome = play(scenario, &mut World::at_rest(&scenario.module())?)?;
    if !outcome.passed() {
        let failures: Vec<_> = outcome.failures.iter().map(ToString::to_string).collect();
        return Err(format!("played {how}:\n{}", failures.join("\n")).into());
    }
    Ok(())
}

fn play_from_both_ends(scenario: &Scenario, also_with_keys: bool) -> Result<(), Failed> {
    passes(scenario, "as written")?;
    passes(&scenario.mirrored(), "with X and Y swapped")?;
    play_to_a_relay_rack(scenario)?;
    if also_with_keys && scenario.module().options.far_end == FarEnd::Module {
        let mut module = scenario.module();
        module.options.siding_keys = true;
        let adapted = scenario.for_module(&module);
        passes(
            &adapted.ok_or("it does not fit a module with siding keys")?,
            "with siding keys",
        )?;
    }
    Ok(())
}

/// The standard's own tables for single line, which must hold on the build for a relay rack too.
fn play_to_a_relay_rack(scenario: &Scenario) -> Result<(), Failed> {
    let mut module = Module::new(Line::Single);
    module.options.far_end = FarEnd::RelayRack;
    let name = scenario.path().file_name().unwrap_or_default();
    let is_the_standards = name.to_string_lossy().starts_with(['6', '7', '9'])
        || name == "11.1-cancellation-single.toml";
    match scenario.for_module(&module) {
        Some(adapted) if is_the_standards => passes(&adapted, "to a relay rack"),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let folder = Path::new("tests/tables");
    let tables = Scenario::read_folder(folder).unwrap_or_else(|error| panic!("{error}"));
    assert!(!tables.is_empty(), "tests/tables holds no tables");
    let trials = tables.iter().map(|table| {
        let path = table
            .path()
            .strip_prefix(folder)
            .expect("it is in the folder");
        let mut name = path.with_extension("").display().to_string();
        if tables.iter().filter(|it| it.path() == table.path()).count() > 1 {
            name = format!("{name}-{}", table.line().name());
        }
        let table = table.clone();
        let also_with_keys = ALSO_WITH_SIDING_KEYS
            .iter()
            .any(|start| name.starts_with(start));
        Trial::test(name, move || play_from_both_ends(&table, also_with_keys))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
