//! `bpac prove --netlists`: each synthesised netlist does what its Verilog does, at every pin, for ever.

mod abc;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use bpac_hdl::{Channel, Module};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde::Serialize;

use self::abc::{Abc, Verdict};
use crate::error::{Error, Result};
use crate::flow::gates::Gates;
use crate::flow::{self, Runner, Source, Target};
use crate::output;
use crate::settings::Settings;

/// One netlist. The fields' names are those of `--json`.
#[derive(Serialize)]
struct Proof {
    target: &'static str,
    line: &'static str,
    /// Such as `single-ibs`. A standard module has none, and goes by its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    module: Option<&'static str>,
    channel: &'static str,
    flip_flops: usize,
    result: Verdict,
    seconds: f64,
}

/// `timeout` is the time allowed for each netlist.
pub fn prove_netlists(settings: &Settings, json: bool, timeout: Duration) -> Result<()> {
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
    let proofs = proofs?;

    let is_unproved = |proof: &&Proof| proof.result != Verdict::Equivalent;
    let failed = proofs.iter().filter(is_unproved).count();
    output::print(&if json {
        let report = serde_json::json!({ "passed": failed == 0, "netlists": proofs });
        format!("{report:#}\n")
    } else {
        proofs.iter().map(Proof::text).collect()
    })?;
    match failed {
        0 => Ok(()),
        _ => Err(Error::check_failed(format!(
            "{failed} of {} netlists are not proved equivalent to their Verilog",
            proofs.len()
        ))),
    }
}

impl Proof {
    fn text(&self) -> String {
        let (mark, words) = match self.result {
            Verdict::Equivalent => ("pass", "equivalent to its Verilog"),
            Verdict::Different => ("FAIL", "differs from its Verilog"),
            Verdict::Undecided => ("FAIL", "not decided in the time allowed"),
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
