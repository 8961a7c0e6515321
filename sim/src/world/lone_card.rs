//! One station's card on its own, with its contacts set by the caller and no relays round it.

use std::sync::Arc;

use bpac_hdl::CYCLE_CLOCKS;

use super::card::Card;
use super::socket::Socket;
use crate::time::Ticks;
use crate::verilator::{FAULT_CODE_BITS, Inputs};
use crate::{Error, Rack};

/// Eight logic cycles, after which the clocks, the ticks and the frame's number all come round again.
pub const ROUND: Ticks = CYCLE_CLOCKS as Ticks / 4;

#[derive(Clone)]
pub struct LoneCard {
    card: Card,
    running_lamp: u64,
}

impl LoneCard {
    /// Just powered up, with both oscillators exact.
    pub fn new(rack: &Arc<Rack>) -> Result<Self, Error> {
        let socket = |model| Socket::new(model, &rack.wiring, 0, 0, None);
        Ok(Self {
            card: Card::new(rack, rack.models()?.map(socket)),
            running_lamp: rack.wiring.output("running_lamp"),
        })
    }

    /// `contacts` has the bits of [`Wiring::input`](super::wiring::Wiring::input).
    pub fn tick(&mut self, contacts: Inputs) {
        self.card.tick(contacts, true);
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
