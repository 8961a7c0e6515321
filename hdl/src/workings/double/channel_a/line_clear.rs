use bpac_generator::part::prelude::*;

part! {
    /// Asking for line clear, granting it, using it and closing the block. Each coil of a latched
    /// relay sticks until the relay has finished its travel. After 1 s the module shuts down.
    struct LineClearCircuits;
    reads {
        aztr_d_up, aztr_r_up, hsatpr_up, hsbtpr_up, asgncr_up, asgncr_down, hsgncr_up, ascr_down,
        tgtr_up, tgtr_down, tcfr_up, tcfr_down, tcfxr_up, tcfxr_down, tgtyr_up, tgtyr_down,
        asgncpr_up, tgtzr_up, tgtzr_down, lcb_key_up, cancel_button_down, bpnr_feed, tgtnr_feed, tgtnsr,
        btsr_d_feed, btsr_r_feed, tar2_feed, jpr120_feed, ascr_demand, tgtr_pick_demand,
        tgtr_release_demand, tcfr_pick_demand, tcfr_release_demand, signal_allowed,
    }
    feeds {
        tgtxr_feed, tcfr_pick_feed, tgtr_pick_feed, tcfr_release_feed, tgtr_release_feed,
        ascr_feed,
    }
}

impl Logic for LineClearCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "TGTXR, train going to code relay (3.8.3.4, 8.2.2). Asks for line clear on BELL and TGT, \
             with the dispatch line closed and the last stop signal normal."
        );
        self.tgtxr_feed.next = self.bpnr_feed.val()
            & self.tgtnr_feed.val()
            & self.cancel_button_down.val()
            & self.tgtnsr.val()
            & self.btsr_d_feed.val()
            & self.asgncr_up.val()
            & self.tgtr_down.val();

        comment!(
            "TCFR, train coming from relay, pick-up coil (3.8.3.2, 6.4, 6.9, 8.1.2). Grants an \
             enquiry when section and overlap are clear, the LCB key is in and that line's signals \
             are normal."
        );
        self.tcfr_pick_feed.next = !self.tcfr_up.val()
            & ((self.tcfxr_up.val()
                & self.asgncpr_up.val()
                & self.btsr_r_feed.val()
                & self.hsatpr_up.val()
                & self.hsbtpr_up.val()
                & self.lcb_key_up.val()
                & self.hsgncr_up.val()
                & self.tcfr_down.val()
                & !self.tcfr_release_demand.val())
                | self.tcfr_pick_demand.val());

        comment!(
            "TGTR, train going to relay, pick-up coil (3.8.3.1). Takes line clear when the grant \
             comes back while this end is still asking."
        );
        self.tgtr_pick_feed.next = !self.tgtr_up.val()
            & ((self.tgtxr_feed.val()
                & self.tgtyr_up.val()
                & self.tgtzr_down.val()
                & !self.tgtr_release_demand.val())
                | self.tgtr_pick_demand.val());

        comment!(
            "TCFR, release coil (3.8.3.2, 6.8, 6.11, 8.1.2). Closes the block after an arrival or a \
             timed-out cancellation, with the section clear, the LCB key in and the signals normal. \
             It waits while an enquiry is on or CANCEL is held."
        );
        self.tcfr_release_feed.next = !self.tcfr_down.val()
            & (((self.tar2_feed.val() | self.jpr120_feed.val())
                & self.aztr_r_up.val()
                & self.asgncpr_up.val()
                & self.lcb_key_up.val()
                & self.hsgncr_up.val()
                & self.tcfxr_down.val()
                & self.cancel_button_down.val()
                & self.tcfr_up.val()
                & !self.tcfr_pick_demand.val())
                | self.tcfr_release_demand.val());

        comment!(
            "TGTR, release coil (3.8.3.1, 3.8.3.18). Closes this end after the station in advance."
        );
        self.tgtr_release_feed.next = !self.tgtr_down.val()
            & ((self.tgtzr_up.val()
                & self.tgtyr_down.val()
                & self.aztr_d_up.val()
                & self.asgncr_up.val()
                & self.ascr_down.val()
                & !self.ascr_demand.val()
                & self.tgtr_up.val()
                & !self.tgtr_pick_demand.val())
                | self.tgtr_release_demand.val());

        comment!(
            "ASCR, advance starter control relay (3.8.3.3, 6.3, 6.5). Fed while an unused line clear \
             is held and still granted. The SM's control drops ASGNCR, and is also in series with \
             the coil."
        );
        self.ascr_feed.next = self.tgtr_up.val()
            & self.tgtyr_up.val()
            & self.tgtzr_down.val()
            & self.btsr_d_feed.val()
            & self.asgncr_down.val()
            & self.signal_allowed.val()
            & !self.tgtr_release_feed.val();
    }
}
