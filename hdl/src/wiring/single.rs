//! The single-line module (3.8.2, 4.1, 7).

use super::machines::{self, machine};
use crate::channel_a::single::{lamps, line, line_clear, section};
use crate::channel_a::{arrival, buttons, buzzer, cancellation};
use crate::channel_b::section::SectionMachine;
use crate::channel_b::single::{NormalWords, SingleLinePanel, SingleLineRules};
use crate::channel_b::start_lock::StartLockMachine;
use bpac_generator::assembly::Instance;

pub fn circuits() -> Vec<Instance> {
    vec![
        Instance::of::<buttons::ButtonCircuits>("button_circuits"),
        Instance::of::<section::SectionCircuits>("section_circuits"),
        Instance::of::<cancellation::TimerCircuits>("timer_circuits"),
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
    parts.push(machine::<StartLockMachine>("start_lock"));
    parts.extend(machines::movements("aztr"));
    parts.extend(machines::buzzer(""));
    parts.extend(machines::arrows("aztr", "aztr", "btsr_feed"));
    parts.push(Instance::of::<SingleLinePanel>("panel"));
    parts
}
