//! The level of each wire of channel A's circuits, read from the running simulation.

use std::collections::HashMap;

use bpac_hdl::schematic::{self, Circuit, Load, Source};
use bpac_hdl::{Channel, Module};
use bpac_sim::{Station, World};

pub struct Wires {
    pub circuits: Vec<Circuit>,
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
            for contact in circuit.network.contacts() {
                if contact.source == Source::Timer(Some("dtr".into())) {
                    probes.insert(contact.wire.clone(), Probe::Relay("DTR".into()));
                }
            }
        }
        let ports = module.ports();
        for input in ports.iter().filter_map(|it| it.name.strip_suffix("_front")) {
            for (position, up) in [("up", true), ("down", false)] {
                probes.insert(
                    format!("{input}_{position}"),
                    Probe::Input(input.into(), up),
                );
            }
        }
        Self { circuits, probes }
    }

    pub fn circuit(&self, stem: &str) -> Option<&Circuit> {
        self.circuits.iter().find(|circuit| circuit.stem == stem)
    }

    /// The simulation shows no timer. The direction's reads as DTR, which runs it, since a request is
    /// given as long as it takes. The others read low: a request waits on the relay that repeats one.
    pub fn level(&self, world: &World, station: Station, wire: &str) -> bool {
        match self.probes.get(wire) {
            Some(Probe::Input(stem, up)) => position(world, station, stem) == Some(*up),
            Some(Probe::Relay(name)) => {
                let state = world.shows(&format!("{station} {name}"));
                state.is_ok_and(|state| state == "up")
            }
            Some(Probe::Driver(pin)) => world.driver(station, pin) == Some(true),
            None => false,
        }
    }
}

/// Whether an input is up or down, by the contacts that both channels see. None if it is neither.
pub fn position(world: &World, station: Station, stem: &str) -> Option<bool> {
    let [front, back] = ["front", "back"].map(|contact| {
        let pin = format!("{stem}_{contact}");
        Channel::ALL
            .iter()
            .all(|&channel| world.pin(station, channel, &pin) == Some(true))
    });
    (front != back).then_some(front)
}
