//! Where a station's relays, keys and drivers really are, a bit each.

use bpac_sim::inside::{Inputs, StationSite, Ticks, Wiring};

use super::book::{Condition, Facts, Moment};

/// The bit of a relay or key that this kind of module has.
pub fn device(wiring: &Wiring, name: &str) -> u64 {
    1 << wiring.known(name)
}

#[derive(Clone, Default)]
pub struct Positions {
    pub now: Ticks,
    pub powered: bool,
    /// The repeaters' supply is not in a dip, as far as its proving relay tells (application condition 15).
    pub supplied: bool,
    /// A device in transit is in neither of these.
    up: u64,
    down: u64,
    /// Those that last came to rest up. The records go by this, which has no gaps.
    rested_up: u64,
    /// Those that the module has cause not to take for up, wherever they are.
    unproved: u64,
    /// Those that have had both contacts made since power-up.
    distrusted: u64,
    /// The input pins, and the devices whose front and back contacts they show made.
    contacts: Inputs,
    fronts: u64,
    backs: u64,
    drivers: u64,
    drivers_before: u64,
    start_button: u64,
}

impl Positions {
    pub fn new(wiring: &Wiring) -> Self {
        Self {
            start_button: device(wiring, "start_button"),
            ..Self::default()
        }
    }

    pub fn follow(&mut self, site: &StationSite) {
        if site.contacts() != self.contacts {
            self.read_contacts(site);
        }
        let (fronts, backs) = (self.fronts, self.backs);
        let (mut up, mut down) = (0, 0);
        for part in site.parts.iter().rev() {
            up = up << 1 | u64::from(part.relay.is_up());
            down = down << 1 | u64::from(part.relay.is_down());
        }
        // A shorted contact ends a relay's transit early, and no logic can tell.
        let moving = !(up | down);
        self.up = up | (moving & fronts & !backs);
        self.down = down | (moving & backs & !fronts);
        self.rested_up = (self.rested_up | self.up) & !self.down;
        self.distrusted = if site.powered {
            self.distrusted | (fronts & backs)
        } else {
            0
        };
        self.unproved = !self.up | !fronts | self.distrusted;
        self.drivers_before = std::mem::replace(&mut self.drivers, site.card.drivers.picked);
        self.supplied = !site.are_repeaters_cut_off();
        (self.now, self.powered) = (site.now, site.powered);
    }

    fn read_contacts(&mut self, site: &StationSite) {
        (self.contacts, self.fronts, self.backs) = (site.contacts(), 0, 0);
        for (bit, device) in site.rack.wiring.devices.iter().enumerate() {
            self.fronts |= u64::from(self.contacts & device.front != 0) << bit;
            self.backs |= u64::from(self.contacts & device.back != 0) << bit;
        }
    }

    pub fn moment(&self, facts: Facts) -> Moment {
        Moment {
            up: self.up,
            down: self.down,
            drivers: self.drivers,
            facts,
        }
    }

    /// Whether a condition holds with every device taken to be where it last came to rest.
    pub fn meet(&self, condition: &Condition) -> bool {
        condition.holds(&Moment {
            up: self.rested_up,
            down: !self.rested_up,
            drivers: self.drivers,
            facts: Facts::default(),
        })
    }

    /// Whether all of these last came to rest up.
    pub fn up(&self, devices: u64) -> bool {
        self.rested_up & devices == devices
    }

    /// Whether all of these last came to rest down.
    pub fn down(&self, devices: u64) -> bool {
        self.rested_up & devices == 0
    }

    pub fn any_unproved(&self, devices: u64) -> bool {
        self.unproved & devices != 0
    }

    pub fn feeds(&self, driver: u64) -> bool {
        self.drivers & driver != 0
    }

    pub fn begins(&self, driver: u64) -> bool {
        self.drivers & !self.drivers_before & driver != 0
    }

    /// A module that starts afresh has forgotten the past. The rules do not see a shutdown, but a
    /// module that has stopped feeds nothing.
    pub fn starts_afresh(&self) -> bool {
        !self.powered || (self.up(self.start_button) && self.drivers == 0)
    }
}

/// How long something has been true without a break.
#[derive(Clone, Copy, Default)]
pub struct Stopwatch(Ticks);

impl Stopwatch {
    pub fn follow(&mut self, is_true: bool) -> Ticks {
        self.0 = if is_true { self.0 + 1 } else { 0 };
        self.0
    }
}
