//! Estimates a design's logic elements on MAX V, to which no open tool maps.
//!
//! An element is a four-input LUT and a flip-flop, as on MAX 10, so that part's netlist stands in.

use std::collections::HashSet;

use bpac_host::error::Result;

use crate::families::max10::MAPPING;
use crate::flow::synthesis::map;
use crate::flow::{Bit, Netlist, Runner, Source, read_json};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Max5Size {
    pub luts: usize,
    pub flip_flops: usize,
    /// Flip-flops that no LUT of their own feeds.
    pub lone_flip_flops: usize,
    /// LUTs with no flip-flop and an input to spare, through which Quartus can feed a lone one.
    pub hosts: usize,
}

impl Max5Size {
    pub fn of(runner: &Runner, source: &Source) -> Result<Self> {
        let netlist = read_json(&map(runner, source, &MAPPING, &|_| ())?.netlist)?;
        let mut size = Self::default();
        size.add(&netlist, &source.top);
        Ok(size)
    }

    pub fn unpacked(&self) -> usize {
        self.luts + self.lone_flip_flops
    }

    pub fn elements(&self) -> usize {
        self.luts + self.lone_flip_flops.saturating_sub(self.hosts)
    }

    fn add(&mut self, netlist: &Netlist, module: &str) {
        let Some(module) = netlist.module(module) else {
            return;
        };
        let (lut, cells) = (MAPPING.cells.lut, || module.cells.values());
        let flip_flops = cells().filter(|cell| cell.kind == MAPPING.cells.flip_flop);
        let data: Vec<_> = flip_flops.flat_map(|cell| cell.bits("d")).collect();
        let feeding: HashSet<_> = data.iter().copied().collect();
        self.flip_flops += data.len();
        self.lone_flip_flops += data.len();
        for cell in cells().filter(|cell| cell.kind == lut.kind) {
            let inputs = lut.inputs.iter().flat_map(|input| cell.bits(input));
            let used = inputs.filter(|bit| matches!(bit, Bit::Wire(_))).count();
            self.luts += 1;
            if cell
                .bits(lut.output)
                .iter()
                .any(|bit| feeding.contains(bit))
            {
                self.lone_flip_flops -= 1;
            } else if used < lut.inputs.len() {
                self.hosts += 1;
            }
        }
        cells().for_each(|cell| self.add(netlist, &cell.kind));
    }
}
