//! How Yosys reads each form of a design, before a script makes plain gates of it.

use std::path::{Path, PathBuf};

use super::OnStage;
use super::plan::Plan;
use super::runner::Runner;
use super::source::{MEMORY, Source};
use super::synthesis::NETLIST;
use super::target::Mapping;
use super::tools;
use bpac_host::error::Result;
use bpac_host::input::read;

const SCRIPT: &str = "gates.ys";

pub struct Load {
    plan: Plan,
    commands: String,
    /// Selects the memories.
    memories: String,
}

impl Load {
    /// The Verilog as it was written.
    pub fn source(source: &Source) -> Self {
        // Its ports stay, since synthesis may have named a flip-flop after one.
        let within = format!("*{MEMORY}/c:* *{MEMORY}/p:* *{MEMORY}/m:*");
        let mut load = Self::text(&source.verilog, within);
        load.plan = (load.plan).file("bit_select.v", include_str!("bit_select.v"));
        load.commands += "\nproc -norom\ntechmap -map bit_select.v";
        load
    }

    /// A placed design, in which only the memories are still the part's own cells.
    pub fn placed(text: &str, mapping: &Mapping) -> Self {
        Self::text(text, format!("t:{}", mapping.cells.memory)).with_models(mapping)
    }

    /// Yosys's first tidying would quietly drop one of two drivers of a net, so look before it.
    fn text(text: &str, memories: String) -> Self {
        Self {
            plan: Plan::default().file("design.v", text),
            commands: format!(
                "read_verilog design.v\ndesign -push-copy\ndelete {memories}\nproc -norom -noopt\n\
                 insbuf\nsetundef -undriven -zero\ncheck -assert\ndesign -pop"
            ),
            memories,
        }
    }

    /// A synthesised netlist, with a model in the place of each cell.
    pub fn cells(netlist: &Path, mapping: &Mapping) -> Result<Self> {
        let load = Self {
            plan: Plan::default().file(NETLIST, read(netlist)?),
            commands: format!("read_json {NETLIST}\ndelete =A:blackbox =A:whitebox"),
            memories: format!("t:{}", mapping.cells.memory),
        };
        Ok(load.with_models(mapping))
    }

    fn with_models(mut self, mapping: &Mapping) -> Self {
        if let Some(models) = mapping.own_models {
            self.plan = self.plan.file(mapping.cell_models, models);
        }
        self.commands += &format!(
            "\nread_verilog -defer -DNO_INCLUDES {}",
            mapping.cell_models
        );
        self
    }

    /// Nothing then drives what they fed.
    pub fn without_memories(mut self) -> Self {
        self.commands += &format!("\ndelete {}", self.memories);
        self
    }

    /// They read as zeros. Which nets lack a driver is known only once the cells' models are in.
    pub fn with_blank_memories(self, top: &str) -> Self {
        let mut load = self.without_memories();
        load.commands += &format!("\nhierarchy -check -top {top}\nsetundef -undriven -zero {top}");
        load
    }

    /// Runs `script` on the design, and gives the path of its `output`.
    pub fn then(
        self,
        runner: &Runner,
        script: &str,
        output: &'static [&'static str; 1],
        progress: OnStage,
    ) -> Result<PathBuf> {
        let plan = (self.plan)
            .file(SCRIPT, format!("{}\n{script}", self.commands))
            .step("flattening", tools::YOSYS, &["-s", SCRIPT], output);
        Ok(runner.run(&plan, progress)?.join(output[0]))
    }
}
