//! The machines and rules added for an intermediate block signal on single line (IBS 3.5).

mod approach_lock;
mod overrun;

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::block::channel_b::machine;
use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts::of(vec![
        Instance::of::<IntermediateBlockRules>("intermediate_block_rules"),
        machine::<DirectionMachine>("direction"),
        machine::<NearSectionMachine>("near_section"),
        machine::<overrun::OverrunMachine>("overrun"),
        machine::<approach_lock::ApproachLockMachine>("approach_lock"),
    ])
}

part! {
    /// The direction of traffic at this end (IBS 3.5). It reverses only by way of NOT_SET.
    struct DirectionMachine;
    states [3] {
        NOT_SET = 0b000,
        /// This end sends
        GOING = 0b011,
        /// This end receives
        COMING = 0b101,
    }
    reads {
        step, running, direction_switch_up, direction_switch_down, dcpr_up, direction_time_done,
        direction_held, alr, fspr,
    }
    feeds { dgr_feed, dcr_feed, dtr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for DirectionMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != NOT_SET)
            & (self.state.q.val().index() != GOING)
            & (self.state.q.val().index() != COMING);

        self.next_state.next = NOT_SET.to_bits();
        match self.state.q.val().index() {
            NOT_SET => {
                if self.direction_held.val() {
                    self.next_state.next = NOT_SET.to_bits();
                } else if self.direction_switch_down.val() & !(self.alr.val() | !self.fspr.val()) {
                    self.next_state.next = COMING.to_bits();
                } else if self.direction_switch_up.val()
                    & self.dcpr_up.val()
                    & self.direction_time_done.val()
                {
                    self.next_state.next = GOING.to_bits();
                }
            }
            GOING => {
                if self.direction_held.val() | self.direction_switch_up.val() {
                    self.next_state.next = GOING.to_bits();
                }
            }
            COMING => {
                if self.direction_held.val() | self.direction_switch_down.val() {
                    self.next_state.next = COMING.to_bits();
                }
            }
            _ => self.next_state.next = NOT_SET.to_bits(),
        }

        self.dgr_feed.next = self.next_state.val().index() == GOING;
        self.dcr_feed.next = self.next_state.val().index() == COMING;
        self.dtr_feed.next = self.next_state.val().index() != COMING;

        if !self.running.val() {
            self.state.d.next = NOT_SET.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}

part! {
    /// The station-controlled section: one train for one reversal of the controls (IBS 3.5).
    struct NearSectionMachine;
    states [3] {
        /// Entered, or not watched, since the controls were last normal
        ENTERED = 0b000,
        /// Clear, with the controls normal
        NORMAL = 0b011,
        /// A control is reversed, and no train has entered since
        OFFERED = 0b101,
    }
    reads { step, running, aztr_n_up, asgncr_up }
    feeds { lssr_feed, illegal }
    has {
        clk: Signal<In, Clock>,
        state: DFF<Bits<3>>,
        next_state: Signal<Local, Bits<3>>,
    }
}

impl Logic for NearSectionMachine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state);
        self.illegal.next = (self.state.q.val().index() != ENTERED)
            & (self.state.q.val().index() != NORMAL)
            & (self.state.q.val().index() != OFFERED);

        if !self.aztr_n_up.val() {
            self.next_state.next = ENTERED.to_bits();
        } else if self.asgncr_up.val() {
            self.next_state.next = NORMAL.to_bits();
        } else if (self.state.q.val().index() == NORMAL) | (self.state.q.val().index() == OFFERED) {
            self.next_state.next = OFFERED.to_bits();
        } else {
            self.next_state.next = ENTERED.to_bits();
        }

        self.lssr_feed.next = self.next_state.val().index() != ENTERED;

        if !self.running.val() {
            self.state.d.next = ENTERED.to_bits();
        } else if self.step.val() {
            self.state.d.next = self.next_state.val();
        }
    }
}

part! {
    /// The rules of an intermediate block, as objections (IBS 3.5).
    struct IntermediateBlockRules;
    reads {
        aztr_n_up, aztr_f_up, asgncr_up, asgncr_down, hsgncr_up, ascr_down, ibscr_down, tgtr_up,
        tgtr_down, tcfr_down, tcfxr_up, asgncpr_up, dcpr_up, sm_key_up, shunt_key_up, shunt_release_key_down,
        tgt_button_up, dgr_feed, dcr_feed, lssr_feed, ibsr_feed, ibar_feed, flash, lspr, dgr, alr,
        tgtxr, ascr_demand, ibscr_demand, tgtr_pick_demand, tcfr_pick_demand,
    }
    feeds {
        direction_held, bazr_feed, tgtgr_feed, tcfxpr_feed, ascr_feed, far_dcpr_feed, dfr_feed,
        sgdr_feed, direction_going_lamp_feed, direction_coming_lamp_feed,
    }
    has {
        /// In either section
        train_about: Signal<Local, Bit>,
        /// Either signal is off, or ASCR is fed
        signal_in_use: Signal<Local, Bit>,
        stations_not_normal: Signal<Local, Bit>,
        /// Line clear is being asked, is being latched or stands, either way
        block_open: Signal<Local, Bit>,
        shunting: Signal<Local, Bit>,
        /// In the far section, and not admitted by the IB signal on this end's line clear
        stray_vehicle: Signal<Local, Bit>,
    }
}

impl Logic for IntermediateBlockRules {
    #[hdl_gen]
    fn update(&mut self) {
        self.train_about.next = !self.aztr_n_up.val() | !self.aztr_f_up.val();
        self.signal_in_use.next =
            !self.ascr_down.val() | !self.ibscr_down.val() | self.ascr_demand.val();
        self.stations_not_normal.next =
            !self.asgncr_up.val() | !self.hsgncr_up.val() | !self.asgncpr_up.val();
        self.block_open.next = self.tgtxr.val()
            | self.tgtr_pick_demand.val()
            | self.tcfr_pick_demand.val()
            | !self.tgtr_down.val()
            | !self.tcfr_down.val();
        self.shunting.next = !self.shunt_release_key_down.val() | !self.shunt_key_up.val();
        self.stray_vehicle.next =
            (!self.tgtr_up.val() | !self.ibsr_feed.val()) & !self.aztr_f_up.val();

        comment!("What keeps the direction as it is.");
        self.direction_held.next = self.train_about.val()
            | self.signal_in_use.val()
            | self.ibscr_demand.val()
            | self.stations_not_normal.val()
            | self.block_open.val()
            | (self.alr.val() & self.dgr.val())
            | self.lspr.val()
            | !self.sm_key_up.val();

        comment!("The direction says which section line clear is for, and who may ask or grant.");
        if self.dgr_feed.val() {
            self.bazr_feed.next = self.aztr_f_up.val();
        } else if self.dcr_feed.val() {
            self.bazr_feed.next = self.aztr_n_up.val();
        } else {
            self.bazr_feed.next = !self.train_about.val();
        }
        self.tgtgr_feed.next = self.dgr_feed.val() & self.tgt_button_up.val();
        self.tcfxpr_feed.next = self.dcr_feed.val() & self.tcfxr_up.val();

        comment!("The last stop signal, and this end's consent to the far one's.");
        self.ascr_feed.next = self.dgr_feed.val()
            & self.asgncr_down.val()
            & !(!self.dcpr_up.val()
                | !self.lssr_feed.val()
                | self.stray_vehicle.val()
                | self.shunting.val()
                | !self.tcfr_down.val());
        self.far_dcpr_feed.next = self.dcr_feed.val() & !self.shunting.val();

        comment!("The lamps, and the relays that channel A has, for the comparison.");
        if self.ibar_feed.val() {
            self.direction_going_lamp_feed.next = self.flash.val();
        } else {
            self.direction_going_lamp_feed.next = self.dgr_feed.val();
        }
        self.direction_coming_lamp_feed.next = self.dcr_feed.val();
        self.dfr_feed.next = !self.direction_held.val();
        self.sgdr_feed.next = !self.signal_in_use.val();
    }
}
