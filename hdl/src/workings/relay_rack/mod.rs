//! Single line with a relay rack at the far end (3.8.1).

mod channel_a;
mod channel_b;
mod terminals;

use bpac_generator::sockets::Plug::{Closed, Open, Wire};

use crate::kinds::options::FarEnd;
use crate::kinds::working::{Choice, Kind, Working};

pub const WORKING: Working = Working {
    // It is of the kind `single`, but must not fit in that module's place.
    kinds: &[Kind {
        code: 1,
        name: "single",
        title: "single-line",
        straps: &[1, 2, 3],
        builds_on: &["single"],
    }],
    refusal: |_| REFUSAL.to_owned(),
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    plugs: &[
        // A rack's line circuits do not have these two contacts.
        ("sent_sm_key_in", Closed),
        ("sent_reception_normal", Closed),
        ("far_module_closed", Open),
        ("far_reception_normal", Wire("fhnr_feed")),
        ("grant_is_fresh", Wire("ngsr_feed")),
        ("far_normal", Wire("far_end_normal")),
        ("grant_may_be_taken", Wire("tgtr_may_take")),
    ],
    captions: CAPTIONS,
    ..Working::new("relay-rack", Choice::FarEnd(FarEnd::RelayRack))
};

const REFUSAL: &str = "far_end = \"relay-rack\" needs line = \"single\", with no intermediate block \
    and no siding keys: the contacts that a rack sends are known for that line only, so every \
    other kind needs a module at both ends";

const CAPTIONS: &[(&str, &str)] = &[
    (
        "ejr_feed",
        "EJR, an added timer relay (6.11). Feeds the timer 120EJ (3.8.2.19) for a cancellation, and \
         after a start until FSPR picks. A rack's signal can stay off without a grant, so the time \
         begins again whenever ASGNCPR does not prove it at ON.",
    ),
    (
        "far_asgncpr_feed",
        "Far ASGNCPR, UFSBI input 5 (3.8.2.28). This end's last stop signal and keys are normal.",
    ),
    (
        "snoek_lamp_feed",
        "SNOEK, yellow (4.1.7). The far end's last stop signal and keys are normal.",
    ),
];
