//! What the flow needs to know of a design: its text, and what must still be there afterwards.

pub use bpac_hdl::Checker;
use bpac_hdl::{CLOCK_HZ, Channel, Design, Module, Role};

/// The end of the name of each module, and of each instance, that may be a memory.
pub(super) const MEMORY: &str = "_memory";

pub struct Source {
    pub top: String,
    pub verilog: String,
    pub ports: Vec<Port>,
    pub clock_hz: u32,
    /// A second clock, if it makes one from its first.
    pub divided_clock_hz: Option<u32>,
    pub checkers: Vec<Checker>,
    /// As written, before any synthesis.
    pub flip_flops: usize,
    /// Finding no state machine to check is then a failure, not a pass.
    pub has_state_machines: bool,
}

#[derive(Clone, Debug)]
pub struct Port {
    pub name: String,
    pub kind: PortKind,
    /// Never a module's: a broken track would read as a made contact.
    pub is_pulled_up: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortKind {
    Clock,
    Input,
    Output,
}

impl Port {
    pub fn all(module: &Module) -> Vec<Self> {
        module.ports().iter().map(Self::of).collect()
    }

    fn of(port: &bpac_hdl::Port) -> Self {
        Self {
            name: port.name.clone(),
            kind: match port.role {
                Role::Clock => PortKind::Clock,
                role if role.is_input() => PortKind::Input,
                _ => PortKind::Output,
            },
            is_pulled_up: false,
        }
    }
}

impl Source {
    pub fn generate(module: &Module, channel: Channel) -> Self {
        Self::of(channel, module.generate(channel))
    }

    pub fn of(channel: Channel, design: Design) -> Self {
        let ports = design.ports.iter().map(Port::of);
        Self {
            ports: ports.collect(),
            checkers: design.checkers,
            flip_flops: design.flip_flops,
            top: design.top,
            verilog: design.verilog,
            clock_hz: CLOCK_HZ,
            divided_clock_hz: None,
            has_state_machines: channel == Channel::B,
        }
    }

    pub fn modules_with_registers(&self) -> impl Iterator<Item = &str> {
        let modules = self.verilog.split("\nmodule ").skip(1);
        modules
            .filter(|text| text.contains("always @(posedge "))
            .filter_map(|text| text.split_whitespace().next())
            .filter(|name| !name.ends_with(MEMORY))
    }

    pub(crate) fn has_memory(&self) -> bool {
        self.verilog.contains(&format!("{MEMORY} ("))
    }

    pub fn clock_mhz(&self) -> f64 {
        f64::from(self.clock_hz) / 1e6
    }
}
