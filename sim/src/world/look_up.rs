//! A stretch of a card's clock edges that is being played from the memo.
//!
//! The pins show each edge's outputs at its own time, while the registers wait at the start of the
//! stretch. If anything disturbs it, the edges so far are simulated after all.

use std::sync::Arc;

use bpac_hdl::CYCLE_CLOCKS;

use super::socket::Socket;
use crate::verilator::{Stretch, Surroundings};

/// The clock of channel A's logic cycle at which the verdict comes. The step follows it.
const VERDICT: u32 = CYCLE_CLOCKS - 6;
/// A fifth of the rest. A longer stretch is more often disturbed, and a shorter one saves less.
const CLOCKS: u32 = VERDICT.div_ceil(5);

#[derive(Clone)]
pub struct LookUp {
    stretch: Arc<Stretch>,
    around: Surroundings,
    clocks: u32,
    /// Each channel's edges that have been played.
    played: [u32; 2],
}

impl LookUp {
    /// To be asked when channel A's edge is the next.
    #[inline]
    pub fn begin([a, b]: &mut [Socket; 2]) -> Option<Self> {
        let into_cycle = (a.clocks % u64::from(CYCLE_CLOCKS)) as u32;
        if !into_cycle.is_multiple_of(CLOCKS) || into_cycle >= VERDICT {
            return None;
        }
        let clocks = CLOCKS.min(VERDICT - into_cycle);
        // The clocks drift steadily, so edges that are in turn at both ends are so all the way.
        let is_in_turn =
            |edge| Some((a.edge_at(edge)?..a.edge_at(edge + 1)?).contains(&b.edge_at(edge)?));
        if a.tapped || b.tapped || !is_in_turn(0)? || !is_in_turn(clocks - 1)? {
            return None;
        }
        let around = Surroundings {
            inputs: [a.inputs, b.inputs],
            frame_in: [a.frame_in, b.frame_in],
            frame_out: a.frame_out,
            frame: b.frame_level(),
        };
        Some(Self {
            stretch: Stretch::ahead([&mut a.instance, &mut b.instance], &around, clocks)?,
            around,
            clocks,
            played: [0; 2],
        })
    }

    pub fn is_disturbed(&self, [a, b]: &[Socket; 2]) -> bool {
        a.tapped || b.tapped || self.around.inputs != [a.inputs, b.inputs]
    }

    /// Plays the edges that are left in this tick. Gives whether the stretch has ended.
    #[inline]
    pub fn play(&mut self, sockets: &mut [Socket; 2]) -> bool {
        for (channel, socket) in sockets.iter_mut().enumerate() {
            let played = &mut self.played[channel];
            let count = socket.edges_due().min(self.clocks - *played);
            let edges = (1u128 << (*played + count)) - (1 << *played);
            *played += count;
            let last = edges & (1 << *played >> 1);
            for &(word, at) in &self.stretch.outputs[channel] {
                if at & edges != 0 {
                    socket.outputs.any |= word;
                    socket.outputs.all &= word;
                }
                if at & last != 0 {
                    socket.outputs.now = word;
                }
            }
            socket.pass_edges(count);
        }
        let has_ended = self.played == [self.clocks; 2];
        if has_ended {
            let pair = sockets.each_mut().map(|it| &mut it.instance);
            self.stretch.finish(pair, self.clocks);
        }
        has_ended
    }

    /// Brings the registers up to the pins.
    pub fn abandon(self, sockets: &mut [Socket; 2]) {
        let pair = sockets.each_mut().map(|it| &mut it.instance);
        (self.around).clock(pair, self.played.iter().sum(), |_, _| ());
    }
}
