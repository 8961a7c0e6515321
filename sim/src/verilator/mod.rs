//! The bridge to Verilator: Verilog in, a model that can be clocked out.

mod compiler;
mod edge;
mod library;
mod memo;
mod watch;

use std::sync::Arc;

use bpac_hdl::{Design, Port, Role};

pub use compiler::{Compiler, cache_dir};
pub(crate) use library::Levels;
pub use library::{Inputs, Instance};
pub(crate) use memo::{Stretch, Surroundings};
pub use watch::{Tally, Watched};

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
    /// Whether the Verilog reads the 16 bits of `bpac_harness.setting`.
    #[doc(hidden)]
    pub has_setting: bool,
    /// One-bit wires of the top module, whose levels at the rarer enable a [`Tally`] can count.
    #[doc(hidden)]
    pub watched: Vec<String>,
    /// Whether it came from a [`Design`], and so has the wire `verdict`.
    is_a_channel: bool,
    is_memoised: bool,
}

impl Circuit {
    /// The same channel, for a card that looks up the clock edges that it has simulated before.
    /// Its event log's pin stays idle, since a log's times never repeat.
    #[doc(hidden)]
    pub fn memoised(mut self) -> Self {
        assert!(self.has_cycle(), "only a channel's Verilog is memoised");
        self.is_memoised = true;
        self
    }

    /// Whether its probes move only with the verdict and the step.
    fn has_cycle(&self) -> bool {
        self.is_a_channel && self.enables.is_some()
    }

    fn is_instrumented(&self) -> bool {
        self.has_setting || !self.watched.is_empty()
    }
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
            is_a_channel: true,
            ..Self::default()
        }
    }
}

/// What works out each clock edge of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scheduler {
    /// Verilator's own, with its C++ as it wrote it.
    Plain,
    /// The same statements in another order, which is several times faster.
    Rearranged,
}

impl Scheduler {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Rearranged => "rearranged",
        }
    }

    /// To follow "played".
    pub fn words(self) -> &'static str {
        match self {
            Self::Plain => "through Verilator's own scheduler",
            Self::Rearranged => "with Verilator's C++ rearranged for speed",
        }
    }
}

/// A compiled [`Circuit`]. Clones share it.
#[derive(Clone)]
pub struct Model {
    pub(crate) circuit: Arc<Circuit>,
    library: library::Library,
    setting: u16,
    tally: Option<Tally>,
}

impl Model {
    /// Read from the compiled code, since C++ of an unknown shape is left as it is.
    #[doc(hidden)]
    pub fn scheduler(&self) -> Scheduler {
        match self.library.is_rearranged {
            true => Scheduler::Rearranged,
            false => Scheduler::Plain,
        }
    }

    /// A copy just after power-up. With a seed, whatever has no initial value starts at random.
    #[doc(hidden)]
    pub fn power_up(&self, seed: Option<u32>) -> Instance {
        let mut instance = self.library.power_up(seed);
        self.instrument(&mut instance);
        instance
    }

    /// Gives this model's setting and tally to a running copy of the same circuit.
    pub(crate) fn instrument(&self, instance: &mut Instance) {
        self.library
            .instrument(instance, self.setting, self.tally.clone());
    }

    /// The same model with another setting, which outlasts a loss of power.
    #[doc(hidden)]
    pub fn with_setting(&self, setting: u16) -> Self {
        assert!(self.circuit.has_setting, "the circuit reads no setting");
        Self {
            setting,
            ..self.clone()
        }
    }

    /// The same model, of which every copy adds to `tally` as it runs.
    #[doc(hidden)]
    pub fn with_tally(&self, tally: &Tally) -> Self {
        assert!(!self.circuit.watched.is_empty(), "no wire is watched");
        Self {
            tally: Some(tally.clone()),
            ..self.clone()
        }
    }
}
