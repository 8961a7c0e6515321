use bpac_generator::part::prelude::*;

part! {
    /// Filters bounce and pick-up. A contact changes only when three samples running, which span
    /// 16.5 ms, all show the change. So a shorter change does nothing, and one of 33 ms is always seen.
    struct ContactFilter<const N>;
    reads { sample, settle }
    has {
        clk: Signal<In, Clock>,
        pins: Signal<In, Bits<N>>,
        /// Contacts as this channel sees them
        made: Signal<Out, Bits<N>>,
        /// Has 91 us to settle before it is read, so the pins need no synchroniser
        made_reg: DFF<Bits<N>>,
        /// The two samples before the one that is being taken
        newer: DFF<Bits<N>>,
        older: DFF<Bits<N>>,
    }
}

impl<const N: usize> Logic for ContactFilter<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, made_reg, newer, older);
        self.made.next = self.made_reg.q.val();
        if self.sample.val() {
            self.newer.d.next = self.pins.val();
            self.older.d.next = self.newer.q.val();
        }
        if self.settle.val() {
            self.made_reg.d.next = (self.pins.val() & self.newer.q.val() & self.older.q.val())
                | (self.made_reg.q.val()
                    & (self.pins.val() | self.newer.q.val() | self.older.q.val()));
        }
    }
}
