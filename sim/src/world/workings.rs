//! The equipment that only some workings have, and that is more than its terminals say.

use bpac_hdl::terminals::OutputLoad;
use bpac_hdl::{Module, Reset};

use super::Station;
use super::axle_counter::ResetWiring;
use super::knob::{KnobWiring, Position};
use super::wiring::{Feed, Wiring};

const TWO_SECTIONS: &[(&str, Station)] = &[
    ("X-IB", Station::X),
    ("Y-IB", Station::Y),
    ("IB-X", Station::X),
    ("IB-Y", Station::Y),
];

/// The reset box comes last, so that its devices renumber no others.
pub fn wire(module: &Module, wiring: &mut Wiring) {
    if wiring.has_direction_switch() {
        direction_switch(wiring);
    }
    if wiring.has_commutator() {
        commutator(wiring);
    }
    if let Some(kind) = module.options.axle_counter_reset {
        reset_box(kind, wiring);
    }
}

impl Wiring {
    pub(crate) fn has_direction_switch(&self) -> bool {
        self.device("direction_switch").is_some()
    }

    pub(crate) fn has_commutator(&self) -> bool {
        self.device("commutator_closed").is_some()
    }
}

/// Each position has one contact, which is a device of its own.
fn direction_switch(wiring: &mut Wiring) {
    wiring.section_names = TWO_SECTIONS;
    let going = wiring.known("direction_switch");
    let coming = wiring.add("direction_coming", Feed::Knob);
    wiring.devices[coming].front = std::mem::take(&mut wiring.devices[going].back);
    let centre = wiring.add("direction_centre", Feed::Knob);
    wiring.devices[centre].front = wiring.input("direction_switch_centre");
    wiring.devices[centre].rests_up = true;
    wiring.knob = Some(KnobWiring {
        contacts: [centre, going, coming],
        between: Some(Position::Centre),
        lock: 0,
    });
}

fn commutator(wiring: &mut Wiring) {
    let contacts = ["commutator_closed", "commutator_clear", "commutator_tol"];
    let contacts = contacts.map(|name| wiring.known(name));
    wiring.devices[contacts[Position::Centre as usize]].rests_up = true;
    let lock = wiring.driver(|load| load == OutputLoad::Lock { of: "commutator" });
    wiring.knob = Some(KnobWiring {
        contacts,
        between: None,
        lock: lock.expect("the commutator has a lock"),
    });
}

/// A key, and a button for each section.
fn reset_box(kind: Reset, wiring: &mut Wiring) {
    let mut buttons = Vec::new();
    for suffix in wiring.section_suffixes() {
        let button = wiring.add(&format!("reset{suffix}_button"), Feed::Hand);
        wiring.devices[button].button = Some(format!("reset{suffix}"));
        buttons.push(button);
    }
    wiring.reset = Some(ResetWiring {
        kind,
        key: wiring.add("reset_key", Feed::Hand),
        buttons: [buttons[0], buttons[buttons.len() - 1]],
    });
}
