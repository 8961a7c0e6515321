//! The rules that change when the far end of a single line is a relay rack (3.8.1).

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::block::channel_b::machine;
use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    let words = Instance::of::<RelayRackWords>("relay_rack_words");
    Parts {
        instead: vec![("normal_words", words)],
        after: vec![
            machine::<grant::RackGrantMachine>("rack_grant"),
            machine::<crossing::CrossingMachine>("crossing"),
        ],
        ..Parts::default()
    }
}

part! {
    /// The words of a relay rack, both ways. Its inputs 3 and 5 say nothing of the reception
    /// signals, and its input 3 nothing of the SM key. Only TGTZR has the reception signals.
    struct RelayRackWords;
    reads { asgncr_up, asgncpr_up, tgtzr_up, co_op_button_up, shkr_feed, coopsr_feed, xcr_feed }
    feeds {
        /// All of the far end's signals and keys are normal
        far_end_normal,
        /// A rack's signal can stay off without a grant, so only its own word proves it at ON
        far_signal_on,
        fhnr_feed,
        far_asgncpr_feed,
        far_tcfcr_feed,
    }
}

impl Logic for RelayRackWords {
    #[hdl_gen]
    fn update(&mut self) {
        self.far_signal_on.next = self.asgncpr_up.val();
        self.fhnr_feed.next = !(!self.xcr_feed.val() & !self.tgtzr_up.val());
        self.far_end_normal.next = !(!self.fhnr_feed.val() | !self.asgncpr_up.val());
        self.far_asgncpr_feed.next = !(!self.shkr_feed.val() | !self.asgncr_up.val());
        self.far_tcfcr_feed.next =
            self.co_op_button_up.val() & !(!self.coopsr_feed.val() | !self.far_asgncpr_feed.val());
    }
}

mod crossing {
    use super::*;

    part! {
        /// The cancellation of enquiries that crossed, in which both ends co-operate (6.10). A rack that
        /// has granted too sends no TGTZR, so this one does without.
        struct CrossingMachine;
        states [3] {
            ORDINARY = 0b000,
            /// CANCEL is pressed, and both ends co-operate
            ASKED = 0b011,
            CANCELLED = 0b101,
        }
        reads { step, running, tcfr_up, tcfcr_up, cancel_button_up, far_tcfcr_demand, car }
        feeds { xcr_feed, illegal }
        has {
            clk: Signal<In, Clock>,
            state: DFF<Bits<3>>,
            next_state: Signal<Local, Bits<3>>,
        }
    }

    impl Logic for CrossingMachine {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clk, state);
            self.illegal.next = (self.state.q.val().index() != ORDINARY)
                & (self.state.q.val().index() != ASKED)
                & (self.state.q.val().index() != CANCELLED);

            self.next_state.next = ORDINARY.to_bits();
            if self.tcfr_up.val() {
                if self.far_tcfcr_demand.val() & self.tcfcr_up.val() & self.cancel_button_up.val() {
                    self.next_state.next = ASKED.to_bits();
                } else if self.car.val() & (self.state.q.val().index() != ORDINARY) {
                    self.next_state.next = CANCELLED.to_bits();
                }
            }

            self.xcr_feed.next = self.next_state.val().index() != ORDINARY;

            if !self.running.val() {
                self.state.d.next = ORDINARY.to_bits();
            } else if self.step.val() {
                self.state.d.next = self.next_state.val();
            }
        }
    }
}

mod grant {
    use super::*;

    part! {
        /// A rack proves its overlap only as it grants, so a grant is taken only by the enquiry that it
        /// answers (6.4).
        struct RackGrantMachine;
        states [3] {
            /// A grant may stand from an earlier enquiry
            STALE = 0b000,
            RACK_CLOSED = 0b011,
            /// The rack has ceased to be closed during this enquiry
            ANSWERED = 0b101,
        }
        reads { step, running, tgtzr_up, tgtxr, tgtr_may_pick }
        feeds { ngsr_feed, tgtr_may_take, illegal }
        has {
            clk: Signal<In, Clock>,
            state: DFF<Bits<3>>,
            next_state: Signal<Local, Bits<3>>,
        }
    }

    impl Logic for RackGrantMachine {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clk, state);
            self.illegal.next = (self.state.q.val().index() != STALE)
                & (self.state.q.val().index() != RACK_CLOSED)
                & (self.state.q.val().index() != ANSWERED);

            if self.tgtzr_up.val() {
                self.next_state.next = RACK_CLOSED.to_bits();
            } else if self.tgtxr.val() & (self.state.q.val().index() != STALE) {
                self.next_state.next = ANSWERED.to_bits();
            } else {
                self.next_state.next = STALE.to_bits();
            }

            self.ngsr_feed.next = self.next_state.val().index() != STALE;
            self.tgtr_may_take.next = self.tgtr_may_pick.val() & self.ngsr_feed.val();

            if !self.running.val() {
                self.state.d.next = STALE.to_bits();
            } else if self.step.val() {
                self.state.d.next = self.next_state.val();
            }
        }
    }
}
