//! The circuits added for slip and catch siding keys (SIDINGS 3.6).

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts::of(vec![Instance::of::<SidingKeyCircuits>(
        "siding_key_circuits",
    )])
}

part! {
    /// Frees each siding key, and holds the block while either is away.
    struct SidingKeyCircuits;
    reads {
        section_clear, hsgncr_up, tgtr_up, tcfr_up, tgtyr_up, sm_key_up, slip_key_up, catch_key_up,
        sck_button_up, sck_button_down, shunt_key_up, shunt_release_key_down, btsr,
        tgtr_release_demand, tcfr_release_demand, slip_key_release_demand,
        catch_key_release_demand,
    }
    feeds { sknr_feed, slip_key_release_feed, catch_key_release_feed }
}

impl Logic for SidingKeyCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "SKNR, siding keys normal relay (SIDINGS 3.6). Both keys are locked in and the \
             reception signals are normal. It stands for HSGNCR, so neither end can grant, cancel \
             or close without it."
        );
        self.sknr_feed.next = self.hsgncr_up.val()
            & self.slip_key_up.val()
            & self.catch_key_up.val()
            & self.sck_button_down.val()
            & !self.slip_key_release_demand.val()
            & !self.catch_key_release_demand.val();

        comment!(
            "SLIP KEY, release coil of the key transmitter (SIDINGS 3.6). SCK with the SM key \
             frees it while TGT is red or steady green."
        );
        self.slip_key_release_feed.next = self.sck_button_up.val()
            & self.sm_key_up.val()
            & self.tgtr_up.val()
            & !self.tgtr_release_demand.val()
            & (!self.section_clear.val()
                | (self.tgtyr_up.val()
                    & self.btsr.val()
                    & self.shunt_key_up.val()
                    & self.shunt_release_key_down.val()));

        comment!(
            "CATCH KEY, release coil of the key transmitter (SIDINGS 3.6). SCK with the SM key \
             frees it while TCF is red or steady green."
        );
        self.catch_key_release_feed.next = self.sck_button_up.val()
            & self.sm_key_up.val()
            & self.tcfr_up.val()
            & !self.tcfr_release_demand.val()
            & (!self.section_clear.val() | self.btsr.val());
    }
}
