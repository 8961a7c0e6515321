//! The single-line module (3.8.2, 4.1, 7).

use super::machines::{self, machine};
use super::terminals::{Terminals, named};
use crate::assembly::Instance;
use crate::relays::single::{lamps, line, line_clear, section};
use crate::relays::{arrival, buttons, buzzer, cancellation};
use crate::states::section::SectionMachine;
use crate::states::single::{NormalWords, SingleLinePanel, SingleLineRules};

pub fn terminals() -> Terminals {
    Terminals::shared_and(
        &[
            named("aztr", "AZTR", "block section is clear"),
            named("shunt_release_key", "SHUNT-RELEASE-KEY", "key is in"),
            named("shunt_key", "SHUNT-KEY", "key is in its transmitter"),
            named("ackn_button", "ACKN-BUTTON", "pressed"),
        ],
        &[
            named("btsr", "BTSR", "section unused since the line was closed"),
            named("shkr", "SHKR", "shunt key locked in"),
            named("tgtpr", "TGTPR", "TGTR is down"),
            named("tcfzr", "TCFZR", "TCFR is down"),
            named("occr", "OCCR", "section is occupied"),
            named("buzr", "BUZR", "buzzer awaits its acknowledgement"),
            named("acknsr", "ACKNSR", "ACKN released since it last acted"),
        ],
        &[named(
            "shunt_key_release",
            "SHUNT-KEY-RELEASE",
            "key transmitter's coil",
        )],
        &[
            named("line_closed_lamp", "LINE-CLOSED", "yellow"),
            named("snk_lamp", "SNK", "yellow"),
            named("line_free_green_lamp", "LINE-FREE", "green"),
            named("line_free_red_lamp", "LINE-FREE", "red"),
            named("ackn_lamp", "ACKN", "yellow"),
            named("shunt_key_green_lamp", "SHUNT-KEY", "green"),
            named("shunt_key_red_lamp", "SHUNT-KEY", "red"),
            named("buzzer", "BUZZER", "sounding"),
        ],
    )
}

pub fn circuits() -> Vec<Instance> {
    vec![
        Instance::of::<buttons::ButtonCircuits>("button_circuits"),
        Instance::of::<section::SectionCircuits>("section_circuits"),
        Instance::of::<cancellation::CancellationCircuits>("cancellation_circuits"),
        Instance::of::<arrival::ArrivalCircuits>("arrival_circuits"),
        Instance::of::<line_clear::LineClearCircuits>("line_clear_circuits"),
        Instance::of::<line::LineCircuits>("line_circuits"),
        Instance::of::<buzzer::BuzzerCircuits>("buzzer_circuits"),
        Instance::of::<lamps::LampCircuits>("lamp_circuits"),
    ]
}

pub fn machines() -> Vec<Instance> {
    let mut parts = Vec::from(machines::requests());
    parts.push(Instance::of::<SingleLineRules>("rules"));
    parts.push(Instance::of::<NormalWords>("normal_words"));
    parts.push(machine::<SectionMachine>("section"));
    parts.extend(machines::movements("aztr"));
    parts.extend(machines::buzzer(""));
    parts.extend(machines::arrows("aztr", "aztr", "btsr_feed"));
    parts.push(Instance::of::<SingleLinePanel>("panel"));
    parts
}
