//! The record of the wait after a start (6.11). TCFR may have been moved while the module was off,
//! with a train approaching the far signal.

use bpac_hdl::{Line, Module};
use bpac_sim::inside::{Ticks, Wiring};

use super::book::Fact::NoLineClearLost;
use super::book::Facts;
use super::panel::{cancel_time, far_signal_proofs};
use super::positions::{Positions, Stopwatch, device};

#[derive(Clone)]
pub struct Record {
    /// Any of these up shows that no grant was lost, since at most one latch is moved
    /// (application condition 19).
    latches: u64,
    far_signal_proofs: u64,
    time: Ticks,
    far_signal_on: Stopwatch,
    is_locked: bool,
}

impl Record {
    pub fn new(module: &Module, wiring: &Wiring) -> Self {
        // A double line's TGTR belongs to the other line.
        let tgtr = device(wiring, "tgtr") * u64::from(module.line == Line::Single);
        Self {
            latches: device(wiring, "tcfr") | tgtr,
            far_signal_proofs: far_signal_proofs(module, wiring),
            time: cancel_time(module),
            far_signal_on: Stopwatch::default(),
            is_locked: false,
        }
    }

    pub fn follow(&mut self, at: &Positions, facts: Facts) -> Facts {
        let starts = at.starts_afresh();
        let proved_for = self
            .far_signal_on
            .follow(!starts && !at.down(self.far_signal_proofs));
        self.is_locked =
            (starts || self.is_locked) && at.down(self.latches) && proved_for < self.time;
        facts.with(NoLineClearLost, !self.is_locked)
    }
}
