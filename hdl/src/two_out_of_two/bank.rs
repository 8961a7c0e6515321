use bpac_generator::part::prelude::*;

part! {
    /// Holds the result of each step for one logic cycle. All of it drops when the module stops.
    struct Bank<const N>;
    reads { step, running }
    has {
        clk: Signal<In, Clock>,
        feeds: Signal<In, Bits<N>>,
        held: Signal<Out, Bits<N>>,
        held_reg: DFF<Bits<N>>,
    }
}

impl<const N: usize> Logic for Bank<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held_reg);
        self.held.next = self.held_reg.q.val();
        if !self.running.val() {
            self.held_reg.d.next = 0.into();
        } else if self.step.val() {
            self.held_reg.d.next = self.feeds.val();
        }
    }
}
