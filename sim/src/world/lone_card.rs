//! One station's card on its own, with its contacts set by the caller and no relays round it.

use std::sync::Arc;

use bpac_hdl::CYCLE_CLOCKS;

use super::card::Card;
use super::rack::Clocking;
use super::socket::Socket;
use crate::time::Ticks;
use crate::verilator::{FAULT_CODE_BITS, Inputs};
use crate::{Error, Rack};

/// Eight logic cycles, after which the clocks, the ticks and the frame's number all come round again.
pub const ROUND: Ticks = CYCLE_CLOCKS as Ticks / 4;

/// The bits of a card's probes, drivers and running lamp.
type Shown = [u64; 3];

#[derive(Clone)]
pub struct LoneCard {
    card: Card,
    /// The card at the last mark, and each run of like ticks since then, with its length.
    marked: Arc<Card>,
    since: Vec<((Inputs, Shown), Ticks)>,
    running_lamp: u64,
}

impl LoneCard {
    /// Just powered up, with both oscillators exact. A memoised card does the same as another, sooner.
    pub fn new(rack: &Arc<Rack>, is_memoised: bool) -> Result<Self, Error> {
        let clocking = match is_memoised {
            true => Clocking::Memoised,
            false => Clocking::Rearranged,
        };
        let socket = |model| Socket::new(model, &rack.wiring, 0, 0, None);
        let card = Card::new(rack, rack.models_for(clocking)?.map(socket));
        Ok(Self {
            marked: Arc::new(card.clone()),
            since: Vec::new(),
            card,
            running_lamp: rack.wiring.output("running_lamp"),
        })
    }

    /// `contacts` has the bits of [`Wiring::input`](super::wiring::Wiring::input).
    pub fn tick(&mut self, contacts: Inputs) {
        self.card.tick(contacts, true);
        let tick = (contacts, self.shown(&self.card));
        match self.since.last_mut() {
            Some((last, ticks)) if *last == tick => *ticks += 1,
            _ => self.since.push((tick, 1)),
        }
    }

    fn shown(&self, card: &Card) -> Shown {
        let running = card.lamps.now & self.running_lamp;
        [card.sockets[0].probes.now, card.drivers.picked, running]
    }

    /// Nothing before this moment will be played again.
    pub fn mark(&mut self) {
        self.marked = Arc::new(self.card.clone());
        self.since.clear();
    }

    /// Plays every clock edge since the last mark on the Verilog, with nothing looked up, and makes a new mark.
    ///
    /// # Panics
    /// If the card then shows anything else, which would be a fault of bpac.
    pub fn confirm(&mut self) {
        let mut card = Card::clone(&self.marked);
        card.stop_looking_up();
        for &((contacts, shown), ticks) in &self.since {
            for _ in 0..ticks {
                card.tick(contacts, true);
                assert_eq!(self.shown(&card), shown, "the clocked Verilog differs");
            }
        }
        self.mark();
    }

    /// A bit for each of the design's inner relays that is up, in their order.
    pub fn relays(&self) -> u64 {
        self.card.sockets[0].probes.now >> FAULT_CODE_BITS
    }

    /// The bits of the outputs whose drivers are picked.
    pub fn drivers(&self) -> u64 {
        self.card.drivers.picked
    }

    pub fn is_running(&self) -> bool {
        self.card.lamps.now & self.running_lamp != 0
    }
}
