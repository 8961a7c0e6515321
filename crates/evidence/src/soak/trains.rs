//! The trains from one station as the judge knows them, and what its signals have told their drivers.

use bpac_sim::inside::{Ticks, millis};
use bpac_sim::railway::{self, Course};

use super::script::Licence;

/// A driver who has seen a signal off may pass it for this long after it has gone back to ON
/// (6.11, application condition 27).
const OVERRUN_TIME: Ticks = millis(120_000);
/// A signal has this long to go to ON behind a train (6.5).
const REPLACEMENT_TIME: Ticks = millis(1000);

/// A train is always taken to be approaching a signal.
#[derive(Debug, Clone, Copy, Default)]
pub struct Signal {
    /// When the approaching train last saw it off.
    pub seen_off: Option<Ticks>,
    pub is_off: bool,
    /// Its relay is not where the module wants it, so only the rest of the block can be judged.
    pub is_stuck: bool,
    is_known_to_be_stuck: bool,
    passed: Option<Ticks>,
}

impl Signal {
    pub fn follow(&mut self, is_off: bool, is_stuck: bool, now: Ticks) {
        let just_passed = self.passed.is_some_and(|at| now < at + REPLACEMENT_TIME);
        // Staff hold the next train at a signal that has stayed off behind one (application condition 29).
        self.is_known_to_be_stuck = is_stuck && (self.is_known_to_be_stuck || just_passed);
        self.is_stuck = is_stuck;
        self.is_off = is_off && !just_passed && !self.is_known_to_be_stuck;
        if self.is_off {
            self.seen_off = Some(now);
        }
    }

    /// Whether a train may pass it now.
    pub fn admits(&self, now: Ticks) -> bool {
        self.seen_off.is_some_and(|at| now < at + OVERRUN_TIME)
    }

    pub fn pass(&mut self, now: Ticks) {
        (self.seen_off, self.is_off, self.passed) = (None, false, Some(now));
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Train {
    /// As it was at the judge's last look.
    pub body: railway::Train,
    /// How many signals are behind its first axle, the home signal among them.
    pub signals_passed: usize,
    /// For the next of them.
    pub licence: Licence,
    /// When it entered each section.
    pub entered: [Ticks; 2],
    /// It passed an IB signal that did not admit it.
    pub is_runaway: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Route {
    pub signals: [Signal; 2],
    /// The foremost first.
    pub trains: Vec<Train>,
    /// How many have left the line, at either end.
    pub gone: u64,
}

impl Route {
    /// The first to have entered it.
    pub fn train_in(&self, course: &Course, section: usize) -> Option<&Train> {
        self.trains_in(course, section).next()
    }

    pub fn trains_in(&self, course: &Course, section: usize) -> impl Iterator<Item = &Train> {
        let place = course.sections[section].clone();
        (self.trains.iter()).filter(move |train| train.body.has_an_axle_in(&place))
    }

    /// Whether a train is in a section, or may enter one.
    pub fn is_in_use(&self, course: &Course, now: Ticks) -> bool {
        (0..course.sections.len()).any(|section| self.train_in(course, section).is_some())
            || self.signals.iter().any(|signal| signal.admits(now))
    }

    /// Takes up where the world's trains are now.
    pub fn follow(&mut self, bodies: &[railway::Train]) {
        self.trains.retain_mut(|train| {
            let body = bodies.iter().find(|it| it.number == train.body.number);
            self.gone += u64::from(body.is_none());
            body.inspect(|&&body| train.body = body).is_some()
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signal_admits_one_train_until_120_s_after_it_is_put_back() {
        let mut signal = Signal::default();
        assert!(!signal.admits(0));
        signal.follow(true, false, 0);
        signal.follow(false, false, 1);
        assert!(signal.admits(millis(119_999)));
        assert!(!signal.admits(millis(120_000)));

        signal.pass(millis(5000));
        signal.follow(true, false, millis(5900));
        assert!(!signal.admits(millis(5900)), "it may be slow to drop");
        signal.follow(true, false, millis(6000));
        assert!(signal.admits(millis(6000)), "but not so slow");
    }

    #[test]
    fn a_stuck_signal_admits_the_first_train_only() {
        let mut signal = Signal::default();
        signal.follow(true, true, millis(200_000));
        assert!(signal.admits(millis(300_000)));
        signal.pass(millis(300_000));
        for now in [300_004, 310_000].map(millis) {
            signal.follow(true, true, now);
            assert!(!signal.admits(now));
        }
    }
}
