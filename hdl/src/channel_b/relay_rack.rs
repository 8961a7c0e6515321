//! The rules that change when the far end of a single line is a relay rack (3.8.1).

use bpac_generator::part::prelude::*;

part! {
    /// The words of a relay rack, both ways. Its inputs 3 and 5 say nothing of the reception
    /// signals, and its input 3 nothing of the SM key. Only TGTZR has the reception signals.
    struct RelayRackWords;
    reads { asgncr_up, asgncpr_up, tgtzr_up, co_op_button_up, shkr_feed, coopsr_feed }
    feeds {
        /// All of the far end's signals and keys are normal
        far_end_normal,
        far_asgncpr_feed,
        far_tcfcr_feed,
    }
}

impl Logic for RelayRackWords {
    #[hdl_gen]
    fn update(&mut self) {
        self.far_end_normal.next = !(!self.tgtzr_up.val() | !self.asgncpr_up.val());
        self.far_asgncpr_feed.next = !(!self.shkr_feed.val() | !self.asgncr_up.val());
        self.far_tcfcr_feed.next =
            self.co_op_button_up.val() & !(!self.coopsr_feed.val() | !self.far_asgncpr_feed.val());
    }
}
