use bpac_generator::part::prelude::*;

part! {
    /// Counts each cancellation once (7.3, 8.3).
    struct CounterMachine;
    states [3] {
        WAITING = 0b000,
        /// The counter's coil is fed
        COUNTING = 0b011,
        /// This cancellation has had its count
        COUNTED = 0b101,
    }
    reads { step, running, not_cancelled, counter_pulse_done }
    feeds { counter_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for CounterMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != WAITING)
            & (self.state.q.val().index() != COUNTING)
            & (self.state.q.val().index() != COUNTED);

        if (self.state.q.val().index() == COUNTING) & !self.counter_pulse_done.val() {
            self.next_state.next = COUNTING.to_bits();
        } else if self.not_cancelled.val() {
            self.next_state.next = WAITING.to_bits();
        } else if self.state.q.val().index() == WAITING {
            self.next_state.next = COUNTING.to_bits();
        } else {
            self.next_state.next = COUNTED.to_bits();
        }

        self.counter_feed.next = self.next_state.val().index() == COUNTING;

        if !self.running.val() {
            self.state.d.next = WAITING.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
