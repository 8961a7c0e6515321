//! Checks that the netlist still traps illegal state codes, which Yosys may take for unreachable.
//!
//! A state machine is a module with a `state` register and an `illegal` output. Legal codes have
//! even parity, so every code of odd parity is forced in turn and must raise `illegal`.

use std::collections::{HashMap, HashSet};

use super::netlist::{Bit, Cell, Module, Netlist};
use super::source::Source;
use super::target::{Cells, Lut};
use bpac_host::error::{Error, Result};

pub fn check(written: &Netlist, mapped: &Netlist, source: &Source, cells: &Cells) -> Result<()> {
    let machines: Vec<_> = written
        .modules()
        .filter(|(_, module)| module.ports.contains_key("illegal"))
        .filter_map(|(name, module)| Some((name, module.nets.get("state")?.bits.len())))
        .collect();
    if source.has_state_machines && machines.is_empty() {
        return Err(Error::check_failed(
            "found no state machine to check: no module has both `state` and `illegal`",
        ));
    }
    for (name, width) in machines {
        let checked = match mapped.module(name) {
            Some(module) => check_machine(module, width, cells),
            None => Err("is no longer a module of its own".to_owned()),
        };
        checked.map_err(|cause| {
            Error::check_failed(format!(
                "after synthesis the state machine `{name}` {cause}"
            ))
        })?;
    }
    Ok(())
}

fn check_machine(module: &Module, width: usize, cells: &Cells) -> Result<(), String> {
    let state = module.nets.get("state").map_or(&[][..], |net| &net.bits);
    let flip_flops = module
        .cells
        .values()
        .filter(|cell| cell.kind.starts_with(cells.flip_flop));
    let held: HashSet<_> = flip_flops
        .flat_map(|cell| ["Q", "q"].map(|port| cell.bits(port)))
        .flatten()
        .collect();
    if state.len() != width || held.iter().filter(|bit| state.contains(bit)).count() != width {
        return Err(format!(
            "no longer has a flip-flop for each of its {width} state bits"
        ));
    }

    let logic = Logic::of(module, &cells.lut);
    let illegal = module
        .ports
        .get("illegal")
        .and_then(|port| port.bits.first());
    for code in (0..1_u64 << width).filter(|code| code.count_ones() % 2 == 1) {
        let forced = state.iter().enumerate();
        let mut levels = forced
            .map(|(i, &bit)| (bit, Some((code >> i) & 1 == 1)))
            .collect();
        if illegal.and_then(|&bit| logic.level(bit, &mut levels)) != Some(true) {
            return Err(format!("does not trap the illegal code {code:0width$b}"));
        }
    }
    Ok(())
}

/// A module's LUTs and inverters, by the bit that each drives.
struct Logic<'a> {
    lut: &'a Lut,
    drivers: HashMap<Bit, &'a Cell>,
    /// The input of each.
    inverters: HashMap<Bit, Bit>,
}

impl<'a> Logic<'a> {
    fn of(module: &'a Module, lut: &'a Lut) -> Self {
        let luts = module.cells.values().filter(|cell| cell.kind == lut.kind);
        let drivers = luts.filter_map(|cell| Some((*cell.bits(lut.output).first()?, cell)));
        let inverters = module.cells.values().filter(|cell| cell.kind == "$not");
        let inverters = inverters.flat_map(|cell| cell.bits("Y").iter().zip(cell.bits("A")));
        Self {
            inverters: inverters.map(|(&output, &input)| (output, input)).collect(),
            lut,
            drivers: drivers.collect(),
        }
    }

    /// The level of `bit`, or `None` unless the `levels` known so far settle it.
    fn level(&self, bit: Bit, levels: &mut HashMap<Bit, Option<bool>>) -> Option<bool> {
        if let Bit::Constant(digit) = bit {
            return digit.to_digit(2).map(|level| level == 1);
        }
        if let Some(&level) = levels.get(&bit) {
            return level;
        }
        // Unknown meanwhile, so that a loop ends.
        levels.insert(bit, None);
        if let Some(&input) = self.inverters.get(&bit) {
            let level = self.level(input, levels).map(|level| !level);
            levels.insert(bit, level);
            return level;
        }
        let cell = self.drivers.get(&bit)?;
        let table = u16::from_str_radix(cell.parameters.get(self.lut.table)?, 2).ok()?;
        let inputs = self
            .lut
            .inputs
            .map(|port| self.level(*cell.bits(port).first()?, levels));
        let can_select = |row: &u16| {
            (0..4).all(|i| inputs[i].is_none_or(|level| level == ((row >> i) & 1 == 1)))
        };
        let mut outputs = (0..16)
            .filter(can_select)
            .map(|row| (table >> row) & 1 == 1);
        let level = outputs
            .next()
            .filter(|&first| outputs.all(|other| other == first));
        levels.insert(bit, level);
        level
    }
}
