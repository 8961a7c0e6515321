//! Resetting a failed axle counter (RESET 15). The reset box is outside the module, so it adds no logic.

use crate::kinds::working::{Choice, Manual, Working};

pub const WORKING: Working = Working {
    manual: Some(Manual {
        heading: "Axle counter reset",
        clause: "RESET 15",
    }),
    is_idle_until_worked: true,
    ..Working::new("axle-counter-reset", Choice::Reset)
};
