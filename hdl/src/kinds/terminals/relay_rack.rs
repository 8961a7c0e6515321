//! The relays that are added for a relay rack at the far end (3.8.1).

use super::{Relay, relay};

#[rustfmt::skip]
pub const RELAYS: &[Relay] = &[
    relay("xcr", "XCR", "cancelling after enquiries that crossed"),
    relay("fhnr", "FHNR", "far reception signals are normal, or need not be"),
    relay("ngsr", "NGSR", "no grant stood when this enquiry began"),
];
