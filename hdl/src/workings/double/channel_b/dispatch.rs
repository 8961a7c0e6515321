use bpac_generator::part::prelude::*;

part! {
    /// The dispatch line of a double line: one train for one line clear (6.5).
    struct DispatchMachine;
    states [3] {
        /// Entered, or not watched, since the line was closed
        SPENT = 0b000,
        CLOSED = 0b011,
        /// Line clear is held, and no train has entered on it
        UNUSED = 0b101,
    }
    reads { step, running, aztr_d_up, tgtr_down }
    feeds { btsr_d_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for DispatchMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != SPENT)
            & (self.state.q.val().index() != CLOSED)
            & (self.state.q.val().index() != UNUSED);

        self.next_state.next = SPENT.to_bits();
        if self.aztr_d_up.val() & self.tgtr_down.val() {
            self.next_state.next = CLOSED.to_bits();
        } else if self.aztr_d_up.val()
            & ((self.state.q.val().index() == CLOSED) | (self.state.q.val().index() == UNUSED))
        {
            self.next_state.next = UNUSED.to_bits();
        }

        self.btsr_d_feed.next = self.next_state.val().index() != SPENT;

        if !self.running.val() {
            self.state.d.next = SPENT.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
