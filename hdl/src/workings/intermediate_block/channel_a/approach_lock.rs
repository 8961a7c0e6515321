use bpac_generator::part::prelude::*;

part! {
    /// The approach locking of an intermediate block's last stop signal (IBS 3.5, 6.11). A driver
    /// who has seen it off may overrun it, so the direction cannot reverse for the cancellation time.
    struct ApproachLockCircuits;
    reads {
        aztr_n_up, aztr_n_down, hsgncr_up, ascr_up, ascr_feed, ascr_demand, fspr, lspr, alr, altr,
        passage_time_done, approach_lock_time_done,
    }
    feeds { lspr_feed, alr_feed, altr_feed }
}

impl Logic for ApproachLockCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "LSPR, last stop signal passing relay (IBS 3.5). Picks when the near section drops the \
             signal, and runs the passage timer. ASCR must be proved up then, so a signal that \
             stayed at ON is not used. AZTR(N) must be proved down and HSGNCR must stay up, so \
             neither a failed contact nor a dip in the repeaters' supply is a train."
        );
        self.lspr_feed.next = self.aztr_n_down.val()
            & self.hsgncr_up.val()
            & !self.passage_time_done.val()
            & ((self.ascr_demand.val() & self.ascr_up.val())
                | self.lspr.val()
                | (self.alr.val() & !self.altr.val()));

        comment!(
            "ALR, approach lock relay (IBS 3.5, 6.11). Picks when the signal goes to ON and no train \
             is proved to have passed it. It picks at every start too, since the signal may have \
             been off when the module stopped. It sticks until its timer has run."
        );
        self.alr_feed.next = !self.ascr_feed.val()
            & !self.lspr_feed.val()
            & (self.ascr_demand.val()
                | (self.lspr.val() & (!self.passage_time_done.val() | !self.aztr_n_down.val()))
                | !self.fspr.val()
                | (self.alr.val() & !self.approach_lock_time_done.val()));

        comment!(
            "ALTR, approach lock timer relay (IBS 3.5, 6.11). Runs a timer of the cancellation time. \
             It waits only while AZTR(N), having dropped ASCR, is in transit, and LSPR can still pick."
        );
        self.altr_feed.next = self.alr_feed.val()
            & (self.aztr_n_up.val()
                | self.aztr_n_down.val()
                | ((!self.ascr_demand.val() | !self.ascr_up.val())
                    & (!self.alr.val() | self.altr.val())));
    }
}
