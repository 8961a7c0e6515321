//! The module's card: two channels, the frame wires between them, and the drivers and lamps they share.

use super::driver::Drivers;
use super::socket::{Socket, Span};
use crate::Rack;
use crate::time::FINE_PER_TICK;
use crate::verilator::Inputs;

const CLOCKS_PER_FRAME: u64 = bpac_hdl::CYCLE_CLOCKS as u64;
/// Among the contacts, which the channels may see differently: only the CRC can find an error here.
const CORRUPTED_CLOCK: u64 = 360;

#[derive(Clone)]
pub struct Card {
    pub sockets: [Socket; 2],
    pub drivers: Drivers,
    /// The pins that both channels hold high, which is what lights a lamp.
    pub lamps: Span,
    pub straps: [Inputs; 2],
    /// Whether the channels are simulated elsewhere, by whoever also steps the drivers.
    pub unplugged: bool,
    vital: u64,
}

impl Card {
    pub fn new(rack: &Rack, sockets: [Socket; 2]) -> Self {
        let straps = (rack.designs.each_ref()).map(|design| {
            design
                .straps
                .iter()
                .fold(0, |all, strap| all | rack.wiring.input(strap))
        });
        Self {
            sockets,
            drivers: Drivers::default(),
            lamps: Span::default(),
            straps,
            unplugged: false,
            vital: rack.wiring.vital,
        }
    }

    /// Both channels' frames keep time with channel A's count of clocks.
    pub fn corrupt_frame(&mut self, channel: usize) {
        let into_frame = self.sockets[0].clocks % CLOCKS_PER_FRAME;
        self.sockets[channel].corrupt_frame_after(
            (CLOCKS_PER_FRAME + CORRUPTED_CLOCK - into_frame) % CLOCKS_PER_FRAME,
        );
    }

    /// Every clock edge of one tick, in the order in which they fall.
    pub fn tick(&mut self, contacts: Inputs, powered: bool) {
        if self.unplugged {
            return;
        }
        let [a, b] = &mut self.sockets;
        a.begin_tick(contacts | self.straps[0]);
        b.begin_tick(contacts | self.straps[1]);
        let mut lamps = Span::steady(a.outputs.now & b.outputs.now);
        if powered {
            while a.next_edge.min(b.next_edge) < FINE_PER_TICK {
                if a.next_edge <= b.next_edge {
                    a.clock(b.frame_level());
                } else {
                    b.clock(a.frame_level());
                }
                lamps.record(a.outputs.now & b.outputs.now);
            }
            a.end_tick();
            b.end_tick();
        }
        self.lamps = lamps;
        self.drivers.step(
            a.outputs.toggled() & self.vital,
            b.outputs.toggled() & self.vital,
        );
    }
}
