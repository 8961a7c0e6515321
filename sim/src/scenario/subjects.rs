//! What can be seen at a station, and the words for its states. Most of it follows from the terminals.

use bpac_hdl::terminals::{Indicator, Lamp, OutputLoad};
use bpac_hdl::{Design, Fault, Module};

use super::vocabulary::spoken;
use super::workings;
use crate::world::gauge::{DOWN, GREEN, Gauge, LIT, RED, RUNNING, UNPOWERED, UP, WAITING};
use crate::world::wiring::{Feed, Wiring};

/// What a gauge must read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Dark,
    /// This colour or position alone.
    Lit(u64),
    Flashing(u64),
    Continuous,
    Sounding,
    Number(u64),
    /// This fault code in at least one channel.
    Fault(u64),
}

#[derive(Debug)]
pub struct Subject {
    pub name: String,
    pub gauge: Gauge,
    pub states: Vec<(String, State)>,
}

pub type States = &'static [(&'static str, State)];

const OFF: (&str, State) = ("off", State::Dark);
pub const YELLOW: States = &[OFF, ("yellow", State::Lit(LIT))];
const CANCEL: States = &[
    OFF,
    ("yellow", State::Lit(LIT)),
    ("flashing-yellow", State::Flashing(LIT)),
];
const LINK_FAIL: States = &[
    OFF,
    ("yellow", State::Lit(LIT)),
    ("flickering", State::Flashing(LIT)),
];
pub const GREEN_ONLY: States = &[OFF, ("green", State::Lit(GREEN))];
pub const GREEN_OR_FLASHING: States = &[
    OFF,
    ("green", State::Lit(GREEN)),
    ("flashing-green", State::Flashing(GREEN)),
];
const GREEN_RED: States = &[OFF, ("green", State::Lit(GREEN)), ("red", State::Lit(RED))];
const ARROW: States = &[
    OFF,
    ("green", State::Lit(GREEN)),
    ("red", State::Lit(RED)),
    ("flashing-green", State::Flashing(GREEN)),
];
const BUZZER: States = &[
    ("silent", State::Dark),
    ("sounding", State::Sounding),
    ("continuous", State::Continuous),
    ("intermittent", State::Flashing(LIT)),
];
const BELL: States = &[("silent", State::Dark), ("ringing", State::Lit(LIT))];
const OUTER_RELAY: States = &[
    ("up", State::Lit(UP)),
    ("down", State::Lit(DOWN)),
    ("toggling", State::Flashing(UP)),
];
const INNER_RELAY: States = &[
    ("up", State::Lit(UP)),
    ("down", State::Dark),
    ("toggling", State::Flashing(UP)),
];
const MODULE: States = &[("running", State::Lit(LIT)), ("stopped", State::Dark)];
const FAULT_LAMP: States = &[OFF, ("lit", State::Lit(LIT))];
const OUTPUTS: States = &[OFF, ("on", State::Lit(LIT))];

impl Subject {
    pub fn new(name: impl Into<String>, gauge: Gauge, states: States) -> Self {
        Self {
            name: name.into(),
            gauge,
            states: states
                .iter()
                .map(|&(name, state)| (name.into(), state))
                .collect(),
        }
    }

    fn word(&self, state: State) -> Option<String> {
        self.states
            .iter()
            .find(|(_, known)| *known == state)
            .map(|(name, _)| name.clone())
    }

    /// Whether it has two colours or positions beside being dark.
    pub fn has_two_lights(&self) -> bool {
        self.word(State::Dark).is_some() && self.word(State::Lit(RED)).is_some()
    }

    pub fn name_of(&self, state: State) -> String {
        self.word(state).unwrap_or_else(|| match state {
            State::Number(count) => count.to_string(),
            State::Fault(code) => format!("code {code}"),
            State::Flashing(colour) => format!("flashing-{}", self.describe(colour)),
            State::Dark => "in transit".into(),
            _ => [GREEN, RED]
                .map(|light| self.word(State::Lit(light)).unwrap_or_default())
                .join(" and "),
        })
    }

    /// The words for a reading at one instant.
    pub fn describe(&self, reading: u64) -> String {
        match self.gauge {
            Gauge::Counter => reading.to_string(),
            Gauge::Fault { .. } => {
                let [a, b] = [reading & 0xff, reading >> 8].map(|code| match code {
                    UNPOWERED => "unpowered".into(),
                    RUNNING | WAITING => self.name_of(State::Number(code * 0x101)),
                    _ => self.name_of(State::Fault(code)),
                });
                if a == b {
                    a
                } else {
                    format!("{a} in A and {b} in B")
                }
            }
            _ if reading == 0 => self.name_of(State::Dark),
            _ => self
                .word(State::Sounding)
                .unwrap_or_else(|| self.name_of(State::Lit(reading))),
        }
    }
}

pub fn subjects(module: &Module, wiring: &Wiring, design: &Design) -> Vec<Subject> {
    let mut all = workings::subjects(wiring);
    let lamps = wiring
        .terminals
        .lamps
        .iter()
        .filter_map(|lamp| driven(lamp, wiring));
    let status = |name, pin, states| Subject::new(name, Gauge::Lamp(wiring.output(pin), 0), states);
    let status = [
        status("MODULE", "running_lamp", MODULE),
        status("FAULT-LAMP", "fault_lamp", FAULT_LAMP),
    ];
    for lamp in lamps.chain(status) {
        if all.iter().all(|known| known.name != lamp.name) {
            all.push(lamp);
        }
    }
    all.extend(wired_past(module, wiring));
    for (name, device, up, down, states) in [
        ("LSS", "ascr", GREEN, RED, GREEN_RED),
        ("SM-KEY", "sm_key", GREEN, 0, GREEN_ONLY),
        ("LCB-KEY", "lcb_key", GREEN, RED, GREEN_RED),
        ("BELL", "blr", LIT, 0, BELL),
    ] {
        all.extend(
            wiring
                .device(device)
                .map(|device| Subject::new(name, Gauge::Repeater { device, up, down }, states)),
        );
    }
    all.extend([
        Subject::new("UFSBI", Gauge::Ufsbi, GREEN_RED),
        Subject::new("LINK-FAIL", Gauge::LinkFail, LINK_FAIL),
    ]);
    if wiring.driver(|load| load == OutputLoad::Counter).is_some() {
        all.push(Subject::new("COUNTER", Gauge::Counter, &[]));
    }
    all.push(Subject::new(
        "OUTPUTS",
        Gauge::Drivers(wiring.vital),
        OUTPUTS,
    ));
    for (name, channels) in [
        ("FAULT", [0, 1]),
        ("FAULT(A)", [0, 0]),
        ("FAULT(B)", [1, 1]),
    ] {
        let gauge = Gauge::Fault {
            channels,
            running_lamp: wiring.output("running_lamp"),
        };
        all.push(Subject {
            name: name.into(),
            gauge,
            states: fault_states(),
        });
    }
    let relays = wiring
        .devices
        .iter()
        .enumerate()
        .filter(|(_, device)| !matches!(device.feed, Feed::Hand | Feed::Knob));
    all.extend(relays.map(|(index, device)| {
        Subject::new(spoken(&device.name), Gauge::Device(index), OUTER_RELAY)
    }));
    let inner = design.relays.iter().map(|relay| relay.name.to_string());
    all.extend(inner.map(|name| Subject::new(&name, Gauge::Inner(name.clone()), INNER_RELAY)));
    all
}

/// A lamp or buzzer that the module drives. A two-colour lamp goes with its green.
fn driven(lamp: &Lamp, wiring: &Wiring) -> Option<Subject> {
    let mut others = wiring.terminals.lamps.iter();
    let red = others.find(|other| other.name == lamp.name && other.meaning == "red");
    let states = match (lamp.kind, lamp.name, lamp.meaning) {
        (Indicator::Needle, ..) | (.., "red") => return None,
        (Indicator::Buzzer, ..) => BUZZER,
        (_, "TGT" | "TCF", _) => ARROW,
        (_, "CANCEL", _) => CANCEL,
        _ if red.is_some() => GREEN_RED,
        _ => YELLOW,
    };
    let gauge = Gauge::Lamp(
        wiring.output(lamp.wire),
        red.map_or(0, |red| wiring.output(red.wire)),
    );
    Some(Subject::new(lamp.name, gauge, states))
}

/// The lamps that an option feeds straight from contacts. A two-colour lamp goes with its green.
fn wired_past(module: &Module, wiring: &Wiring) -> Vec<Subject> {
    let lamps = module.lamps_wired_past();
    let firsts = lamps.iter().filter(|lamp| lamp.colour != "red");
    let subjects = firsts.map(|lamp| {
        let red = lamps
            .iter()
            .find(|other| other.name == lamp.name && other.colour == "red");
        let second = red.map_or(0, |red| wiring.input(&red.contact));
        let gauge = Gauge::WiredLamp(wiring.input(&lamp.contact), second);
        Subject::new(
            lamp.name,
            gauge,
            if red.is_some() { GREEN_RED } else { YELLOW },
        )
    });
    subjects.collect()
}

fn fault_states() -> Vec<(String, State)> {
    let in_both = [("none", RUNNING), ("waiting", WAITING)]
        .map(|(name, code)| (name.into(), State::Number(code * 0x101)));
    let faults = Fault::ALL.iter().map(|fault| {
        (
            fault.name().to_lowercase().replace(' ', "-"),
            State::Fault(fault.code().into()),
        )
    });
    in_both.into_iter().chain(faults).collect()
}
