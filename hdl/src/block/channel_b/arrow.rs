use bpac_generator::part::prelude::*;

part! {
    /// The aspect of one arrowhead (4.1.2, 4.1.3, 4.2.2, 4.2.3).
    struct ArrowTable;
    constants {
        DARK [2] = 0,
        LINE_CLEAR [2] = 1,
        TRAIN_ON_LINE [2] = 2,
        /// Flashing green
        NOT_YET_CLOSED [2] = 3,
    }
    reads { flash, latch_up, section_clear, arrow_in_force }
    feeds { arrow_green_lamp_feed, arrow_red_lamp_feed, arrow_flashing }
    has {
        aspect: Signal<Local, Bits<2>>,
    }
}

impl Logic for ArrowTable {
    #[hdl_gen]
    fn update(&mut self) {
        if !self.latch_up.val() {
            self.aspect.next = DARK.to_bits();
        } else if !self.section_clear.val() {
            self.aspect.next = TRAIN_ON_LINE.to_bits();
        } else if self.arrow_in_force.val() {
            self.aspect.next = LINE_CLEAR.to_bits();
        } else {
            self.aspect.next = NOT_YET_CLOSED.to_bits();
        }

        self.arrow_flashing.next = self.aspect.val().index() == NOT_YET_CLOSED;
        self.arrow_green_lamp_feed.next = (self.aspect.val().index() == LINE_CLEAR)
            | (self.arrow_flashing.val() & self.flash.val());
        self.arrow_red_lamp_feed.next = self.aspect.val().index() == TRAIN_ON_LINE;
    }
}

part! {
    /// The lamps of a cancellation (4.1.4, 4.1.5, 4.2.4, 4.2.5), and the flashing relays' state.
    struct CancelLampTable;
    reads { flash, tgt_flashing, tcf_flashing, tcfcr_up, not_cancelled, jpr120_feed }
    feeds { fr1_feed, fr2_feed, co_op_lamp_feed, cancel_lamp_feed }
}

impl Logic for CancelLampTable {
    #[hdl_gen]
    fn update(&mut self) {
        self.fr1_feed.next = (self.tgt_flashing.val() | self.tcf_flashing.val()) & self.flash.val();
        self.fr2_feed.next =
            (self.tgt_flashing.val() | self.tcf_flashing.val()) & !self.flash.val();
        self.co_op_lamp_feed.next = self.tcfcr_up.val();

        if self.not_cancelled.val() {
            self.cancel_lamp_feed.next = false;
        } else if self.jpr120_feed.val() {
            self.cancel_lamp_feed.next = true;
        } else {
            self.cancel_lamp_feed.next = self.flash.val();
        }
    }
}
