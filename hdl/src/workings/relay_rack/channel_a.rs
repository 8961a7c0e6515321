//! The circuits added for a relay rack at the far end of a single line (3.8.1).

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;

use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts::of(vec![Instance::of::<RelayRackCircuits>(
        "relay_rack_circuits",
    )])
}

part! {
    /// Makes up for what a rack does not send.
    struct RelayRackCircuits;
    reads {
        tcfr_up, tcfcr_up, tgtzr_up, cancel_button_up, far_tcfcr_demand, car, tgtxr, xcr,
        ngsr,
    }
    feeds { xcr_feed, fhnr_feed, ngsr_feed }
}

impl Logic for RelayRackCircuits {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "XCR, crossed enquiries relay (6.10). Picks on CANCEL when both ends co-operate, and \
             sticks through that cancellation. A rack that has granted too sends no TGTZR."
        );
        self.xcr_feed.next = self.tcfr_up.val()
            & ((self.cancel_button_up.val() & self.tcfcr_up.val() & self.far_tcfcr_demand.val())
                | (self.xcr.val() & self.car.val()));

        comment!(
            "FHNR, far home normal relay (3.8.2.15). A rack proves its reception signals normal in \
             TGTZR alone."
        );
        self.fhnr_feed.next = self.tgtzr_up.val() | self.xcr_feed.val();

        comment!(
            "NGSR, no grant stick relay (6.4). A rack proves its overlap only as it grants. So a \
             grant is taken only by an enquiry that has seen the rack closed."
        );
        self.ngsr_feed.next = self.tgtzr_up.val() | (self.ngsr.val() & self.tgtxr.val());
    }
}
