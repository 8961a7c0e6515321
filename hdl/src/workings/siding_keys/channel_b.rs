//! The rules added for slip and catch siding keys (SIDINGS 3.6).

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts::of(vec![Instance::of::<SidingKeyRules>("siding_key_rules")])
}

part! {
    /// The rules of the siding keys, as objections (SIDINGS 3.6).
    struct SidingKeyRules;
    reads {
        section_clear, hsgncr_up, tgtr_up, tcfr_up, tgtyr_up, sm_key_up, slip_key_up, catch_key_up,
        sck_button_up, sck_button_down, shunt_key_up, shunt_release_key_down, btsr,
        tgtr_release_demand, tcfr_release_demand, slip_key_release_demand,
        catch_key_release_demand,
    }
    feeds { slip_key_release_feed, catch_key_release_feed, sknr_feed }
    has {
        /// The arrow is dark, flashing or about to go dark
        no_tgt: Signal<Local, Bit>,
        no_tcf: Signal<Local, Bit>,
        /// A key is out, free to come out or being asked for
        sidings_in_use: Signal<Local, Bit>,
    }
}

impl Logic for SidingKeyRules {
    #[hdl_gen]
    fn update(&mut self) {
        self.no_tgt.next = !self.tgtr_up.val()
            | self.tgtr_release_demand.val()
            | (self.section_clear.val()
                & (!self.tgtyr_up.val()
                    | !self.btsr.val()
                    | !self.shunt_key_up.val()
                    | !self.shunt_release_key_down.val()));
        self.no_tcf.next = !self.tcfr_up.val()
            | self.tcfr_release_demand.val()
            | (self.section_clear.val() & !self.btsr.val());
        self.sidings_in_use.next = !self.slip_key_up.val()
            | !self.catch_key_up.val()
            | self.slip_key_release_demand.val()
            | self.catch_key_release_demand.val()
            | !self.sck_button_down.val();

        comment!("SCK frees the key of whichever arrow shows.");
        if self.sm_key_up.val() & self.sck_button_up.val() {
            self.slip_key_release_feed.next = !self.no_tgt.val();
            self.catch_key_release_feed.next = !self.no_tcf.val();
        } else {
            self.slip_key_release_feed.next = false;
            self.catch_key_release_feed.next = false;
        }

        comment!("To the other rules, sidings in use are a reception signal that is not normal.");
        self.sknr_feed.next = self.hsgncr_up.val() & !self.sidings_in_use.val();
    }
}
