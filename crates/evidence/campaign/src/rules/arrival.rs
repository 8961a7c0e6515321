//! The record of a train's arrival (3.8.2.13, 3.8.2.14, 6.8, readings 4, 55 and 57).

use std::time::Duration;

use bpac_hdl::Timing;
use bpac_sim::inside::{Ticks, Wiring, millis, ticks};

use super::REACTION;
use super::positions::{Positions, Stopwatch, device};

/// The module samples both ends of a time, so it may find one this much longer than it was.
const SAMPLING: Ticks = millis(50);

/// The least that a step of an arrival must last.
pub fn step_time(timing: &Timing) -> Ticks {
    ticks(timing.arrival_step.max(Duration::from_millis(50))) - SAMPLING + 1
}

/// The shortest running time (application condition 22). The logic times it 30 ms short.
pub fn occupation_time(timing: &Timing) -> Ticks {
    ticks(timing.occupation_time.max(Duration::from_millis(3500))) - millis(30) - SAMPLING
}

/// A train that has been in the section for the running time, with the first track clear. A short
/// one leaves the section before it reaches that track, so the home control then keeps it in mind.
#[derive(Clone)]
pub struct Approach {
    section: u64,
    first_track: u64,
    hsgncr: u64,
    time: Ticks,
    occupied: Stopwatch,
    is_proved: bool,
}

impl Approach {
    pub fn new(timing: &Timing, wiring: &Wiring, section: &str) -> Self {
        Self {
            section: device(wiring, section),
            first_track: device(wiring, "hsatpr"),
            hsgncr: device(wiring, "hsgncr"),
            time: occupation_time(timing),
            occupied: Stopwatch::default(),
            is_proved: false,
        }
    }

    pub fn follow(&mut self, at: &Positions) -> bool {
        let in_section = at.supplied && at.down(self.section);
        let is_awaited = in_section || (at.supplied && at.down(self.hsgncr));
        let lasted = self.occupied.follow(in_section && at.up(self.first_track));
        self.is_proved = is_awaited && (self.is_proved || lasted >= self.time);
        self.is_proved
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Awaited,
    OnFirstTrack,
    Arrived,
}

/// An arrival over the two tracks past the home signal.
#[derive(Clone)]
pub struct Arrival {
    hsatpr: u64,
    hsbtpr: u64,
    hsgncr: u64,
    step_time: Ticks,
    hold_time: Ticks,
    approach: Approach,
    first_step: Stopwatch,
    second_step: Stopwatch,
    first_track_clear: Stopwatch,
    stage: Stage,
}

impl Arrival {
    pub fn new(timing: &Timing, wiring: &Wiring, section: &str) -> Self {
        Self {
            hsatpr: device(wiring, "hsatpr"),
            hsbtpr: device(wiring, "hsbtpr"),
            hsgncr: device(wiring, "hsgncr"),
            step_time: step_time(timing),
            hold_time: ticks(timing.tar1_hold) + REACTION,
            approach: Approach::new(timing, wiring, section),
            first_step: Stopwatch::default(),
            second_step: Stopwatch::default(),
            first_track_clear: Stopwatch::default(),
            stage: Stage::Awaited,
        }
    }

    /// Whether a train has arrived on the line clear that is now granted.
    pub fn follow(&mut self, at: &Positions, is_granted: bool, is_cancelled: bool) -> bool {
        let approached = self.approach.follow(at);
        // A dip in the supply moves the same relays as a train, so it voids what is half made.
        let received = is_granted && at.supplied && at.down(self.hsgncr);
        let on_first = approached && at.down(self.hsatpr) && at.up(self.hsbtpr);
        let on_second = at.up(self.hsatpr) && at.down(self.hsbtpr);
        let first = self.first_step.follow(received && on_first);
        let second = self.second_step.follow(received && on_second);
        let gone = self.first_track_clear.follow(at.up(self.hsatpr)) > self.hold_time;
        self.stage = match self.stage {
            _ if !is_granted => Stage::Awaited,
            Stage::Awaited if first >= self.step_time => Stage::OnFirstTrack,
            Stage::OnFirstTrack if second >= self.step_time => Stage::Arrived,
            Stage::OnFirstTrack if is_cancelled || !received || (gone && second == 0) => {
                Stage::Awaited
            }
            stage => stage,
        };
        self.stage == Stage::Arrived
    }
}
