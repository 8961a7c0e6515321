//! What the drivers may do, and what they do by themselves: stop at a signal that does not admit them.

use bpac_sim::Station;
use bpac_sim::inside::{Ticks, millis};
use bpac_sim::railway::{Motion, Which};

use super::layout::SIGNALS;
use super::railway::{LOOK, Railway};
use super::script::{Licence, Movement};
use super::tally::Count;
use super::trains::Train;

/// No train is in and out again sooner (application condition 22).
const SHORTEST_STAY: Ticks = millis(1000);
/// Behind the train before, in metres. That is a second at 200 km/h.
const HEADWAY: f64 = 60.0;

impl Railway<'_> {
    /// Gives whether the rules allowed it.
    pub(super) fn move_train(&mut self, from: Station, movement: Movement) -> bool {
        self.drive(from);
        let trains = &self.routes[from as usize].trains;
        let index = |which| match which {
            Which::Leading => trains.first().map(|_| 0),
            Which::Last => trains.len().checked_sub(1),
        };
        match movement {
            Movement::Depart(length, speed, licence) => {
                if !self.may_depart(from, licence) {
                    return false;
                }
                self.speak(format!("{from}-{} train {length} at {speed}", from.other()));
                let bodies = &self.world.traffic().trains[from as usize];
                self.routes[from as usize].trains.push(Train {
                    body: *bodies.last().expect("it has just left"),
                    signals_passed: 0,
                    licence,
                    entered: [self.now; 2],
                    is_runaway: false,
                });
            }
            Movement::Go(which, speed, licence) => {
                let Some(index) = index(which) else {
                    return false;
                };
                self.routes[from as usize].trains[index].licence = licence;
                self.order(from, index, &format!("go on at {speed}"));
            }
            Movement::Stop(which) => match index(which) {
                Some(index) => self.order(from, index, "stop"),
                None => return false,
            },
            Movement::PushBack(speed) => {
                let last = index(Which::Last).filter(|&it| self.may_push_back(&trains[it]));
                let Some(index) = last else { return false };
                self.tally.add(Count::PushBacks, 1);
                self.order(from, index, &format!("push back at {speed}"));
            }
        }
        self.drive(from);
        true
    }

    fn order(&mut self, from: Station, index: usize, words: &str) {
        let is_last = index + 1 == self.routes[from as usize].trains.len();
        let train = if is_last { "train" } else { "leading train" };
        self.speak(format!("{from}-{} {train} {words}", from.other()));
    }

    /// Nothing enters a section but on a signal or on paper (application condition 23).
    fn may_depart(&self, from: Station, licence: Licence) -> bool {
        let (route, first_section) = (&self.routes[from as usize], &self.course().sections[0]);
        // Only on paper may a train follow another into a section, and not where it could pass
        // for part of that one at an IB signal (application condition 27).
        let room = match licence {
            Licence::Paper if !self.layout.has_ib_signal() => HEADWAY,
            Licence::Paper => first_section.end + HEADWAY,
            _ => first_section.end,
        };
        let is_ahead = |it: &Train| it.body.tail() >= room && it.body.motion != Motion::Backward;
        let has_room = route.trains.len() < 2 && route.trains.iter().all(is_ahead);
        let is_admitted = route.signals[0].admits(self.now);
        has_room
            && match licence {
                Licence::Signal => is_admitted,
                Licence::Paper => !is_admitted && self.may_go_on_paper(from),
                Licence::None => false,
            }
    }

    /// Only from the first section, where nothing can be behind it.
    fn may_push_back(&self, train: &Train) -> bool {
        train.body.has_an_axle_in(&self.course().sections[0])
            && (train.signals_passed == 1 || !self.layout.has_ib_signal())
            && self.now >= train.entered[0] + SHORTEST_STAY
    }

    /// Notes the signals that have been passed, and stops a train that must not pass the next.
    pub(super) fn drive(&mut self, from: Station) {
        self.routes[from as usize].follow(&self.world.traffic().trains[from as usize]);
        for index in 0..self.routes[from as usize].trains.len() {
            let train = self.routes[from as usize].trains[index];
            let (body, next) = (train.body, train.signals_passed);
            let passed = self.signals_behind(body.head);
            if passed > next {
                self.pass_signal(from, index);
            }
            self.routes[from as usize].trains[index].signals_passed = passed;
            let soon = self.signals_behind(body.head + (LOOK + 1) as f64 * body.stride());
            if body.motion == Motion::Forward && soon > passed && !self.may_pass(from, &train) {
                self.order(from, index, "stop");
                self.routes[from as usize].trains[index].body.motion = Motion::Standing;
            }
        }
    }

    fn signals_behind(&self, place: f64) -> usize {
        let course = self.course();
        let signals = course.sections.iter().map(|section| section.start);
        let signals = signals.chain([course.home_signal]);
        signals.filter(|&signal| place >= signal).count()
    }

    fn may_pass(&self, from: Station, train: &Train) -> bool {
        let (signal, needs_no_signal) = (train.signals_passed, train.licence != Licence::Signal);
        if signal < self.layout.sections {
            return needs_no_signal || self.routes[from as usize].signals[signal].admits(self.now);
        }
        let station = &self.stations[from.other() as usize];
        !station.shunting.contains(&true) && (needs_no_signal || station.is_home_reversed)
    }

    fn pass_signal(&mut self, from: Station, index: usize) {
        let (route, now) = (&mut self.routes[from as usize], self.now);
        let train = &mut route.trains[index];
        let licence = std::mem::replace(&mut train.licence, Licence::Signal);
        let place = train.signals_passed;
        if place == self.layout.sections {
            return self.watches[from.other() as usize].note_arrival();
        }
        let signal = &mut route.signals[place];
        let (count, words) = match licence {
            _ if signal.is_off => (Count::SignalledTrains, "passes"),
            _ if signal.admits(now) => (Count::Overruns, "overruns"),
            Licence::Paper => (Count::PaperTrains, "has paper authority past"),
            _ => (Count::Runaways, "runs past"),
        };
        train.is_runaway = place > 0 && !signal.admits(now);
        train.entered[place] = now;
        signal.pass(now);
        self.tally.add(count, 1);
        self.remark(format!(
            "A train from {from} {words} its {}",
            SIGNALS[place].0
        ));
    }
}
