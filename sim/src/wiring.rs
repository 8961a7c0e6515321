//! A rack's pins, and the relays, keys and buttons wired to them by name.

use bpac_hdl::{Design, Role};

use crate::world::axle_counter::ResetWiring;
use crate::world::knob::KnobWiring;
use crate::{Circuit, Station};

/// The names of the axle counter relays: of a station's own section, and of the other one.
const AXLE_COUNTERS: [[&str; 2]; 3] =
    [["aztr", "aztr"], ["aztr_d", "aztr_r"], ["aztr_n", "aztr_f"]];
pub const WHOLE_LINES: &[(&str, Station)] = &[("X-Y", Station::X), ("Y-X", Station::Y)];

/// What moves a device. A `u64` is the mask of a driver among the outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feed {
    /// A key or button, worked by the scenario.
    Hand,
    /// The contacts of one position of the knob.
    Knob,
    /// A track, axle counter or signal repeater, worked by the scenario.
    Field,
    Latch {
        pick: u64,
        release: u64,
    },
    /// A signal's control relay, such as ASCR: this driver and the SM's control, reversed.
    Signal(u64),
    /// ASGNCR: every such control normal, and every such relay down.
    SignalNormal,
    /// This driver of the far station, over the UFSBI.
    Far(u64),
    LinkFailed,
    /// BIPR1 and BIPR2, each up in its own half of a second.
    Health {
        second_half: bool,
    },
}

/// A relay, key or button outside the module.
#[derive(Debug, Clone)]
pub struct Device {
    /// The stem of its port names.
    pub name: String,
    pub feed: Feed,
    /// Masks among the inputs; 0 if the module does not read it.
    pub front: u64,
    pub back: u64,
    pub rests_up: bool,
    /// The driver that must be picked for a key to come out, or 0.
    pub lock: u64,
}

impl Device {
    /// The stem of a button's name. None for anything else.
    pub fn button(&self) -> Option<&str> {
        let name = self.name.as_str();
        (name.strip_suffix("_button")).or((name == "plunger").then_some(name))
    }
}

/// The pins' names, in the order of their bits.
#[derive(Debug, Clone)]
pub struct Wiring {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    pub devices: Vec<Device>,
    pub vital: u64,
    /// The relay of a station's own section (its dispatch line or near section), and of the other.
    /// They are the same on a plain single line.
    pub axle_counters: [usize; 2],
    /// Each section with the station whose own it is.
    pub section_names: &'static [(&'static str, Station)],
    pub knob: Option<KnobWiring>,
    pub reset: Option<ResetWiring>,
}

/// The bit of a name in a list, or 0 if it is not there.
pub fn mask(names: &[String], name: &str) -> u64 {
    names
        .iter()
        .position(|known| known == name)
        .map_or(0, |bit| 1 << bit)
}

impl Wiring {
    pub fn new(design: &Design) -> Self {
        let Circuit {
            inputs, outputs, ..
        } = design.into();
        let vital = design
            .ports
            .iter()
            .filter(|port| matches!(port.role, Role::Vital));
        let vital = vital.fold(0, |all, port| all | mask(&outputs, &port.name));
        let mut wiring = Self {
            inputs,
            outputs,
            devices: Vec::new(),
            vital,
            axle_counters: [0; 2],
            section_names: WHOLE_LINES,
            knob: None,
            reset: None,
        };
        let fronts = wiring.contacts().filter(|contact| contact.1 == "front");
        let read: Vec<_> = fronts.map(|(stem, ..)| stem.to_owned()).collect();
        for name in read
            .iter()
            .map(String::as_str)
            .chain(["blr", "lfr", "bipr1", "bipr2"])
        {
            wiring.add(name, wiring.feed(name));
        }
        let relays = AXLE_COUNTERS
            .iter()
            .find(|names| wiring.device(names[0]).is_some());
        wiring.axle_counters = relays
            .expect("every module reads AZTR")
            .map(|name| wiring.known(name));
        wiring
    }

    /// A new device, joined to the pins of its name, if there are any.
    pub fn add(&mut self, name: &str, feed: Feed) -> usize {
        let lock = match feed {
            Feed::Hand => self.output(&format!("{name}_release_pulse")),
            _ => 0,
        };
        self.devices.push(Device {
            name: name.to_owned(),
            feed,
            front: self.input(&format!("{name}_front")),
            back: self.input(&format!("{name}_back")),
            rests_up: matches!(feed, Feed::Field | Feed::SignalNormal)
                || lock != 0
                || name == "lcb_key",
            lock,
        });
        self.devices.len() - 1
    }

    fn feed(&self, name: &str) -> Feed {
        let far = self.output(&format!("far_{name}_pulse"));
        let pick = self.output(&format!("{name}_pick_pulse"));
        match name {
            "ascr" => Feed::Signal(self.output("ascr_pulse")),
            "asgncr" => Feed::SignalNormal,
            "lfr" => Feed::LinkFailed,
            "bipr1" | "bipr2" => Feed::Health {
                second_half: name == "bipr2",
            },
            _ if far != 0 => Feed::Far(far),
            _ if pick != 0 => Feed::Latch {
                pick,
                release: self.output(&format!("{name}_release_pulse")),
            },
            _ if name.ends_with("_key") || name.ends_with("_button") || name == "plunger" => {
                Feed::Hand
            }
            _ => Feed::Field,
        }
    }

    pub fn input(&self, name: &str) -> u64 {
        mask(&self.inputs, name)
    }

    pub fn output(&self, name: &str) -> u64 {
        mask(&self.outputs, name)
    }

    pub fn device(&self, name: &str) -> Option<usize> {
        self.devices.iter().position(|device| device.name == name)
    }

    /// A device that this kind of module always has.
    pub fn known(&self, name: &str) -> usize {
        let device = self.device(name);
        device.unwrap_or_else(|| panic!("the module does not read {name}"))
    }

    /// How many sections have an axle counter.
    pub fn sections(&self) -> usize {
        1 + usize::from(self.axle_counters[0] != self.axle_counters[1])
    }

    /// Each contact that the module reads: its stem, `front` or `back`, and its mask.
    pub fn contacts(&self) -> impl Iterator<Item = (&str, &str, u64)> {
        self.inputs.iter().filter_map(|port| {
            let (stem, contact) = port.rsplit_once('_')?;
            matches!(contact, "front" | "back").then(|| (stem, contact, self.input(port)))
        })
    }
}
