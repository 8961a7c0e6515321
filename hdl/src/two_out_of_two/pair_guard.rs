use bpac_generator::part::prelude::*;

part! {
    /// Stops trusting a contact pair that is known to have failed (3.1.26). No sound relay has both
    /// contacts made for a second, and one more fault in that pair would read as a true position.
    /// So the input reads neither until the module is restarted, however sound it then looks.
    ///
    /// One timer serves all the pairs. When it has run, every pair with both contacts made is taken.
    struct PairGuard<const N>;
    reads { step, running, both_made_time_done }
    feeds {
        /// A pair that is still trusted has both contacts made
        pair_suspect,
    }
    has {
        clk: Signal<In, Clock>,
        agreed_up: Signal<In, Bits<N>>,
        agreed_down: Signal<In, Bits<N>>,
        both_made: Signal<In, Bits<N>>,
        up: Signal<Out, Bits<N>>,
        down: Signal<Out, Bits<N>>,
        /// Inputs that are no longer trusted
        failed: Signal<Out, Bits<N>>,
        failed_reg: DFF<Bits<N>>,
    }
}

impl<const N: usize> Logic for PairGuard<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, failed_reg);
        self.failed.next = self.failed_reg.q.val();
        self.up.next = self.agreed_up.val() & !self.failed_reg.q.val();
        self.down.next = self.agreed_down.val() & !self.failed_reg.q.val();
        self.pair_suspect.next = (self.both_made.val() & !self.failed_reg.q.val()).any();
        if !self.running.val() {
            self.failed_reg.d.next = 0.into();
        } else if self.step.val() & self.both_made_time_done.val() {
            self.failed_reg.d.next = self.failed_reg.q.val() | self.both_made.val();
        }
    }
}
