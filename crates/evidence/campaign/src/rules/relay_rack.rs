//! What a relay rack at the far end adds to the rules of single line (3.8.1, readings 60 and 62).

use bpac_sim::inside::Wiring;

use super::book::Fact::*;
use super::book::Need::*;
use super::book::{Condition, Facts, Writer};
use super::panel::{CANCEL, CLOSE_RECEIVER, GRANT, TAKE};
use super::positions::{Positions, device};

#[rustfmt::skip]
pub fn write(book: &mut Writer) {
    book.rule(&[GRANT], &[Up("tgtzr")], "with the far reception signals not proved normal (3.8.2.15, reading 60)");
    book.rule(&[CANCEL, CLOSE_RECEIVER], &[Has(FarHomeNormalOrBothCoOperate)], "with the far reception signals not proved normal, and without both ends' co-operation (3.8.2.15, readings 60 and 62)");
    book.rule(&[TAKE], &[Has(GrantAnswersEnquiry)], "on a grant that stood before the enquiry, so that its overlap is not proved (6.4)");
}

#[derive(Clone)]
pub struct Record {
    tgtzr: u64,
    tgt_button: u64,
    /// While these are up, a cancellation stands.
    granted_and_clear: u64,
    cancelling_together: Condition,
    cancelled_together: bool,
    is_answer: bool,
}

impl Record {
    pub fn new(wiring: &Wiring) -> Self {
        let together = ["bell_button", "cancel_button", "co_op_button", "tcfcr"].map(Up);
        Self {
            tgtzr: device(wiring, "tgtzr"),
            tgt_button: device(wiring, "tgt_button"),
            granted_and_clear: device(wiring, "tcfr") | device(wiring, "aztr"),
            cancelling_together: Condition::new(wiring, &together),
            cancelled_together: false,
            is_answer: false,
        }
    }

    pub fn follow(&mut self, at: &Positions, facts: Facts) -> Facts {
        self.cancelled_together = at.powered
            && at.up(self.granted_and_clear)
            && (self.cancelled_together || at.meet(&self.cancelling_together));
        // TGTYR down would not do: a standing grant can be away for a moment.
        self.is_answer = at.up(self.tgtzr) || (self.is_answer && at.up(self.tgt_button));
        let far_home = at.up(self.tgtzr) || self.cancelled_together;
        facts
            .with(FarHomeNormalOrBothCoOperate, far_home)
            .with(GrantAnswersEnquiry, self.is_answer)
    }
}
