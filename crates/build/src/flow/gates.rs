//! A design as plain gates and flip-flops in one module, for the simulator and for the prover.

use std::fs;
use std::path::{Path, PathBuf};

use super::Progress;
use super::plan::Plan;
use super::runner::Runner;
use super::source::Source;
use super::synthesis::{NETLIST, Synthesis, map};
use super::target::Mapping;
use super::tools;
use bpac_host::error::{Error, Result};
use bpac_host::input::read;

const VERILOG: &str = "gates.v";
const AIGER: &str = "gates.aig";
const SCRIPT: &str = "gates.ys";

/// A folder in the cache with both forms of the design.
pub struct Gates(PathBuf);

impl Gates {
    /// A synthesised netlist, with a model in the place of each cell.
    pub fn of_netlist(runner: &Runner, synthesis: &Synthesis, progress: Progress) -> Result<Self> {
        let (mapping, top) = (synthesis.target.mapping(), &synthesis.source.top);
        Self::of_cells(runner, &synthesis.netlist, &mapping, top, progress)
    }

    /// The same, synthesising `source` first.
    pub fn of_mapping(
        runner: &Runner,
        source: &Source,
        mapping: &Mapping,
        progress: Progress,
    ) -> Result<Self> {
        let netlist = map(runner, source, mapping, progress)?.netlist;
        Self::of_cells(runner, &netlist, mapping, &source.top, progress)
    }

    fn of_cells(
        runner: &Runner,
        netlist: &Path,
        mapping: &Mapping,
        top: &str,
        progress: Progress,
    ) -> Result<Self> {
        let mut plan = Plan::default().file(NETLIST, read(netlist)?);
        if let Some(models) = mapping.own_models {
            plan = plan.file(mapping.cell_models, models);
        }
        let load = format!(
            "read_json {NETLIST}\n\
             delete =A:blackbox =A:whitebox\n\
             read_verilog -defer -DNO_INCLUDES {}",
            mapping.cell_models
        );
        Self::make(runner, plan, &load, top, progress)
    }

    /// The Verilog as it was written.
    pub fn of_source(runner: &Runner, source: &Source, progress: Progress) -> Result<Self> {
        let plan = Plan::default()
            .file("design.v", source.verilog.as_str())
            .file("bit_select.v", include_str!("bit_select.v"));
        let load = "read_verilog design.v\nproc -norom\ntechmap -map bit_select.v";
        Self::make(runner, plan, load, &source.top, progress)
    }

    pub(super) fn of_verilog(
        runner: &Runner,
        top: &str,
        verilog: &[u8],
        progress: Progress,
    ) -> Result<Self> {
        let plan = Plan::default().file("design.v", verilog);
        Self::make(runner, plan, "read_verilog design.v", top, progress)
    }

    fn make(
        runner: &Runner,
        plan: Plan,
        load: &str,
        top: &str,
        progress: Progress,
    ) -> Result<Self> {
        let script = format!(
            include_str!("gates.ys"),
            load = load,
            top = top,
            verilog = VERILOG,
            aiger = AIGER
        );
        let plan = plan.file(SCRIPT, script).step(
            "flattening",
            tools::YOSYS,
            &["-s", SCRIPT],
            &[VERILOG, AIGER],
        );
        runner.run(&plan, progress).map(Self)
    }

    pub fn verilog(&self) -> Result<String> {
        let path = self.0.join(VERILOG);
        fs::read_to_string(&path).map_err(Error::io("read", &path))
    }

    pub fn aiger(&self) -> Result<Vec<u8>> {
        read(&self.0.join(AIGER))
    }
}
