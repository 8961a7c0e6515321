//! What double line allows its state machines to do, and what its panel shows.

mod dispatch;

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use self::dispatch::DispatchMachine;
use crate::block::channel_b::section::SectionMachine;
use crate::block::channel_b::start_lock::StartLockMachine;
use crate::block::channel_b::{self as shared, machine};
use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    let mut parts = Vec::from(shared::requests());
    parts.push(Instance::of::<DoubleLineRules>("rules"));
    parts.push(machine::<DispatchMachine>("dispatch"));
    let section = machine::<SectionMachine>("section").wire("latches_normal", "tcfr_down");
    parts.push(
        section
            .wire("section_clear", "aztr_r_up")
            .rename("btsr", "btsr_r"),
    );
    parts.push(machine::<StartLockMachine>("start_lock").wire("line_clear_stands", "tcfr_up"));
    parts.extend(shared::movements("aztr_r_down"));
    parts.extend(shared::buzzer("_d", "aztr_d_up"));
    parts.extend(shared::buzzer("_r", "aztr_r_up"));
    parts.extend(shared::arrows("aztr_d_up", "aztr_r_up", "btsr_r_feed"));
    parts.push(Instance::of::<DoubleLinePanel>("panel"));
    Parts::of(parts)
}

part! {
    /// The rules of double line, as objections. A move is allowed when nothing objects to it.
    struct DoubleLineRules;
    reads {
        aztr_d_up, aztr_r_up, hsatpr_up, hsbtpr_up, asgncr_up, asgncr_down, hsgncr_up, ascr_down,
        tgtr_up, tgtr_down, tcfr_up, tcfr_down, tcfxr_up, tcfxr_down, tcfcr_up, tgtyr_up, tgtyr_down,
        asgncpr_up, tgtzr_up, tgtzr_down, sm_key_up, lcb_key_up, co_op_button_up, cancel_button_down,
        coopsr_feed, enquiry_pressed,
        enquiry_fresh, cancel_pressed, cancel_fresh, btsr_d_feed, btsr_r_feed, tar2_feed,
        jpr120_feed, tgtr_release_feed, fspr_feed, ascr_demand, counter_demand, signal_allowed,
    }
    feeds {
        cancel_allowed, tgtr_may_pick, tgtr_may_release, tcfr_may_pick, tcfr_may_release,
        tgt_in_force, not_asking, tgtxr_feed, ascr_feed, far_tcfxr_feed, far_tcfcr_feed, far_tgtyr_feed,
        far_asgncpr_feed, far_tgtzr_feed,
        /// The far module is running, which it does not with its signal off ungranted
        far_signal_on,
    }
    has {
        not_granted: Signal<Local, Bit>,
        /// The last stop signal or its control is not normal, or its relay is fed
        lss_in_use: Signal<Local, Bit>,
        /// At either end of the receive line
        signal_not_normal: Signal<Local, Bit>,
        /// The LCB key is out (8.1.2), the overlap is occupied, or the receive line has been used
        grant_withheld: Signal<Local, Bit>,
    }
}

impl Logic for DoubleLineRules {
    #[hdl_gen]
    fn update(&mut self) {
        self.not_granted.next = !self.tgtyr_up.val() | !self.tgtzr_down.val();
        self.lss_in_use.next =
            !self.asgncr_up.val() | !self.ascr_down.val() | self.ascr_demand.val();
        self.signal_not_normal.next = !self.hsgncr_up.val() | !self.asgncpr_up.val();
        self.far_signal_on.next = !(!self.tgtzr_up.val() & !self.asgncpr_up.val());
        self.grant_withheld.next = !self.lcb_key_up.val()
            | !self.hsatpr_up.val()
            | !self.hsbtpr_up.val()
            | !self.btsr_r_feed.val();

        comment!(
            "Dispatch line: the enquiry (8.2.2), then line clear (6.3), then the signal (6.5)."
        );
        self.tgtxr_feed.next = self.enquiry_pressed.val()
            & self.enquiry_fresh.val()
            & !(!self.tgtr_down.val() | !self.btsr_d_feed.val() | !self.asgncr_up.val());
        self.not_asking.next = !self.tgtxr_feed.val();
        self.tgtr_may_pick.next = self.tgtxr_feed.val() & !self.not_granted.val();
        self.tgt_in_force.next = self.tgtyr_up.val() & self.btsr_d_feed.val();
        self.ascr_feed.next = self.tgtr_up.val()
            & self.asgncr_down.val()
            & !(self.not_granted.val()
                | !self.signal_allowed.val()
                | !self.btsr_d_feed.val()
                | self.tgtr_release_feed.val());

        comment!("The sender closes after the receiver (6.8).");
        self.tgtr_may_release.next = self.tgtzr_up.val()
            & !(!self.tgtyr_down.val() | !self.aztr_d_up.val() | self.lss_in_use.val());

        comment!(
            "Receive line: the grant (6.4, 6.9), its cancellation (6.10), and closing (6.8, 6.11)."
        );
        self.tcfr_may_pick.next =
            self.tcfxr_up.val() & !(self.grant_withheld.val() | self.signal_not_normal.val());
        self.cancel_allowed.next = self.cancel_pressed.val()
            & self.cancel_fresh.val()
            & self.tcfcr_up.val()
            & !(self.signal_not_normal.val() | self.counter_demand.val());
        self.tcfr_may_release.next = (self.tar2_feed.val() | self.jpr120_feed.val())
            & !(self.signal_not_normal.val()
                | !self.lcb_key_up.val()
                | !self.aztr_r_up.val()
                | !self.tcfxr_down.val()
                | !self.cancel_button_down.val());

        comment!("What the far end is told.");
        self.far_tcfxr_feed.next = self.tgtxr_feed.val();
        self.far_asgncpr_feed.next = self.asgncr_up.val();
        self.far_tcfcr_feed.next = self.co_op_button_up.val()
            & self.coopsr_feed.val()
            & self.sm_key_up.val()
            & self.far_asgncpr_feed.val();
        self.far_tgtyr_feed.next = self.tcfr_up.val() & !self.grant_withheld.val();
        self.far_tgtzr_feed.next = !(!self.fspr_feed.val() | !self.tcfr_down.val());
    }
}

part! {
    /// The double-line panel's other lamps, and its buzzers (4.2).
    struct DoubleLinePanel;
    reads {
        flash, aztr_d_up, aztr_r_up, asgncr_up, hsgncr_up, asgncpr_up, tgtr_down, tcfr_down,
        occr_d_feed, occr_r_feed, buzr_d_feed, buzr_r_feed,
    }
    feeds {
        line_closed_d_lamp_feed, line_closed_r_lamp_feed, snk_d_lamp_feed, snk_r_lamp_feed,
        snoek_lamp_feed, line_free_d_green_lamp_feed, line_free_d_red_lamp_feed,
        line_free_r_green_lamp_feed, line_free_r_red_lamp_feed, ackn_d_lamp_feed,
        ackn_r_lamp_feed, buzzer_d_feed, buzzer_r_feed,
    }
}

impl Logic for DoubleLinePanel {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("Dispatch line.");
        self.line_closed_d_lamp_feed.next = self.tgtr_down.val() & !self.occr_d_feed.val();
        self.snk_d_lamp_feed.next = self.asgncr_up.val();
        self.line_free_d_green_lamp_feed.next = self.aztr_d_up.val();
        self.line_free_d_red_lamp_feed.next = self.occr_d_feed.val();
        self.ackn_d_lamp_feed.next = self.buzr_d_feed.val();
        self.buzzer_d_feed.next = self.buzr_d_feed.val();

        comment!("Receive line.");
        self.line_closed_r_lamp_feed.next = self.tcfr_down.val() & !self.occr_r_feed.val();
        self.snk_r_lamp_feed.next = self.hsgncr_up.val();
        self.snoek_lamp_feed.next = self.asgncpr_up.val();
        self.line_free_r_green_lamp_feed.next = self.aztr_r_up.val();
        self.line_free_r_red_lamp_feed.next = self.occr_r_feed.val();
        self.ackn_r_lamp_feed.next = self.buzr_r_feed.val();
        self.buzzer_r_feed.next = self.flash.val() & self.buzr_r_feed.val();
    }
}
