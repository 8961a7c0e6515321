//! The times that are settings, and their lengths in logic cycles.

use std::time::Duration;

use crate::safety::frame::CLOCKS_PER_CYCLE;

pub const CLOCK_HZ: u32 = 32_768;
/// The length of a logic cycle in clocks.
pub const CYCLE_CLOCKS: u32 = CLOCKS_PER_CYCLE as u32;

/// One clock can run 0.19% fast, a clock in each logic cycle, without being caught. This
/// covers that and the other oscillator's own error five times over.
const CANCEL_MARGIN: f64 = 1.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Timing {
    /// The least time from a cancellation to the closing of the block. Under 120 s counts as 120 s (6.11).
    pub cancel_time: Duration,
    pub tar1_hold: Duration,
    pub flash_period: Duration,
    pub counter_pulse: Duration,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            cancel_time: Duration::from_secs(120),
            tar1_hold: Duration::from_secs(2),
            flash_period: Duration::from_secs(1),
            counter_pulse: Duration::from_millis(100),
        }
    }
}

impl Timing {
    /// With an intermediate block, from ceasing to receive until the direction can be set to going.
    /// No setting, since it must be longer than a word takes to cross the link.
    pub const DIRECTION_TIME: Duration = Duration::from_secs(3);

    /// The cancellation timer's length in logic cycles, margin included.
    pub fn cancel_cycles(&self) -> u32 {
        let time = self.cancel_time.max(Self::default().cancel_time);
        cycles(time.mul_f64(CANCEL_MARGIN))
    }
}

pub(crate) fn cycles(time: Duration) -> u32 {
    let cycles = time.as_secs_f64() * f64::from(CLOCK_HZ) / f64::from(CYCLE_CLOCKS);
    (cycles.round() as u32).max(2)
}

pub(crate) fn in_words(cycles: u32) -> String {
    let seconds = f64::from(cycles) * f64::from(CYCLE_CLOCKS) / f64::from(CLOCK_HZ);
    format!("{cycles} logic cycles, counted from 0, are {seconds:.2} s")
}
