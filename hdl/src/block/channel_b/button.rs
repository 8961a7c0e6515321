use bpac_generator::part::prelude::*;

part! {
    /// Lets one press do one thing (7.2, 8.2).
    struct ButtonMachine;
    states [3] {
        /// Does nothing until it has been released
        HELD = 0b000,
        RELEASED = 0b011,
        /// Pressed, and not yet answered
        PRESSED = 0b101,
    }
    reads {
        step, running, released,
        /// What the button asks for has not happened yet
        unanswered,
    }
    feeds {
        /// A press now would count
        fresh,
        stick_feed,
        illegal,
    }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for ButtonMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.fresh.next =
            (self.state.q.val().index() == RELEASED) | (self.state.q.val().index() == PRESSED);
        self.illegal.next = (self.state.q.val().index() != HELD) & !self.fresh.val();

        self.next_state.next = HELD.to_bits();
        if self.released.val() {
            self.next_state.next = RELEASED.to_bits();
        } else if self.fresh.val() & self.unanswered.val() {
            self.next_state.next = PRESSED.to_bits();
        }

        self.stick_feed.next = self.next_state.val().index() != HELD;

        if !self.running.val() {
            self.state.d.next = HELD.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
