//! From the bytes of an iCE40 bitstream back to Verilog, with nothing from the build but the pin numbers.

use std::collections::BTreeSet;

use super::constraints::{PinOut, Pld};
use super::gates::Gates;
use super::plan::Plan;
use super::runner::Runner;
use super::source::PortKind;
use super::target::Target;
use super::{Progress, ice40};
use bpac_host::error::{Error, Result};
use bpac_host::input::read;
use bpac_host::tool::{ICEBOX_VLOG, ICEUNPACK};

/// The only target whose bitstreams an open tool can turn into Verilog.
pub const TARGET: &Target = &ice40::TARGET;

const VERILOG: &str = "read_back.v";

/// Finds the tools that [`gates`] needs.
pub fn add_tools(runner: &mut Runner) -> Result<()> {
    runner.add(ICEUNPACK)?;
    runner.add(ICEBOX_VLOG)
}

/// The logic that `bitstream` configures, as the module `top` with its ports named by pin number.
pub fn gates(
    runner: &Runner,
    bitstream: &[u8],
    top: &str,
    part: &Pld,
    pins: &PinOut,
    progress: Progress,
) -> Result<Gates> {
    let pcf: String = pins
        .iter()
        .map(|(port, pin)| format!("set_io {} {pin}\n", port.name))
        .collect();
    // The HX4K is the die of the HX8K, and IceStorm tells their packages apart by this suffix.
    let package = format!("{}:4k", part.package.to_lowercase());
    let args = [
        "-s", "-d", &package, "-p", "pins.pcf", "-n", top, "chip.asc",
    ];
    let plan = Plan::default()
        .file("chip.bin", bitstream)
        .file("pins.pcf", pcf)
        .step(
            "unpacking",
            ICEUNPACK,
            &["chip.bin", "chip.asc"],
            &["chip.asc"],
        )
        .step("reading", ICEBOX_VLOG, &args, &[VERILOG])
        .printed();
    let verilog = read(&runner.run(&plan, progress)?.join(VERILOG))?;
    check_ports(&String::from_utf8_lossy(&verilog), pins)?;
    Gates::of_verilog(runner, top, &verilog, progress)
}

/// The bitstream uses the pins of the constraints, each in its direction, and no other.
pub(super) fn check_ports(verilog: &str, pins: &PinOut) -> Result<()> {
    let header = verilog.lines().find(|line| line.starts_with("module "));
    let list = header.and_then(|line| line.split(['(', ')']).nth(1));
    let mut found: BTreeSet<_> = list.unwrap_or("").split_terminator(", ").collect();
    for (port, pin) in pins {
        let direction = match port.kind {
            PortKind::Output => "output",
            PortKind::Clock | PortKind::Input => "input",
        };
        let name = &port.name;
        if !found.remove(format!("{direction} {name}").as_str()) {
            return Err(Error::check_failed(format!(
                "the bitstream has no {direction} on pin {pin}, where `{name}` belongs"
            )));
        }
    }
    match found.first() {
        Some(port) => Err(Error::check_failed(format!(
            "the bitstream uses a pin that the constraints leave free: {port}"
        ))),
        None => Ok(()),
    }
}
