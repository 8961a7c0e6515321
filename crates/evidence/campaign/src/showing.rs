//! What X's card shows to the world in one tick, in every lane.

use std::sync::Arc;

use bpac_sim::inside::Span;
use bpac_sim::{Station, World};

use super::Campaign;
use super::chip::Chip;
use super::lanes::Lanes;
use super::layout::{Layout, bits};

/// A bit for each output pin. Above them, a byte for each channel: its running lamp, then its fault code.
#[derive(Clone, Copy, Default)]
pub struct Shown(u128);

fn status_bit(channel: usize) -> usize {
    64 + 8 * channel
}

impl Shown {
    /// The lamps that are lit, and the vital pins that both channels pulse.
    pub fn pins(self) -> u64 {
        self.0 as u64
    }

    pub fn put_on(self, campaign: &Campaign, world: &mut World) {
        let (card, pulsing) = (
            world.card_mut(Station::X),
            self.pins() & campaign.rack.wiring.vital,
        );
        card.drivers.step(pulsing, pulsing);
        card.lamps = Span::steady(self.pins() ^ pulsing);
        for (channel, socket) in card.sockets.iter_mut().enumerate() {
            let status = u64::from((self.0 >> status_bit(channel)) as u8);
            socket.outputs = Span::steady(campaign.pins.running_lamp * (status & 1));
            socket.probes = Span::steady(status >> 1);
        }
    }
}

#[derive(Default)]
pub struct Showing {
    in_lane_0: Shown,
    /// Each bit on which some lanes differ from lane 0, with those lanes.
    mixed: Vec<(usize, Lanes)>,
}

impl Showing {
    fn add(&mut self, bit: usize, lanes: Lanes) {
        self.in_lane_0.0 |= u128::from(lanes.has(0)) << bit;
        let astray = lanes.unlike(0);
        self.mixed.extend(astray.any().then_some((bit, astray)));
    }

    pub fn add_terminals(
        &mut self,
        campaign: &Campaign,
        [a, b]: &mut [Chip; 2],
        layouts: &[Arc<Layout>; 2],
    ) {
        let lamps = campaign.pins.lamps;
        self.in_lane_0.0 |= u128::from(a.pins & b.pins & lamps);
        for pin in bits((a.mixed_pins | b.mixed_pins) & lamps) {
            self.add(pin, *a.pin(&layouts[0], pin) & *b.pin(&layouts[1], pin));
        }
        for pin in bits(campaign.rack.wiring.vital) {
            self.add(
                pin,
                std::mem::take(&mut a.toggled[pin]) & std::mem::take(&mut b.toggled[pin]),
            );
        }
    }

    /// What a maintainer reads off the card: each channel's lamps and fault code.
    pub fn add_status(
        &mut self,
        campaign: &Campaign,
        chips: &[Chip; 2],
        layouts: &[Arc<Layout>; 2],
        fault_codes: &[Vec<usize>; 2],
    ) {
        let [running, fault] = [campaign.pins.running_lamp, campaign.pins.fault_lamp]
            .map(|pin| pin.trailing_zeros() as usize);
        let pin = |channel: usize, pin| *chips[channel].pin(&layouts[channel], pin);
        self.add(fault, pin(0, fault) & pin(1, fault));
        for channel in 0..2 {
            self.add(status_bit(channel), pin(channel, running));
            for (bit, &node) in (status_bit(channel) + 1..).zip(&fault_codes[channel]) {
                self.add(bit, *chips[channel].value(node));
            }
        }
    }

    /// What the first of these lanes shows, and those of them that show something else.
    pub fn in_first_of(&self, lanes: Lanes) -> (Shown, Lanes) {
        let first = lanes.first().expect("a group has lanes");
        let (mut shown, mut others) = (self.in_lane_0, Lanes::NONE);
        for (bit, astray) in &self.mixed {
            shown.0 ^= u128::from(astray.has(first)) << bit;
            others = others | (astray.unlike(first) & lanes);
        }
        (shown, others)
    }
}
