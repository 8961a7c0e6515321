//! From the bytes of an iCE40 bitstream back to Verilog, with nothing from the build but the pin numbers.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use crate::flow::gates::Gates;
use crate::flow::logic::{PlacedVerilog, Placement};
use crate::flow::plan::Plan;
use crate::flow::routed::Routed;
use crate::flow::{OnStage, PinOut, Pld, PortKind, Runner, Target};
use bpac_host::error::{Error, Result};
use bpac_host::input::{read, read_text};
use bpac_host::tool::{ICEBOX_VLOG, ICEUNPACK, Tool};

/// The only target whose bitstreams an open tool can turn into Verilog.
pub const TARGET: &Target = &super::TARGET;

const VERILOG: &str = "read_back.v";
const TEXT: &str = "chip.asc";

const ICEBOX_COLBUF: Tool = Tool {
    name: "icebox_colbuf",
    variable: "BPAC_ICEBOX_COLBUF",
    ..ICEBOX_VLOG
};

pub(super) const TOOLS: &[Tool] = &[ICEUNPACK, ICEBOX_COLBUF, ICEBOX_VLOG];

/// Finds the tools that [`gates`] needs.
pub fn add_tools(runner: &mut Runner) -> Result<()> {
    runner.add(TOOLS)
}

/// The logic that `bitstream` configures, as the module `top` with its ports named by pin number.
pub fn gates(
    runner: &Runner,
    bitstream: &[u8],
    top: &str,
    part: &Pld,
    pins: &PinOut,
    progress: OnStage,
) -> Result<Gates> {
    let verilog = verilog(runner, bitstream, top, part, pins, progress)?;
    Gates::of_placed(runner, top, &verilog, &TARGET.mapping, progress)
}

/// The output that [`gates_on_board`] adds.
pub const DIVIDED: &str = "divided_clock";

/// The same for a design with a divider. Every flip-flop takes `clk`, and the divider's output comes
/// out as [`DIVIDED`]. So one model serves to measure the divider, and then to run the design at
/// that rate.
pub fn gates_on_board(
    runner: &Runner,
    bitstream: &[u8],
    top: &str,
    part: &Pld,
    pins: &PinOut,
    progress: OnStage,
) -> Result<Gates> {
    let text = verilog(runner, bitstream, top, part, pins, progress)?;
    let clocks = text.split("posedge ").skip(1);
    let clocks: BTreeSet<_> = clocks.filter_map(|it| it.split(')').next()).collect();
    let [divided] = Vec::from_iter(clocks.into_iter().filter(|&it| it != "clk"))[..] else {
        let cause = "the bitstream does not have one clock beside its oscillator's";
        return Err(Error::check_failed(cause));
    };
    let header = format!("module {top} (");
    let text = text
        .replace(&format!("posedge {divided})"), "posedge clk)")
        .replace(&format!("CLK({divided})"), "CLK(clk)")
        .replacen(&header, &format!("{header}output {DIVIDED}, "), 1)
        .replace(
            "endmodule",
            &format!("assign {DIVIDED} = {divided};\nendmodule"),
        );
    Gates::of_placed(runner, top, &text, &TARGET.mapping, progress)
}

pub(super) fn to_verilog(
    runner: &Runner,
    placed: Placement,
    routed: &Routed,
    progress: OnStage,
) -> Result<PlacedVerilog> {
    let top = &placed.synthesis.source.top;
    let text = verilog(
        runner,
        placed.bitstream,
        top,
        placed.part,
        placed.pins,
        progress,
    )?;
    let hints = hints(&text, routed);
    Ok(PlacedVerilog { text, hints })
}

/// As IceStorm writes it.
fn verilog(
    runner: &Runner,
    bitstream: &[u8],
    top: &str,
    part: &Pld,
    pins: &PinOut,
    progress: OnStage,
) -> Result<String> {
    let pcf: String = pins
        .iter()
        .map(|(port, pin)| format!("set_io {} {pin}\n", port.name))
        .collect();
    // The HX4K is the die of the HX8K, and IceStorm tells their packages apart by this suffix.
    let suffix = if part.device.ends_with("4K") {
        ":4k"
    } else {
        ""
    };
    let package = part.package.to_lowercase() + suffix;
    let args = ["-s", "-d", &package, "-p", "pins.pcf", "-n", top, TEXT];
    let plan = Plan::default()
        .file("chip.bin", bitstream)
        .file("pins.pcf", pcf)
        .step("unpacking", ICEUNPACK, &["chip.bin", TEXT], &[TEXT])
        .step("reading", ICEBOX_VLOG, &args, &[VERILOG])
        .printed();
    let folder = runner.run(&plan, progress)?;
    let verilog = read_text(&folder.join(VERILOG))?;
    check_ports(&verilog, pins)?;
    check_column_buffers(runner, folder.join(TEXT), progress)?;
    Ok(verilog)
}

/// The Verilog shows a clock as reaching every tile that selects it, even through a buffer that is off.
fn check_column_buffers(runner: &Runner, text: PathBuf, progress: OnStage) -> Result<()> {
    const FINDINGS: &str = "buffers.txt";
    // `-c` would also fail on the idle buffers, which nextpnr leaves on.
    let args = ["-f", TEXT, "mended.asc"];
    let plan = Plan::default()
        .file(TEXT, read(&text)?)
        .step("tracing", ICEBOX_COLBUF, &args, &[FINDINGS])
        .printed();
    let findings = read_text(&runner.run(&plan, progress)?.join(FINDINGS))?;
    let mut lines = findings.lines();
    match lines.find_map(|line| line.strip_prefix("Missing driver for ")) {
        Some(buffer) => Err(Error::check_failed(format!(
            "the bitstream needs the column buffer of {buffer}, and leaves it off"
        ))),
        None => Ok(()),
    }
}

/// For each register of `verilog`, the net that nextpnr says the flip-flop in that place drives.
fn hints(verilog: &str, routed: &Routed) -> HashMap<String, String> {
    let nets = routed.net_names();
    let by_place: HashMap<_, _> = routed
        .cells()
        .filter_map(|(_, cell)| Some((cell.setting("NEXTPNR_BEL"), *nets.get(&cell.net("O")?)?)))
        .collect();
    // A line such as `/* FF  4 12  7 */ always @(posedge clk) if (n1) n2 <= n3;`.
    let hint = |line: &str| {
        let (head, _) = line.strip_prefix("/* FF")?.split_once(" <= ")?;
        let [x, y, cell, .., register] = head.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        let net = by_place.get(format!("X{x}/Y{y}/lc{cell}").as_str())?;
        Some((register.to_owned(), (*net).to_owned()))
    };
    verilog.lines().filter_map(hint).collect()
}

/// The bitstream must use exactly the pins of the constraints, each as a plain input or output.
pub(crate) fn check_ports(verilog: &str, pins: &PinOut) -> Result<()> {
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
    // IceStorm writes this comment for a pin with a register, a latch or an output enable.
    let mut lines = verilog.lines();
    if let Some(cell) = lines.find_map(|line| line.strip_prefix("// IO Cell ")) {
        return Err(Error::check_failed(format!(
            "in the bitstream the I/O cell {cell} is not a plain input or output"
        )));
    }
    match found.first() {
        Some(port) => Err(Error::check_failed(format!(
            "the bitstream uses a pin that the constraints leave free: {port}"
        ))),
        None => Ok(()),
    }
}
