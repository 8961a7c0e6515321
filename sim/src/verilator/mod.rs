//! The bridge to Verilator: Verilog in, a model that can be clocked out.

mod compiler;
mod edge;
mod library;

use std::sync::Arc;

use bpac_hdl::{Design, Port, Role};

pub use compiler::{Compiler, cache_dir};
pub use library::Instance;
pub(crate) use library::Levels;

/// The low bits of the probe word hold the fault code, and the inner relays follow.
pub(crate) const FAULT_CODE_BITS: usize = 4;

/// The Verilog of one channel, with what the testbench connects to. Its clock is the port `clk`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Circuit {
    pub top: String,
    pub verilog: String,
    /// One-bit inputs, without the clock.
    pub inputs: Vec<String>,
    /// One-bit outputs.
    pub outputs: Vec<String>,
    /// Inner relays: each one's name, and its wire in the top module.
    pub relays: Vec<(String, String)>,
    /// Whether the top module has the wire `fault_code`.
    pub fault_code: bool,
    /// Two wires of the top module that enable most of its registers, the rarer one last. They only
    /// serve speed. With none, the model runs through Verilator's own scheduler.
    pub enables: Option<[String; 2]>,
}

impl From<&Design> for Circuit {
    fn from(design: &Design) -> Self {
        let names = |wanted: fn(&Port) -> bool| {
            design
                .ports
                .iter()
                .filter(|port| wanted(port))
                .map(|port| port.name.clone())
                .collect()
        };
        Self {
            top: design.top.clone(),
            verilog: design.verilog.clone(),
            inputs: names(|port| port.role.is_input() && !matches!(port.role, Role::Clock)),
            outputs: names(|port| !port.role.is_input()),
            relays: design
                .relays
                .iter()
                .map(|relay| (relay.name.to_string(), relay.wire.to_string()))
                .collect(),
            fault_code: true,
            enables: Some(["tick", "step"].map(String::from)),
        }
    }
}

/// A compiled [`Circuit`]. Clones share it.
#[derive(Clone)]
pub struct Model {
    pub(crate) circuit: Arc<Circuit>,
    library: library::Library,
}

impl Model {
    /// A copy just after power-up. With a seed, whatever has no initial value starts at random.
    #[doc(hidden)]
    pub fn power_up(&self, seed: Option<u32>) -> Instance {
        self.library.power_up(seed)
    }
}
