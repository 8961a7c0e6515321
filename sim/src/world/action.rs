//! What can be done to a world. Devices and pins are numbered as in the rack's wiring.

use super::Station;
use super::knob::Position;
use super::trains::Order;
use crate::time::Ticks;
use crate::verilator::Inputs;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Link {
        working: bool,
    },
    At(Station, Local),
    /// On this station's dispatch line or near section, and so at both ends.
    Section(Station, OnSection),
    /// To a train from this station.
    Train(Station, Order),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OnSection {
    Clear(bool),
    CounterFails,
}

/// An action at one station. A level or position of `None` ends a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Local {
    Set {
        device: usize,
        up: bool,
    },
    Tap {
        device: usize,
    },
    Force {
        device: usize,
        up: Option<bool>,
    },
    /// The SM's control of the signal that has this control relay.
    Control {
        relay: usize,
        reversed: bool,
    },
    Turn(Position),
    Ufsbi {
        healthy: bool,
    },
    Power(Power),
    /// In the supply of the repeaters: AZTR, HSATPR, HSBTPR, HSGNCR and ASGNCR.
    Dip {
        length: Ticks,
    },
    /// The same, with wider lags that nothing but this seed decides.
    SeededDip {
        length: Ticks,
        seed: u32,
    },
    /// False bypasses the relay that proves that supply.
    ProveSupply(bool),
    Contact {
        input: Inputs,
        made: Option<bool>,
    },
    /// The contact's wire is cut, and picks up 50 Hz.
    Hum {
        input: Inputs,
    },
    /// `None` stops the oscillator.
    Clock {
        channel: usize,
        ppm: Option<i32>,
    },
    CorruptFrame {
        channel: usize,
    },
    Pin {
        channel: usize,
        input: Inputs,
        output: u64,
        level: Option<bool>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Power {
    Off,
    On,
    OnWithoutStart,
}

impl Action {
    pub fn mirrored(self) -> Self {
        match self {
            Self::At(station, local) => Self::At(station.other(), local),
            Self::Section(station, event) => Self::Section(station.other(), event),
            Self::Train(from, order) => Self::Train(from.other(), order),
            Self::Link { .. } => self,
        }
    }
}
