//! The reset unit beside each panel (RESET 15, SGE 6.24): a key, and a button and a lamp for each section.

use bpac_hdl::Reset;

use super::Working;
use crate::scenario::subjects::{State, States, Subject, YELLOW};
use crate::spoken;
use crate::wiring::{Feed, Wiring};
use crate::world::axle_counter::{FAILED, PREPARATORY, ResetWiring};
use crate::world::gauge::Gauge;

const CONDITIONS: States = &[
    ("ok", State::Dark),
    ("preparatory", State::Lit(PREPARATORY)),
    ("failed", State::Lit(FAILED)),
];

pub struct ResetUnit(pub Reset);

/// What tells a station's sections apart in the names of their relays, such as `_d` and `_r`.
fn suffixes(wiring: &Wiring) -> Vec<String> {
    let relays = &wiring.axle_counters[..wiring.sections()];
    let suffix = |&relay: &usize| wiring.devices[relay].name.replace("aztr", "");
    relays.iter().map(suffix).collect()
}

impl Working for ResetUnit {
    fn wire(&self, wiring: &mut Wiring) {
        let buttons: Vec<_> = suffixes(wiring)
            .iter()
            .map(|suffix| wiring.add(&format!("reset{suffix}_button"), Feed::Hand))
            .collect();
        wiring.reset = Some(ResetWiring {
            kind: self.0,
            key: wiring.add("reset_key", Feed::Hand),
            buttons: [buttons[0], buttons[buttons.len() - 1]],
        });
    }

    fn subjects(&self, wiring: &Wiring) -> Vec<Subject> {
        let mut subjects = Vec::new();
        for (side, suffix) in suffixes(wiring).iter().enumerate() {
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
}
