//! The double-line module (3.8.3, 4.2, 8).

use super::machines::{self, machine};
use crate::channel_a::double::{lamps, line, line_clear, section};
use crate::channel_a::{arrival, buttons, buzzer, cancellation};
use crate::channel_b::dispatch::DispatchMachine;
use crate::channel_b::double::{DoubleLinePanel, DoubleLineRules};
use crate::channel_b::section::SectionMachine;
use crate::channel_b::start_lock::StartLockMachine;
use bpac_generator::assembly::Instance;

pub fn circuits() -> Vec<Instance> {
    let buzzer = |line: &str| {
        let circuits = Instance::of::<buzzer::BuzzerCircuits>(&format!("buzzer_{line}_circuits"));
        let relays = ["aztr", "ackn", "acknsr", "occr", "buzr"].iter();
        relays.fold(circuits, |circuits, name| {
            circuits.rename(name, &format!("{name}_{line}"))
        })
    };
    vec![
        Instance::of::<buttons::ButtonCircuits>("button_circuits"),
        Instance::of::<section::SectionCircuits>("section_circuits"),
        Instance::of::<cancellation::TimerCircuits>("timer_circuits"),
        Instance::of::<cancellation::CancellationCircuits>("cancellation_circuits"),
        Instance::of::<arrival::ArrivalCircuits>("arrival_circuits").rename("aztr", "aztr_r"),
        Instance::of::<line_clear::LineClearCircuits>("line_clear_circuits"),
        Instance::of::<line::LineCircuits>("line_circuits"),
        buzzer("d"),
        buzzer("r"),
        Instance::of::<lamps::LampCircuits>("lamp_circuits"),
    ]
}

pub fn machines() -> Vec<Instance> {
    let mut parts = Vec::from(machines::requests());
    parts.push(Instance::of::<DoubleLineRules>("rules"));
    parts.push(machine::<DispatchMachine>("dispatch"));
    let section = machine::<SectionMachine>("section").wire("latches_normal", "tcfr_down");
    parts.push(section.rename("aztr", "aztr_r").rename("btsr", "btsr_r"));
    parts.push(machine::<StartLockMachine>("start_lock").wire("line_clear_stands", "tcfr_up"));
    parts.extend(machines::movements("aztr_r"));
    parts.extend(machines::buzzer("_d"));
    parts.extend(machines::buzzer("_r"));
    parts.extend(machines::arrows("aztr_d", "aztr_r", "btsr_r_feed"));
    parts.push(Instance::of::<DoubleLinePanel>("panel"));
    parts
}
