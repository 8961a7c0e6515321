//! What the judge sees at each look, and remembers of a station from one look to the next.

use bpac_sim::Station;
use bpac_sim::inside::{Position, Ticks, millis};
use bpac_sim::railway::Place;

use super::hazards::{self, Breach, Hazard};
use super::layout::{STATIONS, TRACKS};
use super::railway::{Railway, SETTLED};
use super::script::{Latch, Relay};
use super::tally::Count;

/// A latch that has begun to be fed may take this long to finish.
const LONGEST_FEED: Ticks = millis(1200);

#[derive(Clone, Default)]
pub struct Watch {
    /// By [`Latch`]: it has not been seen down since it was last up.
    latched: [bool; 2],
    /// A train has passed this station's home signal since it granted line clear.
    reached: bool,
    /// Since then, something has been on its arrival tracks, or its station master has cancelled.
    has_cause_to_close: bool,
    /// HSAT and HSBT.
    occupied_since: [Option<Ticks>; 2],
    /// When the commutator was last seen away from Train on Line.
    commutator_free: Ticks,
    /// It has been let go at Line Closed since it was last at Line Clear.
    is_commutator_cancelled: bool,
    /// When the direction switch was last seen at coming.
    switch_coming: Option<Ticks>,
    is_set_to_receive: bool,
    /// It is, or last was, set to receive though its switch had not been turned.
    consents_unasked: bool,
}

impl Watch {
    pub fn is_latched(&self, latch: Latch) -> bool {
        self.latched[latch as usize]
    }

    pub fn note_arrival(&mut self) {
        self.reached = true;
    }
}

impl Railway<'_> {
    pub(super) fn look(&mut self) -> Result<(), Breach> {
        for at in STATIONS {
            self.drive(at);
            self.follow_station(at)?;
        }
        for at in STATIONS {
            for &(latch, device) in &self.layout.latches {
                self.follow_latch(at, latch, device)?;
            }
        }
        for from in STATIONS {
            let far = from.other();
            // A relay rack's signal stays off when its grant is lost.
            let is_moved = self.equipment.is_being_moved(far, Latch::Tcfr, self.now)
                || (self.layout.relay_rack == Some(from) && self.equipment.has_moved(from));
            let is_closed = !self.is_latched(far, Latch::Tcfr) && !is_moved;
            let is_unasked = self.watches[far as usize].consents_unasked;
            hazards::judge_signals(self, from, is_closed, is_unasked)?;
            if !self.is_open(from) && !self.routes[from as usize].is_in_use(self.course(), self.now)
            {
                self.equipment.forget_move(from, self.now);
            }
        }
        Ok(())
    }

    fn follow_station(&mut self, at: Station) -> Result<(), Breach> {
        let (layout, now, site) = (self.layout, self.now, self.world.site(at));
        let signals = self.routes[at as usize].signals.iter_mut();
        for (index, (signal, &relay)) in signals.zip(&layout.signal_relays).enumerate() {
            let is_stuck = self.equipment.is_held(at, Relay::Signal(index), now);
            signal.follow(site.parts[relay].relay.is_up(), is_stuck, now);
        }

        let co_op = layout
            .relay_rack
            .map(|_| layout.wiring.known("co_op_button"));
        if co_op.is_some_and(|button| !site.parts[button].relay.is_down()) {
            self.stations[at as usize].co_operated = Some(now);
        }

        let watch = &mut self.watches[at as usize];
        for (track, since) in watch.occupied_since.iter_mut().enumerate() {
            let is_clear = self.world.traffic().is_clear(Place::Track(at, track));
            *since = since.or(Some(now)).filter(|_| !is_clear);
            watch.has_cause_to_close |= !is_clear;
        }
        let is_released = site.parts[layout.cancelling_button].relay.is_down();
        if layout.is_sge() {
            match site.knob.at {
                Position::Centre => watch.is_commutator_cancelled |= is_released,
                Position::Right => watch.is_commutator_cancelled = false,
                Position::Left => {}
            }
            if site.knob.at != Position::Left {
                watch.commutator_free = now;
            }
            watch.has_cause_to_close |= watch.is_commutator_cancelled;
        } else {
            watch.has_cause_to_close |= !is_released;
        }

        if site.knob.at == Position::Left {
            (watch.switch_coming, watch.consents_unasked) = (Some(now), false);
        }
        let is_set = site.card.lamps.now & layout.coming_lamp != 0;
        if is_set && !watch.is_set_to_receive {
            watch.consents_unasked = watch.switch_coming.is_none_or(|at| now >= at + SETTLED);
        }
        watch.is_set_to_receive = is_set;

        let is_running = site.card.lamps.now & layout.running_lamp != 0;
        if self.equipment.follow(at, is_running, now)? {
            self.tally.add(Count::Shutdowns, 1);
        }
        Ok(())
    }

    fn follow_latch(&mut self, at: Station, latch: Latch, device: usize) -> Result<(), Breach> {
        let relay = &self.world.site(at).parts[device].relay;
        let (is_up, is_down) = (relay.is_up(), relay.is_down());
        let is_by_logic = !self.equipment.is_being_moved(at, latch, self.now);
        let watch = &mut self.watches[at as usize];
        let was_latched = watch.is_latched(latch);
        watch.latched[latch as usize] = is_up || (was_latched && !is_down);
        let verdict = match (was_latched, is_by_logic) {
            (false, true) if is_up => self.judge_overlap(at, latch),
            (true, true) if is_down => self.judge_release(at, latch),
            _ => Ok(()),
        };
        if latch == Latch::Tcfr && is_down {
            let watch = &mut self.watches[at as usize];
            (watch.reached, watch.has_cause_to_close) = (false, false);
        }
        verdict
    }

    /// The SGE instrument leaves the overlap to the station master (application condition 30).
    fn judge_overlap(&self, at: Station, latch: Latch) -> Result<(), Breach> {
        let to = latch.sender(at).other();
        let news = millis(self.crossing()) + LONGEST_FEED;
        let since = self.watches[to as usize].occupied_since.iter();
        let occupied = (TRACKS.iter().zip(since))
            .find(|(_, since)| since.is_some_and(|since| self.now >= since + news));
        match occupied {
            Some((track, _)) if !self.layout.is_sge() => Err(Breach {
                hazard: Hazard::OccupiedOverlap,
                story: format!(
                    "{at}'s {} picks while {to}'s {track} is occupied",
                    latch.name()
                ),
                check: format!("{at} {} up", latch.name()),
            }),
            _ => Ok(()),
        }
    }

    fn judge_release(&mut self, at: Station, latch: Latch) -> Result<(), Breach> {
        let watch = &self.watches[at as usize];
        match (latch, watch.reached) {
            (Latch::Tcfr, true) => self.tally.add(Count::Arrivals, 1),
            (Latch::Tcfr, false) => self.tally.add(Count::Cancellations, 1),
            (Latch::Tgtr, _) => {}
        }
        // The SGE instrument cancels with no timer (SGE 6.14, application condition 24). Only its
        // lock protects a train.
        let is_locked = self.now >= watch.commutator_free + SETTLED
            && !watch.is_commutator_cancelled
            && !watch.reached;
        hazards::judge_closing(self, at, latch, !self.layout.is_sge() || is_locked)?;
        if latch == Latch::Tgtr || watch.has_cause_to_close {
            return Ok(());
        }
        Err(Breach {
            hazard: Hazard::ClosedWithNoArrival,
            story: format!(
                "{at}'s TCFR drops though nothing has arrived, and nobody has cancelled"
            ),
            check: format!("{at} TCFR down"),
        })
    }
}
