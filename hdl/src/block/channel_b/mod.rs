//! Channel B's block logic is state machines and decision tables.
//!
//! Every state code has even parity, so one flipped bit is never another state. Zero is the
//! safest state of each machine. The `_feed` outputs say which relays and coils a state stands
//! for, which is what the channels compare.

mod arrival;
mod arrow;
mod button;
mod buzzer;
mod counter;
pub mod latch;
mod request;
pub mod section;
pub mod start_lock;

use self::arrival::ArrivalMachine;
use self::arrow::{ArrowTable, CancelLampTable};
use self::button::ButtonMachine;
use self::buzzer::BuzzerMachine;
use self::counter::CounterMachine;
use self::latch::LatchMachine;
use self::request::RequestTable;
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

/// `occupied` is the wire that shows a train in the section from which trains arrive.
pub fn movements(occupied: &str) -> [Instance; 4] {
    [
        machine::<CounterMachine>("counter"),
        machine::<ArrivalMachine>("arrival").wire("section_occupied", occupied),
        machine::<LatchMachine>("tgtr")
            .rename("latch", "tgtr")
            .wire("latch_may_pick", "grant_may_be_taken"),
        machine::<LatchMachine>("tcfr").rename("latch", "tcfr"),
    ]
}

/// `line` is "_d" or "_r", or nothing on single line. `clear` is the wire that shows that line clear.
pub fn buzzer(line: &str, clear: &str) -> [Instance; 2] {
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
            .wire("buzzer_section_clear", clear)
            .rename("occr", &format!("occr{line}"))
            .rename("buzr", &format!("buzr{line}")),
    ]
}

/// The wires that show each line clear, and the one that says the grant is still unused.
pub fn arrows(dispatch: &str, receive: &str, unused: &str) -> [Instance; 3] {
    let arrow = |name: &str, latch: &str, clear: &str| {
        let table = Instance::of::<ArrowTable>(&format!("{name}_arrow"));
        table
            .rename("arrow", name)
            .rename("latch", latch)
            .wire("section_clear", clear)
    };
    [
        arrow("tgt", "tgtr", dispatch),
        arrow("tcf", "tcfr", receive).wire("arrow_in_force", unused),
        Instance::of::<CancelLampTable>("cancel_lamps"),
    ]
}
