//! A changeover contact and whatever moves it: a relay's armature, a key or a button.

use fastrand::Rng;

use super::delays::Delays;
use crate::time::{Ticks, millis};

const MAX_BOUNCE: Ticks = millis(5);

/// The time to travel each way.
#[derive(Debug, Clone, Copy)]
pub struct Travel {
    pick: Ticks,
    drop: Ticks,
}

impl Travel {
    pub fn neutral(delays: &Delays) -> Self {
        Self {
            pick: delays.pick,
            drop: delays.drop,
        }
    }

    pub fn latched(delays: &Delays) -> Self {
        Self {
            pick: delays.pick,
            drop: delays.pick,
        }
    }

    pub const BY_HAND: Self = Self {
        pick: millis(9),
        drop: millis(9),
    };
}

#[derive(Debug, Clone)]
pub struct Relay {
    pub travel: Travel,
    /// The end it last came to rest at.
    rests_up: bool,
    /// How long it has been moving towards the other end.
    moved: Ticks,
    in_transit: bool,
    bounce_left: Ticks,
    bounced_open: bool,
}

impl Relay {
    pub fn new(travel: Travel, up: bool) -> Self {
        Self {
            travel,
            rests_up: up,
            moved: 0,
            in_transit: false,
            bounce_left: 0,
            bounced_open: false,
        }
    }

    /// One tick of being pulled up or down. Returns false if it lay still.
    #[inline]
    pub fn step(&mut self, up: bool, rng: &mut Rng) -> bool {
        if up == self.rests_up && self.moved == 0 && self.bounce_left == 0 {
            return false;
        }
        let whole = if self.rests_up {
            self.travel.drop
        } else {
            self.travel.pick
        };
        // A travel that is given up falls back faster than it went.
        self.moved = if up == self.rests_up {
            self.moved.saturating_sub(5)
        } else {
            self.moved + 1
        };
        if self.moved >= whole {
            (self.rests_up, self.moved) = (up, 0);
        }
        let was_in_transit = self.in_transit;
        self.in_transit = 3 * self.moved >= 2 * whole;
        self.bounce_left = if was_in_transit && !self.in_transit {
            rng.u64(..=MAX_BOUNCE)
        } else {
            self.bounce_left.saturating_sub(1)
        };
        self.bounced_open = self.bounce_left > 0 && rng.bool();
        true
    }

    /// Where a latched relay is pulled: over by one coil alone, else back to where it rests.
    pub fn latched_pull(&self, pick: bool, release: bool) -> bool {
        if pick == release { self.rests_up } else { pick }
    }

    pub fn is_up(&self) -> bool {
        self.rests_up && !self.in_transit
    }

    pub fn is_down(&self) -> bool {
        !self.rests_up && !self.in_transit
    }

    pub fn front_made(&self) -> bool {
        self.is_up() && !self.bounced_open
    }

    pub fn back_made(&self) -> bool {
        self.is_down() && !self.bounced_open
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The front and back contacts at each tick.
    fn pull(relay: &mut Relay, up: bool, time: Ticks, seed: u64) -> Vec<(bool, bool)> {
        let mut rng = Rng::with_seed(seed);
        (0..time)
            .map(|_| {
                relay.step(up, &mut rng);
                (relay.front_made(), relay.back_made())
            })
            .collect()
    }

    #[test]
    fn picks_in_150_ms_and_drops_in_30() {
        let mut relay = Relay::new(Travel::neutral(&Delays::default()), false);
        pull(&mut relay, true, millis(149), 1);
        assert!(!relay.is_up());
        pull(&mut relay, true, 1, 1);
        assert!(relay.is_up());
        pull(&mut relay, false, millis(29), 1);
        assert!(!relay.is_down());
        pull(&mut relay, false, 1, 1);
        assert!(relay.is_down());
    }

    #[test]
    fn breaks_before_it_makes_and_bounces_for_at_most_5_ms() {
        let mut bounced = 0;
        for seed in 0..50 {
            let contacts = pull(
                &mut Relay::new(Travel::neutral(&Delays::default()), false),
                true,
                millis(200),
                seed,
            );
            let at = |from, to| &contacts[millis(from) as usize..millis(to) as usize];
            assert!(at(0, 99).iter().all(|&made| made == (false, true)));
            assert!(at(101, 149).iter().all(|&made| made == (false, false)));
            assert!(at(155, 200).iter().all(|&made| made == (true, false)));
            bounced += usize::from(contacts.windows(2).any(|pair| pair[0].0 && !pair[1].0));
        }
        assert!(bounced > 5, "{bounced} of 50 bounced");
    }

    #[test]
    fn a_latch_needs_its_feed_through_the_whole_travel() {
        for (fed_ms, latches) in [(140, false), (150, true)] {
            for start_up in [false, true] {
                let mut relay = Relay::new(Travel::latched(&Delays::default()), start_up);
                let mut rng = Rng::with_seed(1);
                for tick in 0..millis(1000) {
                    let fed = tick < millis(fed_ms);
                    relay.step(
                        relay.latched_pull(fed && !start_up, fed && start_up),
                        &mut rng,
                    );
                }
                assert_eq!(relay.is_up(), start_up != latches);
                assert_eq!(relay.is_down(), start_up == latches);
            }
        }
    }
}
