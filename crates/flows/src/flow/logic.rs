//! A design as AND gates and flip-flops with one clock, for the prover.

use std::collections::HashMap;
use std::path::Path;

use super::OnStage;
use super::constraints::{PinOut, Pld};
use super::load::Load;
use super::routed::Routed;
use super::runner::{Runner, read_json};
use super::source::Source;
use super::synthesis::Synthesis;
use bpac_host::error::{Error, Result};
use bpac_host::input::read;

const AIGER: &str = "logic.aig";

pub struct Logic {
    /// In the binary AIGER format, with every name of each flip-flop.
    pub aiger: Vec<u8>,
    /// For a placed design, what the netlist probably calls each of its flip-flops.
    pub hints: HashMap<String, String>,
}

/// A placed design as Verilog.
pub(crate) struct PlacedVerilog {
    pub text: String,
    /// The name in the routed design of each register.
    pub hints: HashMap<String, String>,
}

/// A netlist, placed and routed in its part.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub synthesis: &'a Synthesis<'a>,
    pub part: &'a Pld,
    pub pins: &'a PinOut,
    /// nextpnr's routed design, as JSON.
    pub routed: &'a Path,
    pub bitstream: &'a [u8],
}

impl Logic {
    /// The Verilog as it was written.
    pub fn of_source(runner: &Runner, source: &Source, progress: OnStage) -> Result<Self> {
        Self::make(runner, Load::source(source), &source.top, progress)
    }

    pub fn of_netlist(runner: &Runner, synthesis: &Synthesis, progress: OnStage) -> Result<Self> {
        let load = Load::cells(&synthesis.netlist, &synthesis.target.mapping)?;
        Self::make(runner, load, &synthesis.source.top, progress)
    }

    /// Of the bitstream where a tool can read it back, and else of the routed design.
    /// The runner needs the target's `bitstream_readers`.
    pub fn of_placement(runner: &Runner, placed: Placement, progress: OnStage) -> Result<Self> {
        let Synthesis { source, target, .. } = placed.synthesis;
        let routed: Routed = read_json(placed.routed)?;
        let PlacedVerilog { text, mut hints } =
            (target.to_verilog)(runner, placed, &routed, progress)?;
        // nextpnr renames a net that leads to a pin, as in `lamp$SB_IO_OUT`.
        for net in hints.values_mut() {
            net.truncate(net.find('$').filter(|&at| at > 0).unwrap_or(net.len()));
        }
        let load = Load::placed(&text, &target.mapping);
        let logic = Self::make(runner, load, &source.top, progress)?;
        Ok(Self { hints, ..logic })
    }

    fn make(runner: &Runner, load: Load, top: &str, progress: OnStage) -> Result<Self> {
        let script = format!(include_str!("logic.ys"), top = top, aiger = AIGER);
        let made = load
            .without_memories()
            .then(runner, &script, &[AIGER], progress);
        let path = made.map_err(|error| {
            if error
                .to_string()
                .contains("selection is not empty: @beyond_the_log")
            {
                Error::check_failed(
                    "a memory, or a net that nothing drives, reaches a pin other than event_log",
                )
            } else if error.to_string().contains("selection is not empty") {
                Error::check_failed(
                    "it has a latch, an asynchronous reset, \
                     or a flip-flop that does not take the rising edge of clk",
                )
            } else {
                error
            }
        })?;
        Ok(Self {
            aiger: read(&path)?,
            hints: HashMap::new(),
        })
    }
}
