//! One kind of module, with its circuits and their mutants.

use bpac_hdl::schematic::{self, Circuit};
use bpac_hdl::{Module, Timing};

use super::list::{self, Mistake, Mutant};

pub struct Kind {
    pub module: Module,
    pub circuits: Vec<Circuit>,
    pub mutants: Vec<Mutant>,
}

impl Kind {
    pub fn new(module: Module) -> Self {
        Self {
            circuits: schematic::circuits(&module),
            mutants: list::all(&module),
            module,
        }
    }

    pub fn name(&self) -> &'static str {
        self.module.name()
    }

    pub fn has_default_times(&self) -> bool {
        self.module.timing == Timing::default()
    }

    pub fn id(&self, mutant: &Mutant) -> String {
        format!("{}/{}", self.name(), mutant.name)
    }

    /// The mistake as a signal engineer would say it.
    pub fn describe(&self, mutant: &Mutant) -> String {
        match &mutant.mistake {
            Mistake::Timer { contact, .. } => format!("{contact} halved"),
            &Mistake::Contact {
                circuit,
                place,
                change,
            } => {
                let circuit = &self.circuits[circuit];
                let contact = circuit.network.contacts()[place];
                let side = if contact.front { "front" } else { "back" };
                let (relay, change) = (&contact.relay, change.name());
                format!("{relay} {side} contact {change} in {}", circuit.name)
            }
        }
    }
}
