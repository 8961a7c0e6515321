//! A stretch of a card's clock edges that is being played from the memo.
//!
//! The pins show each edge's outputs at its own time, while the registers wait at the start of the
//! stretch. If anything disturbs it, the edges so far are simulated after all.

use bpac_hdl::CYCLE_CLOCKS;

use super::socket::Socket;
use crate::verilator::{Stretch, Surroundings};

/// The clock of channel A's logic cycle at which the verdict comes. The step follows it.
const VERDICT: u32 = CYCLE_CLOCKS - 6;
/// A fifth of the rest. A longer stretch is more often disturbed, and a shorter one saves less.
const CLOCKS: u32 = VERDICT.div_ceil(5);

#[derive(Clone, Default)]
pub struct LookUp {
    stretch: Stretch,
    around: Surroundings,
    /// Of each channel, or 0 while no stretch is being played.
    clocks: u32,
    /// Each channel's edges that have been played.
    played: [u32; 2],
}

impl LookUp {
    pub fn is_under_way(&self) -> bool {
        self.clocks != 0
    }

    /// Begins one if it can. To be asked when channel A's edge is the next.
    #[inline]
    pub fn begin(&mut self, [a, b]: &mut [Socket; 2]) -> bool {
        let into_cycle = (a.clocks % u64::from(CYCLE_CLOCKS)) as u32;
        if !into_cycle.is_multiple_of(CLOCKS) || into_cycle >= VERDICT || a.tapped || b.tapped {
            return false;
        }
        let clocks = CLOCKS.min(VERDICT - into_cycle);
        // The clocks drift steadily, so edges that are in turn at both ends are so all the way.
        let is_in_turn =
            |edge| Some((a.edge_at(edge)?..a.edge_at(edge + 1)?).contains(&b.edge_at(edge)?));
        if [0, clocks - 1].map(is_in_turn) != [Some(true); 2] {
            return false;
        }
        self.around = Surroundings {
            inputs: [a.inputs, b.inputs],
            frame_in: [a.frame_in, b.frame_in],
            frame_out: a.frame_out,
            frame: b.frame_level(),
        };
        if (self.stretch).look_up([&mut a.instance, &mut b.instance], &self.around, clocks) {
            (self.clocks, self.played) = (clocks, [0; 2]);
        }
        self.is_under_way()
    }

    /// Plays the edges that are left in this tick, or in the stretch.
    #[inline]
    pub fn play(&mut self, sockets: &mut [Socket; 2]) {
        for (channel, socket) in sockets.iter_mut().enumerate() {
            let from = self.played[channel];
            let count = socket.edges_due().min(self.clocks - from);
            if count == 0 {
                continue;
            }
            let (outputs, frame_out) = (self.stretch.outputs(channel), self.around.frame_out);
            // Even the fastest oscillator has fewer than 64 edges in a tick.
            let edges = (1u64 << count) - 1;
            let second = (outputs.shows_second >> from) as u64 & edges;
            let frame = (outputs.frame >> from) as u64 & edges;
            let word = |is_second: bool, frame: bool| {
                outputs.words[usize::from(is_second)] | (frame_out * u64::from(frame))
            };
            // Between them these two have each level that any pin took.
            let pins = &mut socket.outputs;
            pins.record(word(second != 0, frame != 0));
            pins.record(word(second == edges, frame == edges));
            pins.now = word(second >> (count - 1) != 0, frame >> (count - 1) != 0);
            socket.pass_edges(count);
            self.played[channel] += count;
        }
        if self.played[1] == self.clocks {
            let pair = sockets.each_mut().map(|it| &mut it.instance);
            self.stretch.finish(pair, std::mem::take(&mut self.clocks));
        }
    }

    /// Ends the stretch that is under way, if any, and brings the registers up to the pins.
    pub fn abandon(&mut self, sockets: &mut [Socket; 2]) {
        if std::mem::take(&mut self.clocks) != 0 {
            let pair = sockets.each_mut().map(|it| &mut it.instance);
            (self.around).clock(pair, self.played.iter().sum(), |_, _| ());
        }
    }
}
