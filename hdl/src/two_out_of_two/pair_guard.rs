use bpac_generator::part::prelude::*;

part! {
    /// Stops trusting a contact pair that is known to have failed (3.1.26). No sound relay has both
    /// contacts made for a second, and one more fault in that pair would read as a true position.
    /// So the input reads neither until the module is restarted, however sound it then looks.
    ///
    /// One timer serves all the pairs. When it has run, every pair with both contacts made is taken.
    ///
    /// The list turns once with the front contacts and once with the backs, and is inverted each
    /// time. So every flip-flop takes both levels in each frame. One that is stuck low distrusts an
    /// input, and one that is stuck high shows a failed pair that is then trusted.
    struct PairGuard<const N>;
    reads { running, front_turn, back_turn, both_made, both_made_time_done }
    feeds {
        /// In a back contact's turn: its pair has not failed
        trusted,
        /// In this frame, a pair that is still trusted has both contacts made
        pair_suspect,
        /// At the step: the list held a failed pair, and yet every pair was trusted
        corrupt,
    }
    has {
        clk: Signal<In, Clock>,
        /// At the step: the inputs that are no longer trusted
        failed: Signal<Out, Bits<N>>,
        failed_reg: DFF<Bits<N>>,
        found: DFF<Bit>,
        distrust_owed: DFF<Bit>,
    }
}

impl<const N: usize> Logic for PairGuard<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, failed_reg, found, distrust_owed);
        self.corrupt.next = self.distrust_owed.q.val();
        self.failed.next = self.failed_reg.q.val();
        self.trusted.next = self.failed_reg.q.val().get_bit(N - 1);
        self.pair_suspect.next = self.running.val()
            & (self.found.q.val()
                | (self.back_turn.val() & self.both_made.val() & self.trusted.val()));
        if self.front_turn.val() {
            self.found.d.next = false;
            self.distrust_owed.d.next = self.running.val()
                & (self.distrust_owed.q.val() | self.failed_reg.q.val().get_bit(N - 1));
            self.failed_reg.d.next = (self.failed_reg.q.val() << 1).replace_bit(
                0,
                !(self.failed_reg.q.val().get_bit(N - 1) & self.running.val()),
            );
        } else if self.back_turn.val() {
            self.found.d.next = self.pair_suspect.val();
            self.distrust_owed.d.next = self.distrust_owed.q.val() & self.trusted.val();
            self.failed_reg.d.next = (self.failed_reg.q.val() << 1).replace_bit(
                0,
                !self.trusted.val() | (self.both_made.val() & self.both_made_time_done.val()),
            );
        }
    }
}
