//! Altera MAX 10, as far as Yosys goes: a netlist to replay. Quartus makes its own from the Verilog.

use super::target::{Cells, Lut, Mapping};

pub const MAPPING: Mapping = Mapping {
    name: "max10",
    synthesis: "synth_intel -family max10",
    cells: Cells {
        lut: Lut {
            kind: "fiftyfivenm_lcell_comb",
            inputs: ["dataa", "datab", "datac", "datad"],
            output: "combout",
            table: "lut_mask",
        },
        flip_flop: "dffeas",
        // A logic element can invert its inputs, so Yosys spends no LUT on that.
        other: &["$not"],
        placed_lut: "Total logic elements",
        room_saver: None,
    },
    cell_models: "cells.v",
    own_models: Some(include_str!("max10_cells.v")),
};
