//! The module behind an SGE double-line lock-and-block instrument (SGE 6.03 to 6.19).

use super::machines::machine;
use crate::channel_a::sge::{CommutatorCircuits, LastStopCircuits, NeedleCircuits};
use crate::channel_b::latch::LatchMachine;
use crate::channel_b::sge::{IncomingTrackRules, InstrumentRules, LockMachine, SignalMachine};
use bpac_generator::assembly::Instance;

pub fn circuits() -> Vec<Instance> {
    vec![
        Instance::of::<CommutatorCircuits>("commutator_circuits"),
        Instance::of::<LastStopCircuits>("last_stop_circuits"),
        Instance::of::<NeedleCircuits>("needle_circuits"),
    ]
}

pub fn machines() -> Vec<Instance> {
    vec![
        Instance::of::<InstrumentRules>("rules"),
        Instance::of::<IncomingTrackRules>("incoming_track_rules"),
        machine::<LockMachine>("lock"),
        machine::<LatchMachine>("tcfr").rename("latch", "tcfr"),
        machine::<SignalMachine>("signal"),
    ]
}
