//! Starts the module, and shuts it down.

use crate::kinds::fault::Fault;
use bpac_generator::part::prelude::*;

part! {
    /// Gives the verdict on each logic cycle. Any fault stops the channel, and its code is kept. Only
    /// a fresh press of the start button, with no fault standing, starts it; power-up does not.
    struct Supervisor;
    constants {
        NO_FAULT [4] = 0,
        KEYING [4] = Fault::Keying as usize,
        CLOCK [4] = Fault::Clock as usize,
        FRAME [4] = Fault::Frame as usize,
        PARTNER [4] = Fault::Partner as usize,
        PARTNER_STOPPED [4] = Fault::PartnerStopped as usize,
        DIFFERENCE [4] = Fault::Difference as usize,
        INPUT [4] = Fault::Input as usize,
        STATE [4] = Fault::State as usize,
        READ_BACK [4] = Fault::ReadBack as usize,
        SELF_TEST [4] = Fault::SelfTest as usize,
        LATCH [4] = Fault::Latch as usize,
    }
    reads {
        verdict, keyed, mark_missed, crc_wrong, wrong_partner, false_mark, running_differs,
        illegal_state, read_back_wrong, latch_stuck, state_differs, input_discord,
        start_button_up, start_button_down,
        /// The button as this channel alone sees it
        start_seen,
    }
    feeds {
        /// The module is in service
        running,
    }
    has {
        clk: Signal<In, Clock>,
        /// Why it stopped, or last refused to start
        fault_code: Signal<Out, Bits<4>>,
        fault_code_reg: DFF<Bits<4>>,
        running_reg: DFF<Bit>,
        /// The button has been seen released since the last fault
        armed: DFF<Bit>,
        start_seen_before: DFF<Bit>,
        fault: Signal<Local, Bits<4>>,
    }
}

impl Logic for Supervisor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            fault_code_reg,
            running_reg,
            armed,
            start_seen_before
        );
        self.running.next = self.running_reg.q.val();
        self.fault_code.next = self.fault_code_reg.q.val();

        comment!("Causes come before the faults that they bring with them.");
        if !self.keyed.val() {
            self.fault.next = KEYING.to_bits();
        } else if self.mark_missed.val() {
            self.fault.next = CLOCK.to_bits();
        } else if self.crc_wrong.val() {
            self.fault.next = FRAME.to_bits();
        } else if self.wrong_partner.val() {
            self.fault.next = PARTNER.to_bits();
        } else if self.false_mark.val() {
            self.fault.next = SELF_TEST.to_bits();
        } else if self.running_differs.val() {
            self.fault.next = PARTNER_STOPPED.to_bits();
        } else if self.illegal_state.val() {
            self.fault.next = STATE.to_bits();
        } else if self.read_back_wrong.val() {
            self.fault.next = READ_BACK.to_bits();
        } else if self.latch_stuck.val() {
            self.fault.next = LATCH.to_bits();
        } else if self.state_differs.val() {
            self.fault.next = DIFFERENCE.to_bits();
        } else if self.input_discord.val() {
            self.fault.next = INPUT.to_bits();
        } else {
            self.fault.next = NO_FAULT.to_bits();
        }

        if self.verdict.val() {
            self.start_seen_before.d.next = self.start_seen.val();
            if self.fault.val().index() != NO_FAULT {
                self.running_reg.d.next = false;
                self.armed.d.next = false;
                comment!(
                    "A wrong clock spoils the frame under way before it misses a mark, so CLOCK \
                     replaces FRAME."
                );
                if self.running_reg.q.val()
                    | (self.start_seen.val() & !self.start_seen_before.q.val())
                    | ((self.fault.val().index() == CLOCK)
                        & (self.fault_code_reg.q.val().index() == FRAME))
                {
                    self.fault_code_reg.d.next = self.fault.val();
                }
            } else if self.armed.q.val() & self.start_button_up.val() {
                self.running_reg.d.next = true;
                self.armed.d.next = false;
                self.fault_code_reg.d.next = NO_FAULT.to_bits();
            } else if !self.running_reg.q.val() & self.start_button_down.val() {
                self.armed.d.next = true;
            }
        }
    }
}

part! {
    /// Gathers alarms of one kind.
    struct AnyAlarm;
    feeds { raised }
    has {
        alarms: Signal<In, Bits<16>>,
    }
}

impl Logic for AnyAlarm {
    #[hdl_gen]
    fn update(&mut self) {
        self.raised.next = self.alarms.val().any();
    }
}
