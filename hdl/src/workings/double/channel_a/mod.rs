//! The circuits that belong to double line alone (3.8.3), and where the shared ones stand among them.

mod lamps;
mod line;
mod line_clear;
mod section;

use bpac_generator::assembly::Instance;

use crate::block::channel_a::{arrival, buttons, buzzer, cancellation};
use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    let buzzer = |line: &str| {
        let circuits = Instance::of::<buzzer::BuzzerCircuits>(&format!("buzzer_{line}_circuits"));
        let circuits = circuits.wire("buzzer_section_clear", format!("aztr_{line}_up"));
        let relays = ["ackn", "acknsr", "occr", "buzr"].iter();
        relays.fold(circuits, |circuits, name| {
            circuits.rename(name, &format!("{name}_{line}"))
        })
    };
    Parts::of(vec![
        Instance::of::<buttons::ButtonCircuits>("button_circuits"),
        Instance::of::<section::SectionCircuits>("section_circuits"),
        Instance::of::<cancellation::TimerCircuits>("timer_circuits"),
        Instance::of::<cancellation::CancellationCircuits>("cancellation_circuits"),
        Instance::of::<arrival::ArrivalCircuits>("arrival_circuits")
            .wire("section_occupied", "aztr_r_down"),
        Instance::of::<line_clear::LineClearCircuits>("line_clear_circuits"),
        Instance::of::<line::LineCircuits>("line_circuits"),
        buzzer("d"),
        buzzer("r"),
        Instance::of::<lamps::LampCircuits>("lamp_circuits"),
    ])
}
