use bpac_generator::part::prelude::*;

part! {
    /// Turns each demand into a pulse train of 2.7 kHz. A driver on the card picks only while both
    /// channels pulse, so a stuck pin, a stopped clock or a stopped slot counter drops it.
    struct OutputStage<const N>;
    reads {
        running,
        /// Changes every second slot
        tone,
    }
    has {
        clk: Signal<In, Clock>,
        demands: Signal<In, Bits<N>>,
        pulses: Signal<Out, Bits<N>>,
        pulses_reg: DFF<Bits<N>>,
    }
}

impl<const N: usize> Logic for OutputStage<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, pulses_reg);
        self.pulses.next = self.pulses_reg.q.val();
        if self.running.val() & self.tone.val() {
            self.pulses_reg.d.next = self.demands.val();
        } else {
            self.pulses_reg.d.next = 0.into();
        }
    }
}
