use bpac_generator::part::prelude::*;

part! {
    /// Follows a train out of the section, over HSAT and on to HSBT (6.8). It moves on only when a
    /// step has lasted. All is forgotten when TCFR leaves its position.
    struct ArrivalMachine;
    states [3] {
        NO_TRAIN = 0b000,
        /// A train has come on to HSAT from the section
        ENTERING = 0b011,
        /// It has moved on to HSBT, and the hold time has not run
        PASSING = 0b101,
        ARRIVED = 0b110,
    }
    reads {
        step, running, tcfr_up, section_occupied, hsgncr_down, hsatpr_up, hsatpr_down, hsbtpr_up,
        hsbtpr_down, car, occupation_time_done, step_time_done, tar1_hold_done,
    }
    feeds { tasr_feed, tar_step_feed, tar1_feed, tar1_hold_feed, tar2_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        /// Having been in the section for the occupation time
        on_first_track: Signal<Local, Bit>,
        on_second_track: Signal<Local, Bit>,
        /// A cancellation has begun, or the home control is no longer proved reversed
        voided: Signal<Local, Bit>,
        /// That, or the hold time has run
        lapsed: Signal<Local, Bit>,
        /// The train is where this state's next step has it
        stepping: Signal<Local, Bit>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for ArrivalMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != NO_TRAIN)
            & (self.state.q.val().index() != ENTERING)
            & (self.state.q.val().index() != PASSING)
            & (self.state.q.val().index() != ARRIVED);
        self.on_first_track.next = self.hsatpr_down.val()
            & self.hsbtpr_up.val()
            & self.hsgncr_down.val()
            & self.occupation_time_done.val();
        self.on_second_track.next =
            self.hsbtpr_down.val() & self.hsatpr_up.val() & self.hsgncr_down.val();
        self.voided.next = self.car.val() | !self.hsgncr_down.val();
        self.lapsed.next = self.tar1_hold_done.val() | self.voided.val();

        self.next_state.next = self.state.q.val();
        match self.state.q.val().index() {
            NO_TRAIN => {
                if self.step_time_done.val() {
                    self.next_state.next = ENTERING.to_bits();
                }
            }
            ENTERING => {
                if self.step_time_done.val() {
                    self.next_state.next = PASSING.to_bits();
                } else if self.voided.val() | (self.lapsed.val() & !self.on_second_track.val()) {
                    self.next_state.next = NO_TRAIN.to_bits();
                }
            }
            PASSING => {
                if self.lapsed.val() & !self.step_time_done.val() {
                    self.next_state.next = ARRIVED.to_bits();
                }
            }
            ARRIVED => {
                if self.step_time_done.val() {
                    self.next_state.next = PASSING.to_bits();
                }
            }
            _ => self.next_state.next = NO_TRAIN.to_bits(),
        }
        if !self.tcfr_up.val() {
            self.next_state.next = NO_TRAIN.to_bits();
        }

        comment!("What runs the step timer and the occupation timer.");
        if self.state.q.val().index() == ENTERING {
            self.stepping.next = self.on_second_track.val();
        } else {
            self.stepping.next =
                self.on_first_track.val() & (self.state.q.val().index() != PASSING);
        }
        if !self.tcfr_up.val() {
            self.tasr_feed.next = false;
        } else if self.occupation_time_done.val() {
            self.tasr_feed.next = self.hsgncr_down.val() | self.section_occupied.val();
        } else {
            self.tasr_feed.next = self.hsatpr_up.val() & self.section_occupied.val();
        }
        self.tar_step_feed.next = self.stepping.val()
            & !(self.step_time_done.val() | self.car.val() | !self.tcfr_up.val());

        self.tar1_feed.next = (self.next_state.val().index() == ENTERING)
            | (self.next_state.val().index() == PASSING);
        self.tar2_feed.next =
            (self.next_state.val().index() == PASSING) | (self.next_state.val().index() == ARRIVED);
        self.tar1_hold_feed.next = !self.hsatpr_down.val() & self.tar1_feed.val();

        if !self.running.val() {
            self.state.d.next = NO_TRAIN.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
