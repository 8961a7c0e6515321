//! A dip in the supply of a station's repeater relays.

use fastrand::Rng;

use crate::time::{Ticks, millis};

/// No two relays let go, or pick again, at quite the same voltage.
const LONGEST_LAG: Ticks = millis(100);

/// When one repeater is without its supply.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dip {
    from: Ticks,
    until: Ticks,
}

impl Dip {
    /// A dip that begins now. One that is still under way goes on into it.
    pub fn begin(&mut self, now: Ticks, length: Ticks, rng: &mut Rng) {
        if now >= self.until {
            self.from = now + rng.u64(..=LONGEST_LAG);
        }
        self.until = (self.until).max(now + length + rng.u64(..=LONGEST_LAG));
    }

    pub fn holds(&self, now: Ticks) -> bool {
        (self.from..self.until).contains(&now)
    }
}
