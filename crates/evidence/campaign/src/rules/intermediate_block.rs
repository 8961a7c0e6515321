//! What an intermediate block adds to the rules of single line (IBS 3.5, readings 30 to 40, 63 and
//! 64). The panel's own rules then govern the IB signal and the block-controlled section.

use bpac_hdl::Module;
use bpac_sim::inside::{Ticks, Wiring, millis};

use super::REACTION;
use super::arrival::occupation_time;
use super::book::Fact::*;
use super::book::Need::{self, *};
use super::book::{Act, Condition, Facts, Writer};
use super::panel::{ASK, CLOSE_SENDER, GRANT, LAST_STOP_SIGNAL, TAKE, cancel_time};
use super::positions::{Positions, Stopwatch, device};
use super::single::{FREE_SHUNT_KEY, SHUNT_KEY_LOCKED_IN, SHUNT_KEY_NOT_LOCKED_IN};

const CONSENT: Act = Act("far_dcpr", "consent to receive sent");

/// A word on the slowest link, and the far relay after it (application condition 22).
const CONSENT_LINGERS: Ticks = millis(3500);

/// What setting a direction needs (reading 32).
const DIRECTION_FREE: &[Need] = &[
    Up("sm_key"),
    Up("aztr_n"),
    Up("aztr_f"),
    Up("asgncr"),
    Up("hsgncr"),
    Up("asgncpr"),
    Down("ascr"),
    Down("ibscr"),
    Down("tgtr"),
    Down("tcfr"),
];

#[rustfmt::skip]
pub fn write(book: &mut Writer) {
    let signal = LAST_STOP_SIGNAL;

    book.rule(&[signal, ASK, TAKE], &[Has(Going)], "without the direction set to going (IBS 3.5, readings 31 and 32)");
    book.rule(&[CONSENT, GRANT], &[Has(Coming)], "without the direction set to coming (IBS 3.5, readings 31 and 32)");
    book.rule(&[signal], &[Up("dcpr")], "without the far end set to receive (IBS 3.5, reading 34)");
    book.rule(&[signal, ASK, TAKE], &[Has(ConsentHasLapsed)], "while the far end may still hold this end's consent (reading 33)");
    book.rule(&[signal], &[Has(NearSectionUnused)], "with the near section occupied, or for a second train (IBS 3.5, reading 36)");
    book.rule(&[signal], &[Has(FarSectionClearOrAdmitted)], "with the far section occupied by a train that the IB signal did not admit (readings 34 and 40)");
    book.rule(&[signal], &[Down("asgncr")], "with its control normal (3.8.2.3)");
    book.rule(&[signal], &[Down("tcfr")], "with line clear granted to the far end (6.1)");
    book.rule(&[signal, CONSENT], SHUNT_KEY_LOCKED_IN, SHUNT_KEY_NOT_LOCKED_IN);
    book.rule(&[CONSENT, CLOSE_SENDER, FREE_SHUNT_KEY], &[Down("ascr")], "with the last stop signal off (IBS 3.5, readings 16 and 32)");
    book.rule(&[CONSENT], &[Has(ApproachLockRun)], "while the last stop signal is approach locked, as it is after a start (6.11, readings 63 and 64)");
}

#[derive(Clone)]
struct Devices {
    near: u64,
    far: u64,
    going: u64,
    coming: u64,
    asgncr: u64,
    hsgncr: u64,
    ascr: u64,
    ibscr: u64,
    tgtr: u64,
    dcpr: u64,
}

/// A module may rightly keep a direction after the switch has left it, as when a contact is broken.
/// So a direction stands here until the module shows that it has given that direction up.
#[derive(Clone)]
pub struct Record {
    it: Devices,
    signal: u64,
    consent: u64,
    free: Condition,
    shunt_key_locked_in: Condition,
    passage_time: Ticks,
    lock_time: Ticks,
    going: bool,
    coming: bool,
    turned_from_coming: Stopwatch,
    consent_lingers_until: Ticks,
    near_unused: bool,
    /// When the last stop signal was last off or the module started, unless a train then passed it.
    put_back_at: Option<Ticks>,
    /// The near section has not been proved clear since the signal was last off.
    may_be_passing: bool,
    passage: Stopwatch,
    /// The IB signal was off for what is in the far section, and no other train has followed.
    admitted: bool,
}

impl Record {
    pub fn new(module: &Module, wiring: &Wiring) -> Self {
        let device = |name| device(wiring, name);
        Self {
            it: Devices {
                near: device("aztr_n"),
                far: device("aztr_f"),
                going: device("direction_switch"),
                coming: device("direction_coming"),
                asgncr: device("asgncr"),
                hsgncr: device("hsgncr"),
                ascr: device("ascr"),
                ibscr: device("ibscr"),
                tgtr: device("tgtr"),
                dcpr: device("dcpr"),
            },
            signal: wiring.driver_of(LAST_STOP_SIGNAL.0),
            consent: wiring.driver_of(CONSENT.0),
            free: Condition::new(wiring, DIRECTION_FREE),
            shunt_key_locked_in: Condition::new(wiring, SHUNT_KEY_LOCKED_IN),
            passage_time: occupation_time(&module.timing),
            lock_time: cancel_time(module),
            going: false,
            coming: false,
            turned_from_coming: Stopwatch::default(),
            consent_lingers_until: 0,
            near_unused: false,
            put_back_at: None,
            may_be_passing: false,
            passage: Stopwatch::default(),
            admitted: false,
        }
    }

    pub fn follow(&mut self, at: &Positions, facts: Facts) -> Facts {
        self.follow_direction(at);
        self.follow_approach_lock(at);
        let it = &self.it;
        let is_followed = self.near_unused && at.down(it.near);
        self.admitted =
            at.up(it.ibscr) || (self.admitted && at.any_unproved(it.far) && !is_followed);
        let may_follow = at.up(it.far) || (at.up(it.tgtr) && self.admitted);
        self.near_unused = at.up(it.near) && (self.near_unused || at.up(it.asgncr));
        let lock_run = (self.put_back_at).is_none_or(|since| at.now >= since + self.lock_time);
        facts
            .with(Going, self.going)
            .with(Coming, self.coming)
            .with(ConsentHasLapsed, at.now >= self.consent_lingers_until)
            .with(NearSectionUnused, self.near_unused)
            .with(FarSectionClearOrAdmitted, may_follow)
            .with(ApproachLockRun, lock_run)
    }

    fn follow_direction(&mut self, at: &Positions) {
        let (it, free, consents) = (&self.it, at.meet(&self.free), at.feeds(self.consent));
        if consents {
            self.consent_lingers_until = at.now + CONSENT_LINGERS;
        }
        let withdrawn =
            free && at.down(it.coming) && !consents && at.meet(&self.shunt_key_locked_in);
        let given_up =
            self.turned_from_coming.follow(withdrawn) > REACTION || at.feeds(self.signal);
        self.coming = at.powered && ((free && at.up(it.coming)) || (self.coming && !given_up));
        self.going = at.powered && !consents && (self.going || (free && at.up(it.going | it.dcpr)));
    }

    fn follow_approach_lock(&mut self, at: &Positions) {
        let it = &self.it;
        let is_off = at.feeds(self.signal) && at.up(it.ascr);
        // The signal may have been off when the module stopped.
        if is_off || at.starts_afresh() {
            self.put_back_at = Some(at.now);
        }
        self.may_be_passing =
            !at.starts_afresh() && (is_off || (self.may_be_passing && at.any_unproved(it.near)));
        let passing = self.may_be_passing && at.supplied && at.down(it.near) && at.up(it.hsgncr);
        if self.passage.follow(passing) >= self.passage_time {
            self.put_back_at = None;
        }
    }
}
