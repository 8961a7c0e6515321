//! The report of a replay, for people and as JSON.

use bpac_sim::{Failure, Outcome, Scenario};
use serde_json::{Value, json};

pub fn scenario_text((scenario, outcome): (&Scenario, &Outcome)) -> String {
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let module = scenario.module();
    let kind = (!module.is_standard()).then(|| format!(", on {}", module.name()));
    let heading = format!(
        "{}  {}: {} ({}, {}, {:.1} s{})\n",
        if outcome.passed() { "pass" } else { "FAIL" },
        scenario.path().display(),
        scenario.title(),
        count(outcome.steps, "step"),
        count(outcome.checks, "check"),
        outcome.simulated.as_secs_f64(),
        kind.unwrap_or_default(),
    );
    outcome
        .failures
        .iter()
        .fold(heading, |text, failure| format!("{text}{failure}\n"))
}

pub fn scenario_json((scenario, outcome): (&Scenario, &Outcome)) -> Value {
    let mut json = json!({
        "file": scenario.path().to_string_lossy(),
        "title": scenario.title(),
        "line": scenario.line().name(),
        "clause": scenario.clause(),
        "passed": outcome.passed(),
        "steps": outcome.steps,
        "checks": outcome.checks,
        "simulated_seconds": outcome.simulated.as_secs_f64(),
        "failures": outcome.failures.iter().map(failure_json).collect::<Vec<_>>(),
    });
    let module = scenario.module();
    if !module.is_standard() {
        json["module"] = module.name().into();
    }
    if let Some(reset) = module.options.axle_counter_reset {
        json["axle_counter_reset"] = reset.name().into();
    }
    json
}

fn failure_json(failure: &Failure) -> Value {
    json!({
        "line": failure.line,
        "step": failure.step,
        "row": failure.row,
        "note": failure.note,
        "at_seconds": failure.at.as_secs_f64(),
        "expected": failure.expected,
        "showed": failure.showed,
    })
}
