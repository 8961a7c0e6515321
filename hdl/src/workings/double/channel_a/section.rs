use bpac_generator::part::prelude::*;

part! {
    /// The relays that say whether a line clear still stands, on the dispatch line (_d) and on the
    /// receive line (_r).
    struct SectionCircuits;
    reads {
        aztr_d_up, aztr_r_up, hsgncr_up, asgncpr_up, tcfcr_up, tgtr_down, tcfr_up, tcfr_down,
        tgt_button_down, bpnr_feed, cnr_feed, cnsr, counter_demand, car, btsr_d, btsr_r, fspr,
        cancel_time_done,
    }
    feeds { car_feed, btsr_r_feed, btsr_d_feed, fspr_feed }
}

impl Logic for SectionCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "CAR, cancel relay (3.8.3.14, 6.10, 6.11). Picks on BELL and CANCEL, with the \
             co-operation of the station in rear and that line's signals normal. It sticks only \
             while the section stays clear."
        );
        self.car_feed.next = self.tcfr_up.val()
            & self.aztr_r_up.val()
            & ((self.bpnr_feed.val()
                & self.cnr_feed.val()
                & self.tgt_button_down.val()
                & self.cnsr.val()
                & !self.counter_demand.val()
                & self.tcfcr_up.val()
                & self.asgncpr_up.val()
                & self.hsgncr_up.val())
                | self.car.val());

        comment!(
            "BTSR(R), block track stick relay (3.8.3.15). Drops on train entry or cancellation, and \
             stays down until the line is closed."
        );
        self.btsr_r_feed.next = self.aztr_r_up.val()
            & !self.car_feed.val()
            & (self.btsr_r.val() | self.tcfr_down.val());

        comment!(
            "BTSR(D), the sender's own block track stick relay (3.8.3.15, 6.5). One train uses up \
             the line clear, whatever the far axle counter relay does."
        );
        self.btsr_d_feed.next = self.aztr_d_up.val() & (self.btsr_d.val() | self.tgtr_down.val());

        comment!(
            "FSPR, an added far signal proving relay (6.11). TCFR may have been moved while the \
             module was off, in the face of a train. So after a start this waits for the \
             cancellation time, unless TCFR shows that no such line clear was lost."
        );
        self.fspr_feed.next = self.tcfr_up.val() | self.cancel_time_done.val() | self.fspr.val();
    }
}
