//! Options in a scenario's heading, and what follows from them.

use std::fs;
use std::time::Duration;

use bpac_hdl::{Line, Module, Reset};
use bpac_sim::{Scribe, World, play, play_recorded};

use crate::{at_rest, read};

const STEP: &str = "[[step]]\nsee = 'X LSS red'\nfor = '1 ms'";

fn module(heading: &str) -> Module {
    let scenario = read(format!("{heading}\n{STEP}"));
    scenario.unwrap_or_else(|error| panic!("{error}")).module()
}

#[test]
fn options_are_read_as_people_type_them() {
    let (preparatory, with, without) = (
        Some(Reset::Preparatory),
        Some(Reset::CoOperative),
        Some(Reset::NonCoOperative),
    );
    for (heading, name, reset) in [
        ("line = 'S G E'", "sge", None),
        ("Line = 'SGE double line'\nsiding_keys = false", "sge", None),
        (
            "line = 'single'\nIntermediate-Block = ' Yes'",
            "single-ibs",
            None,
        ),
        (
            "'siding keys' = 1\nline = 'single'\nintermediate_block = 'NO'",
            "single-sidings",
            None,
        ),
        (
            "line = 'single'\nsiding_keys = 'TRUE'\nintermediate_block = true",
            "single-ibs-sidings",
            None,
        ),
        (
            "line = 'single'\nsiding_keys = True\nintermediate_block = FALSE # later",
            "single-sidings",
            None,
        ),
        (
            "line = 'single'\nsiding_keys=No\nintermediate_block = yes\naxle_counter_reset = None",
            "single-ibs",
            None,
        ),
        (
            "line = 'double'\naxle_counter_reset = 'Preparatory Reset'",
            "double",
            preparatory,
        ),
        (
            "line = 'sge'\naxle_counter_reset = 'Cooperative'",
            "sge",
            with,
        ),
        (
            "line = 'sge'\naxle_counter_reset = 'non preparatory with co-operation'",
            "sge",
            with,
        ),
        (
            "line = 'single'\naxle_counter_reset = 'non cooperative'",
            "single",
            without,
        ),
        (
            "line = 'single'\naxle_counter_reset = 'none'",
            "single",
            None,
        ),
    ] {
        let module = module(heading);
        assert_eq!(
            (module.name(), module.options.axle_counter_reset),
            (name, reset),
            "{heading}"
        );
    }
}

#[test]
fn a_wrong_option_or_word_is_refused_at_its_line() {
    for (text, cause) in [
        (
            "line = 'sge'\n\nintermediate_block = true",
            "3: `intermediate_block` needs line = \"single\", not \"sge\": ",
        ),
        (
            "siding_keys = true\nline = 'double'",
            "1: `siding_keys` needs line = \"single\", not \"double\": ",
        ),
        (
            "line = 'single'\nsiding_keys = 'slip'",
            "2: `siding_keys` is true or false, not `slip`",
        ),
        (
            "line = 'single'\nsiding_keys = True\nintermediate_block = Tru",
            "3: invalid boolean",
        ),
        (
            "line = 'single'\nsiding_keys = yes please",
            "2: string values must be quoted",
        ),
        (
            "line = 'single'\naxle_counter_reset = true",
            "2: `true` does not say which reset (known here: preparatory, co-operative, non-co-operative)",
        ),
        (
            "line = 'single'\naxle_counter_reset = 'non-preparatory'",
            "2: `non-preparatory` does not say which reset",
        ),
        (
            "line = 'single'\naxle_counter_reset = 'prepratory'",
            "2: `prepratory` is not an axle counter reset; the nearest is `preparatory`",
        ),
        (
            "line = 'single'\n[[step]]\nSiding-Keys = true",
            "3: `siding_keys` belongs above the first step",
        ),
        (
            "line = 'single'\n[[step]]\ndo = 'X DIRECTION going'",
            "3: `DIRECTION` needs an option above the first step, as in intermediate_block = true",
        ),
        (
            "line = 'single'\nintermediate_block = true\n[[step]]\ndo = 'X press SCK'",
            "4: `SCK` needs an option above the first step, as in siding_keys = true",
        ),
        (
            "line = 'sge'\n[[step]]\ndo = 'X-Y AXLE-COUNTER fail'",
            "3: `AXLE-COUNTER fail` needs an option above the first step, as in axle_counter_reset = ",
        ),
        (
            "line = 'single'\nintermediate_block = true\n[[step]]\ndo = 'X-Y occupied'",
            "4: an intermediate block cuts the line in two: name the section, X-IB or Y-IB",
        ),
        (
            "line = 'double'\n[[step]]\ndo = 'X tap PLUNGER'",
            "3: `PLUNGER` is a word of sge line, and this is double line",
        ),
    ] {
        let refusal = read(format!("{text}\n{STEP}")).unwrap_err().to_string();
        assert!(refusal.starts_with(&format!("t.toml:{cause}")), "{refusal}");
    }
}

#[test]
fn a_table_is_played_only_on_a_module_that_it_fits() {
    let table = |steps: &str| read(format!("line = 'single'\n[[step]]\n{steps}")).unwrap();
    let ask = table("do = ['X SM-KEY in', 'X press BELL TGT']\nsee = 'X TGT green'");
    let sidings = module("line = 'single'\nsiding_keys = true\naxle_counter_reset = 'preparatory'");
    let mut world = World::at_rest(&sidings).unwrap();
    let refusal = play(&ask, &mut world).unwrap_err().to_string();
    assert_eq!(refusal, "t.toml needs a single line with no option");

    let adapted = ask.for_module(&sidings).unwrap();
    assert!(play(&adapted, &mut world).unwrap().passed());
    assert!(play(&adapted, &mut at_rest(Line::Single)).is_err());
    assert!(adapted.for_module(&Module::new(Line::Single)).is_none());
    for other in [
        "line = 'double'",
        "line = 'single'\nintermediate_block = true",
    ] {
        assert!(ask.for_module(&module(other)).is_none(), "{other}");
    }
    let keying = table("do = 'X STRAP(A) LINE-3 short'\nsee = 'X FAULT keying'");
    assert!(keying.for_module(&sidings).is_none());
}

#[test]
fn a_saved_scenario_has_its_options_and_plays_again() {
    let module = module("line = 'sge'\naxle_counter_reset = 'preparatory'");
    let mut scribe = Scribe::at_rest(&module).unwrap();
    for action in [
        "Y SM-KEY in",
        "Y press PLUNGER",
        "Y COMMUTATOR line-clear",
        "Y-X AXLE-COUNTER fail",
    ] {
        scribe.act(action).unwrap();
        scribe.advance(Duration::from_millis(500));
    }
    let saved = scribe.scenario("Saved");
    for check in [
        "X UPPER-NEEDLE line-clear",
        "Y COMMUTATOR-LOCK free",
        "X AXLE-COUNTER(R) failed",
    ] {
        assert!(saved.contains(check), "{saved}");
    }
    let scenario = read(saved).unwrap();
    assert_eq!(scenario.module(), module);

    let folder = tempfile::tempdir().unwrap();
    let vcd = folder.path().join("run.vcd");
    let outcome = play_recorded(&scenario, &mut World::at_rest(&module).unwrap(), &vcd);
    assert_eq!(outcome.unwrap().failures, []);
    let waveform = fs::read_to_string(vcd).unwrap();
    for wire in [
        "UPPER_NEEDLE_line_clear",
        "COMMUTATOR_train_on_line",
        "commutator_tol_back",
    ] {
        assert!(waveform.contains(wire), "{wire}");
    }
}
