use bpac_generator::part::prelude::*;

part! {
    /// The flashing relays, and the panel's lamps and buzzers (4.2).
    struct LampCircuits;
    reads {
        flash, aztr_d_up, aztr_r_up, asgncr_up, hsgncr_up, tgtr_up, tgtr_down, tcfr_up, tcfr_down,
        tcfcr_up, tgtyr_up, asgncpr_up, btsr_d_feed, btsr_r_feed, car_feed, jpr120_feed,
        buzr_d_feed, buzr_r_feed,
    }
    feeds {
        fr1_feed, fr2_feed, line_closed_d_lamp_feed, line_closed_r_lamp_feed, tcf_green_lamp_feed,
        tcf_red_lamp_feed, tgt_green_lamp_feed, tgt_red_lamp_feed, co_op_lamp_feed,
        cancel_lamp_feed, snk_d_lamp_feed, snk_r_lamp_feed, snoek_lamp_feed,
        line_free_d_green_lamp_feed, line_free_d_red_lamp_feed, line_free_r_green_lamp_feed,
        line_free_r_red_lamp_feed, ackn_d_lamp_feed, ackn_r_lamp_feed, buzzer_d_feed,
        buzzer_r_feed,
    }
}

impl Logic for LampCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "FR1, first flashing relay (3.8.3.10). Works while a section is clear and its arrow's \
             line clear is spent or withdrawn."
        );
        self.fr1_feed.next = self.flash.val()
            & ((self.tcfr_up.val() & self.aztr_r_up.val() & !self.btsr_r_feed.val())
                | (self.tgtr_up.val()
                    & self.aztr_d_up.val()
                    & (!self.tgtyr_up.val() | !self.btsr_d_feed.val())));

        comment!("FR2, second flashing relay (3.8.3.11). Works turn about with FR1.");
        self.fr2_feed.next = !self.flash.val()
            & ((self.tcfr_up.val() & self.aztr_r_up.val() & !self.btsr_r_feed.val())
                | (self.tgtr_up.val()
                    & self.aztr_d_up.val()
                    & (!self.tgtyr_up.val() | !self.btsr_d_feed.val())));

        comment!(
            "LINE CLOSED(D), yellow (4.2.1). No line clear taken, and the dispatch line clear."
        );
        self.line_closed_d_lamp_feed.next = self.tgtr_down.val() & self.aztr_d_up.val();

        comment!(
            "LINE CLOSED(R), yellow (4.2.1). No line clear granted, and the receive line clear."
        );
        self.line_closed_r_lamp_feed.next = self.tcfr_down.val() & self.aztr_r_up.val();

        comment!("TCF, green (4.2.2). Steady for line clear granted; flashing once it is spent.");
        self.tcf_green_lamp_feed.next = self.tcfr_up.val()
            & self.aztr_r_up.val()
            & (self.btsr_r_feed.val() | self.fr1_feed.val());

        comment!("TCF, red (4.2.2, 6.6). Train on line.");
        self.tcf_red_lamp_feed.next = self.tcfr_up.val() & !self.aztr_r_up.val();

        comment!(
            "TGT, green (4.2.3). Steady for line clear held; flashing once it is spent or withdrawn."
        );
        self.tgt_green_lamp_feed.next = self.tgtr_up.val()
            & self.aztr_d_up.val()
            & ((self.tgtyr_up.val() & self.btsr_d_feed.val()) | self.fr1_feed.val());

        comment!("TGT, red (4.2.3, 6.6). Train on line.");
        self.tgt_red_lamp_feed.next = self.tgtr_up.val() & !self.aztr_d_up.val();

        comment!("CO-OP, yellow (4.2.4). The station in rear is co-operating.");
        self.co_op_lamp_feed.next = self.tcfcr_up.val();

        comment!(
            "CANCEL, yellow (4.2.5). Flashes while the timer runs; steady if closing then has to \
             wait."
        );
        self.cancel_lamp_feed.next =
            self.car_feed.val() & (self.fr1_feed.val() | self.jpr120_feed.val());

        comment!("SNK(D), yellow (4.2.6). The last stop signal is normal.");
        self.snk_d_lamp_feed.next = self.asgncr_up.val();

        comment!("SNK(R), yellow (4.2.6). The reception signals are normal.");
        self.snk_r_lamp_feed.next = self.hsgncr_up.val();

        comment!("SNOEK, yellow (4.2.7). The last stop signal of the station in rear is normal.");
        self.snoek_lamp_feed.next = self.asgncpr_up.val();

        comment!("LINE FREE(D), green (4.2.9, 6.2). The dispatch line's axle counter shows clear.");
        self.line_free_d_green_lamp_feed.next = self.aztr_d_up.val();

        comment!("LINE FREE(D), red (4.2.9, 6.2). It does not.");
        self.line_free_d_red_lamp_feed.next = !self.aztr_d_up.val();

        comment!("LINE FREE(R), green (4.2.9, 6.2). The receive line's axle counter shows clear.");
        self.line_free_r_green_lamp_feed.next = self.aztr_r_up.val();

        comment!("LINE FREE(R), red (4.2.9, 6.2). It does not.");
        self.line_free_r_red_lamp_feed.next = !self.aztr_r_up.val();

        comment!(
            "ACKN(D), yellow (4.2.10). The dispatch line's buzzer awaits its acknowledgement."
        );
        self.ackn_d_lamp_feed.next = self.buzr_d_feed.val();

        comment!("ACKN(R), yellow (4.2.10). The receive line's buzzer awaits its acknowledgement.");
        self.ackn_r_lamp_feed.next = self.buzr_r_feed.val();

        comment!("BUZZER(D) (3.1.30.5, 6.7). Continuous.");
        self.buzzer_d_feed.next = self.buzr_d_feed.val();

        comment!("BUZZER(R) (3.1.30.5, 6.7). Intermittent.");
        self.buzzer_r_feed.next = self.buzr_r_feed.val() & self.flash.val();
    }
}
