//! The scenario language of the equipment that only some workings have.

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
pub fn verbs(wiring: &Wiring) -> Vec<(String, Verb)> {
    let mut verbs = Vec::new();
    if wiring.has_direction_switch() {
        verbs.push(("DIRECTION".into(), Verb::turning(DIRECTIONS)));
    }
    if let Some(relay) = wiring.device("ibscr") {
        verbs.push(("IBS-CONTROL".into(), Verb::signal_control(relay)));
    }
    if wiring.has_commutator() {
        verbs.push(("COMMUTATOR".into(), Verb::turning(POSITIONS)));
    }
    verbs
}

pub fn subjects(wiring: &Wiring) -> Vec<Subject> {
    let equipment = [
        wiring.has_direction_switch().then(|| direction(wiring)),
        wiring.has_commutator().then(|| instrument(wiring)),
        wiring.reset.is_some().then(|| reset_box(wiring)),
    ];
    equipment.into_iter().flatten().flatten().collect()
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
