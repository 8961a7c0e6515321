use bpac_generator::part::prelude::*;

part! {
    /// Proves that a train has come out of the section and past the home signal (6.8). In a dip of
    /// their supply the repeaters read neither up nor down, and that voids a half-made arrival.
    struct ArrivalCircuits;
    reads {
        tcfr_up, section_occupied, hsgncr_down, hsatpr_up, hsatpr_down, hsbtpr_up, hsbtpr_down, car, tar1,
        tar2, occupation_time_done, step_time_done, tar1_hold_done,
    }
    feeds { tasr_feed, tar_step_feed, tar1_feed, tar1_hold_feed, tar2_feed }
}

impl Logic for ArrivalCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "TASR, an added train approach stick relay (6.8). Runs a timer of the shortest running \
             time while the section is occupied and HSAT is clear. It then sticks while the section \
             is occupied or the home control is reversed, since a short train is counted out before \
             it reaches HSAT."
        );
        self.tasr_feed.next = self.tcfr_up.val()
            & ((self.section_occupied.val() & self.hsatpr_up.val())
                | (self.occupation_time_done.val()
                    & (self.section_occupied.val() | self.hsgncr_down.val())));

        comment!(
            "TAR STEP, an added relay (6.8). Runs the step timer, with the home control reversed: \
             first for HSAT occupied and HSBT clear, and after TAR1 for HSAT clear and HSBT \
             occupied. It drops when the time has run, so each step is timed afresh."
        );
        self.tar_step_feed.next = self.tcfr_up.val()
            & self.hsgncr_down.val()
            & !self.car.val()
            & !self.step_time_done.val()
            & ((!self.tar1.val()
                & self.tasr_feed.val()
                & self.occupation_time_done.val()
                & self.hsatpr_down.val()
                & self.hsbtpr_up.val())
                | (self.tar1.val()
                    & !self.tar2.val()
                    & self.hsatpr_up.val()
                    & self.hsbtpr_down.val()));

        comment!(
            "TAR1, train arrival first relay (3.8.2.13, 3.8.3.12). Picks when the first step has \
             lasted. It is slow to release, and holds while the second step is timed. A \
             cancellation drops it, and so does the loss of HSGNCR's back contact."
        );
        self.tar1_feed.next = self.tcfr_up.val()
            & (self.step_time_done.val()
                | (self.tar1.val()
                    & !self.car.val()
                    & self.hsgncr_down.val()
                    & (!self.tar1_hold_done.val() | self.tar_step_feed.val())));

        comment!(
            "TAR1 HOLD, the slow release of TAR1 (3.8.2.13, 3.8.3.12). Runs once HSAT clears."
        );
        self.tar1_hold_feed.next = self.tar1_feed.val() & !self.hsatpr_down.val();

        comment!(
            "TAR2, train arrival second relay (3.8.2.14, 3.8.3.13). Picks when the second step has \
             lasted, and sticks until TCFR is released."
        );
        self.tar2_feed.next =
            self.tcfr_up.val() & ((self.tar1.val() & self.step_time_done.val()) | self.tar2.val());
    }
}
