use bpac_generator::part::prelude::*;

part! {
    /// Keeps the direction from reversing while a train may still overrun a last stop signal (IBS 3.5,
    /// 6.11). That signal may have been off when the module stopped, so every start locks it too.
    struct ApproachLockMachine;
    states [3] {
        FREE = 0b000,
        /// ASCR is fed
        SIGNAL_OFF = 0b011,
        /// The near section has dropped the signal, and must stay occupied to prove a train
        PASSING = 0b101,
        /// Held until the cancellation time has run
        LOCKED = 0b110,
    }
    reads {
        step, running, aztr_n_up, aztr_n_down, hsgncr_up, ascr_up, ascr_feed, fspr, altr,
        passage_time_done, approach_lock_time_done,
    }
    feeds { lspr_feed, alr_feed, altr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        /// The near section is proved occupied, and it is no dip in the repeaters' supply
        entering: Signal<Local, Bit>,
        /// The signal is proved off, or was so when the near section began to drop
        train_awaited: Signal<Local, Bit>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for ApproachLockMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != FREE)
            & (self.state.q.val().index() != SIGNAL_OFF)
            & (self.state.q.val().index() != PASSING)
            & (self.state.q.val().index() != LOCKED);

        self.entering.next =
            self.hsgncr_up.val() & self.aztr_n_down.val() & !self.passage_time_done.val();
        self.train_awaited.next = ((self.state.q.val().index() == SIGNAL_OFF) & self.ascr_up.val())
            | ((self.state.q.val().index() == LOCKED) & !self.altr.val());

        self.next_state.next = LOCKED.to_bits();
        if self.ascr_feed.val() {
            self.next_state.next = SIGNAL_OFF.to_bits();
        } else {
            match self.state.q.val().index() {
                FREE => {
                    if self.fspr.val() {
                        self.next_state.next = FREE.to_bits();
                    }
                }
                SIGNAL_OFF => {
                    if self.entering.val() & self.train_awaited.val() {
                        self.next_state.next = PASSING.to_bits();
                    }
                }
                PASSING => {
                    if self.entering.val() {
                        self.next_state.next = PASSING.to_bits();
                    } else if self.passage_time_done.val()
                        & self.aztr_n_down.val()
                        & self.fspr.val()
                    {
                        self.next_state.next = FREE.to_bits();
                    }
                }
                LOCKED => {
                    if self.entering.val() & self.train_awaited.val() {
                        self.next_state.next = PASSING.to_bits();
                    } else if self.approach_lock_time_done.val() & self.fspr.val() {
                        self.next_state.next = FREE.to_bits();
                    }
                }
                _ => self.next_state.next = LOCKED.to_bits(),
            }
        }

        self.lspr_feed.next = self.next_state.val().index() == PASSING;
        self.alr_feed.next = self.next_state.val().index() == LOCKED;
        self.altr_feed.next = self.alr_feed.val()
            & !(self.train_awaited.val() & !self.aztr_n_up.val() & !self.aztr_n_down.val());

        if !self.running.val() {
            self.state.d.next = FREE.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}
