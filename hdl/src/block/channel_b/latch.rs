use bpac_generator::part::prelude::*;

part! {
    /// Moves a latched relay. A move starts only from the other position, and once started it is
    /// fed until the relay is seen to have finished. After 1 s the module shuts down.
    struct LatchMachine;
    states [3] {
        RESTING = 0b000,
        PICKING = 0b011,
        RELEASING = 0b101,
    }
    reads { step, running, latch_up, latch_down, latch_may_pick, latch_may_release }
    feeds { latch_pick_feed, latch_release_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for LatchMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != RESTING)
            & (self.state.q.val().index() != PICKING)
            & (self.state.q.val().index() != RELEASING);

        self.next_state.next = RESTING.to_bits();
        match self.state.q.val().index() {
            RESTING => {
                if self.latch_down.val() & self.latch_may_pick.val() {
                    self.next_state.next = PICKING.to_bits();
                } else if self.latch_up.val() & self.latch_may_release.val() {
                    self.next_state.next = RELEASING.to_bits();
                }
            }
            PICKING => {
                if !self.latch_up.val() {
                    self.next_state.next = PICKING.to_bits();
                }
            }
            RELEASING => {
                if !self.latch_down.val() {
                    self.next_state.next = RELEASING.to_bits();
                }
            }
            _ => self.next_state.next = RESTING.to_bits(),
        }

        self.latch_pick_feed.next = self.next_state.val().index() == PICKING;
        self.latch_release_feed.next = self.next_state.val().index() == RELEASING;

        if !self.running.val() {
            self.state.d.next = RESTING.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
