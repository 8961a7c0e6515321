//! One kind of module, with its circuits and their mutants.

use bpac_hdl::schematic::slips::{self, SLIP_BITS, SLIP_DECLARATION, Site, Slip};
use bpac_hdl::schematic::{self, Circuit};
use bpac_hdl::{Channel, Module, Timing};

pub struct Kind {
    pub module: Module,
    pub circuits: Vec<Circuit>,
    pub mutants: Vec<Slip>,
}

impl Kind {
    pub fn new(module: Module) -> Self {
        Self {
            circuits: schematic::circuits(&module),
            mutants: slips::slips(&module),
            module,
        }
    }

    pub fn name(&self) -> &'static str {
        self.module.name()
    }

    pub fn has_default_times(&self) -> bool {
        self.module.timing == Timing::default()
    }

    pub fn id(&self, mutant: &Slip) -> String {
        format!("{}/{}", self.name(), mutant.name)
    }

    /// The mistake as a signal engineer would say it.
    pub fn describe(&self, mutant: &Slip) -> String {
        match &mutant.site {
            Site::Timer { contact, .. } => format!("{contact} halved"),
            &Site::Contact {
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

    /// A channel with every mutant. `selector` declares the wire `SLIP`, given its range.
    pub fn verilog(&self, channel: Channel, selector: impl Fn(&str) -> String) -> String {
        let verilog = slips::verilog_with_slips(&self.module, channel);
        assert!(
            verilog.contains(SLIP_DECLARATION),
            "no mutant can be selected"
        );
        verilog.replace(
            SLIP_DECLARATION,
            &selector(&format!("[{}:0]", SLIP_BITS - 1)),
        )
    }
}
