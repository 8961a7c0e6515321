//! The circuits that belong to single line alone (3.8.2), and where the shared ones stand among them.

mod lamps;
mod line;
mod line_clear;
mod section;

use bpac_generator::assembly::Instance;

use crate::block::channel_a::{arrival, buttons, buzzer, cancellation};
use crate::kinds::working::Parts;

pub fn parts() -> Parts {
    Parts::of(vec![
        Instance::of::<buttons::ButtonCircuits>("button_circuits"),
        Instance::of::<section::SectionCircuits>("section_circuits"),
        Instance::of::<cancellation::TimerCircuits>("timer_circuits"),
        Instance::of::<cancellation::CancellationCircuits>("cancellation_circuits"),
        Instance::of::<arrival::ArrivalCircuits>("arrival_circuits"),
        Instance::of::<line_clear::LineClearCircuits>("line_clear_circuits"),
        Instance::of::<line::LineCircuits>("line_circuits"),
        Instance::of::<buzzer::BuzzerCircuits>("buzzer_circuits"),
        Instance::of::<lamps::LampCircuits>("lamp_circuits"),
    ])
}
