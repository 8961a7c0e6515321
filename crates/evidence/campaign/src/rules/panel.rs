//! The rules that every block panel shares (3.8.2, 3.8.3 and 6 to 8), and the record of its line clears.

use std::time::Duration;

use bpac_hdl::{FarEnd, Line, Module};
use bpac_sim::inside::{Ticks, Wiring, ticks};

use super::arrival::Arrival;
use super::book::Fact::*;
use super::book::Need::*;
use super::book::{Act, Book, Condition, Facts, Writer};
use super::positions::{Positions, device};

pub const ASK: Act = Act("far_tcfxr", "an enquiry sent");
pub const TAKE: Act = Act("tgtr_pick", "line clear taken");
pub const CLOSE_SENDER: Act = Act("tgtr_release", "the sending end closed");
pub const GRANT: Act = Act("tcfr_pick", "line clear granted");
pub const SEND_GRANT: Act = Act("far_tgtyr", "a grant sent");
pub const CLOSE_RECEIVER: Act = Act("tcfr_release", "the receiving end closed");
pub const CANCEL: Act = Act("counter", "a cancellation counted");
pub const CO_OPERATE: Act = Act("far_tcfcr", "co-operation sent");
pub const REPORT_NORMAL: Act = Act("far_asgncpr", "reported normal");
pub const REPORT_CLOSED: Act = Act("far_tgtzr", "reported closed");
pub const RING: Act = Act("far_blr", "a bell beat sent");
pub const LAST_STOP_SIGNAL: Act = Act("ascr", "ASCR fed");

pub const TOO_SOON_AFTER_A_START: &str =
    "after a start, before the far signal was proved at ON for 120 s (6.11)";

/// The signal that a line clear takes off.
pub fn block_signal(module: &Module) -> Act {
    if module.options.intermediate_block {
        Act("ibscr", "IBSCR fed")
    } else {
        LAST_STOP_SIGNAL
    }
}

/// The axle counter relays of the sections for which this end takes line clear, and grants it.
pub fn sections(module: &Module) -> [&'static str; 2] {
    match module.line {
        Line::Single if module.options.intermediate_block => ["aztr_f", "aztr_n"],
        Line::Single => ["aztr", "aztr"],
        _ => ["aztr_d", "aztr_r"],
    }
}

/// The far end's words of which either proves its last stop signal at ON. A module that runs reads
/// its signal's relay back, but a rack sends TGTZR with that signal off.
pub fn far_signal_proofs(module: &Module, wiring: &Wiring) -> u64 {
    let is_module = module.options.far_end == FarEnd::Module;
    device(wiring, "asgncpr") | (device(wiring, "tgtzr") * u64::from(is_module))
}

pub fn cancel_time(module: &Module) -> Ticks {
    ticks(module.timing.cancel_time.max(Duration::from_secs(120)))
}

#[rustfmt::skip]
pub fn write(book: &mut Writer) {
    let (signal, [sending, receiving]) = (block_signal(book.module), sections(book.module));

    book.rule(&[signal], &[Up("tgtr"), Has(UnusedLineClear)], "without an unused line clear (6.3, 6.5)");
    book.rule(&[signal, TAKE], &[Up("tgtyr"), Down("tgtzr")], "without the far end's grant (3.8.2.1, 6.3)");
    book.rule(&[signal], &[Down("asgncr")], "with its control normal (3.8.2.3, 3.8.3.3)");
    book.rule(&[signal], &[Not(CLOSE_SENDER)], "together with TGTR's release coil (reading 6)");

    book.rule(&[RING, ASK, TAKE, CANCEL], &[Up("sm_key")], "with the SM key out (7.1.1, 8.1.1)");
    book.rule(&[RING, ASK, TAKE, CANCEL], &[Up("bell_button")], "without BELL pressed (7.2.1, 8.2.1)");
    book.rule(&[ASK, TAKE], &[Up("tgt_button"), Down("cancel_button")], "without TGT pressed, or with CANCEL too (7.2.2, 8.2.2, reading 12)");
    book.rule(&[ASK, TAKE], &[Has(FreshEnquiry)], "on buttons held since the last line clear (reading 11)");
    book.rule(&[ASK], &[Down("tgtr")], "with line clear already taken (3.8.3.4, 6.1)");
    book.rule(&[ASK, TAKE, CLOSE_SENDER], &[Up(sending)], "with the section occupied (6.4, 6.8)");
    book.rule(&[ASK, TAKE, CLOSE_SENDER, CO_OPERATE, REPORT_NORMAL], &[Up("asgncr")], "with the last stop signal or its control not normal (3.8.2.15, 3.8.2.28, reading 9)");
    book.rule(&[CLOSE_SENDER], &[Up("tgtzr"), Down("tgtyr")], "before the receiving end (3.8.2.1, 6.8)");
    book.rule(&[CLOSE_SENDER], &[Down(signal.0)], "with the signal off (6.8, reading 6)");

    book.rule(&[GRANT], &[Up("tcfxr")], "without an enquiry (3.8.2.2, 3.8.3.2)");
    book.rule(&[GRANT, SEND_GRANT], &[Up("hsatpr"), Up("hsbtpr")], "with the adequate distance occupied (6.4, reading 8)");
    book.rule(&[GRANT, CANCEL, CLOSE_RECEIVER], &[Up(receiving)], "with the section occupied (6.4, 6.8, 6.11)");
    book.rule(&[GRANT, CANCEL, CLOSE_RECEIVER], &[Up("hsgncr")], "with a reception signal or its control not normal (3.8.2.15, 3.8.3.14, reading 9)");
    book.rule(&[GRANT, CANCEL, CLOSE_RECEIVER], &[Up("asgncpr")], "with the far end not normal (3.8.2.15, 3.8.3.14, readings 9 and 59)");
    book.rule(&[SEND_GRANT], &[Up("tcfr"), Has(UnusedGrant)], "without an unused line clear (3.8.2.6, 6.5)");
    book.rule(&[CLOSE_RECEIVER], &[Has(ArrivedOrTimedOut)], "without an arrival or 120 s of cancellation (6.8, 6.11)");
    book.rule(&[CLOSE_RECEIVER], &[Down("tcfxr"), Down("cancel_button")], "with an enquiry on or CANCEL held (reading 56)");
    book.rule(&[REPORT_CLOSED], &[Down("tcfr")], "with line clear granted (3.8.2.18, 6.8)");
    book.rule(&[REPORT_CLOSED], &[Has(NoLineClearLost)], TOO_SOON_AFTER_A_START);

    book.rule(&[CANCEL], &[Up("tcfr")], "with no line clear granted (6.10)");
    book.rule(&[CANCEL], &[Up("cancel_button"), Down("tgt_button")], "without CANCEL pressed, or with TGT too (7.2.5, 8.2.5, reading 12)");
    book.rule(&[CANCEL], &[Up("tcfcr")], "without the far end's co-operation (6.11)");
    book.rule_without_grace(CANCEL, &[Has(FirstCount)], "twice on one press of the buttons (7.3, 8.3, reading 11)");
    book.rule(&[CO_OPERATE], &[Up("co_op_button")], "without CO-OP pressed (7.2.4, 8.2.4)");
    book.rule(&[CO_OPERATE], &[Has(FreshCoOperation)], "on a button held since the last enquiry (reading 11)");
}

/// One latch's line clear, from its pick-up coil's feed until something spends it.
#[derive(Clone)]
struct LineClear {
    latch: u64,
    coil: u64,
    section: u64,
    is_unused: bool,
}

impl LineClear {
    fn new(wiring: &Wiring, latch: &str, Act(coil, _): Act, section: &str) -> Self {
        Self {
            latch: device(wiring, latch),
            coil: wiring.driver_of(coil),
            section: device(wiring, section),
            is_unused: false,
        }
    }

    /// A latch that rose unfed holds no line clear, and a power failure spends one (reading 20).
    fn follow(&mut self, at: &Positions, is_cancelled: bool) -> bool {
        self.is_unused = if at.down(self.latch) {
            at.feeds(self.coil)
        } else {
            self.is_unused && at.up(self.section) && at.powered && !is_cancelled
        };
        self.is_unused
    }
}

#[derive(Clone)]
pub struct Record {
    taken: LineClear,
    granted: LineClear,
    arrival: Arrival,
    enquiry_buttons: u64,
    cancel_buttons: u64,
    co_op_button: u64,
    far_signal_proofs: u64,
    enquiry: u64,
    grant: u64,
    counter: u64,
    cancelling: Condition,
    cancel_time: Ticks,
    fresh_enquiry: bool,
    fresh_co_operation: bool,
    /// Since BELL and CANCEL were both released.
    counts: u8,
    cancelled_at: Option<Ticks>,
    /// When the far signal last had the grant, or was not proved at ON.
    far_signal_doubted_at: Ticks,
}

impl Record {
    pub fn new(module: &Module, wiring: &Wiring, book: &Book) -> Self {
        let [sending, receiving] = sections(module);
        let (bell, counter) = (device(wiring, "bell_button"), wiring.driver_of(CANCEL.0));
        Self {
            taken: LineClear::new(wiring, "tgtr", TAKE, sending),
            granted: LineClear::new(wiring, "tcfr", GRANT, receiving),
            arrival: Arrival::new(&module.timing, wiring, receiving),
            enquiry_buttons: bell | device(wiring, "tgt_button"),
            cancel_buttons: bell | device(wiring, "cancel_button"),
            co_op_button: device(wiring, "co_op_button"),
            far_signal_proofs: far_signal_proofs(module, wiring),
            enquiry: wiring.driver_of(ASK.0),
            grant: wiring.driver_of(SEND_GRANT.0),
            counter,
            cancelling: book.positions_for(counter),
            cancel_time: cancel_time(module),
            fresh_enquiry: false,
            fresh_co_operation: false,
            counts: 0,
            cancelled_at: None,
            far_signal_doubted_at: 0,
        }
    }

    pub fn follow(&mut self, at: &Positions) -> Facts {
        self.fresh_enquiry =
            at.down(self.enquiry_buttons) || (self.fresh_enquiry && at.down(self.taken.latch));
        self.fresh_co_operation =
            at.down(self.co_op_button) || (self.fresh_co_operation && !at.feeds(self.enquiry));
        // The count shows that the module has taken a cancellation. Until then the grant rightly stands.
        let is_counting = at.feeds(self.counter);
        if at.begins(self.counter) {
            self.counts = self.counts.saturating_add(1);
        } else if !is_counting && at.down(self.cancel_buttons) {
            self.counts = 0;
        }
        let is_granted = at.up(self.granted.latch);
        let arrived = self.arrival.follow(at, is_granted, is_counting);
        let timed_out = self.follow_cancellation(at, is_granted);
        Facts::default()
            .with(UnusedLineClear, self.taken.follow(at, false))
            .with(UnusedGrant, self.granted.follow(at, is_counting))
            .with(ArrivedOrTimedOut, arrived || timed_out)
            .with(FreshEnquiry, self.fresh_enquiry)
            .with(FreshCoOperation, self.fresh_co_operation)
            .with(FirstCount, self.counts <= 1)
    }

    /// Whether the time has run since the cancellation and since the far signal could last be off, with
    /// no train (6.11).
    fn follow_cancellation(&mut self, at: &Positions, is_granted: bool) -> bool {
        if !is_granted || at.down(self.granted.section) {
            self.cancelled_at = None;
        } else if at.meet(&self.cancelling) {
            self.cancelled_at.get_or_insert(at.now);
        }
        if at.feeds(self.grant) || at.down(self.far_signal_proofs) {
            self.far_signal_doubted_at = at.now;
        }
        self.cancelled_at
            .is_some_and(|since| at.now >= since.max(self.far_signal_doubted_at) + self.cancel_time)
    }
}
