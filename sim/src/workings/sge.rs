//! The SGE lock-and-block instrument (SGE 6.05): its commutator, the lock and the two needles.

use super::Working;
use crate::scenario::actions::Verb;
use crate::scenario::subjects::{State, States, Subject};
use crate::wiring::{Feed, Wiring};
use crate::world::gauge::{Gauge, LIT};
use crate::world::knob::{KnobWiring, Position};

const POSITIONS: States = &[
    ("line-closed", State::Dark),
    ("line-clear", State::Lit(Position::Right as u64)),
    ("train-on-line", State::Lit(Position::Left as u64)),
];
const LOCK: States = &[("locked", State::Dark), ("free", State::Lit(LIT))];
const LOCK_COIL: &str = "commutator_release_pulse";

pub struct Instrument;

impl Working for Instrument {
    fn wire(&self, wiring: &mut Wiring) {
        let contacts = ["commutator_closed", "commutator_clear", "commutator_tol"];
        let contacts = contacts.map(|name| wiring.known(name));
        for (position, device) in contacts.into_iter().enumerate() {
            wiring.devices[device].feed = Feed::Knob;
            wiring.devices[device].rests_up = position == Position::Centre as usize;
        }
        wiring.knob = Some(KnobWiring {
            contacts: contacts.map(Some),
            lock: wiring.output(LOCK_COIL),
        });
    }

    fn verbs(&self, _: &Wiring) -> Vec<(String, Verb)> {
        vec![("COMMUTATOR".into(), Verb::turning(POSITIONS))]
    }

    fn subjects(&self, wiring: &Wiring) -> Vec<Subject> {
        let needle = |needle: &str| {
            let coil = |coil| wiring.output(&format!("{needle}_needle_{coil}"));
            Gauge::Lamp(coil("clear"), coil("tol"))
        };
        let lock = Gauge::Lock(wiring.output(LOCK_COIL));
        vec![
            Subject::new("UPPER-NEEDLE", needle("upper"), POSITIONS),
            Subject::new("LOWER-NEEDLE", needle("lower"), POSITIONS),
            Subject::new("COMMUTATOR", Gauge::Knob, POSITIONS),
            Subject::new("COMMUTATOR-LOCK", lock, LOCK),
        ]
    }
}
