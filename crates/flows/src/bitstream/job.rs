//! One channel for one target.

use std::collections::BTreeMap;

use bpac_hdl::{Channel, Module};
use serde::{Deserialize, Serialize};

use super::checked::Checked;
use crate::bench::Board;
use crate::board::{board, is_own_pin_out, pin_out_sha256};
use crate::families::{Family, Flow};
use crate::flow::{self, OnStage, PinOut, Pld, Runner, Source, Target};
use crate::quartus::{self, Compiled, Quartus};
use crate::release::{Checksums, Entry, unusual_far_end, usercode};
use crate::settings::{Pair, Settings};
use bpac_host::error::{Error, Result};

pub struct Job {
    pub pair: Pair,
    pub family: &'static Family,
    pub module: Module,
    pub channel: Channel,
    pub part: Pld,
    pub pins: PinOut,
    /// A part that needs Quartus always gets one.
    pub wants_project: bool,
    /// For a bench.
    pub board: Option<Board>,
}

/// A tool that is `None` is not run.
pub struct Tools {
    pub open: Option<(Runner, Checked)>,
    pub quartus: Option<Quartus>,
}

pub struct Outcome {
    pub identity: u32,
    pub project: Option<Project>,
    pub built: Option<Built>,
}

/// For a maker's own tool.
pub struct Project {
    pub tool: &'static str,
    /// Each by its name in the project's folder.
    pub files: Vec<(String, Vec<u8>)>,
}

pub struct Built {
    pub bytes: Vec<u8>,
    pub figures: Figures,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Figures {
    pub identity: u32,
    pub usercode: Option<u32>,
    pub tools: BTreeMap<String, String>,
    pub luts: usize,
    pub luts_available: usize,
    pub flip_flops: Option<usize>,
    pub max_frequency_mhz: Option<f64>,
    pub worst_slack_ns: Option<f64>,
    pub quartus_checksum: Option<String>,
}

impl Job {
    pub fn new(
        settings: &Settings,
        pair: Pair,
        bought: Option<&Board>,
        module: Module,
        channel: Channel,
    ) -> Result<Self> {
        let target = pair.target(channel);
        let (part, pins) = match bought {
            Some(it) => (it.part.clone(), it.pin_out_of(&module)?),
            None => board(settings, target, &module).map(|(it, pins)| (it.part, pins))?,
        };
        Ok(Self {
            pair,
            family: Family::named(target)?,
            module,
            channel,
            part,
            pins,
            wants_project: false,
            board: bought.cloned(),
        })
    }

    pub fn target(&self) -> &'static str {
        self.pair.target(self.channel)
    }

    /// Such as `single-a`, which is also the folder of a Quartus project.
    pub fn stem(&self) -> String {
        format!("{}-{}", self.module.line.name(), self.channel.name())
    }

    pub fn file_name(&self) -> String {
        format!("{}.{}", self.stem(), self.family.extension)
    }

    pub fn programming_command(&self, file: &std::path::Path) -> String {
        match &self.board {
            Some(board) => board.programming_command(file),
            None => self.family.programming_command(file),
        }
    }

    /// Of the part and every port's pin, however their file was typed.
    pub fn pin_out_sha256(&self) -> String {
        pin_out_sha256(&self.part, &self.pins)
    }

    /// A bench's has `E` or `F` where another pin-out of the user's own has `C` or `D`.
    pub fn usercode(&self, identity: u32) -> u32 {
        u32::from(self.board.is_some()) << 25
            | usercode(
                &self.module,
                self.channel,
                identity,
                self.target(),
                &self.pin_out_sha256(),
            )
    }

    pub fn run(&self, tools: &Tools, progress: OnStage) -> Result<Outcome> {
        match (self.family.flow, &tools.open) {
            (Flow::Open(target), Some((runner, checked))) => {
                let key = format!(
                    "{:?}",
                    (
                        &self.module,
                        self.channel,
                        self.pin_out_sha256(),
                        self.part.luts,
                        self.board.as_ref().map(|it| it.oscillator_hz),
                        runner.identities(target)
                    )
                );
                let built = checked.get_or(&key, || self.build(runner, target, progress))?;
                Ok(Outcome {
                    identity: built.figures.identity,
                    project: self.wants_project.then(|| self.project(target)).flatten(),
                    built: Some(built),
                })
            }
            (Flow::Open(target), None) => Ok(Outcome {
                identity: self.generate().1,
                project: Some(self.project(target).ok_or_else(|| {
                    Error::cannot_run(format!("bpac writes no project for {}", target.name))
                        .advising("Leave out --project-only to build it with the open tools")
                })?),
                built: None,
            }),
            (Flow::Quartus(family), _) => {
                let (source, identity) = self.generate();
                let usercode = self.usercode(identity);
                let project = quartus::project(family, &source, &self.part, &self.pins, usercode);
                let compile = |quartus: &Quartus| -> Result<Built> {
                    let compiled: Compiled = quartus.compile(&project, progress)?;
                    let figures = Figures {
                        identity,
                        usercode: Some(usercode),
                        tools: [("quartus".into(), quartus.version().into())].into(),
                        luts: compiled.luts,
                        luts_available: compiled.luts_available,
                        worst_slack_ns: Some(compiled.worst_slack_ns),
                        flip_flops: Some(compiled.registers),
                        quartus_checksum: compiled.checksum,
                        ..Figures::default()
                    };
                    Ok(Built {
                        bytes: compiled.pof,
                        figures,
                    })
                };
                Ok(Outcome {
                    identity,
                    built: tools.quartus.as_ref().map(compile).transpose()?,
                    project: Some(Project {
                        tool: "Quartus",
                        files: project.files,
                    }),
                })
            }
        }
    }

    /// With the build identity.
    fn generate(&self) -> (Source, u32) {
        let design = self.family.design(&self.module, self.channel);
        let identity = design.identity;
        let source = Source::of(self.channel, design);
        match &self.board {
            Some(board) => (board.wrap(source), identity),
            None => (source, identity),
        }
    }

    fn project(&self, target: &Target) -> Option<Project> {
        let (templates, (source, identity)) = (target.project?, self.generate());
        let usercode = self.usercode(identity);
        Some(Project {
            tool: templates.tool,
            files: flow::project::files(templates, &source, &self.part, &self.pins, usercode),
        })
    }

    fn build(&self, runner: &Runner, target: &Target, progress: OnStage) -> Result<Built> {
        let (source, identity) = self.generate();
        let synthesis = flow::synthesise(runner, &source, target, progress)?;
        let bitstream = flow::place_and_pack(runner, &synthesis, &self.part, &self.pins, progress)?;
        let usercode = self.usercode(identity);
        let stamped = flow::with_usercode(runner, target, &bitstream, usercode, progress)?;
        let figures = Figures {
            identity,
            usercode: stamped.is_some().then_some(usercode),
            tools: runner.versions(target),
            luts: bitstream.luts,
            luts_available: self.part.luts,
            flip_flops: Some(synthesis.flip_flops),
            max_frequency_mhz: Some((bitstream.max_mhz * 100.0).floor() / 100.0),
            ..Figures::default()
        };
        Ok(Built {
            bytes: stamped.unwrap_or(bitstream.bytes),
            figures,
        })
    }

    pub fn entry(&self, Built { bytes, figures }: &Built) -> Entry {
        Entry {
            file: self.file_name(),
            line: self.module.line.name().into(),
            module: (!self.module.is_standard()).then(|| self.module.name().into()),
            far_end: unusual_far_end(self.module.options),
            channel: self.channel.name().into(),
            target: self.target().into(),
            part: self.part.device.clone(),
            package: self.part.package.clone(),
            checksums: Checksums::of(bytes),
            identity: format!("{:06X}", figures.identity),
            usercode: figures.usercode.map(|code| format!("{code:08X}")),
            quartus_checksum: figures.quartus_checksum.clone(),
            pin_out_sha256: self.pin_out_sha256(),
            own_pin_out: Some(is_own_pin_out(
                self.target(),
                &self.module,
                &self.pin_out_sha256(),
            )),
            bench_board: self.board.as_ref().map(|it| it.title.clone()),
            tools: figures.tools.clone(),
        }
    }
}
