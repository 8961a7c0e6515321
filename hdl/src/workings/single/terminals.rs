//! The terminals of single line (3.8.2, 4.1, 7).

use crate::block::terminals as shared;
use crate::kinds::terminals::InputSource::*;
use crate::kinds::terminals::OutputLoad::*;
use crate::kinds::terminals::{
    Input, Lamp, Output, Relay, Terminals, buzzer, input, lamp, output, relay,
};

pub fn add_to(terminals: &mut Terminals) {
    terminals.add(shared::INPUTS, shared::RELAYS, shared::VITAL, shared::LAMPS);
    terminals.add(INPUTS, RELAYS, VITAL, LAMPS);
}

#[rustfmt::skip]
const INPUTS: &[Input] = &[
    input("aztr", "AZTR", Repeater, "block section is clear"),
    input("shunt_release_key", "SHUNT-RELEASE-KEY", Key { rests_in: false }, "key is in"),
    input("shunt_key", "SHUNT-KEY", Key { rests_in: true }, "key is in its transmitter"),
    input("ackn_button", "ACKN-BUTTON", Button { label: "ackn" }, "pressed"),
];

#[rustfmt::skip]
const RELAYS: &[Relay] = &[
    relay("btsr", "BTSR", "section unused since the line was closed"),
    relay("shkr", "SHKR", "shunt key locked in"),
    relay("tgtpr", "TGTPR", "TGTR is down").only_repeating(),
    relay("tcfzr", "TCFZR", "TCFR is down").only_repeating(),
    relay("occr", "OCCR", "section is occupied"),
    relay("buzr", "BUZR", "buzzer awaits its acknowledgement"),
    relay("acknsr", "ACKNSR", "ACKN released since it last acted"),
];

#[rustfmt::skip]
const VITAL: &[Output] = &[
    output("shunt_key_release", "SHUNT-KEY-RELEASE", Lock { of: "shunt_key" }, "key transmitter's coil"),
];

#[rustfmt::skip]
const LAMPS: &[Lamp] = &[
    lamp("line_closed_lamp", "LINE-CLOSED", "yellow"),
    lamp("snk_lamp", "SNK", "yellow"),
    lamp("line_free_green_lamp", "LINE-FREE", "green"),
    lamp("line_free_red_lamp", "LINE-FREE", "red"),
    lamp("ackn_lamp", "ACKN", "yellow"),
    lamp("shunt_key_green_lamp", "SHUNT-KEY", "green"),
    lamp("shunt_key_red_lamp", "SHUNT-KEY", "red"),
    buzzer("buzzer", "BUZZER", "sounding"),
];
