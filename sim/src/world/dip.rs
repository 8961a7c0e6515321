//! A dip in the supply of a station's repeater relays.

use fastrand::Rng;

use super::delays::Delays;
use crate::time::{Ticks, millis};

/// No two relays let go, or pick again, at quite the same voltage.
const LONGEST_LAG: Ticks = millis(100);

pub const WIDEST_LAG: Ticks = millis(200);

/// The supply-proving relay is so slow to pick that every repeater has picked and stopped bouncing
/// (application condition 15).
pub fn proving_time(delays: &Delays) -> Ticks {
    WIDEST_LAG + delays.pick + millis(10)
}

pub fn usual_lag(rng: &mut Rng) -> Ticks {
    rng.u64(..=LONGEST_LAG)
}

/// Mostly none or the whole, since the extremes are what race.
pub fn wide_lag(rng: &mut Rng) -> Ticks {
    [0, WIDEST_LAG, rng.u64(..=WIDEST_LAG)][rng.usize(..3)]
}

/// When one repeater is without its supply.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dip {
    from: Ticks,
    until: Ticks,
}

impl Dip {
    /// A dip that begins now. One that is still under way goes on into it.
    pub fn begin(&mut self, now: Ticks, length: Ticks, mut lag: impl FnMut() -> Ticks) {
        if now >= self.until {
            self.from = now + lag();
        }
        self.until = (self.until).max(now + length + lag());
    }

    pub fn holds(&self, now: Ticks) -> bool {
        (self.from..self.until).contains(&now)
    }
}
