use bpac_generator::part::prelude::*;

part! {
    /// The UFSBI inputs. Each is named for the relay that it picks at the far end.
    struct LineCircuits;
    reads {
        asgncr_up, reception_normal, tcfr_up, tgtyr_down, sent_sm_key_in, co_op_button_up, co_op_button_down,
        hsatpr_up, hsbtpr_up, coopsr, bpnr_feed, fspr_feed,
        tgtxr_feed, shkr_feed, tgtpr_feed, tcfzr_feed, btsr_feed, sent_reception_normal,
    }
    feeds {
        far_tcfxr_feed, coopsr_feed, far_tcfcr_feed, far_tgtyr_feed, far_asgncpr_feed,
        far_tgtzr_feed, far_blr_feed,
    }
}

impl Logic for LineCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("Far TCFXR, UFSBI input 2 (3.8.2.5). The enquiry.");
        self.far_tcfxr_feed.next = self.tgtxr_feed.val();

        comment!(
            "COOPSR, an added stick relay (7.2.4). Proves CO-OP released since the last enquiry, so \
             that a jammed button does not co-operate in a later line clear."
        );
        self.coopsr_feed.next =
            self.co_op_button_down.val() | (self.coopsr.val() & !self.tgtxr_feed.val());

        comment!("Far TCFCR, UFSBI input 3 (3.8.2.24, 7.2.4). Co-operation in a cancellation.");
        self.far_tcfcr_feed.next = self.co_op_button_up.val()
            & self.coopsr_feed.val()
            & self.sent_sm_key_in.val()
            & self.shkr_feed.val()
            & self.asgncr_up.val()
            & self.sent_reception_normal.val();

        comment!(
            "Far TGTYR, UFSBI input 4 (3.8.2.6, 6.3, 6.4). The grant. It ends on train entry or \
             cancellation. It is withheld while the overlap is occupied, or a grant comes the other \
             way."
        );
        self.far_tgtyr_feed.next = self.tcfr_up.val()
            & self.btsr_feed.val()
            & self.hsatpr_up.val()
            & self.hsbtpr_up.val()
            & self.shkr_feed.val()
            & self.asgncr_up.val()
            & self.tgtpr_feed.val()
            & self.tgtyr_down.val();

        comment!("Far ASGNCPR, UFSBI input 5 (3.8.2.28). This end's signals and keys are normal.");
        self.far_asgncpr_feed.next =
            self.shkr_feed.val() & self.asgncr_up.val() & self.sent_reception_normal.val();

        comment!(
            "Far TGTZR, UFSBI input 6 (3.8.2.18). This end has no line clear granted, and has lost none."
        );
        self.far_tgtzr_feed.next =
            self.tcfzr_feed.val() & self.reception_normal.val() & self.fspr_feed.val();

        comment!("Far BLR, UFSBI input 7 (3.8.2.31, 7.2.1). The block bell.");
        self.far_blr_feed.next = self.bpnr_feed.val();
    }
}
