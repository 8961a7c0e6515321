//! Reading a station: each thing that can be seen, as a small number.

use super::logbook::Entry;
use super::site::StationSite;
use super::socket::{Socket, Span};
use crate::verilator::FAULT_CODE_BITS;
use crate::verilator::Inputs;

/// The readings of a two-colour lamp. A lamp of one colour reads `LIT`.
pub const LIT: u64 = 1;
pub const GREEN: u64 = 1;
pub const RED: u64 = 2;

/// The readings of an outside relay. In transit it reads 0.
pub const UP: u64 = 1;
pub const DOWN: u64 = 2;

/// A channel reads as its fault code, or as one of these.
pub const WAITING: u64 = 0;
pub const RUNNING: u64 = 0x10;
pub const UNPOWERED: u64 = 0x20;

/// Under three flashes a second, since `bpac panel` shows it on a screen.
const FLICKER_TICKS: u64 = 192;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Gauge {
    /// The output pins of a lamp's first and second colour.
    Lamp(u64, u64),
    Device(usize),
    /// A lamp wired straight to a device: its reading with the device up, and with it down.
    Repeater {
        device: usize,
        up: u64,
        down: u64,
    },
    /// A lamp wired past the module: the contacts that feed its first and second colour.
    WiredLamp(Inputs, Inputs),
    Knob,
    /// Lit while this driver holds a lock off.
    Lock(u64),
    /// Of a station's own section (0) or the other (1), the conditions that are shown.
    AxleCounter {
        side: usize,
        shown: u64,
    },
    Inner(String),
    Ufsbi,
    LinkFail,
    Counter,
    Drivers(u64),
    /// Two channels, a byte each. They may be the same one.
    Fault {
        channels: [usize; 2],
        running_lamp: u64,
    },
}

fn colours(pins: u64, first: u64, second: u64) -> u64 {
    u64::from(pins & first != 0) | u64::from(pins & second != 0) << 1
}

impl StationSite {
    /// What a gauge read in the last tick. None for an inner relay that this model does not show.
    pub fn read(&self, gauge: &Gauge) -> Option<Span> {
        if let Some(logbook) = &self.logbook
            && let Some(entry) = Entry::of(gauge, &self.rack.designs[0])
        {
            return Some(Span::steady(entry.read(&logbook.levels)));
        }
        let on_panel = |reading| if self.powered { reading } else { 0 };
        let reading = match *gauge {
            Gauge::Lamp(first, second) => {
                return Some(self.card.lamps.map(|pins| colours(pins, first, second)));
            }
            Gauge::WiredLamp(first, second) => {
                let made = |contact| u64::from(self.contacts() & contact != 0);
                on_panel(made(first) | made(second) << 1)
            }
            Gauge::Knob => self.knob.at as u64,
            Gauge::AxleCounter { side, shown } => self.axle_counters[side] & shown,
            Gauge::Inner(ref name) => {
                if let Some(relay_rack) = &self.relay_rack {
                    return relay_rack.is_up(name).map(|up| Span::steady(up.into()));
                }
                let socket = &self.card.sockets[0];
                let index = socket
                    .model
                    .circuit
                    .relays
                    .iter()
                    .position(|(relay, _)| relay == name)?;
                return Some(
                    socket
                        .probes
                        .map(|probes| probes >> (FAULT_CODE_BITS + index) & 1),
                );
            }
            Gauge::Device(device) => self.position(device, UP, DOWN),
            Gauge::Repeater { device, up, down } => on_panel(if self.parts[device].relay.is_up() {
                up
            } else {
                down
            }),
            Gauge::Ufsbi => on_panel(if self.ufsbi_healthy { GREEN } else { RED }),
            Gauge::LinkFail => on_panel(if self.link_working {
                self.now / FLICKER_TICKS % 2
            } else {
                LIT
            }),
            Gauge::Counter => self.counter,
            Gauge::Drivers(drivers) | Gauge::Lock(drivers) => {
                u64::from(self.card.drivers.picked & drivers != 0)
            }
            Gauge::Fault {
                channels,
                running_lamp,
            } => {
                let [first, second] =
                    channels.map(|channel| self.fault(&self.card.sockets[channel], running_lamp));
                first? | second? << 8
            }
        };
        Some(Span::steady(reading))
    }

    fn position(&self, device: usize, up: u64, down: u64) -> u64 {
        let relay = &self.parts[device].relay;
        (up * u64::from(relay.is_up())) | (down * u64::from(relay.is_down()))
    }

    fn fault(&self, socket: &Socket, running_lamp: u64) -> Option<u64> {
        let code = socket.probes.now % (1 << FAULT_CODE_BITS);
        if !self.powered {
            Some(UNPOWERED)
        } else if self.relay_rack.is_some() || socket.outputs.now & running_lamp != 0 {
            Some(RUNNING)
        } else {
            socket.model.circuit.fault_code.then_some(code)
        }
    }
}
