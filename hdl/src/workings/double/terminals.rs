//! The terminals of double line (3.8.3, 4.2, 8).

use crate::block::terminals as shared;
use crate::kinds::terminals::InputSource::*;
use crate::kinds::terminals::{Input, Lamp, Relay, Terminals, buzzer, input, lamp, relay};

pub fn add_to(terminals: &mut Terminals) {
    terminals.add(shared::INPUTS, shared::RELAYS, shared::VITAL, shared::LAMPS);
    terminals.add(INPUTS, RELAYS, &[], LAMPS);
}

#[rustfmt::skip]
const INPUTS: &[Input] = &[
    input("aztr_d", "AZTR(D)", Repeater, "dispatch line is clear"),
    input("aztr_r", "AZTR(R)", Repeater, "receive line is clear"),
    input("lcb_key", "LCB-KEY", Key { rests_in: true }, "key is in"),
    input("ackn_d_button", "ACKN-BUTTON(D)", Button { label: "ackn_d" }, "pressed"),
    input("ackn_r_button", "ACKN-BUTTON(R)", Button { label: "ackn_r" }, "pressed"),
];

#[rustfmt::skip]
const RELAYS: &[Relay] = &[
    relay("btsr_d", "BTSR(D)", "dispatch line unused since it was closed"),
    relay("btsr_r", "BTSR(R)", "receive line unused since it was closed"),
    relay("occr_d", "OCCR(D)", "dispatch line is occupied"),
    relay("occr_r", "OCCR(R)", "receive line is occupied"),
    relay("buzr_d", "BUZR(D)", "buzzer awaits its acknowledgement"),
    relay("buzr_r", "BUZR(R)", "buzzer awaits its acknowledgement"),
    relay("acknsr_d", "ACKNSR(D)", "ACKN released since it last acted"),
    relay("acknsr_r", "ACKNSR(R)", "ACKN released since it last acted"),
];

#[rustfmt::skip]
const LAMPS: &[Lamp] = &[
    lamp("line_closed_d_lamp", "LINE-CLOSED(D)", "yellow"),
    lamp("line_closed_r_lamp", "LINE-CLOSED(R)", "yellow"),
    lamp("snk_d_lamp", "SNK(D)", "yellow"),
    lamp("snk_r_lamp", "SNK(R)", "yellow"),
    lamp("line_free_d_green_lamp", "LINE-FREE(D)", "green"),
    lamp("line_free_d_red_lamp", "LINE-FREE(D)", "red"),
    lamp("line_free_r_green_lamp", "LINE-FREE(R)", "green"),
    lamp("line_free_r_red_lamp", "LINE-FREE(R)", "red"),
    lamp("ackn_d_lamp", "ACKN(D)", "yellow"),
    lamp("ackn_r_lamp", "ACKN(R)", "yellow"),
    buzzer("buzzer_d", "BUZZER(D)", "sounding"),
    buzzer("buzzer_r", "BUZZER(R)", "sounding"),
];
