//! What each working of the block manuals adds to the scenario language, beyond what its terminals say.

use bpac_hdl::Working;

use super::actions::Verb;
use super::subjects::{GREEN_ONLY, GREEN_OR_FLASHING, State, States, Subject, YELLOW};
use super::vocabulary::spoken;
use crate::world::axle_counter::{FAILED, PREPARATORY};
use crate::world::gauge::{Gauge, LIT};
use crate::world::knob::Position;
use crate::world::wiring::Wiring;

const DIRECTIONS: States = &[
    ("centre", State::Dark),
    ("going", State::Lit(Position::Right as u64)),
    ("coming", State::Lit(Position::Left as u64)),
];
const POSITIONS: States = &[
    ("line-closed", State::Dark),
    ("line-clear", State::Lit(Position::Right as u64)),
    ("train-on-line", State::Lit(Position::Left as u64)),
];
const LOCK: States = &[("locked", State::Dark), ("free", State::Lit(LIT))];
const CONDITIONS: States = &[
    ("ok", State::Dark),
    ("preparatory", State::Lit(PREPARATORY)),
    ("failed", State::Lit(FAILED)),
];

/// What may follow a station in `do`.
pub fn verbs(working: Working, wiring: &Wiring) -> Vec<(String, Verb)> {
    match working {
        Working::IntermediateBlock => vec![
            ("DIRECTION".into(), Verb::turning(DIRECTIONS)),
            (
                "IBS-CONTROL".into(),
                Verb::signal_control(wiring.known("ibscr")),
            ),
        ],
        Working::Sge => vec![("COMMUTATOR".into(), Verb::turning(POSITIONS))],
        Working::SidingKeys | Working::AxleCounterReset => Vec::new(),
    }
}

pub fn subjects(working: Working, wiring: &Wiring) -> Vec<Subject> {
    match working {
        Working::IntermediateBlock => direction(wiring),
        Working::SidingKeys => Vec::new(),
        Working::Sge => instrument(wiring),
        Working::AxleCounterReset => reset_box(wiring),
    }
}

fn direction(wiring: &Wiring) -> Vec<Subject> {
    let lamp = |port| Gauge::Lamp(wiring.output(port), 0);
    vec![
        Subject::new(
            "DIRECTION-GOING",
            lamp("direction_going_lamp"),
            GREEN_OR_FLASHING,
        ),
        Subject::new(
            "DIRECTION-COMING",
            lamp("direction_coming_lamp"),
            GREEN_ONLY,
        ),
        Subject::new("DIRECTION-SWITCH", Gauge::Knob, DIRECTIONS),
    ]
}

fn instrument(wiring: &Wiring) -> Vec<Subject> {
    let needle = |needle: &str| {
        let coil = |coil| wiring.output(&format!("{needle}_needle_{coil}"));
        Gauge::Lamp(coil("clear"), coil("tol"))
    };
    let lock = Gauge::Lock(wiring.driver_of("commutator_release"));
    vec![
        Subject::new("UPPER-NEEDLE", needle("upper"), POSITIONS),
        Subject::new("LOWER-NEEDLE", needle("lower"), POSITIONS),
        Subject::new("COMMUTATOR", Gauge::Knob, POSITIONS),
        Subject::new("COMMUTATOR-LOCK", lock, LOCK),
    ]
}

fn reset_box(wiring: &Wiring) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for (side, suffix) in wiring.section_suffixes().iter().enumerate() {
        for (stem, shown, states) in [
            ("preparatory", PREPARATORY, YELLOW),
            ("axle_counter", PREPARATORY | FAILED, CONDITIONS),
        ] {
            let gauge = Gauge::AxleCounter { side, shown };
            let name = spoken(&format!("{stem}{suffix}"));
            subjects.push(Subject::new(name, gauge, states));
        }
    }
    subjects
}
