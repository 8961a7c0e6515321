//! A rack's pins, and the relays, keys and buttons wired to them by name.

use bpac_hdl::Design;
use bpac_hdl::terminals::{Input, InputSource, OutputLoad, Terminals};

use crate::verilator::Inputs;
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
    /// The stem of what the panel calls it, if it is a button.
    pub button: Option<String>,
    pub feed: Feed,
    /// Masks among the inputs; 0 if the module does not read it.
    pub front: Inputs,
    pub back: Inputs,
    pub rests_up: bool,
    /// The driver that must be picked for a key to come out, or 0.
    pub lock: u64,
}

/// The pins' names, in the order of their bits.
#[derive(Debug, Clone)]
pub struct Wiring {
    pub terminals: Terminals,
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

/// The bit of a name in a list.
pub fn mask(names: &[String], name: &str) -> Option<u128> {
    names
        .iter()
        .position(|known| known == name)
        .map(|bit| 1 << bit)
}

impl Wiring {
    pub fn new(design: &Design) -> Self {
        let Circuit {
            inputs, outputs, ..
        } = design.into();
        let mut wiring = Self {
            terminals: design.terminals.clone(),
            inputs,
            outputs,
            devices: Vec::new(),
            vital: 0,
            axle_counters: [0; 2],
            section_names: WHOLE_LINES,
            knob: None,
            reset: None,
        };
        let pins = design
            .terminals
            .vital
            .iter()
            .map(|it| wiring.output(&it.pin()));
        wiring.vital = pins.fold(0, |all, pin| all | pin);
        for input in &design.terminals.inputs {
            wiring.connect(input);
        }
        // The UFSBI's relays that the module does not read.
        wiring.add("blr", Feed::Far(wiring.line_to("blr")));
        wiring.add("lfr", Feed::LinkFailed);
        wiring.add("bipr1", Feed::Health { second_half: false });
        wiring.add("bipr2", Feed::Health { second_half: true });
        let relays = AXLE_COUNTERS
            .iter()
            .find(|names| wiring.device(names[0]).is_some());
        wiring.axle_counters = relays
            .expect("every module reads AZTR")
            .map(|name| wiring.known(name));
        wiring
    }

    /// A new device that the module does not read.
    pub fn add(&mut self, name: &str, feed: Feed) -> usize {
        self.devices.push(Device {
            name: name.to_owned(),
            button: None,
            feed,
            front: 0,
            back: 0,
            rests_up: false,
            lock: 0,
        });
        self.devices.len() - 1
    }

    fn connect(&mut self, input: &Input) {
        let wire = input.wire;
        let coil = |load| {
            self.driver(|it| it == load)
                .expect("a latch has both coils")
        };
        let (feed, rests_up) = match input.kind {
            InputSource::Repeater => (Feed::Field, true),
            InputSource::SignalsNormal => (Feed::SignalNormal, true),
            InputSource::Signal => (Feed::Signal(self.driver_of(wire)), false),
            InputSource::Latch => {
                let pick = coil(OutputLoad::Pick { latch: wire });
                let release = coil(OutputLoad::Release { latch: wire });
                (Feed::Latch { pick, release }, false)
            }
            InputSource::FarRelay => (Feed::Far(self.line_to(wire)), false),
            InputSource::Key { rests_in } => (Feed::Hand, rests_in),
            InputSource::Button { .. } => (Feed::Hand, false),
            InputSource::Position | InputSource::CentreOffSwitch => (Feed::Knob, false),
        };
        self.devices.push(Device {
            name: wire.to_owned(),
            button: matches!(input.kind, InputSource::Button { .. }).then(|| input.label().into()),
            feed,
            front: self.input(&input.front()),
            back: self.input(&input.back()),
            rests_up,
            lock: self
                .driver(|it| it == OutputLoad::Lock { of: wire })
                .unwrap_or(0),
        });
    }

    /// The driver of such a load, if this kind of module has one.
    pub fn driver(&self, load: impl Fn(OutputLoad) -> bool) -> Option<u64> {
        Some(self.output(&self.terminals.output(load)?.pin()))
    }

    /// The driver of an output that this kind of module always has, by its stem.
    pub fn driver_of(&self, stem: &str) -> u64 {
        let output = self.terminals.vital.iter().find(|it| it.wire == stem);
        self.output(
            &output
                .unwrap_or_else(|| panic!("the module does not feed {stem}"))
                .pin(),
        )
    }

    fn line_to(&self, relay: &str) -> u64 {
        let output = self
            .terminals
            .line_to(relay)
            .expect("both ends are of one kind");
        self.output(&output.pin())
    }

    /// A pin that this kind of module always has.
    pub fn input(&self, name: &str) -> Inputs {
        (self.find_input(name)).unwrap_or_else(|| panic!("the module has no input {name}"))
    }

    pub fn output(&self, name: &str) -> u64 {
        (self.find_output(name)).unwrap_or_else(|| panic!("the module has no output {name}"))
    }

    pub fn find_input(&self, name: &str) -> Option<Inputs> {
        mask(&self.inputs, name)
    }

    pub fn find_output(&self, name: &str) -> Option<u64> {
        mask(&self.outputs, name).map(|bit| bit as u64)
    }

    pub fn device(&self, name: &str) -> Option<usize> {
        self.devices.iter().position(|device| device.name == name)
    }

    /// A device that this kind of module always has.
    pub fn known(&self, name: &str) -> usize {
        let device = self.device(name);
        device.unwrap_or_else(|| panic!("the module does not read {name}"))
    }

    /// What tells a station's sections apart in the names of their relays, such as `_d` and `_r`.
    pub fn section_suffixes(&self) -> Vec<String> {
        let relays = self.axle_counters[..self.sections()].iter();
        relays
            .map(|&relay| self.devices[relay].name.replace("aztr", ""))
            .collect()
    }

    /// How many sections have an axle counter.
    pub fn sections(&self) -> usize {
        1 + usize::from(self.axle_counters[0] != self.axle_counters[1])
    }

    /// Each contact that the module reads: its input, `front`, `back` or `centre`, and its mask.
    pub fn contacts(&self) -> impl Iterator<Item = (&Input, &str, Inputs)> {
        self.terminals.inputs.iter().flat_map(move |input| {
            let pins = [
                ("front", Some(input.front())),
                ("back", Some(input.back())),
                ("centre", input.centre()),
            ];
            pins.into_iter()
                .filter_map(move |(side, pin)| Some((input, side, self.input(&pin?))))
        })
    }
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{Channel, Line, Module};

    use super::*;

    fn single() -> Wiring {
        Wiring::new(&Module::new(Line::Single).generate(Channel::A))
    }

    #[test]
    #[should_panic(expected = "the module has no output ascr_plse")]
    fn an_unknown_output_is_refused() {
        single().output("ascr_plse");
    }

    #[test]
    #[should_panic(expected = "the module has no input lcb_key_front")]
    fn an_input_of_another_kind_is_refused() {
        single().input("lcb_key_front");
    }
}
