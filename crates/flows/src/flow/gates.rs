//! A design as plain gates and flip-flops in one module, for the simulator.

use std::fs;
use std::path::PathBuf;

use super::OnStage;
use super::load::Load;
use super::runner::Runner;
use super::source::Source;
use super::synthesis::map;
use super::target::Mapping;
use bpac_host::error::{Error, Result};

const VERILOG: &str = "gates.v";

/// A Verilog file in the cache.
pub struct Gates(PathBuf);

impl Gates {
    /// The netlist that synthesis makes of `source`. Its memory is blank, since most parts' have no model.
    pub fn of_mapping(
        runner: &Runner,
        source: &Source,
        mapping: &Mapping,
        progress: OnStage,
    ) -> Result<Self> {
        let netlist = map(runner, source, mapping, progress)?.netlist;
        Self::make(
            runner,
            Load::cells(&netlist, mapping)?.with_blank_memories(&source.top),
            &source.top,
            progress,
        )
    }

    /// The Verilog as it was written.
    pub fn of_source(runner: &Runner, source: &Source, progress: OnStage) -> Result<Self> {
        Self::make(runner, Load::source(source), &source.top, progress)
    }

    /// A bitstream as it was read back.
    pub(crate) fn of_placed(
        runner: &Runner,
        top: &str,
        verilog: &str,
        mapping: &Mapping,
        progress: OnStage,
    ) -> Result<Self> {
        Self::make(runner, Load::placed(verilog, mapping), top, progress)
    }

    fn make(runner: &Runner, load: Load, top: &str, progress: OnStage) -> Result<Self> {
        let script = format!(include_str!("gates.ys"), top = top, verilog = VERILOG);
        load.then(runner, &script, &[VERILOG], progress).map(Self)
    }

    pub fn verilog(&self) -> Result<String> {
        fs::read_to_string(&self.0).map_err(Error::io("read", &self.0))
    }
}
