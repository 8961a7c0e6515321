use bpac_generator::part::prelude::*;

part! {
    /// TCFR may have been moved while the module was off, in the face of a train (6.11). So a start is
    /// timed like a cancellation, and either is timed only while the far signal is proved at ON.
    struct StartLockMachine;
    states [3] {
        /// A line clear may have been lost, and the far signal is not proved at ON
        LOCKED = 0b000,
        TIMING = 0b011,
        FREE = 0b101,
    }
    reads { step, running, far_signal_on, line_clear_stands, not_cancelled, cancel_time_done }
    feeds { fspr_feed, ejr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for StartLockMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != LOCKED)
            & (self.state.q.val().index() != TIMING)
            & (self.state.q.val().index() != FREE);

        if (self.state.q.val().index() == FREE)
            | self.line_clear_stands.val()
            | self.cancel_time_done.val()
        {
            self.next_state.next = FREE.to_bits();
        } else if self.far_signal_on.val() {
            self.next_state.next = TIMING.to_bits();
        } else {
            self.next_state.next = LOCKED.to_bits();
        }

        self.fspr_feed.next = self.next_state.val().index() == FREE;
        if self.state.q.val().index() == FREE {
            self.ejr_feed.next = self.far_signal_on.val() & !self.not_cancelled.val();
        } else {
            self.ejr_feed.next = self.next_state.val().index() == TIMING;
        }

        if !self.running.val() {
            self.state.d.next = LOCKED.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
