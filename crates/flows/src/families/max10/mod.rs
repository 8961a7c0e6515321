//! Altera MAX 10, through Quartus. Yosys makes a netlist too, but only for replay.

use super::{DeviceNames, Devices, Family, Flow};
use crate::flow::target::{Cells, Lut, Mapping};
use crate::quartus::{self, Assignments};

pub const FAMILY: Family = Family {
    name: MAPPING.name,
    is_default: false,
    extension: "pof",
    caution: "the part has no pull-downs; the card must supply them.",
    released: include_str!("../../../../../constraints/max10.toml"),
    keeps_history: |_| true,
    devices: Devices {
        names: DeviceNames::Beginning("10M"),
        released_die: "10M08SA",
    },
    programmer: quartus::PROGRAMMER,
    flow: Flow::Quartus(&Assignments {
        family: "MAX 10",
        schmitt_input: "3.3 V SCHMITT TRIGGER",
        globals: &[
            ("RESERVE_ALL_UNUSED_PINS_WEAK_PULLUP", "AS INPUT TRI-STATED"),
            ("INTERNAL_FLASH_UPDATE_MODE", "SINGLE IMAGE"),
        ],
        // In the E144 package a strong output can put a glitch on the input beside it.
        drive: Some("MINIMUM CURRENT"),
        models_clock_uncertainty: true,
        yosys_mapping: Some(MAPPING),
    }),
};

pub const MAPPING: Mapping = Mapping {
    name: "max10",
    synthesis: "synth_intel -family max10",
    room_saver: None,
    cells: Cells {
        lut: Lut {
            kind: "fiftyfivenm_lcell_comb",
            inputs: ["dataa", "datab", "datac", "datad"],
            output: "combout",
            table: "lut_mask",
        },
        flip_flop: "dffeas",
        memory: "altsyncram",
        // A logic element can invert its inputs, so Yosys spends no LUT on that.
        other: &["$not"],
    },
    cell_models: "cells.v",
    own_models: Some(include_str!("cells.v")),
};
