//! The intermediate block (IBS 3.5): the direction switch, the IB signal, and a line in two sections.

use super::Working;
use crate::Station;
use crate::scenario::actions::Verb;
use crate::scenario::subjects::{GREEN_ONLY, State, States, Subject};
use crate::wiring::{Feed, Wiring};
use crate::world::gauge::Gauge;
use crate::world::knob::{KnobWiring, Position};

const DIRECTIONS: States = &[
    ("centre", State::Dark),
    ("going", State::Lit(Position::Right as u64)),
    ("coming", State::Lit(Position::Left as u64)),
];
const SECTIONS: &[(&str, Station)] = &[
    ("X-IB", Station::X),
    ("Y-IB", Station::Y),
    ("IB-X", Station::X),
    ("IB-Y", Station::Y),
];

pub struct IntermediateBlock;

impl Working for IntermediateBlock {
    fn wire(&self, wiring: &mut Wiring) {
        wiring.section_names = SECTIONS;
        let ibscr = wiring.known("ibscr");
        wiring.devices[ibscr].feed = Feed::Signal(wiring.output("ibscr_pulse"));
        wiring.devices[ibscr].rests_up = false;

        // Neither contact is made at the centre, so each is a device of its own.
        let going = wiring.known("direction_switch");
        let coming = wiring.add("direction_coming", Feed::Knob);
        wiring.devices[coming].front = std::mem::take(&mut wiring.devices[going].back);
        wiring.devices[going].feed = Feed::Knob;
        wiring.devices[going].rests_up = false;
        wiring.knob = Some(KnobWiring {
            contacts: [None, Some(going), Some(coming)],
            lock: 0,
        });
    }

    fn verbs(&self, wiring: &Wiring) -> Vec<(String, Verb)> {
        let ibscr = wiring.known("ibscr");
        vec![
            ("DIRECTION".into(), Verb::turning(DIRECTIONS)),
            ("IBS-CONTROL".into(), Verb::signal_control(ibscr)),
        ]
    }

    fn subjects(&self, wiring: &Wiring) -> Vec<Subject> {
        let lamp = |port| Gauge::Lamp(wiring.output(port), 0);
        vec![
            Subject::new("DIRECTION-GOING", lamp("direction_going_lamp"), GREEN_ONLY),
            Subject::new(
                "DIRECTION-COMING",
                lamp("direction_coming_lamp"),
                GREEN_ONLY,
            ),
            Subject::new("DIRECTION-SWITCH", Gauge::Knob, DIRECTIONS),
        ]
    }
}
