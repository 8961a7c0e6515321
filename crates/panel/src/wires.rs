//! The level of each wire of channel A's circuits, read from the running simulation.

use std::collections::HashMap;

use bpac_hdl::Module;
use bpac_hdl::schematic::{self, Circuit};
use bpac_hdl::terminals::{Input, Terminals};
use bpac_sim::{Station, World};

use super::failed_pairs::{FailedPairs, contacts};

pub struct Wires {
    pub circuits: Vec<Circuit>,
    pub terminals: Terminals,
    pub failed_pairs: FailedPairs,
    probes: HashMap<String, Probe>,
}

enum Probe {
    /// An input, and the position that raises the wire.
    Input(Input, bool),
    /// A relay inside the module, by its name.
    Relay(&'static str),
    /// A vital output's pin.
    Driver(String),
}

impl Wires {
    pub fn of(module: &Module) -> Self {
        let (terminals, mut probes) = (module.terminals(), HashMap::new());
        for relay in &terminals.relays {
            probes
                .extend([relay.plain(), relay.feed()].map(|wire| (wire, Probe::Relay(relay.name))));
        }
        for output in &terminals.vital {
            let wires = [output.plain(), output.feed(), output.demand()];
            probes.extend(wires.map(|wire| (wire, Probe::Driver(output.pin()))));
        }
        for &input in &terminals.inputs {
            probes.insert(input.up(), Probe::Input(input, true));
            probes.insert(input.down(), Probe::Input(input, false));
        }
        probes.insert("direction_time_done".into(), Probe::Relay("DTR"));
        probes.insert("occupation_time_done".into(), Probe::Relay("TASR"));
        Self {
            circuits: schematic::circuits(module),
            terminals,
            failed_pairs: FailedPairs::default(),
            probes,
        }
    }

    pub fn circuit(&self, stem: &str) -> Option<&Circuit> {
        self.circuits.iter().find(|circuit| circuit.stem == stem)
    }

    /// The simulation shows no timer. Two read as the relays that run them, since a request is
    /// given as long as they take. The others read low: a request waits on the relay that repeats one.
    pub fn level(&self, world: &World, station: Station, wire: &str) -> bool {
        match self.probes.get(wire) {
            Some(Probe::Input(input, up)) => self.position(world, station, input) == Some(*up),
            Some(Probe::Relay(name)) => {
                let state = world.shows(&format!("{station} {name}"));
                state.is_ok_and(|state| state == "up")
            }
            Some(Probe::Driver(pin)) => world.driver(station, pin) == Some(true),
            None => false,
        }
    }

    /// Whether every one of these wires is high, or with `!` low.
    pub fn hold(&self, world: &World, station: Station, wires: &[String]) -> bool {
        wires.iter().all(|wire| {
            let low = wire.strip_prefix('!');
            self.level(world, station, low.unwrap_or(wire)) == low.is_none()
        })
    }

    /// Whether the module takes an input to be up or down. None if it is neither.
    pub fn position(&self, world: &World, station: Station, input: &Input) -> Option<bool> {
        let [front, back] = contacts(world, station, input);
        (front != back && !self.failed_pairs.has(station, input)).then_some(front)
    }
}
