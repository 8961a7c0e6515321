use bpac_generator::part::prelude::*;

part! {
    /// Sounds for each entry into a section and each clearance, until acknowledged (6.7).
    struct BuzzerMachine;
    states [3] {
        CLEAR = 0b000,
        /// Sounding
        JUST_ENTERED = 0b011,
        OCCUPIED = 0b101,
        /// Sounding
        JUST_CLEARED = 0b110,
    }
    reads { step, running, buzzer_section_clear, ackn_button_up, ackn_button_fresh }
    feeds { occr_feed, buzr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        acknowledged: Signal<Local, Bit>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for BuzzerMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != CLEAR)
            & (self.state.q.val().index() != JUST_ENTERED)
            & (self.state.q.val().index() != OCCUPIED)
            & (self.state.q.val().index() != JUST_CLEARED);
        self.acknowledged.next = self.ackn_button_up.val() & self.ackn_button_fresh.val();

        self.next_state.next = self.state.q.val();
        match self.state.q.val().index() {
            CLEAR => {
                if !self.buzzer_section_clear.val() {
                    self.next_state.next = JUST_ENTERED.to_bits();
                }
            }
            JUST_ENTERED => {
                if self.buzzer_section_clear.val() {
                    self.next_state.next = JUST_CLEARED.to_bits();
                } else if self.acknowledged.val() {
                    self.next_state.next = OCCUPIED.to_bits();
                }
            }
            OCCUPIED => {
                if self.buzzer_section_clear.val() {
                    self.next_state.next = JUST_CLEARED.to_bits();
                }
            }
            JUST_CLEARED => {
                if !self.buzzer_section_clear.val() {
                    self.next_state.next = JUST_ENTERED.to_bits();
                } else if self.acknowledged.val() {
                    self.next_state.next = CLEAR.to_bits();
                }
            }
            _ => self.next_state.next = CLEAR.to_bits(),
        }

        self.occr_feed.next = (self.next_state.val().index() == JUST_ENTERED)
            | (self.next_state.val().index() == OCCUPIED);
        self.buzr_feed.next = (self.next_state.val().index() == JUST_ENTERED)
            | (self.next_state.val().index() == JUST_CLEARED);

        if !self.running.val() {
            self.state.d.next = CLEAR.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
