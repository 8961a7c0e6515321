//! One direction of the UFSBI link: a station's drivers, as the far end gets them.

use std::collections::VecDeque;

use fastrand::Rng;

use super::delays::Delays;
use crate::time::Ticks;

#[derive(Debug, Clone)]
pub struct Link {
    sent: u64,
    under_way: VecDeque<(Ticks, u64)>,
    /// The last word to arrive, and those of its relays that have yet to follow it, with when.
    word: u64,
    late: Vec<(Ticks, u64)>,
    received: u64,
    rng: Rng,
}

impl Link {
    pub fn new(rng: Rng) -> Self {
        Self {
            sent: 0,
            under_way: VecDeque::new(),
            word: 0,
            late: Vec::new(),
            received: 0,
            rng,
        }
    }

    /// One tick. A failed link loses what was under way.
    #[inline]
    pub fn carry(&mut self, now: Ticks, drivers: u64, working: bool, delays: &Delays) -> u64 {
        if working && drivers == self.sent && self.under_way.is_empty() && self.late.is_empty() {
            return self.received;
        }
        if !working {
            *self = Self::new(self.rng.clone());
        } else if drivers != self.sent {
            self.sent = drivers;
            self.under_way.push_back((now + delays.link, drivers));
        }
        if let Some(&(due, word)) = self.under_way.front()
            && due <= now
        {
            self.under_way.pop_front();
            let changed = std::mem::replace(&mut self.word, word) ^ word;
            // Each change is on time or late by the whole skew, since the extremes are what race.
            let late = changed & self.rng.u64(..);
            self.received ^= changed & !late;
            self.late.push((now + delays.skew, late));
            self.cancel_overtaken(changed & !late);
        }
        self.late.retain(|&(due, relays)| {
            if due <= now {
                self.received ^= relays;
            }
            due > now
        });
        self.received
    }

    /// A relay that is still waiting for its last change never gets it if the next comes first.
    fn cancel_overtaken(&mut self, on_time: u64) {
        for (_, relays) in &mut self.late {
            self.received ^= *relays & on_time;
            *relays &= !on_time;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::millis;

    #[test]
    fn delays_half_a_second_and_drops_at_once() {
        let mut link = Link::new(Rng::with_seed(1));
        for now in 0..2000 {
            let expected = (512..1000).contains(&now) || now >= 1001 + 512;
            let received = link.carry(now, 1, now != 1000, &Delays::default());
            assert_eq!(received == 1, expected, "tick {now}");
        }
    }

    #[test]
    fn skewed_relays_come_in_either_order_and_show_only_what_was_sent() {
        let delays = Delays {
            skew: millis(300),
            ..Delays::default()
        };
        let (mut link, mut rng) = (Link::new(Rng::with_seed(1)), Rng::with_seed(2));
        let (mut sent, mut seen) = (vec![0], [false; 4]);
        for now in 1..100_000 {
            let last = sent[now - 1];
            sent.push(if rng.u8(..) == 0 { last ^ 3 } else { last });
            let received = link.carry(now as Ticks, sent[now], true, &delays);
            let newest = now.saturating_sub(delays.link as usize);
            let recent = &sent[newest.saturating_sub(delays.skew as usize)..=newest];
            for relay in [1, 2] {
                assert!(recent.iter().any(|word| word & relay == received & relay));
            }
            seen[received as usize] = true;
        }
        assert_eq!(seen, [true; 4]);
    }
}
