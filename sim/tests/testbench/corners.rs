//! The standard's dispatch and cancellation, with the link and the relays at their limits.

use bpac_hdl::Line;
use bpac_sim::{World, play};

use crate::{read, read_each};

/// Each key of the heading, with the limits that docs/reference/scenarios.md gives it, in milliseconds.
const LIMITS: [(&str, [u64; 2]); 4] = [
    ("link_delay", [100, 3000]),
    ("link_skew", [0, 300]),
    ("relay_pick", [30, 400]),
    ("relay_drop", [10, 200]),
];

/// The table at one corner, with each step longer by the time that a word and its answer need there.
/// The wait for the timer is shorter by as much, since the step before it has grown.
fn at_corner(table: &str, corner: usize) -> String {
    let times = [0, 1, 2, 3].map(|key| LIMITS[key].1[corner >> key & 1]);
    let [link, skew, pick, drop] = times;
    let extra = 2 * (link + skew + 2 * pick + drop).saturating_sub(830);
    let mut text = String::new();
    for ((key, _), time) in LIMITS.iter().zip(times) {
        text += &format!("{key} = '{time} ms'\n");
    }
    for line in table.lines() {
        let length = line.strip_prefix("for = ").map(|it| it.trim_matches('"'));
        match length {
            Some(wait) if wait.starts_with("cancel_time") => {
                text += &format!("for = '{wait} - {extra} ms'\n");
            }
            Some(step) => text += &format!("for = '{step} + {extra} ms'\n"),
            None => text += &format!("{line}\n"),
        }
    }
    text
}

/// To save time the two lines share the sixteen corners, so that each sees every pair of limits.
fn passes_at_the_corners(name: &str, line: Line, parity: u32) {
    let table = std::fs::read_to_string(format!("../tests/tables/{name}.toml")).unwrap();
    assert!(
        !table.contains("\nuse"),
        "named steps would not be lengthened"
    );
    for corner in (0..1_usize << LIMITS.len()).filter(|it| it.count_ones() % 2 == parity) {
        let text = at_corner(&table, corner);
        let mut scenarios = read_each(&text).unwrap().into_iter();
        let scenario = scenarios.find(|it| it.line() == line).unwrap();
        let outcome = play(&scenario, &mut World::at_rest(&scenario.module()).unwrap()).unwrap();
        let heading: Vec<_> = text.lines().take(LIMITS.len()).collect();
        assert!(outcome.passed(), "{heading:?}\n{}", outcome.failures[0]);
    }
}

#[test]
fn single_line_dispatch() {
    passes_at_the_corners("9.1-dispatch", Line::Single, 0);
}

#[test]
fn double_line_dispatch() {
    passes_at_the_corners("10.1-dispatch", Line::Double, 1);
}

#[test]
fn single_line_cancellation() {
    passes_at_the_corners("11.1-cancellation", Line::Single, 1);
}

#[test]
fn double_line_cancellation() {
    passes_at_the_corners("11.1-cancellation", Line::Double, 0);
}

#[test]
fn each_time_in_a_heading_moves_what_it_names() {
    for (heading, action, relay, after_ms) in [
        (
            "link_delay = '3 s'",
            "X LSS-CONTROL reverse",
            "Y ASGNCPR down",
            3000,
        ),
        (
            "relay_drop = '200 ms'",
            "X HSAT occupied",
            "X HSATPR down",
            190,
        ),
        ("relay_pick = '400 ms'", "link fail", "X LFR up", 390),
    ] {
        let table = format!(
            "line = 'single'\n{heading}\n[[step]]\ndo = '{action}'\nfor = '{after_ms} ms'\n\
             never = '{relay}'\n[[step]]\nfor = '150 ms'\nsee = '{relay}'"
        );
        let scenario = read(table).unwrap();
        let outcome = play(&scenario, &mut World::at_rest(&scenario.module()).unwrap()).unwrap();
        assert!(outcome.passed(), "{heading}\n{}", outcome.failures[0]);
    }
}

#[test]
fn a_value_past_a_limit_is_refused_at_its_line() {
    for (line, cause) in [
        (
            "link_delay = '99 ms'",
            "`link_delay` must be from 0.1 s to 3 s",
        ),
        (
            "link_delay = '3.1 s'",
            "`link_delay` must be from 0.1 s to 3 s",
        ),
        (
            "Link-Skew = '301 ms'",
            "`link_skew` must be from 0 s to 0.3 s",
        ),
        (
            "relay_pick = '1 min'",
            "`relay_pick` must be from 0.03 s to 0.4 s",
        ),
        (
            "relay_drop = '0 s'",
            "`relay_drop` must be from 0.01 s to 0.2 s",
        ),
        ("relay_drop = 30", "`30` is not a time"),
        (
            "far_end = 'rack'",
            "`far_end` is \"module\" or \"relay-rack\"",
        ),
        (
            "far_end = 'Relay Rack'",
            "far_end = \"relay-rack\" needs line = \"single\"",
        ),
        (
            "step = [{ do = 'X SUPPLY dip 61 s' }]",
            "a dip lasts from 1 ms to 60 s",
        ),
        (
            "step = [{ do = 'X SUPPLY dip 1 s seed' }]",
            "a dip's seed is a whole number",
        ),
        (
            "step = [{ link_delay = '1 s' }]",
            "`link_delay` belongs above the first step",
        ),
    ] {
        let error = read(format!("line = 'double'\n{line}")).unwrap_err();
        let expected = format!("t.toml:2: {cause}");
        assert!(error.to_string().starts_with(&expected), "{error}");
    }
}
