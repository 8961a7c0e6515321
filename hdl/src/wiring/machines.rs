//! Wires up the state machines of channel B that single and double line both have.

use crate::channel_b::arrival::ArrivalMachine;
use crate::channel_b::arrow::{ArrowTable, CancelLampTable};
use crate::channel_b::button::ButtonMachine;
use crate::channel_b::buzzer::BuzzerMachine;
use crate::channel_b::counter::CounterMachine;
use crate::channel_b::latch::LatchMachine;
use crate::channel_b::request::RequestTable;
use bpac_generator::assembly::Instance;
use bpac_generator::part::Part;

pub fn machine<P: Part + Default + 'static>(name: &str) -> Instance {
    Instance::of::<P>(&format!("{name}_machine"))
        .wire("illegal", format!("{name}_illegal"))
        .checker()
}

fn button(name: &str, released: &str, unanswered: &str, stick: &str) -> Instance {
    machine::<ButtonMachine>(name)
        .wire("released", released)
        .wire("unanswered", unanswered)
        .wire("fresh", format!("{name}_fresh"))
        .rename("stick", stick)
}

pub fn requests() -> [Instance; 4] {
    [
        Instance::of::<RequestTable>("request_table"),
        button("enquiry", "enquiry_released", "tgtr_down", "tgtnsr"),
        button("cancel", "cancel_released", "not_cancelled", "cnsr"),
        button("co_op", "co_op_button_down", "not_asking", "coopsr"),
    ]
}

/// `receive` is the axle counter relay of the line on which trains arrive.
pub fn movements(receive: &str) -> [Instance; 4] {
    [
        machine::<CounterMachine>("counter"),
        machine::<ArrivalMachine>("arrival").rename("aztr", receive),
        machine::<LatchMachine>("tgtr").rename("latch", "tgtr"),
        machine::<LatchMachine>("tcfr").rename("latch", "tcfr"),
    ]
}

/// `line` is "_d" or "_r", or nothing on single line.
pub fn buzzer(line: &str) -> [Instance; 2] {
    let ackn = format!("ackn{line}_button");
    [
        button(
            &ackn,
            &format!("{ackn}_down"),
            &format!("buzr{line}_feed"),
            &format!("acknsr{line}"),
        ),
        machine::<BuzzerMachine>(&format!("buzzer{line}"))
            .rename("ackn_button", &ackn)
            .rename("aztr", &format!("aztr{line}"))
            .rename("occr", &format!("occr{line}"))
            .rename("buzr", &format!("buzr{line}")),
    ]
}

/// The two axle counter relays, and the wire that says the grant is still unused.
pub fn arrows(dispatch: &str, receive: &str, unused: &str) -> [Instance; 3] {
    let arrow = |name: &str, latch: &str, aztr: &str| {
        let table = Instance::of::<ArrowTable>(&format!("{name}_arrow"));
        table
            .rename("arrow", name)
            .rename("latch", latch)
            .rename("aztr", aztr)
    };
    [
        arrow("tgt", "tgtr", dispatch),
        arrow("tcf", "tcfr", receive).wire("arrow_in_force", unused),
        Instance::of::<CancelLampTable>("cancel_lamps"),
    ]
}
