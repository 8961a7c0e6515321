//! One machine held against the log, with the disagreements that have yet to last long enough to count.

use bpac_logs::time::Millis;
use bpac_sim::inside::{ROUND, Ticks, millis};

use super::machine::{Machine, View};
use crate::layout::{Layout, Timer, bit, places};
use crate::script::State;

/// How long the log and the logic may differ: three slow relays in a row.
pub const RELAY_TIMES: Millis = 1000;
/// The same, for a permissive move that the log makes first. A rack does not filter its contacts, and
/// a contact that is logged may close after its fellows.
pub const LEAD: Millis = 250;
/// A coil inside a module may move for this long while an input is in transit, which no log shows.
const TRANSIT: Millis = 120;
const CYCLE: Ticks = ROUND.div_ceil(8);
/// What an earlier build takes for a train, where the logic waits for the shortest running time.
const EARLIER_OCCUPATION: Ticks = millis(950);

/// The coils round the cancellation timer.
#[derive(Clone, Copy)]
pub struct Cancellation {
    pub car: usize,
    /// EJR, which runs it.
    pub runner: usize,
    /// 120JPR.
    pub repeater: usize,
    pub tcfr: usize,
    /// FSPR, for which it runs after a start.
    pub start_lock: usize,
}

impl Cancellation {
    /// None if the kind has no such timer.
    pub fn of(layout: &Layout) -> Option<Self> {
        Some(Self {
            car: layout.coil("car")?,
            runner: layout.coil("ejr")?,
            repeater: layout.coil("jpr120")?,
            tcfr: layout.coil("tcfr")?,
            start_lock: layout.coil("fspr")?,
        })
    }
}

/// What holds for every machine through one stretch.
pub struct Rules<'a> {
    pub layout: &'a Layout,
    /// The coils whose levels the log gives.
    pub logged: u64,
    pub compared: u64,
    /// The outside relays that, having no row, are known not to have moved.
    pub unmoved: u64,
    /// Coils that may be down though they are fed.
    pub may_stay_down: u64,
    /// Added to every allowance, and for each of the `slow` coils.
    pub coarseness: Millis,
    pub slow: (u64, Millis),
    /// The relay that times an arrival's steps, which a rack does not do, and that time.
    pub arrival_step: (u64, Millis),
    /// The coils inside a module that made the log. Each of their moves counts, however brief.
    pub exact: u64,
    /// The coils whose one pulse, though shorter than relay times, must be in the log.
    pub pulsed: u64,
    pub cancellation: Option<Cancellation>,
    /// How long after EJR picks the log's timer may end.
    pub cancel_times: [Millis; 2],
    pub is_of_an_earlier_build: bool,
}

#[derive(Clone, Copy)]
pub struct Disagreement {
    pub coil: usize,
    /// The log's level.
    pub up: bool,
    pub since: Millis,
    pub due: Millis,
    pub origin: Origin,
    /// The log's row that moved the coil, or else that last moved an input behind it.
    pub row: Option<u32>,
    /// The machine as it began.
    pub view: View,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The log made a move that the logic must make too, even if the log goes back.
    Unfed,
    LogMoved,
    LogicMoved,
    /// It was so when the machine was brought to the log's state.
    Found,
}

#[derive(Clone)]
pub struct Follower<'a> {
    pub machine: Machine,
    pub story: &'a str,
    pub pending: Vec<Disagreement>,
    /// The coils that differ and have been reported, until they agree again.
    pub standing: u64,
    /// Those among them that differ because the log's state could not be reached.
    pub unsure: u64,
    /// In a capture, the levels of the coils that have no row.
    pub steady: u64,
    /// When the cancellation timer began. None if that was before the log began.
    pub cancelled: Option<Millis>,
    /// The coils that have been up since before the log began, so that their timers may end at any time.
    ageless: u64,
    moved: [Millis; u64::BITS as usize],
    input_moved: Millis,
}

impl<'a> Follower<'a> {
    pub fn new(machine: Machine, story: &'a str, now: Millis) -> Self {
        Self {
            steady: machine.coils,
            ageless: machine.coils,
            machine,
            story,
            pending: Vec::new(),
            standing: 0,
            unsure: 0,
            cancelled: None,
            moved: [now; _],
            input_moved: now,
        }
    }

    /// It has just been started, so every timer is known to begin now, and every inner coil to be down.
    pub fn start_afresh(&mut self, layout: &Layout, now: Millis) {
        (self.ageless, self.steady) = (0, self.steady & layout.latches);
        self.cancelled = Some(now);
    }

    /// An input or an outside relay has moved in the log.
    pub fn take_inputs(&mut self, layout: &Layout, state: State, now: Millis) {
        self.machine.set(layout, state);
        self.input_moved = now;
    }

    pub fn expected(&self, rules: &Rules, state: State) -> u64 {
        state.coils & rules.logged | self.steady & !rules.logged
    }

    fn differing(&self, rules: &Rules, state: State) -> u64 {
        let expected = self.expected(rules, state);
        (self.machine.coils ^ expected) & rules.compared & !(rules.may_stay_down & !expected)
    }

    /// Starts the time on each coil that differs, and stops it on each that no longer does.
    pub fn compare(
        &mut self,
        rules: &Rules,
        state: State,
        now: Millis,
        origin: impl Fn(usize) -> (Origin, Option<u32>),
    ) {
        let (differing, expected) = (self.differing(rules, state), self.expected(rules, state));
        self.standing &= differing;
        self.unsure &= differing;
        let coils = self.machine.coils;
        let (is_in_transit, is_over) = (
            now - self.input_moved <= 2 * TRANSIT,
            |it: &Disagreement| differing & bit(it.coil) == 0,
        );
        self.pending.retain(|it| match it.origin {
            Origin::Unfed
                if rules.exact & bit(it.coil) != 0
                    && is_over(it)
                    && is_in_transit
                    && now - it.since <= TRANSIT =>
            {
                false
            }
            Origin::Unfed => (coils & bit(it.coil) != 0) != it.up,
            Origin::LogicMoved if rules.pulsed & bit(it.coil) != 0 && !it.up => {
                expected & bit(it.coil) == 0
            }
            _ => !is_over(it),
        });
        let timed = self.pending.iter().fold(0, |all, it| all | bit(it.coil));
        for coil in places(differing & !self.standing & !timed) {
            let ((origin, row), up) = (origin(coil), expected & bit(coil) != 0);
            let (origin, due) = self.allowance(rules, coil, up, origin, now);
            self.pending.push(Disagreement {
                coil,
                up,
                since: now,
                due,
                origin,
                row,
                view: self.machine.view(rules.layout),
            });
        }
    }

    /// When a disagreement that begins now will count, and whether it is a move with no feed.
    fn allowance(
        &self,
        rules: &Rules,
        coil: usize,
        up: bool,
        origin: Origin,
        now: Millis,
    ) -> (Origin, Millis) {
        let (slow, slowness) = rules.slow;
        let usual =
            RELAY_TIMES + rules.coarseness + if slow & bit(coil) != 0 { slowness } else { 0 };
        // Whatever followed the end of the module's timer may wait for the end of the log's.
        let timed_out = rules.cancellation.zip(self.cancelled).and_then(
            |(Cancellation { repeater, .. }, cancelled)| {
                let [least, most] = rules.cancel_times.map(|time| cancelled + time);
                (self.moved[repeater] > least && self.moved[coil] > least).then_some(most)
            },
        );
        let follow_by = (self.moved[coil] + usual).max(timed_out.unwrap_or(Millis::MIN));
        let always_counts = up || (rules.layout.latches | rules.exact) & bit(coil) != 0;
        match origin {
            // Until then, the log may only be repeating a move that the logic has made and undone.
            Origin::LogMoved if always_counts && now > follow_by => {
                (Origin::Unfed, now + LEAD + rules.coarseness)
            }
            Origin::LogicMoved => (origin, follow_by.max(now + usual)),
            _ => (origin, now + usual),
        }
    }

    /// Gives the coils that moved.
    pub fn tick(&mut self, rules: &Rules, state: State, now: Millis) -> u64 {
        let before = self.machine.coils;
        self.machine
            .tick(rules.layout, state, rules.logged | rules.unmoved);
        let moved = before ^ self.machine.coils;
        places(moved).for_each(|coil| self.moved[coil] = now);
        self.ageless &= !moved;
        if let Some(Cancellation { runner, .. }) = rules.cancellation
            && moved & self.machine.coils & bit(runner) != 0
        {
            self.cancelled = Some(now);
        }
        moved
    }

    /// The log has moved a coil, which may show that a timer has ended. If it can have, the module's
    /// is run to its end with the inputs held. The cancellation timer can end sooner than the
    /// module's, which is set a little long, but no sooner than 6.11 allows.
    pub fn end_timers_with(&mut self, coil: usize, rules: &Rules, state: State, now: Millis) {
        let is_up = state.coils & bit(coil) != 0;
        for timer in &rules.layout.timers {
            let has_ended = match rules.cancellation {
                Some(it) if timer.run_by == it.runner => {
                    let least = rules.cancel_times[0] - rules.coarseness;
                    [(it.repeater, true), (it.start_lock, true), (it.tcfr, false)]
                        .contains(&(coil, is_up))
                        && self.cancelled.is_none_or(|since| now - since >= least)
                }
                _ => timer.read_by & bit(coil) != 0 && self.ageless & bit(timer.run_by) != 0,
            };
            if has_ended {
                self.end(timer, rules, state, now);
            }
        }
    }

    /// An input is about to move. A journey's time has run if it began before the log, or if an
    /// earlier build's shorter time has.
    pub fn end_journeys(&mut self, rules: &Rules, state: State, now: Millis) {
        let layout = rules.layout;
        let begun_before = self.ageless & layout.coil_set(&["tasr"]);
        let shorter = layout.coil_set(&["tasr", "lspr"]) * u64::from(rules.is_of_an_earlier_build);
        for timer in &layout.timers {
            let (coil, time) = (bit(timer.run_by), self.machine.up_for(timer.run_by));
            if begun_before & coil != 0 || (shorter & coil != 0 && time >= Some(EARLIER_OCCUPATION))
            {
                self.end(timer, rules, state, now);
            }
        }
    }

    fn end(&mut self, timer: &Timer, rules: &Rules, state: State, now: Millis) {
        let is_counting = |time| time < timer.length + 2 * CYCLE;
        while self.machine.up_for(timer.run_by).is_some_and(is_counting) {
            self.tick(rules, state, now);
        }
    }

    /// The coil has been dealt with, and is not timed again until it has agreed.
    pub fn let_stand(&mut self, rules: &Rules, state: State, coil: usize) {
        self.pending.retain(|it| it.coil != coil);
        self.standing |= bit(coil) & self.differing(rules, state);
        self.unsure &= self.standing;
    }

    pub fn overdue(&self, rules: &Rules, now: Millis) -> impl Iterator<Item = &Disagreement> {
        let (relay, step) = rules.arrival_step;
        let grace = if self.machine.coils & relay != 0 {
            step
        } else {
            0
        };
        self.pending.iter().filter(move |it| it.due + grace <= now)
    }

    pub fn is_idle(&self, layout: &Layout) -> bool {
        self.pending.is_empty() && self.machine.is_idle(layout)
    }
}
