//! Proves that each synthesised netlist does what its Verilog does, at every pin, for ever.

mod abc;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use bpac_hdl::{Channel, Module};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde::Serialize;

use self::abc::{Abc, Equivalence};
use bpac_build::flow::gates::Gates;
use bpac_build::flow::{self, Runner, Source, Target};
use bpac_build::settings::Settings;
use bpac_host::error::Result;

/// One netlist. The fields' names are those of `--json`.
#[derive(Serialize)]
pub struct Proof {
    target: &'static str,
    line: &'static str,
    /// Such as `single-ibs`. A standard module has none, and goes by its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    module: Option<&'static str>,
    channel: &'static str,
    flip_flops: usize,
    result: Equivalence,
    seconds: f64,
}

/// `timeout` is the time allowed for each netlist.
pub fn prove_netlists(settings: &Settings, timeout: Duration) -> Result<Vec<Proof>> {
    let abc = Abc::find(timeout)?;
    let runner = Runner::new(Target::ALL)?;
    let (modules, mut jobs) = (settings.modules(), Vec::new());
    for &target in Target::ALL {
        for module in &modules {
            jobs.extend(Channel::ALL.map(|channel| (target, module, channel)));
        }
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(jobs.len() as u64).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(500));
    let prove = |&(target, module, channel): &(&'static Target, &Module, Channel)| {
        let source = Source::generate(module, channel);
        let progress = |stage| bar.set_message(format!("{} {}: {stage}", target.name, source.top));
        let synthesis = flow::synthesise(&runner, &source, target, &progress)?;
        let netlist = Gates::of_netlist(&runner, &synthesis, &progress)?;
        let written = Gates::of_source(&runner, &source, &progress)?;
        progress("proving");
        let start = Instant::now();
        let result = abc.compare(&written, &netlist)?;
        bar.inc(1);
        Ok(Proof {
            target: target.name,
            line: module.line.name(),
            module: (!module.is_standard()).then(|| module.name()),
            channel: channel.name(),
            flip_flops: synthesis.flip_flops,
            result,
            seconds: start.elapsed().as_secs_f64(),
        })
    };
    let proofs: Result<Vec<_>> = jobs.par_iter().with_max_len(1).map(prove).collect();
    bar.finish_and_clear();
    proofs
}

impl Proof {
    pub fn passed(&self) -> bool {
        self.result == Equivalence::Equivalent
    }

    pub fn text(&self) -> String {
        let (mark, words) = match self.result {
            Equivalence::Equivalent => ("pass", "equivalent to its Verilog"),
            Equivalence::Different => ("FAIL", "differs from its Verilog"),
            Equivalence::Undecided => ("FAIL", "not decided in the time allowed"),
        };
        format!(
            "{mark}  {} {}-{}: {words} ({} flip-flops, {:.1} s)\n",
            self.target,
            self.module.unwrap_or(self.line),
            self.channel,
            self.flip_flops,
            self.seconds
        )
    }
}
