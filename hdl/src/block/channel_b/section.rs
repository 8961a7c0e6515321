use bpac_generator::part::prelude::*;

part! {
    /// What has happened on the section since the line was last closed (6.5, 6.10, 6.11).
    /// Occupation spends a line clear and voids a cancellation, from any state.
    struct SectionMachine;
    states [3] {
        /// Entered, or not watched, since the line was closed
        SPENT = 0b000,
        /// Clear ever since the line was closed
        UNUSED = 0b011,
        /// Cancelled, and the timer is running
        TIMING = 0b101,
        /// Cancelled, and clear with the far signal at ON for the whole time
        TIMED_OUT = 0b110,
    }
    reads {
        step, running, section_clear, tcfr_up, far_signal_on, latches_normal, cancel_allowed,
        cancel_time_done,
    }
    feeds { btsr_feed, car_feed, jpr120_feed, not_cancelled, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for SectionMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != SPENT)
            & (self.state.q.val().index() != UNUSED)
            & (self.state.q.val().index() != TIMING)
            & (self.state.q.val().index() != TIMED_OUT);

        self.next_state.next = SPENT.to_bits();
        if self.section_clear.val() & self.latches_normal.val() {
            self.next_state.next = UNUSED.to_bits();
        } else if self.section_clear.val() {
            match self.state.q.val().index() {
                SPENT => {
                    if self.tcfr_up.val() & self.cancel_allowed.val() {
                        self.next_state.next = TIMING.to_bits();
                    }
                }
                UNUSED => {
                    if self.tcfr_up.val() & self.cancel_allowed.val() {
                        self.next_state.next = TIMING.to_bits();
                    } else {
                        self.next_state.next = UNUSED.to_bits();
                    }
                }
                TIMING => {
                    if self.tcfr_up.val() & self.far_signal_on.val() & self.cancel_time_done.val() {
                        self.next_state.next = TIMED_OUT.to_bits();
                    } else if self.tcfr_up.val() {
                        self.next_state.next = TIMING.to_bits();
                    }
                }
                TIMED_OUT => {
                    if self.tcfr_up.val() & self.far_signal_on.val() {
                        self.next_state.next = TIMED_OUT.to_bits();
                    } else if self.tcfr_up.val() {
                        self.next_state.next = TIMING.to_bits();
                    }
                }
                _ => self.next_state.next = SPENT.to_bits(),
            }
        }

        self.btsr_feed.next = self.next_state.val().index() == UNUSED;
        self.jpr120_feed.next = self.next_state.val().index() == TIMED_OUT;
        self.car_feed.next = (self.next_state.val().index() == TIMING)
            | (self.next_state.val().index() == TIMED_OUT);
        self.not_cancelled.next = !self.car_feed.val();

        if !self.running.val() {
            self.state.d.next = SPENT.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
