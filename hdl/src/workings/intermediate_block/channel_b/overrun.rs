use bpac_generator::part::prelude::*;

part! {
    /// Whether the IB signal admitted what is in the far section (IBS 3.5).
    struct OverrunMachine;
    states [3] {
        /// The IB signal has not been off for the last train to leave this station
        UNSIGNALLED = 0b000,
        SIGNALLED = 0b011,
        /// That train has passed it all the same
        OVERRUN = 0b101,
    }
    reads { step, running, aztr_n_up, aztr_f_up, ibscr_up, dgr_feed, bazr_feed, lssr, occr }
    feeds { ibsr_feed, ibar_feed, bzcr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_train_enters: Signal<Local, Bit>,
        /// A train in the near section has just entered the far one, or has left the near one
        train_moves_on: Signal<Local, Bit>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for OverrunMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != UNSIGNALLED)
            & (self.state.q.val().index() != SIGNALLED)
            & (self.state.q.val().index() != OVERRUN);

        self.train_moves_on.next = !(self.lssr.val() | (self.occr.val() & !self.aztr_n_up.val()));
        self.next_train_enters.next = self.lssr.val() & !self.aztr_n_up.val();
        self.next_state.next = UNSIGNALLED.to_bits();
        if self.ibscr_up.val() {
            self.next_state.next = SIGNALLED.to_bits();
        } else if !self.aztr_f_up.val() {
            if self.state.q.val().index() == SIGNALLED {
                if !self.next_train_enters.val() {
                    self.next_state.next = SIGNALLED.to_bits();
                }
            } else if self.dgr_feed.val()
                & ((self.state.q.val().index() == OVERRUN) | self.train_moves_on.val())
            {
                self.next_state.next = OVERRUN.to_bits();
            }
        }

        self.ibsr_feed.next = self.next_state.val().index() == SIGNALLED;
        self.ibar_feed.next = self.next_state.val().index() == OVERRUN;
        comment!("The buzzer sounds for each change of this.");
        if self.state.q.val().index() == OVERRUN {
            self.bzcr_feed.next = self.bazr_feed.val();
        } else {
            self.bzcr_feed.next = self.ibar_feed.val() | self.bazr_feed.val();
        }

        if !self.running.val() {
            self.state.d.next = UNSIGNALLED.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
