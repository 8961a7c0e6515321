//! The relays that are added for a relay rack at the far end (3.8.1).

use crate::kinds::terminals::{Relay, Terminals, relay};

pub fn add_to(terminals: &mut Terminals) {
    terminals.relays.extend(RELAYS);
}

#[rustfmt::skip]
const RELAYS: &[Relay] = &[
    relay("xcr", "XCR", "cancelling after enquiries that crossed").not_logged(),
    relay("fhnr", "FHNR", "far reception signals are normal, or need not be").not_logged(),
    relay("ngsr", "NGSR", "no grant stood when this enquiry began").not_logged(),
];
