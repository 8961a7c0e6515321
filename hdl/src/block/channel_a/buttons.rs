use bpac_generator::part::prelude::*;

part! {
    /// The button relays.
    struct ButtonCircuits;
    reads {
        sm_key_up, bell_button_up, bell_button_down, tgt_pressed, tgt_button_down,
        cancel_button_up, tgtr_down, tgtnsr,
    }
    feeds { bpnr_feed, tgtnr_feed, cnr_feed, tgtnsr_feed }
}

impl Logic for ButtonCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "BPNR, bell button relay (3.8.2.8, 3.8.3.7). The SM key is in its circuit, and so in the \
             bell, the enquiry and the cancellation (7.1.1, 8.1.1)."
        );
        self.bpnr_feed.next = self.sm_key_up.val() & self.bell_button_up.val();

        comment!("TGTNR, train going to button relay (3.8.2.9, 3.8.3.8). Repeats the button.");
        self.tgtnr_feed.next = self.tgt_pressed.val();

        comment!("CNR, cancel button relay (3.8.2.10, 3.8.3.9). Repeats the button.");
        self.cnr_feed.next = self.cancel_button_up.val();

        comment!(
            "TGTNSR, an added stick relay (7.2.2, 8.2.2). Proves BELL and TGT released since the \
             last line clear, so that a held button cannot take another."
        );
        self.tgtnsr_feed.next = (self.bell_button_down.val() & self.tgt_button_down.val())
            | (self.tgtnsr.val() & self.tgtr_down.val());
    }
}
