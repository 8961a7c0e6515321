//! One form of one channel, for one target.
//!
//! A bitstream's flip-flops are named from the placement that these settings give, so a file that other
//! tools placed will fail.

use std::path::Path;
use std::time::Instant;

use bpac_flows::board::{board, pin_out_sha256};
use bpac_flows::flow::logic::{Logic, Placement};
use bpac_flows::flow::{self, OnStage, PinOut, Pld, Runner, Source, Target};
use bpac_flows::release::{Checksums, usercode};
use bpac_flows::settings::Settings;
use bpac_hdl::{Channel, Design, Module};
use bpac_host::error::Result;

use super::abc::Verdict;
use super::circuit::Circuit;
use super::prover::{Forms, Prover};
use super::report::{Equivalence, Form, Proof};
use crate::replay::bitstreams;

pub struct Job<'a> {
    pub target: &'static Target,
    pub module: &'a Module,
    pub channel: Channel,
    pub form: Form,
}

/// What every job of a run uses.
pub struct Shared<'a> {
    pub settings: &'a Settings,
    pub runner: Runner,
    pub prover: Prover,
    /// The user's own iCE40 files.
    pub bitstreams: Option<&'a Path>,
}

impl Job<'_> {
    /// Such as `ice40-single-a-bitstream`.
    pub fn name(&self) -> String {
        let (module, channel) = (self.module.name(), self.channel.name());
        format!(
            "{}-{module}-{channel}-{}",
            self.target.name,
            self.form.name()
        )
    }

    /// The part and its pins, or else why the module does not fit it.
    pub fn board(&self, settings: &Settings) -> Result<Result<(Pld, PinOut), String>> {
        let name = self.target.name;
        let part = self
            .target
            .constraints(settings.constraints.get(name))?
            .part;
        let lacks_pins = !self.module.is_standard() && part.pins() < self.module.ports().len();
        // The user's pin-out need not provide for a further working on a part that is not built.
        let is_built = settings.builds_for(name);
        match board(settings, name, self.module) {
            Ok((constraints, pins)) => Ok(Ok((constraints.part, pins))),
            Err(error) if lacks_pins || !is_built => Ok(Err(error.without_advice().to_string())),
            Err(error) => Err(error),
        }
    }

    pub fn run(&self, shared: &Shared, progress: OnStage) -> Result<Proof> {
        let mut proof = Proof {
            target: self.target.name.into(),
            line: self.module.line.name().into(),
            module: (!self.module.is_standard()).then(|| self.module.name().into()),
            channel: self.channel.name().into(),
            form: self.form,
            flip_flops: 0,
            result: Equivalence::Undecided,
            detail: None,
            sha256: None,
            pin_out_sha256: None,
            seconds: 0.0,
        };
        let verdict = if self.form == Form::Netlist {
            self.netlist(shared, &mut proof, progress)
        } else {
            match self.board(shared.settings)? {
                Ok((part, pins)) => self.placed(shared, &part, &pins, &mut proof, progress),
                Err(cause) => {
                    (proof.result, proof.detail) = (Equivalence::DoesNotFit, Some(cause));
                    return Ok(proof);
                }
            }
        };
        (proof.result, proof.detail) = match verdict {
            Ok(Verdict::Equivalent) => (Equivalence::Equivalent, None),
            Ok(Verdict::Different(what)) => (Equivalence::Different, Some(what)),
            Ok(Verdict::Undecided) => (Equivalence::Undecided, Some("ABC gave up".into())),
            Ok(Verdict::OutOfTime) => (Equivalence::Undecided, Some("out of time".into())),
            Err(error) if error.is_check_failed() => {
                // The pack shows the detail, so it leaves out the path of the log.
                let cause = error.to_string().lines().next().map(str::to_owned);
                (Equivalence::Refused, cause)
            }
            Err(error) => return Err(error),
        };
        Ok(proof)
    }

    fn design(&self) -> Design {
        self.target.family().design(self.module, self.channel)
    }

    fn netlist(&self, shared: &Shared, proof: &mut Proof, progress: OnStage) -> Result<Verdict> {
        let (runner, source) = (&shared.runner, Source::of(self.channel, self.design()));
        let synthesis = flow::synthesise(runner, &source, self.target, progress)?;
        proof.flip_flops = synthesis.flip_flops;
        let netlist = Circuit::read(&Logic::of_netlist(runner, &synthesis, progress)?)?;
        let verilog = Circuit::read(&Logic::of_source(runner, &source, progress)?)?;
        timed(proof, progress, || {
            match shared.prover.in_service(&verilog, &netlist)? {
                Verdict::Equivalent => {}
                other => return Ok(other),
            }
            let texts = [&source, &source.for_makers()];
            Ok(match shared.prover.texts(runner, texts, progress)? {
                Verdict::Different(what) => {
                    Verdict::Different(format!("{what}, in the Verilog for the makers' tools"))
                }
                other => other,
            })
        })
    }

    fn placed(
        &self,
        shared: &Shared,
        part: &Pld,
        pins: &PinOut,
        proof: &mut Proof,
        progress: OnStage,
    ) -> Result<Verdict> {
        let (runner, design) = (&shared.runner, self.design());
        let pin_out = proof.pin_out_sha256.insert(pin_out_sha256(part, pins));
        let usercode = usercode(
            self.module,
            self.channel,
            design.identity,
            self.target.name,
            pin_out,
        );
        let source = Source::of(self.channel, design);
        let synthesis = flow::synthesise(runner, &source, self.target, progress)?;
        proof.flip_flops = synthesis.flip_flops;
        let built = flow::place_and_pack(runner, &synthesis, part, pins, progress)?;
        let routed = built.routed();
        let bitstream = match shared.bitstreams {
            Some(folder) => bitstreams::read(&bitstreams::path(folder, self.module, self.channel))?,
            None => flow::with_usercode(runner, self.target, &built, usercode, progress)?
                .unwrap_or(built.bytes),
        };
        proof.sha256 = Some(Checksums::of(&bitstream).sha256);
        let placement = Placement {
            synthesis: &synthesis,
            part,
            pins,
            routed: &routed,
            bitstream: &bitstream,
        };
        let forms = Forms::read(runner, placement, progress)?;
        timed(proof, progress, || shared.prover.placed(&forms))
    }
}

fn timed(
    proof: &mut Proof,
    progress: OnStage,
    prove: impl FnOnce() -> Result<Verdict>,
) -> Result<Verdict> {
    progress("proving");
    let start = Instant::now();
    let verdict = prove();
    proof.seconds = start.elapsed().as_secs_f64();
    verdict
}
