//! The axle counter of one section, where it can fail and be reset (RESET 15, SGE 6.24).
//! It has its own supply and its own channel between the stations.

use bpac_hdl::Reset;

use super::Station;
use super::action::{Local, OnSection};
use super::site::StationSite;

/// What a gauge reads of a counter that is not sound.
pub const PREPARATORY: u64 = 1;
pub const FAILED: u64 = 2;

/// A station's reset unit.
#[derive(Debug, Clone, Copy)]
pub struct ResetWiring {
    pub kind: Reset,
    pub key: usize,
    /// For the station's own section and for the other, as `Wiring::axle_counters` has them.
    pub buttons: [usize; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Counting,
    Failed,
    /// Shows occupied until a train has been counted in and out.
    Preparatory,
    /// Reset to clear over a vehicle, of which it now knows nothing.
    Blind,
}

#[derive(Debug, Clone)]
pub struct AxleCounter {
    wiring: ResetWiring,
    /// The station whose dispatch line or near section this is.
    owner: Station,
    state: State,
    occupied: bool,
    /// Whether the vehicle in the section entered since the last reset.
    counted_in: bool,
    /// By end, the owner's first.
    pressed: [bool; 2],
    asked: [bool; 2],
}

impl AxleCounter {
    pub fn new(wiring: ResetWiring, owner: Station) -> Self {
        Self {
            wiring,
            owner,
            state: State::Counting,
            occupied: false,
            counted_in: false,
            pressed: [false; 2],
            asked: [false; 2],
        }
    }

    pub fn apply(&mut self, event: OnSection, sites: &mut [StationSite; 2]) {
        match event {
            OnSection::CounterFails => self.state = State::Failed,
            OnSection::Clear(clear) if clear != self.occupied => return self.show(sites),
            OnSection::Clear(false) => (self.occupied, self.counted_in) = (true, true),
            OnSection::Clear(true) => {
                self.occupied = false;
                self.state = match self.state {
                    State::Counting | State::Preparatory if self.counted_in => State::Counting,
                    // More axles out than in.
                    _ => State::Failed,
                };
            }
        }
        // Whoever had asked for a reset had checked the section as it was before.
        self.asked = [false; 2];
        self.show(sites);
    }

    /// One tick. A held button asks once.
    pub fn tick(&mut self, sites: &mut [StationSite; 2]) {
        let shows_clear = self.holds_nothing() && !self.is_held_down();
        for (end, station) in self.ends() {
            let is_up = |device: usize| sites[station as usize].parts[device].relay.is_up();
            let pressed = is_up(self.wiring.key) && is_up(self.wiring.buttons[end]);
            self.asked[end] |= pressed && !self.pressed[end] && !shows_clear;
            self.pressed[end] = pressed;
        }
        let needed = if self.wiring.kind == Reset::NonCoOperative {
            1
        } else {
            2
        };
        if self.asked.iter().filter(|&&asked| asked).count() >= needed {
            (self.asked, self.counted_in) = ([false; 2], false);
            self.state = match self.wiring.kind {
                Reset::Preparatory => State::Preparatory,
                _ if self.occupied => State::Blind,
                _ => State::Counting,
            };
            self.show(sites);
        }
    }

    fn ends(&self) -> [(usize, Station); 2] {
        [(0, self.owner), (1, self.owner.other())]
    }

    fn holds_nothing(&self) -> bool {
        !self.occupied || self.state == State::Blind
    }

    fn is_held_down(&self) -> bool {
        matches!(self.state, State::Failed | State::Preparatory)
    }

    fn show(&self, sites: &mut [StationSite; 2]) {
        for (end, station) in self.ends() {
            let site = &mut sites[station as usize];
            let (device, up) = (site.rack.wiring.axle_counters[end], self.holds_nothing());
            site.apply(Local::Set { device, up });
            let up = self.is_held_down().then_some(false);
            site.apply(Local::Force { device, up });
            site.axle_counters[end % site.rack.wiring.sections()] = match self.state {
                State::Failed => FAILED,
                State::Preparatory => PREPARATORY,
                State::Counting | State::Blind => 0,
            };
        }
    }
}
