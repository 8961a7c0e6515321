use bpac_generator::part::prelude::*;

part! {
    /// Reads the panel's buttons as one request (7.2, 8.2). Without the SM key there is none, and
    /// TGT with CANCEL is only a bell.
    struct RequestTable;
    constants {
        NOTHING [2] = 0,
        BELL [2] = 1,
        ENQUIRY [2] = 2,
        CANCELLATION [2] = 3,
    }
    reads {
        sm_key_up, bell_button_up, bell_button_down, tgt_pressed, tgt_button_down,
        cancel_button_up, cancel_button_down,
    }
    feeds {
        enquiry_pressed, enquiry_released, cancel_pressed, cancel_released, bpnr_feed, tgtnr_feed,
        cnr_feed, far_blr_feed,
    }
    has {
        request: Signal<Local, Bits<2>>,
    }
}

impl Logic for RequestTable {
    #[hdl_gen]
    fn update(&mut self) {
        if !self.sm_key_up.val() | !self.bell_button_up.val() {
            self.request.next = NOTHING.to_bits();
        } else if self.tgt_pressed.val() & self.cancel_button_down.val() {
            self.request.next = ENQUIRY.to_bits();
        } else if self.cancel_button_up.val() & self.tgt_button_down.val() {
            self.request.next = CANCELLATION.to_bits();
        } else {
            self.request.next = BELL.to_bits();
        }

        self.enquiry_pressed.next = self.request.val().index() == ENQUIRY;
        self.cancel_pressed.next = self.request.val().index() == CANCELLATION;
        self.enquiry_released.next = self.tgt_button_down.val() & self.bell_button_down.val();
        self.cancel_released.next = self.cancel_button_down.val() & self.bell_button_down.val();
        self.bpnr_feed.next = self.request.val().index() != NOTHING;
        self.tgtnr_feed.next = self.tgt_pressed.val();
        self.cnr_feed.next = self.cancel_button_up.val();
        self.far_blr_feed.next = self.request.val().index() != NOTHING;
    }
}
