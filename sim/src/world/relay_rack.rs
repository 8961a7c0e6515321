//! A rack of real relays, in the place of the card at one end of a plain single line. It has no
//! start button, no read-back and no supply proving: it works whenever it has power.

mod circuits;

use bpac_hdl::Timing;
use fastrand::Rng;

use super::delays::Delays;
use super::rack::Rack;
use super::relay::{Relay, Travel};
use super::site::DeviceState;
use super::wiring::Feed;
use super::{Station, World};
use crate::time::{TICKS_PER_SECOND, Ticks, millis, ticks};
use crate::verilator::Inputs;
use circuits::{Contacts, INSIDE, Inside, OUTSIDE, Outside};

/// FR1 and FR2 are slow both ways, so that the lamps flash about once a second.
const FLASHER: Ticks = millis(300);
const UP_AT_REST: [Inside; 4] = [Inside::Shkr, Inside::Tgtpr, Inside::Tcfzr, Inside::Btsr];

impl World {
    /// Puts a relay rack in the place of this station's card. The line must be closed.
    #[doc(hidden)]
    pub fn put_relay_rack(&mut self, station: Station) {
        let relay_rack = RelayRack::new(self.rack(), &self.delays);
        self.sites[station as usize].put_relay_rack(relay_rack);
    }
}

/// The masks of the module's pins that stand for the rack's contacts and loads.
#[derive(Clone)]
struct Pins {
    /// Front and back.
    contacts: [[Inputs; 2]; OUTSIDE.len()],
    loads: [u64; 13],
    lamps: [u64; 13],
    /// Each latched relay's device, with both its coils.
    latches: Vec<(usize, u64)>,
    ackn_lamp: u64,
    buzzer: u64,
    running_lamp: u64,
}

#[derive(Clone)]
pub struct RelayRack {
    pins: Pins,
    /// The timer and TAR1's slow release are set as the module's are.
    timing: Timing,
    relays: [Relay; INSIDE.len()],
    /// How long the timer 120EJ has been fed, and how long it takes.
    timer: Ticks,
    cancel_time: Ticks,
    /// The section buzzer, which the chart leaves to the panel.
    section_was_clear: bool,
    buzzing: bool,
    /// What it feeds and what it lights, as masks of a module's output pins.
    pub fed: u64,
    pub lit: u64,
}

fn travel(relay: Inside, delays: &Delays, timing: &Timing) -> Travel {
    let (pick, drop) = match relay {
        // A relay's front contact opens two thirds of the way through its travel.
        Inside::Tar1 => (delays.pick, ticks(timing.tar1_hold) * 3 / 2),
        Inside::Fr1 | Inside::Fr2 => (FLASHER, FLASHER),
        _ => (delays.pick, delays.drop),
    };
    Travel::neutral(&Delays {
        pick,
        drop,
        ..*delays
    })
}

fn pins_fed<const N: usize>(pins: [u64; N], circuits: [(&str, bool); N]) -> u64 {
    let fed = pins.into_iter().zip(circuits);
    fed.fold(0, |all, (pin, (_, is_fed))| all | (pin * u64::from(is_fed)))
}

impl RelayRack {
    fn new(rack: &Rack, delays: &Delays) -> Self {
        let (wiring, timing) = (&rack.wiring, rack.module.timing);
        let latches = (wiring.devices.iter().enumerate()).filter_map(|(index, it)| match it.feed {
            Feed::Latch { pick, release } => Some((index, pick | release)),
            _ => None,
        });
        let pins = Pins {
            contacts: OUTSIDE.map(|(_, name)| {
                let device = &wiring.devices[wiring.known(name)];
                [device.front, device.back]
            }),
            loads: circuits::loads(Contacts::default()).map(|(stem, _)| wiring.driver_of(stem)),
            lamps: circuits::lamps(Contacts::default()).map(|(pin, _)| wiring.output(pin)),
            latches: latches.collect(),
            ackn_lamp: wiring.output("ackn_lamp"),
            buzzer: wiring.output("buzzer"),
            running_lamp: wiring.output("running_lamp"),
        };
        Self {
            pins,
            timing,
            relays: INSIDE
                .map(|(it, _)| Relay::new(travel(it, delays, &timing), UP_AT_REST.contains(&it))),
            timer: 0,
            cancel_time: ticks(timing.cancel_time.max(Timing::default().cancel_time)),
            section_was_clear: true,
            buzzing: false,
            fed: 0,
            lit: 0,
        }
    }

    pub fn set_relay_times(&mut self, delays: &Delays) {
        for (relay, (it, _)) in self.relays.iter_mut().zip(INSIDE) {
            relay.travel = travel(it, delays, &self.timing);
        }
    }

    /// None for a relay that only a module has.
    pub fn is_up(&self, name: &str) -> Option<bool> {
        let place = INSIDE.iter().position(|&(_, known)| known == name)?;
        Some(self.relays[place].is_up())
    }

    /// One tick, given the station's contacts and its other relays.
    pub fn tick(
        &mut self,
        made: Inputs,
        parts: &[DeviceState],
        powered: bool,
        now: Ticks,
        rng: &mut Rng,
    ) {
        let contacts = self.contacts(made);
        // Nothing but CAR feeds the timer, so the time runs on whatever the far signal does.
        let is_timing = powered && contacts.up(Inside::Car);
        self.timer = if is_timing { self.timer + 1 } else { 0 };
        for (relay, (it, _)) in self.relays.iter_mut().zip(INSIDE) {
            relay.step(powered && circuits::coil(it, contacts), rng);
        }
        if !powered {
            (self.fed, self.lit, self.buzzing) = (0, 0, false);
            return;
        }
        self.fed = self.finishing(parts) | pins_fed(self.pins.loads, circuits::loads(contacts));
        self.lit = self.pins.running_lamp
            | self.sound(contacts, now)
            | pins_fed(self.pins.lamps, circuits::lamps(contacts));
    }

    fn contacts(&self, made: Inputs) -> Contacts {
        let mut contacts = Contacts::default();
        contacts.timer_has_run = self.timer >= self.cancel_time;
        for ((it, _), [front, back]) in OUTSIDE.into_iter().zip(self.pins.contacts) {
            contacts.add(it, made & front != 0, made & back != 0);
        }
        for ((it, _), relay) in INSIDE.into_iter().zip(&self.relays) {
            contacts.add(it, relay.front_made(), relay.back_made());
        }
        contacts
    }

    /// The coils of a latched relay whose contacts have parted. A real one then goes right over,
    /// though those contacts cut its own feed.
    fn finishing(&self, parts: &[DeviceState]) -> u64 {
        let moving = self.pins.latches.iter().filter(|&&(device, _)| {
            let relay = &parts[device].relay;
            !relay.is_up() && !relay.is_down()
        });
        moving.fold(0, |all, (_, coils)| all | (self.fed & coils))
    }

    /// The buzzer and its lamp, from each change of the section until ACKN is pressed.
    fn sound(&mut self, contacts: Contacts, now: Ticks) -> u64 {
        let is_clear = contacts.up(Outside::Aztr);
        let changed = std::mem::replace(&mut self.section_was_clear, is_clear) != is_clear;
        self.buzzing = changed || (self.buzzing && !contacts.up(Outside::AcknButton));
        let pauses = contacts.up(Outside::Tcfr) && now % TICKS_PER_SECOND >= TICKS_PER_SECOND / 2;
        (self.pins.ackn_lamp | (self.pins.buzzer * u64::from(!pauses))) * u64::from(self.buzzing)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use bpac_host::text::TextFile;

    use crate::Scenario;

    #[test]
    fn a_rack_needs_a_station_and_the_build_that_works_to_it() {
        for (keys, cause) in [
            (
                "far_end = 'relay-rack'\nrelay_rack_at = 'Z'",
                "t.toml:3: `relay_rack_at` must be",
            ),
            (
                "relay_rack_at = 'Y'",
                "t.toml:2: `relay_rack_at` needs far_end",
            ),
        ] {
            let text = format!("line = 'single'\n{keys}\n[[step]]\nsee = 'X LSS red'");
            let file = TextFile::from_bytes(Path::new("t.toml"), text.as_bytes()).unwrap();
            let error = Scenario::parse(&file).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
