//! The terminals behind an SGE lock-and-block instrument (SGE 6.03 to 6.19).

use crate::block::terminals as shared;
use crate::kinds::terminals::InputSource::*;
use crate::kinds::terminals::OutputLoad::*;
use crate::kinds::terminals::{Terminals, find, input, needle, output, relay};

#[rustfmt::skip]
pub fn add_to(terminals: &mut Terminals) {
    terminals.add(
        &[
            input("hsatpr", "HSATPR", Repeater, "incoming track is clear"),
            find(shared::INPUTS, "asgncr"),
            find(shared::INPUTS, "hsgncr"),
            find(shared::INPUTS, "ascr"),
            find(shared::INPUTS, "tcfr"),
            input("lcpr", "LCPR", FarRelay, "far end gives Line Clear"),
            input("tolpr", "TOLPR", FarRelay, "far commutator is at Train on Line"),
            input("lnpr", "LNPR", FarRelay, "far end is at Line Closed"),
            find(shared::INPUTS, "sm_key"),
            input("plunger", "PLUNGER", Button { label: "plunger" }, "pressed"),
            find(shared::INPUTS, "start_button"),
            input("aztr_d", "AZTR(D)", Repeater, "dispatch line is clear"),
            input("aztr_r", "AZTR(R)", Repeater, "receive line is clear"),
            input("commutator_clear", "COMMUTATOR-CLEAR", Position, "at Line Clear"),
            input("commutator_closed", "COMMUTATOR-CLOSED", Position, "at Line Closed"),
            input("commutator_tol", "COMMUTATOR-TOL", Position, "at Train on Line"),
        ],
        &[
            relay("bpnr", "BPNR", "bell plunger"),
            relay("tolsr", "TOLSR", "Train on Line, after Line Clear"),
            relay("tar", "TAR", "train has worked the incoming track"),
            relay("lssr", "LSSR", "signal unused since Line Closed"),
            find(shared::RELAYS, "tasr"),
            find(shared::RELAYS, "tar_step"),
            relay("lccr", "LCCR", "Line Clear has been cancelled").logged_late(11),
        ],
        &[
            find(shared::VITAL, "ascr"),
            find(shared::VITAL, "tcfr_pick"),
            find(shared::VITAL, "tcfr_release"),
            output("commutator_release", "COMMUTATOR-RELEASE", Lock { of: "commutator" }, "commutator lock's coil"),
            output("far_lcpr", "FAR-LCPR", Line { input: 2, relay: "lcpr" }, "Line Clear"),
            output("far_tolpr", "FAR-TOLPR", Line { input: 3, relay: "tolpr" }, "Train on Line"),
            output("far_lnpr", "FAR-LNPR", Line { input: 4, relay: "lnpr" }, "Line Closed"),
            find(shared::VITAL, "far_blr"),
        ],
        &[
            needle("upper_needle_clear", "UPPER-NEEDLE", "line-clear"),
            needle("upper_needle_tol", "UPPER-NEEDLE", "train-on-line"),
            needle("lower_needle_clear", "LOWER-NEEDLE", "line-clear"),
            needle("lower_needle_tol", "LOWER-NEEDLE", "train-on-line"),
        ],
    );
}
