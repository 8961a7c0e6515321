//! Altera MAX V, through Quartus.

pub(crate) mod size;

use super::{DeviceNames, Devices, Family, Flow};
use crate::quartus::{self, Assignments};

pub const FAMILY: Family = Family {
    name: "max5",
    is_default: false,
    extension: "pof",
    caution: "the part has no pull-downs; the card must supply them.",
    released: include_str!("../../../../../constraints/max5.toml"),
    keeps_history: |_| false,
    devices: Devices {
        names: DeviceNames::Beginning("5M"),
        released_die: "5M1270Z",
    },
    programmer: quartus::PROGRAMMER,
    flow: Flow::Quartus(&Assignments {
        family: "MAX V",
        schmitt_input: "3.3V SCHMITT TRIGGER INPUT",
        globals: &[
            // By default an unused pin drives ground.
            ("RESERVE_ALL_UNUSED_PINS", "AS INPUT TRI-STATED"),
            // The part is nearly full, and the clock is slow.
            ("MAXII_OPTIMIZATION_TECHNIQUE", "AREA"),
        ],
        drive: None,
        models_clock_uncertainty: false,
        yosys_mapping: None,
    }),
};
