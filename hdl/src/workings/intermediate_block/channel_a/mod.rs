//! The circuits added for an intermediate block signal on single line (IBS 3.5).

mod approach_lock;
mod overrun;

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts {
        before: vec![
            Instance::of::<DirectionCircuits>("direction_circuits"),
            Instance::of::<overrun::OverrunCircuits>("overrun_circuits"),
        ],
        after: vec![
            Instance::of::<LastStopCircuits>("last_stop_circuits"),
            Instance::of::<approach_lock::ApproachLockCircuits>("approach_lock_circuits"),
        ],
        ..Parts::default()
    }
}

part! {
    /// The direction of traffic, and the relays through which the line clear circuits see the two
    /// sections, the TGT button, the enquiry and the signals.
    struct DirectionCircuits;
    reads {
        aztr_n_up, aztr_f_up, asgncr_up, hsgncr_up, ascr_down, ibscr_down, tgtr_down, tcfr_down,
        tcfxr_up, asgncpr_up, dcpr_up, sm_key_up, direction_switch_up, direction_switch_down,
        tgt_button_up, direction_time_done, dcr, dgr, lspr, alr, fspr, tgtxr, ascr_demand,
        ibscr_demand, tgtr_pick_demand, tcfr_pick_demand,
    }
    feeds { sgdr_feed, dfr_feed, dcr_feed, dtr_feed, dgr_feed, bazr_feed, tgtgr_feed, tcfxpr_feed }
}

impl Logic for DirectionCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "SGDR, signals at danger relay (IBS 3.5). The last stop signal and the IB signal are \
             both on, and ASCR is not fed."
        );
        self.sgdr_feed.next =
            self.ascr_down.val() & self.ibscr_down.val() & !self.ascr_demand.val();

        comment!(
            "DFR, direction free relay (IBS 3.5). The direction may change: the SM key is in, both \
             sections are clear, signals are normal at both ends, no line clear stands or is \
             being asked, and no approach lock holds the direction at going."
        );
        self.dfr_feed.next = self.sm_key_up.val()
            & self.aztr_n_up.val()
            & self.aztr_f_up.val()
            & self.asgncr_up.val()
            & self.hsgncr_up.val()
            & self.asgncpr_up.val()
            & self.sgdr_feed.val()
            & !self.ibscr_demand.val()
            & self.tgtr_down.val()
            & !self.tgtr_pick_demand.val()
            & self.tcfr_down.val()
            & !self.tcfr_pick_demand.val()
            & !self.tgtxr.val()
            & !self.lspr.val()
            & (!self.alr.val() | !self.dgr.val());

        comment!(
            "DCR, direction coming relay (IBS 3.5). Follows the switch while DFR is up, and \
             otherwise stays as it is. It does not pick while an approach lock holds, nor at a \
             start before that has picked."
        );
        self.dcr_feed.next = (self.direction_switch_down.val()
            & self.dfr_feed.val()
            & self.fspr.val()
            & !self.alr.val()
            & !self.dgr.val())
            | (self.dcr.val() & (self.direction_switch_down.val() | !self.dfr_feed.val()));

        comment!(
            "DTR, direction timer relay (IBS 3.5). Runs a timer of 3.75 s once DCR is down, so that \
             the far end has lost this end's consent before this end uses the far end's."
        );
        self.dtr_feed.next = !self.dcr_feed.val();

        comment!(
            "DGR, direction going relay (IBS 3.5). As DCR, but it picks only when the far end is \
             set to receive and the timer has run."
        );
        self.dgr_feed.next = (self.direction_switch_up.val()
            & self.dfr_feed.val()
            & self.dcpr_up.val()
            & self.direction_time_done.val()
            & !self.dcr.val())
            | (self.dgr.val() & (self.direction_switch_up.val() | !self.dfr_feed.val()));

        comment!(
            "BAZR, block-controlled section relay (IBS 3.5). Stands for AZTR: the far section when \
             going, the near one when coming, and both with no direction set."
        );
        self.bazr_feed.next = (self.aztr_f_up.val() | self.dcr_feed.val())
            & (self.aztr_n_up.val() | self.dgr_feed.val());

        comment!(
            "TGTGR, TGT button with direction going (IBS 3.5). Only the sending end can ask for \
             line clear."
        );
        self.tgtgr_feed.next = self.tgt_button_up.val() & self.dgr_feed.val();

        comment!(
            "TCFXPR, enquiry with direction coming (IBS 3.5). Only the receiving end can grant."
        );
        self.tcfxpr_feed.next = self.tcfxr_up.val() & self.dcr_feed.val();
    }
}

part! {
    /// The last stop signal, which leads into the station-controlled section, and what is shown
    /// and sent of the direction.
    struct LastStopCircuits;
    reads {
        aztr_n_up, aztr_f_up, asgncr_up, asgncr_down, tgtr_up, dcpr_up, dcr_feed, dgr_feed,
        shkr_feed, tcfzr_feed, ibsr_feed, ibar_feed, flash, lssr,
    }
    feeds {
        lssr_feed, ascr_feed, far_dcpr_feed, direction_going_lamp_feed, direction_coming_lamp_feed,
    }
}

impl Logic for LastStopCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "LSSR, last stop signal stick relay (IBS 3.5). Drops as a train enters the near \
             section, and picks again only with that section clear and the controls normal."
        );
        self.lssr_feed.next = self.aztr_n_up.val() & (self.lssr.val() | self.asgncr_up.val());

        comment!(
            "ASCR, advance starter control relay (3.8.2.3, IBS 3.5). Needs the direction set at \
             both ends and the near section clear. The far section must be clear too, unless \
             its train passed the IB signal at off on this end's line clear. The SM's control is \
             also in series with the coil."
        );
        self.ascr_feed.next = self.dgr_feed.val()
            & self.dcpr_up.val()
            & self.lssr_feed.val()
            & (self.aztr_f_up.val() | (self.tgtr_up.val() & self.ibsr_feed.val()))
            & self.shkr_feed.val()
            & self.tcfzr_feed.val()
            & self.asgncr_down.val();

        comment!(
            "Far DCPR, UFSBI input 8 (IBS 3.5). This end is set to receive, and its shunt key is \
             locked in."
        );
        self.far_dcpr_feed.next = self.dcr_feed.val() & self.shkr_feed.val();

        comment!("DIRECTION GOING, green (IBS 3.5). This end is set to send. It flashes for IBAR.");
        self.direction_going_lamp_feed.next =
            self.dgr_feed.val() & (!self.ibar_feed.val() | self.flash.val());

        comment!("DIRECTION COMING, green (IBS 3.5). This end is set to receive.");
        self.direction_coming_lamp_feed.next = self.dcr_feed.val();
    }
}
