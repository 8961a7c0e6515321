//! The alarm for a train that passes an intermediate block signal at ON (IBS 3.5).

use bpac_generator::part::prelude::*;

part! {
    /// Tells a train that the IB signal admitted to the far section from one that it did not.
    struct OverrunCircuits;
    reads { aztr_n_up, aztr_f_up, ibscr_up, dgr_feed, bazr_feed, lssr, occr, ibsr, ibar }
    feeds { ibsr_feed, ibar_feed, bzcr_feed }
}

impl Logic for OverrunCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "IBSR, IB signal stick relay (IBS 3.5). Picks with the IB signal off, and sticks behind \
             its train until the far section clears or another train enters the near one."
        );
        self.ibsr_feed.next = self.ibscr_up.val()
            | (self.ibsr.val() & !self.aztr_f_up.val() & (self.aztr_n_up.val() | !self.lssr.val()));

        comment!(
            "IBAR, IB signal alarm relay (IBS 3.5). Picks without IBSR when a train in the near \
             section enters the far one, or leaves the near one while the far one is occupied. It \
             sticks until the far section is clear."
        );
        self.ibar_feed.next = self.dgr_feed.val()
            & !self.aztr_f_up.val()
            & !self.ibsr_feed.val()
            & ((!self.lssr.val() & (!self.occr.val() | self.aztr_n_up.val())) | self.ibar.val());

        comment!(
            "BZCR, buzzer control relay (6.7, IBS 3.5). Repeats BAZR, and picks for a moment as IBAR \
             does. The buzzer sounds for each change of it."
        );
        self.bzcr_feed.next = self.bazr_feed.val() | (self.ibar_feed.val() & !self.ibar.val());
    }
}
