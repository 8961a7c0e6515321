//! The level of each wire of channel A's circuits, read from the running simulation.

use std::collections::HashMap;

use bpac_hdl::schematic::{self, Circuit, Load};
use bpac_hdl::{Channel, Module};
use bpac_sim::{Station, World};

use super::failed_pairs::FailedPairs;

pub struct Wires {
    pub circuits: Vec<Circuit>,
    /// The stem of each contact pair.
    pub inputs: Vec<String>,
    pub failed_pairs: FailedPairs,
    probes: HashMap<String, Probe>,
}

enum Probe {
    /// An input's stem, and the position that raises the wire.
    Input(String, bool),
    /// A relay inside the module, by its name.
    Relay(String),
    /// A vital output's pin.
    Driver(String),
}

impl Wires {
    pub fn of(module: &Module) -> Self {
        let circuits = schematic::circuits(module);
        let mut probes = HashMap::new();
        for circuit in &circuits {
            let stem = &circuit.stem;
            for wire in [stem, &format!("{stem}_feed"), &format!("{stem}_demand")] {
                let probe = match circuit.load {
                    Load::Relay | Load::SlowReleaseRelay => Probe::Relay(circuit.name.clone()),
                    Load::LatchCoil | Load::Output => Probe::Driver(format!("{stem}_pulse")),
                    _ => continue,
                };
                probes.insert(wire.clone(), probe);
            }
        }
        for (timer, relay) in [
            ("direction_time_done", "DTR"),
            ("occupation_time_done", "TASR"),
        ] {
            probes.insert(timer.into(), Probe::Relay(relay.into()));
        }
        let ports = module.ports();
        let inputs = ports.iter().filter_map(|it| it.name.strip_suffix("_front"));
        let inputs: Vec<_> = inputs.map(str::to_owned).collect();
        for input in &inputs {
            for (position, up) in [("up", true), ("down", false)] {
                probes.insert(
                    format!("{input}_{position}"),
                    Probe::Input(input.into(), up),
                );
            }
        }
        Self {
            circuits,
            inputs,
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
            Some(Probe::Input(stem, up)) => self.position(world, station, stem) == Some(*up),
            Some(Probe::Relay(name)) => {
                let state = world.shows(&format!("{station} {name}"));
                state.is_ok_and(|state| state == "up")
            }
            Some(Probe::Driver(pin)) => world.driver(station, pin) == Some(true),
            None => false,
        }
    }

    /// Whether the module takes an input to be up or down. None if it is neither.
    pub fn position(&self, world: &World, station: Station, stem: &str) -> Option<bool> {
        let [front, back] = contacts(world, station, stem);
        (front != back && !self.failed_pairs.has(station, stem)).then_some(front)
    }
}

/// Whether both channels see an input's front contact made, and its back contact.
pub fn contacts(world: &World, station: Station, stem: &str) -> [bool; 2] {
    ["front", "back"].map(|contact| {
        let pin = format!("{stem}_{contact}");
        Channel::ALL
            .iter()
            .all(|&channel| world.pin(station, channel, &pin) == Some(true))
    })
}
