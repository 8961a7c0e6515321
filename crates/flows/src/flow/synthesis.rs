//! Synthesis, and the checks that what came out is still the design.

use std::collections::HashSet;
use std::path::PathBuf;

use super::netlist::{Bit, Module, Netlist};
use super::plan::Plan;
use super::runner::{Runner, read_json};
use super::source::{MEMORY, Source};
use super::target::{Cells, Mapping, Target};
use super::tools;
use super::{OnStage, state_codes};
use bpac_host::error::{Error, Result};

pub(super) const NETLIST: &str = "netlist.json";

/// A netlist that has passed every check.
pub struct Synthesis<'a> {
    pub source: &'a Source,
    pub target: &'a Target,
    /// Yosys JSON, in the cache.
    pub netlist: PathBuf,
    /// The same before synthesis, with every name of the Verilog.
    pub elaborated: PathBuf,
    pub flip_flops: usize,
}

/// Maps `source` to the cells of `target`. It needs no pins, and runs Yosys only when it must.
pub fn synthesise<'a>(
    runner: &Runner,
    source: &'a Source,
    target: &'a Target,
    progress: OnStage,
) -> Result<Synthesis<'a>> {
    let mapped = map(runner, source, &target.mapping, progress)?;
    Ok(Synthesis {
        source,
        target,
        netlist: mapped.netlist,
        elaborated: mapped.elaborated,
        flip_flops: mapped.flip_flops,
    })
}

/// What a [`Synthesis`] holds, for a part that need not be a [`Target`].
pub(crate) struct Mapped {
    pub netlist: PathBuf,
    elaborated: PathBuf,
    flip_flops: usize,
}

pub(crate) fn map(
    runner: &Runner,
    source: &Source,
    mapping: &Mapping,
    progress: OnStage,
) -> Result<Mapped> {
    let top = &source.top;
    let yosys = |stage, commands: String| {
        let script = format!("read_verilog {top}.v\n{commands}\nwrite_json {NETLIST}\n");
        let plan = Plan::default()
            .file(&format!("{top}.v"), source.verilog.as_str())
            .file("script.ys", script)
            .step(stage, tools::YOSYS, &["-s", "script.ys"], &[NETLIST]);
        Ok::<_, Error>(runner.run(&plan, progress)?.join(NETLIST))
    };
    // Without -norom a `case` may turn into a memory.
    let elaborate = format!("hierarchy -check -top {top}\nproc -norom");

    // Synthesis leaves no trace of a missing initial value, so look at the design before it.
    let script = format!("{elaborate}\nopt_clean\ncheck -assert");
    let elaborated = yosys("elaborating", script)?;
    let written: Netlist = read_json(&elaborated)?;
    for (name, module) in written.modules().filter(|it| !it.0.ends_with(MEMORY)) {
        check_storage(name, module)?;
    }

    let whole = format!("{} -top {top}", mapping.synthesis);
    let script = match mapping.room_saver {
        Some(saver) => [
            &format!("{whole} -run :map_ffs"),
            saver.before_flip_flops,
            &format!("{whole} -run map_ffs:map_luts"),
            saver.lut_mapping,
            &format!("{whole} -run map_cells:"),
        ]
        .join("\n"),
        None => whole,
    };
    let netlist = yosys("synthesising", script)?;
    let mapped: Netlist = read_json(&netlist)?;
    check_cells(&mapped, &mapping.cells)?;
    check_checkers(&mapped, source, &mapping.cells)?;
    state_codes::check(&written, &mapped, source, &mapping.cells)?;
    let flip_flops = flip_flops(&mapped, top, &mapping.cells);
    Ok(Mapped {
        netlist,
        elaborated,
        flip_flops,
    })
}

/// Outside a memory's own module, the only storage is flip-flops that start at 0, the safe state.
fn check_storage(name: &str, module: &Module) -> Result<()> {
    let fail = |what: &str, cause: &str| {
        Err(Error::check_failed(format!(
            "`{what}` in module `{name}` {cause}"
        )))
    };
    if let Some(memory) = module.memories.keys().next() {
        return fail(memory, "is a memory, and only the history may use RAM");
    }
    let starting_at_zero: HashSet<Bit> = module
        .nets
        .values()
        .filter_map(|net| {
            Some(
                net.bits
                    .iter()
                    .zip(net.attributes.get("init")?.chars().rev()),
            )
        })
        .flatten()
        .filter_map(|(&bit, value)| (value == '0').then_some(bit))
        .collect();
    for cell in module
        .cells
        .values()
        .filter(|cell| cell.kind.starts_with('$'))
    {
        for &bit in cell.bits("Q") {
            if cell.kind.contains("latch") {
                return fail(module.name_of(bit), "is a latch");
            }
            // Yosys would be free to make a flip-flop that is only ever set a constant 1.
            if !starting_at_zero.contains(&bit) {
                return fail(
                    module.name_of(bit),
                    "is a register without the initial value 0",
                );
            }
        }
    }
    Ok(())
}

fn check_cells(netlist: &Netlist, cells: &Cells) -> Result<()> {
    let allowed = |name: &str, kind: &str| {
        kind == cells.lut.kind
            || kind.starts_with(cells.flip_flop)
            || cells.other.contains(&kind)
            || (cells.memory == kind && name.contains(&format!("{MEMORY}.words.")))
            || netlist.module(kind).is_some()
            // No logic: it marks where a module was flattened.
            || kind == "$scopeinfo"
    };
    for (name, module) in netlist.modules() {
        let mut all = module.cells.iter();
        if let Some((_, cell)) = all.find(|(name, cell)| !allowed(name, &cell.kind)) {
            return Err(Error::check_failed(format!(
                "module `{name}` has a {} cell; only LUTs, carry chains and flip-flops \
                 are allowed, and no RAM but the history's",
                cell.kind
            )));
        }
    }
    Ok(())
}

/// An equivalence check would miss a removed checker, as a healthy channel behaves the same without it.
fn check_checkers(netlist: &Netlist, source: &Source, cells: &Cells) -> Result<()> {
    for checker in &source.checkers {
        let name = &checker.module;
        let instances = netlist.count(&source.top, &|kind| kind == name);
        let flip_flops = flip_flops(netlist, name, cells);
        for (what, found, written) in [
            ("instances", instances, checker.instances),
            ("flip-flops", flip_flops, checker.flip_flops),
        ] {
            if found != written {
                return Err(Error::check_failed(format!(
                    "synthesis did not keep the checker `{name}`: \
                     the netlist has {found} of its {written} {what}"
                )));
            }
        }
    }
    Ok(())
}

fn flip_flops(netlist: &Netlist, module: &str, cells: &Cells) -> usize {
    netlist.count(module, &|kind| kind.starts_with(cells.flip_flop))
}
