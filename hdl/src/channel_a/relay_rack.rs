//! The circuits added for a relay rack at the far end of a single line (3.8.1).

use bpac_generator::part::prelude::*;

part! {
    /// Makes up for what a rack does not send.
    struct RelayRackCircuits;
    reads {
        tcfr_up, tcfcr_up, tgtzr_up, cancel_button_up, far_tcfcr_demand, car, tgtxr, xcr,
        ngsr,
    }
    feeds { xcr_feed, fhnr_feed, ngsr_feed }
}

impl Logic for RelayRackCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "XCR, crossed enquiries relay (6.10). Picks on CANCEL when both ends co-operate, and \
             sticks through that cancellation. A rack that has granted too sends no TGTZR."
        );
        self.xcr_feed.next = self.tcfr_up.val()
            & ((self.cancel_button_up.val() & self.tcfcr_up.val() & self.far_tcfcr_demand.val())
                | (self.xcr.val() & self.car.val()));

        comment!(
            "FHNR, far home normal relay (3.8.2.15). A rack proves its reception signals normal in \
             TGTZR alone."
        );
        self.fhnr_feed.next = self.tgtzr_up.val() | self.xcr_feed.val();

        comment!(
            "NGSR, no grant stick relay (6.4). A rack proves its overlap only as it grants. So a \
             grant is taken only by an enquiry that has seen the rack closed."
        );
        self.ngsr_feed.next = self.tgtzr_up.val() | (self.ngsr.val() & self.tgtxr.val());
    }
}

part! {
    /// Runs the cancellation timer.
    struct TimerCircuits;
    reads { asgncpr_up, car_feed, fspr_feed, fspr }
    feeds { ejr_feed }
}

impl Logic for TimerCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "EJR, an added timer relay (6.11). Feeds the timer 120EJ (3.8.2.19) for a cancellation, \
             and after a start until FSPR picks. A rack's signal can stay off without a grant, so \
             the time begins again whenever ASGNCPR does not prove it at ON."
        );
        self.ejr_feed.next = self.asgncpr_up.val()
            & ((self.car_feed.val() & self.fspr.val()) | !self.fspr_feed.val());
    }
}
