use super::frame;
use bpac_generator::part::prelude::*;

part! {
    /// Agrees the inputs. A contact counts as made only if both channels saw it made. An input is up
    /// when only its front contact is made, and down when only its back contact is; else it is neither.
    ///
    /// The contacts are the last bits before the CRC, so they are what stays in the registers. The
    /// outputs mean something only from then until the step, which is when they are read.
    struct Agreement<const N>;
    constants {
        /// The last contact is heard in this slot
        CRC_SLOT [8] = frame::CRC_SLOT,
    }
    reads { tick, heard, frame_out }
    has {
        clk: Signal<In, Clock>,
        slot: Signal<In, Bits<8>>,
        up: Signal<Out, Bits<N>>,
        down: Signal<Out, Bits<N>>,
        /// Inputs with both contacts made
        both_made: Signal<Out, Bits<N>>,
        front: DFF<Bits<N>>,
        back: DFF<Bits<N>>,
    }
}

impl<const N: usize> Logic for Agreement<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, front, back);
        self.up.next = self.front.q.val() & !self.back.q.val();
        self.down.next = self.back.q.val() & !self.front.q.val();
        self.both_made.next = self.front.q.val() & self.back.q.val();
        if self.tick.val() & (self.slot.val().index() <= CRC_SLOT) {
            self.back.d.next =
                (self.back.q.val() << 1).replace_bit(0, self.heard.val() & self.frame_out.val());
            self.front.d.next =
                (self.front.q.val() << 1).replace_bit(0, self.back.q.val().get_bit(N - 1));
        }
    }
}
