//! What plays the four channels: the Verilog, a synthesised netlist, or a bitstream read back.

use std::path::Path;

use bpac_hdl::{Channel, Module};
use bpac_host::progress::Progress;
use bpac_sim::{Circuit, Compiler, Model, Rack, Scheduler, Setup, World};
use rayon::prelude::*;

use super::bitstreams;
use bpac_flows::board::board;
use bpac_flows::families::Family;
use bpac_flows::flow::gates::Gates;
use bpac_flows::flow::{self, Mapping, OnStage, Runner, Source, read_back, tools};
use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};

/// The form of the logic that is played.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "a replay has only one")]
pub enum Form<'a> {
    Rtl(Scheduler),
    /// With the targets of channels A and B.
    Netlist([Mapping; 2]),
    /// The files in a folder, or else those that `bpac bitstream` delivers.
    Bitstream(Option<&'a Path>),
}

impl Form<'_> {
    /// The target of both channels, as reports name it.
    pub fn target(self) -> Option<String> {
        match self {
            Self::Rtl(_) => None,
            Self::Netlist([a, b]) if a.name == b.name => Some(a.name.to_owned()),
            Self::Netlist([a, b]) => Some(format!("{}+{}", a.name, b.name)),
            Self::Bitstream(_) => Some(read_back::TARGET.name.to_owned()),
        }
    }

    /// For each module, two stations as a scenario begins.
    pub fn worlds(
        self,
        settings: &Settings,
        modules: &[Module],
        bar: &Progress,
    ) -> Result<Vec<World>> {
        let runner = match self {
            Self::Rtl(wanted) => {
                let at_rest =
                    |module| World::at_rest_with(module, wanted).map_err(Error::cannot_run);
                return modules.par_iter().map(at_rest).collect();
            }
            Self::Netlist(_) => bar.suspend(|| Runner::with_tools(&[tools::YOSYS]))?,
            Self::Bitstream(folder) => {
                for module in modules {
                    board(settings, read_back::TARGET.name, module)?;
                }
                if let Some(folder) = folder {
                    bitstreams::check(folder, modules)?;
                }
                let mut runner = bar.suspend(|| Runner::new(&[read_back::TARGET]))?;
                read_back::add_tools(&mut runner)?;
                runner
            }
        };
        let compiler = Compiler::find().map_err(Error::cannot_run)?;
        let world = |module: &Module| {
            let model = |channel| self.model(settings, &runner, &compiler, module, channel, bar);
            let (a, b) = rayon::join(|| model(Channel::A), || model(Channel::B));
            let pair = [a?, b?];
            let mut setup = Setup::default();
            setup.read_event_logs = true;
            let rack = Rack::of(module);
            let mut world = World::new(&rack, [pair.clone(), pair], &setup);
            world.start_up();
            Ok(world)
        };
        modules.par_iter().map(world).collect()
    }

    fn model(
        self,
        settings: &Settings,
        runner: &Runner,
        compiler: &Compiler,
        module: &Module,
        channel: Channel,
        bar: &Progress,
    ) -> Result<Model> {
        let design = match self {
            Self::Netlist(targets) => {
                Family::named(targets[channel as usize].name)?.design(module, channel)
            }
            _ => module.generate(channel),
        };
        let mut circuit = Circuit::from(&design);
        let source = Source::of(channel, design);
        let progress = |stage| bar.say(format!("{}: {stage}", source.top));
        let gates = match self {
            Self::Rtl(_) => Gates::of_source(runner, &source, &progress),
            Self::Netlist(targets) => {
                Gates::of_mapping(runner, &source, &targets[channel as usize], &progress)
                    .map_err(|error| error.about(&source.top))
            }
            Self::Bitstream(folder) => {
                let file = folder.map(|folder| bitstreams::path(folder, module, channel));
                read_back(
                    settings,
                    runner,
                    &source,
                    module,
                    file.as_deref(),
                    &progress,
                )
            }
        }?;

        // Only the pins are left of what the Verilog offers to the testbench.
        circuit.verilog = gates.verilog()?;
        circuit.relays.clear();
        (circuit.fault_code, circuit.enables) = (false, None);
        progress("compiling");
        compiler.compile(circuit).map_err(Error::cannot_run)
    }
}

fn read_back(
    settings: &Settings,
    runner: &Runner,
    source: &Source,
    module: &Module,
    file: Option<&Path>,
    progress: OnStage,
) -> Result<Gates> {
    let (constraints, pins) = board(settings, read_back::TARGET.name, module)?;
    let part = &constraints.part;
    let bytes = match file {
        Some(file) => bitstreams::read(file)?,
        None => {
            let synthesis = flow::synthesise(runner, source, read_back::TARGET, progress)?;
            flow::place_and_pack(runner, &synthesis, part, &pins, progress)?.bytes
        }
    };
    let name = file.map_or(source.top.clone(), |file| file.display().to_string());
    read_back::gates(runner, &bytes, &source.top, part, &pins, progress)
        .map_err(|error| error.about(&name))
}
