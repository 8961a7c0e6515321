//! The timers of the standard block logic. A module has those that its logic reads.

use crate::kinds::timing::{self, BlockTimer, Timing};

#[rustfmt::skip]
pub const TIMERS: &[BlockTimer] = &[
    BlockTimer { name: "cancel_time", contact: "120EJ", run_by: "ejr", setting: Some("cancel_time"), cycles: Timing::cancel_cycles },
    BlockTimer { name: "occupation_time", contact: "OCCUPATION-TIMER", run_by: "tasr", setting: Some("occupation_time"), cycles: Timing::occupation_cycles },
    BlockTimer { name: "step_time", contact: "STEP-TIMER", run_by: "tar_step", setting: Some("arrival_step"), cycles: Timing::arrival_step_cycles },
    BlockTimer { name: "tar1_hold", contact: "HOLD-TIMER", run_by: "tar1_hold", setting: Some("tar1_hold"), cycles: |it| timing::cycles(it.tar1_hold) },
    BlockTimer { name: "counter_pulse", contact: "PULSE-TIMER", run_by: "counter", setting: Some("counter_pulse"), cycles: |it| timing::cycles(it.counter_pulse) },
];
