//! The pins of a channel. Constraints, the testbench and the docs all derive from this list.

use super::terminals::Terminals;
use crate::kinds::module::{Channel, Module};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    Clock,
    /// High while the contact is made.
    Contact,
    Strap,
    FrameIn,
    FrameOut,
    /// A pulse train while demanded.
    Vital,
    /// A panel lamp or buzzer.
    Lamp,
    /// The channel's own running and fault lamps.
    Status,
    EventLog,
}

impl Role {
    pub fn is_input(self) -> bool {
        matches!(
            self,
            Self::Clock | Self::Contact | Self::Strap | Self::FrameIn
        )
    }
}

/// One pin.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    pub name: String,
    pub role: Role,
    pub description: String,
}

pub(crate) const STRAPS: [(&str, &str); 5] = [
    ("strap_line_1", "High in a single-line rack"),
    ("strap_line_2", "High in a double-line rack"),
    ("strap_line_3", "Low in both"),
    ("strap_slot_a", "High in channel A's slot"),
    ("strap_slot_b", "High in channel B's slot"),
];

fn strap_meaning(module: &Module, strap: &str) -> &'static str {
    match Channel::ALL.map(|channel| module.straps(channel).iter().any(|high| high == strap)) {
        [true, true] => "High in this module's rack",
        [true, false] => "High in channel A's slot",
        [false, true] => "High in channel B's slot",
        [false, false] => "Low in this module's rack",
    }
}

pub(crate) fn list(module: &Module, terminals: &Terminals) -> Vec<Port> {
    let mut ports = Vec::new();
    let mut add = |name: &str, role, description: &str| {
        ports.push(Port {
            name: name.to_owned(),
            role,
            description: description.to_owned(),
        });
    };
    add(
        "clk",
        Role::Clock,
        "This channel's own 32.768 kHz oscillator",
    );
    for input in &terminals.inputs {
        let name = input.name;
        add(
            &input.front(),
            Role::Contact,
            &format!("{name}: {}", input.meaning),
        );
        add(
            &input.back(),
            Role::Contact,
            &format!("{name}: back contact"),
        );
        if let Some(centre) = input.centre() {
            add(&centre, Role::Contact, &format!("{name}: at the centre"));
        }
    }
    for (strap, meaning) in STRAPS {
        if module.is_standard() && module.has_one_line_strap() {
            add(strap, Role::Strap, meaning);
        } else {
            add(strap, Role::Strap, strap_meaning(module, strap));
        }
    }
    add("frame_in", Role::FrameIn, "From the other channel");
    add("frame_out", Role::FrameOut, "To the other channel");
    for output in &terminals.vital {
        add(
            &output.pin(),
            Role::Vital,
            &format!("To {}", output.destination()),
        );
    }
    for lamp in &terminals.lamps {
        add(
            lamp.wire,
            Role::Lamp,
            &format!("{} {}", lamp.name, lamp.meaning),
        );
    }
    add("running_lamp", Role::Status, "This channel is in service");
    add(
        "fault_lamp",
        Role::Status,
        "Steady before the first start, or for a faulty input; flashes a shutdown's code",
    );
    add(
        "event_log",
        Role::EventLog,
        "Serial, 1200 baud, to the data logger",
    );
    ports
}
