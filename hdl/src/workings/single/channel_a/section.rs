use bpac_generator::part::prelude::*;

part! {
    /// The repeaters, and the relays that say whether a line clear still stands.
    struct SectionCircuits;
    reads {
        section_clear, asgncr_up, reception_normal, asgncpr_up, tcfcr_up, tgtr_down, tcfr_up, tcfr_down,
        shunt_key_up, shunt_release_key_down, tgt_button_down, bpnr_feed, cnr_feed, cnsr,
        counter_demand, car, btsr, tgtr_up, fspr, cancel_time_done, far_reception_normal,
    }
    feeds { shkr_feed, tgtpr_feed, tcfzr_feed, car_feed, btsr_feed, fspr_feed }
}

impl Logic for SectionCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "SHKR, shunt key relay (3.8.2.27, 7.1.2). Up with the shunt key in and its release key \
             out."
        );
        self.shkr_feed.next = self.shunt_key_up.val() & self.shunt_release_key_down.val();

        comment!("TGTPR, train going to normal proving relay (3.8.2.26). Up while TGTR is down.");
        self.tgtpr_feed.next = self.tgtr_down.val();

        comment!(
            "TCFZR, train coming from normal proving relay (3.8.2.25). Up while TCFR is down."
        );
        self.tcfzr_feed.next = self.tcfr_down.val();

        comment!(
            "CAR, cancel relay (3.8.2.15, 6.10, 6.11). Picks on BELL and CANCEL, with the far end's \
             co-operation and the signals normal at both ends. It sticks only while the section \
             stays clear."
        );
        self.car_feed.next = self.tcfr_up.val()
            & self.section_clear.val()
            & ((self.bpnr_feed.val()
                & self.cnr_feed.val()
                & self.tgt_button_down.val()
                & self.cnsr.val()
                & !self.counter_demand.val()
                & self.tcfcr_up.val()
                & self.asgncpr_up.val()
                & self.far_reception_normal.val()
                & self.asgncr_up.val()
                & self.reception_normal.val())
                | self.car.val());

        comment!(
            "BTSR, block track stick relay (3.8.2.16, 6.5). Drops on train entry or cancellation, \
             and stays down until the line is closed."
        );
        self.btsr_feed.next = self.section_clear.val()
            & !self.car_feed.val()
            & (self.btsr.val() | (self.tgtpr_feed.val() & self.tcfzr_feed.val()));

        comment!(
            "FSPR, an added far signal proving relay (6.11). TCFR may have been moved while the \
             module was off, in the face of a train. So after a start this waits for the \
             cancellation time, unless TCFR or TGTR shows that no such line clear was lost."
        );
        self.fspr_feed.next =
            self.tcfr_up.val() | self.tgtr_up.val() | self.cancel_time_done.val() | self.fspr.val();
    }
}
