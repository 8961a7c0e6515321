//! The module behind an SGE double-line lock-and-block instrument (SGE 6.03 to 6.19).

use super::machines::machine;
use super::terminals::{Terminals, named, shared};
use crate::assembly::Instance;
use crate::relays::sge::{CommutatorCircuits, LastStopCircuits, NeedleCircuits};
use crate::states::latch::LatchMachine;
use crate::states::sge::{IncomingTrackRules, InstrumentRules, LockMachine, SignalMachine};

pub fn terminals() -> Terminals {
    let standard = Terminals::shared_and(&[], &[], &[], &[]);
    let input = |wire| shared(&standard.inputs, wire);
    let vital = |wire| shared(&standard.vital, wire);
    Terminals {
        inputs: vec![
            named("hsatpr", "HSATPR", "incoming track is clear"),
            input("asgncr"),
            input("hsgncr"),
            input("ascr"),
            input("tcfr"),
            named("lcpr", "LCPR", "far end gives Line Clear"),
            named("tolpr", "TOLPR", "far commutator is at Train on Line"),
            named("lnpr", "LNPR", "far end is at Line Closed"),
            input("sm_key"),
            named("plunger", "PLUNGER", "pressed"),
            input("start_button"),
            named("aztr_d", "AZTR(D)", "dispatch line is clear"),
            named("aztr_r", "AZTR(R)", "receive line is clear"),
            named("commutator_clear", "COMMUTATOR-CLEAR", "at Line Clear"),
            named("commutator_closed", "COMMUTATOR-CLOSED", "at Line Closed"),
            named("commutator_tol", "COMMUTATOR-TOL", "at Train on Line"),
        ],
        centre_off: Vec::new(),
        relays: vec![
            named("bpnr", "BPNR", "bell plunger"),
            named("tolsr", "TOLSR", "Train on Line, after Line Clear"),
            named("tar", "TAR", "train has worked the incoming track"),
            named("lssr", "LSSR", "signal unused since Line Closed"),
            shared(&standard.relays, "tasr"),
            shared(&standard.relays, "tar_step"),
        ],
        vital: vec![
            vital("ascr"),
            vital("tcfr_pick"),
            vital("tcfr_release"),
            named(
                "commutator_release",
                "COMMUTATOR-RELEASE",
                "commutator lock's coil",
            ),
            named("far_lcpr", "FAR-LCPR", "UFSBI input 2: Line Clear"),
            named("far_tolpr", "FAR-TOLPR", "UFSBI input 3: Train on Line"),
            named("far_lnpr", "FAR-LNPR", "UFSBI input 4: Line Closed"),
            vital("far_blr"),
        ],
        lamps: vec![
            named("upper_needle_clear", "UPPER-NEEDLE", "line-clear"),
            named("upper_needle_tol", "UPPER-NEEDLE", "train-on-line"),
            named("lower_needle_clear", "LOWER-NEEDLE", "line-clear"),
            named("lower_needle_tol", "LOWER-NEEDLE", "train-on-line"),
        ],
        wired_past: Vec::new(),
    }
}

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
