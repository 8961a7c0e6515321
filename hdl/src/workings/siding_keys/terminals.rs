//! The terminals that slip and catch siding keys add (SIDINGS 3.6).

use crate::kinds::terminals::InputSource::*;
use crate::kinds::terminals::OutputLoad::*;
use crate::kinds::terminals::{Input, Output, Relay, Terminals, input, output, relay, repeaters};

pub fn add_to(terminals: &mut Terminals) {
    terminals.add(INPUTS, RELAYS, VITAL, &[]);
    let keys = [("SLIP-KEY", "slip_key"), ("CATCH-KEY", "catch_key")];
    terminals
        .wired_past
        .extend(keys.into_iter().flat_map(repeaters));
}

#[rustfmt::skip]
const INPUTS: &[Input] = &[
    input("sck_button", "SCK-BUTTON", Button { label: "sck" }, "pressed"),
    input("slip_key", "SLIP-KEY", Key { rests_in: true }, "key is in its transmitter"),
    input("catch_key", "CATCH-KEY", Key { rests_in: true }, "key is in its transmitter"),
];

#[rustfmt::skip]
const RELAYS: &[Relay] = &[
    relay("sknr", "SKNR", "siding keys and reception signals are normal"),
];

#[rustfmt::skip]
const VITAL: &[Output] = &[
    output("slip_key_release", "SLIP-KEY-RELEASE", Lock { of: "slip_key" }, "slip siding key transmitter's coil"),
    output("catch_key_release", "CATCH-KEY-RELEASE", Lock { of: "catch_key" }, "catch siding key transmitter's coil"),
];
