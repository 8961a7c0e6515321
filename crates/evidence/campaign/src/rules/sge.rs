//! The rules of the SGE lock-and-block instrument (SGE 6.03 to 6.19, readings 46 to 54 and 65).

use bpac_hdl::Module;
use bpac_sim::inside::{Ticks, Wiring};

use super::arrival::{Approach, step_time};
use super::book::Fact::*;
use super::book::Need::*;
use super::book::{Act, Condition, Facts, Writer};
use super::panel::{LAST_STOP_SIGNAL, RING};
use super::positions::{Positions, Stopwatch, device};

const LATCH: Act = Act("tcfr_pick", "TCFR latched");
const UNLATCH: Act = Act("tcfr_release", "TCFR released");
const FREE_COMMUTATOR: Act = Act("commutator_release", "the commutator freed");
const LINE_CLEAR: Act = Act("far_lcpr", "Line Clear sent");
const TRAIN_ON_LINE: Act = Act("far_tolpr", "Train on Line sent");
const LINE_CLOSED: Act = Act("far_lnpr", "Line Closed sent");

#[rustfmt::skip]
pub fn write(book: &mut Writer) {
    let signal = LAST_STOP_SIGNAL;

    book.rule(&[signal], &[Up("lcpr"), Down("tolpr"), Down("lnpr")], "without Line Clear alone from the far end (SGE 6.03, SGE 6.06)");
    book.rule(&[signal], &[Up("aztr_d")], "with the dispatch line occupied (SGE 6.06, readings 46 and 51)");
    book.rule(&[signal], &[Has(SignalUnused)], "a second time on one Line Clear (SGE 6.06, reading 49)");
    book.rule(&[signal], &[Down("asgncr")], "with its control normal (SGE 6.03)");

    book.rule(&[RING, FREE_COMMUTATOR], &[Up("plunger")], "without the plunger (SGE 6.05)");
    book.rule(&[FREE_COMMUTATOR], &[Up("sm_key")], "with the SM's key out (SGE 6.05, reading 47)");
    book.rule(&[FREE_COMMUTATOR, LINE_CLEAR], &[Has(NotLockedAtTrainOnLine)], "after Train on Line, with the train not arrived (SGE 6.05, SGE 6.06)");
    book.rule(&[LATCH, LINE_CLEAR], &[Up("commutator_clear")], "with the commutator not at Line Clear (SGE 6.05)");
    book.rule(&[LINE_CLEAR], &[Up("tcfr")], "before TCFR has latched (SGE 6.05, reading 54)");
    book.rule(&[TRAIN_ON_LINE], &[Up("commutator_tol")], "with the commutator elsewhere (SGE 6.05)");
    book.rule(&[LINE_CLOSED], &[Up("commutator_closed")], "with the commutator elsewhere (SGE 6.05)");
    book.rule(&[LINE_CLOSED], &[Down("tcfr")], "with a line clear outstanding (SGE 6.07, reading 48)");
    book.rule(&[UNLATCH], &[Up("aztr_r")], "with the receive line occupied (SGE 6.06, reading 46)");
    book.rule(&[UNLATCH], &[Has(ArrivedOrTurnedBack)], "without an arrival and the home control back, or a cancellation (SGE 6.06, SGE 6.14)");
}

#[derive(Clone)]
struct Devices {
    dispatch_line: u64,
    ascr: u64,
    hsgncr: u64,
    hsatpr: u64,
    tcfr: u64,
    line_clear: u64,
    train_on_line: u64,
}

#[derive(Clone)]
pub struct Record {
    it: Devices,
    /// ASCR has picked, and has not yet dropped.
    signal_off: bool,
    far_end_closed: Condition,
    turned_back: Condition,
    step_time: Ticks,
    approach: Approach,
    step: Stopwatch,
    signal_unused: bool,
    /// The commutator has come to Train on Line on the present line clear.
    locked: bool,
    /// It was turned back first, and Line Clear has not been given again (application condition 24).
    cancelled: bool,
    /// The receive line has been occupied on it (reading 50).
    train_came: bool,
    arrived: bool,
}

impl Record {
    pub fn new(module: &Module, wiring: &Wiring) -> Self {
        let device = |name| device(wiring, name);
        Self {
            it: Devices {
                dispatch_line: device("aztr_d"),
                ascr: device("ascr"),
                hsgncr: device("hsgncr"),
                hsatpr: device("hsatpr"),
                tcfr: device("tcfr"),
                line_clear: device("commutator_clear"),
                train_on_line: device("commutator_tol"),
            },
            signal_off: false,
            far_end_closed: Condition::new(wiring, &[Up("lnpr"), Down("lcpr"), Up("asgncr")]),
            turned_back: Condition::new(wiring, &[Up("commutator_closed"), Down("plunger")]),
            step_time: step_time(&module.timing),
            approach: Approach::new(&module.timing, wiring, "aztr_r"),
            step: Stopwatch::default(),
            signal_unused: false,
            locked: false,
            cancelled: false,
            train_came: false,
            arrived: false,
        }
    }

    pub fn follow(&mut self, at: &Positions) -> Facts {
        let it = &self.it;
        // A break in the feed that is too short to drop ASCR leaves the signal off.
        let back_to_on = self.signal_off && at.down(it.ascr);
        self.signal_off = at.up(it.ascr) || (self.signal_off && !back_to_on);
        self.signal_unused = at.powered
            && at.up(it.dispatch_line)
            && !back_to_on
            && (self.signal_unused || at.meet(&self.far_end_closed));
        self.locked =
            at.up(it.tcfr) && (self.locked || (at.up(it.train_on_line) && !self.cancelled));
        self.cancelled = at.up(it.tcfr)
            && !self.locked
            && (at.meet(&self.turned_back) || (self.cancelled && at.down(it.line_clear)));

        let in_section = self.approach.follow(at);
        self.train_came = at.up(it.tcfr) && (self.train_came || in_section);
        let on_track =
            self.locked && self.train_came && at.down(it.hsatpr | it.hsgncr) && at.supplied;
        let lasted = self.step.follow(on_track) >= self.step_time;
        self.arrived = self.locked && (self.arrived || lasted);

        let may_close = if self.locked {
            self.arrived && at.up(it.hsgncr)
        } else {
            self.cancelled
        };
        Facts::default()
            .with(SignalUnused, self.signal_unused)
            .with(NotLockedAtTrainOnLine, !self.locked)
            .with(ArrivedOrTurnedBack, may_close)
    }
}
