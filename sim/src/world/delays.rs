//! How slow the link and the outside relays are.

use crate::time::{Ticks, millis};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delays {
    /// From a driver at one end to the coil of its relay at the other.
    pub link: Ticks,
    /// How much later than that a relay of the link may be fed or cut off.
    pub skew: Ticks,
    /// Also a latch's travel, either way.
    pub pick: Ticks,
    pub drop: Ticks,
}

impl Default for Delays {
    fn default() -> Self {
        Self {
            link: millis(500),
            skew: 0,
            pick: millis(150),
            drop: millis(30),
        }
    }
}

impl Delays {
    /// How much longer than usual a word can take to cross the link and be acted on.
    pub fn extra(&self) -> Ticks {
        let crossing = |it: &Self| it.link + it.skew + 2 * it.pick + it.drop;
        crossing(self).saturating_sub(crossing(&Self::default()))
    }
}
