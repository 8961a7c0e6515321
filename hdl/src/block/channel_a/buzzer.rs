use bpac_generator::part::prelude::*;

part! {
    /// The relays of one section buzzer (6.7). All three are added ones.
    struct BuzzerCircuits;
    reads { buzzer_section_clear, ackn_button_up, ackn_button_down, occr, buzr, acknsr }
    feeds { occr_feed, buzr_feed, acknsr_feed }
}

impl Logic for BuzzerCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "OCCR, section occupied relay (6.7). Follows AZTR a cycle late, which shows each change."
        );
        self.occr_feed.next = !self.buzzer_section_clear.val();

        comment!(
            "BUZR, buzzer relay (6.7, 7.2.3, 8.2.3). Picks when the section is entered or cleared, \
             and sticks until ACKN is pressed."
        );
        self.buzr_feed.next = (!self.buzzer_section_clear.val() & !self.occr.val())
            | (self.buzzer_section_clear.val() & self.occr.val())
            | (self.buzr.val() & (!self.ackn_button_up.val() | !self.acknsr.val()));

        comment!(
            "ACKNSR, acknowledge button stick relay (6.7). Proves the button released, so that \
             holding it in does not defeat the buzzer."
        );
        self.acknsr_feed.next =
            self.ackn_button_down.val() | (self.acknsr.val() & self.buzr_feed.val());
    }
}
