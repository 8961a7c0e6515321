//! The single-line module with slip and catch siding keys (SIDINGS 3.6).

use super::terminals::{Terminals, named, repeaters};
use crate::assembly::Instance;
use crate::module::Channel;
use crate::relays::siding_keys::SidingKeyCircuits;
use crate::states::siding_keys::SidingKeyRules;

pub fn add_terminals(terminals: &mut Terminals) {
    terminals.inputs.extend([
        named("sck_button", "SCK-BUTTON", "pressed"),
        named("slip_key", "SLIP-KEY", "key is in its transmitter"),
        named("catch_key", "CATCH-KEY", "key is in its transmitter"),
    ]);
    terminals.relays.push(named(
        "sknr",
        "SKNR",
        "siding keys and reception signals are normal",
    ));
    terminals.vital.extend([
        named(
            "slip_key_release",
            "SLIP-KEY-RELEASE",
            "slip siding key transmitter's coil",
        ),
        named(
            "catch_key_release",
            "CATCH-KEY-RELEASE",
            "catch siding key transmitter's coil",
        ),
    ]);
    let keys = [("SLIP-KEY", "slip_key"), ("CATCH-KEY", "catch_key")];
    terminals
        .wired_past
        .extend(keys.into_iter().flat_map(repeaters));
}

pub fn add_parts(standard: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    let mut parts = vec![match channel {
        Channel::A => Instance::of::<SidingKeyCircuits>("siding_key_circuits"),
        Channel::B => Instance::of::<SidingKeyRules>("siding_key_rules"),
    }];
    let with_keys = |part: Instance| part.substitute(&[("hsgncr_up", "sknr_feed")]);
    parts.extend(standard.into_iter().map(with_keys));
    parts
}
