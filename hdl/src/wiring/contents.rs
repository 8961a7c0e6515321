//! The order of a channel's Verilog for its reviewer, and the head of the file.

use bpac_generator::assembly::{Assembly, Instance, Node};
use bpac_generator::verilog::{Chapter, Contents, module_name};

use super::channel::Parts;
use crate::kinds::module::{Channel, Line, Module};

/// The modules of block logic, as the standard's tables come to them (9.1): line clear is asked
/// and granted, the train enters and arrives, or the line clear is cancelled. The lamps are last.
#[rustfmt::skip]
const ORDER_OF_WORK: &[&str] = &[
    // Channel A.
    "button_circuits", "line_clear_circuits", "line_circuits", "commutator_circuits",
    "relay_rack_circuits", "direction_circuits", "last_stop_circuits", "approach_lock_circuits",
    "overrun_circuits", "siding_key_circuits",
    "section_circuits", "buzzer_circuits", "arrival_circuits", "timer_circuits",
    "cancellation_circuits", "lamp_circuits", "needle_circuits",
    // Channel B.
    "request_table", "button_machine", "single_line_rules", "double_line_rules", "normal_words",
    "relay_rack_words", "rack_grant_machine", "crossing_machine",
    "instrument_rules", "latch_machine", "intermediate_block_rules",
    "direction_machine", "near_section_machine", "approach_lock_machine", "overrun_machine",
    "siding_key_rules", "signal_machine", "dispatch_machine", "section_machine", "buzzer_machine",
    "arrival_machine", "incoming_track_rules", "lock_machine", "start_lock_machine",
    "counter_machine", "arrow_table",
    "cancel_lamp_table", "single_line_panel", "double_line_panel",
];

const HOW_TO_READ: &str = "To read a circuit: & is contacts in series, | is contacts in parallel, \
    and ~ is a back contact. x_up and x_down are the proved positions of an outside relay, key or \
    button; in transit it is neither. x_feed is the supply to a coil in this logic cycle, and \
    plain x (x_demand for an output) is what that supply was in the cycle before, which is how a \
    relay sticks.";

pub fn of(module: &Module, channel: Channel, identity: u32, parts: &Parts) -> Contents {
    let top = module.top(channel);
    let names = |parts: &[&Instance]| parts.iter().map(|it| module_name(&top, it)).collect();
    let chapter = |title, introduction, modules| Chapter {
        title,
        introduction,
        modules,
        lists_modules: false,
    };
    let Node::Assembly(block) = &parts.block.node else {
        unreachable!("the block is an assembly of parts")
    };
    let (logic, holders) = logic_and_holders(block);
    let core = parts.exchange.iter().chain(&parts.supervision);
    let core: Vec<_> = core.chain(holders).collect();
    let chapters = vec![
        Chapter {
            lists_modules: true,
            ..chapter(
                "The block logic",
                "The interlocking itself, in the order in which a train's working uses it. A wire \
                 has the same name in every module, unless the wiring says otherwise.",
                names(&logic),
            )
        },
        chapter(
            "The block logic's timers",
            "Each counts logic cycles of 16.48 ms.",
            names(&Vec::from_iter(&parts.timers)),
        ),
        chapter(
            "The wiring",
            "The top module, whose ports are the part's pins, and then the block logic's own wiring.",
            vec![top.clone(), module_name(&top, &parts.block)],
        ),
        chapter(
            "The two-out-of-two core",
            "Reads the inputs, compares this channel with the other, drives the outputs, and shuts \
             the module down on a fault (3.8.1).",
            names(&core),
        ),
        chapter(
            "Diagnostics, which are not vital",
            "The status lamps and the event log. Nothing here feeds a vital output.",
            names(&Vec::from_iter(parts.reporting.iter().flat_map(with_inner))),
        ),
    ];
    let head = head(module, channel, identity);
    Contents { head, chapters }
}

fn with_inner(instance: &Instance) -> Vec<&Instance> {
    match &instance.node {
        Node::Assembly(inner) => [vec![instance], inner.parts()].concat(),
        Node::Part { .. } => vec![instance],
    }
}

/// The block's interlocking in the order of work, and the parts of the core that hold its results.
fn logic_and_holders(block: &Assembly) -> (Vec<&Instance>, Vec<&Instance>) {
    let parts = block.instances.iter();
    let (holders, mut logic): (Vec<_>, Vec<_>) =
        parts.partition(|part| super::block::HOLDERS.contains(&part.name.as_str()));
    logic.sort_by_key(|part| {
        let place = ORDER_OF_WORK.iter().position(|name| *name == part.module);
        place.unwrap_or_else(|| panic!("{} has no place in the order of work", part.module))
    });
    (logic, holders)
}

fn head(module: &Module, channel: Channel, identity: u32) -> String {
    let mut head = format!(
        "Channel {} of the {} block module (3.8.1). Its kind is {}, and its build is {identity:06X}.\n\n",
        channel.name().to_uppercase(),
        module.title(),
        module.name(),
    );
    head += "The settings that decide this logic:\n";
    head.extend(settings(module).iter().map(|it| format!("   {it}\n")));
    head += "\nGenerated by bpac from its rust-hdl description. Do not edit. Clause numbers are \
             those of IRS:S-105/2025.";
    if !module.is_standard() {
        head += " A clause after IBS, SIDINGS or SGE is one of a railway's block manual. The \
                 manuals give no circuits, so these need a railway's approval.";
    }
    head + "\n\n" + HOW_TO_READ
}

fn settings(module: &Module) -> Vec<String> {
    let options = &module.options;
    let mut settings = vec![format!("line = \"{}\"", module.line.name())];
    if module.line == Line::Single {
        settings.push(format!(
            "intermediate_block = {}",
            options.intermediate_block
        ));
        settings.push(format!("siding_keys = {}", options.siding_keys));
        settings.push(format!("far_end = \"{}\"", options.far_end.name()));
    }
    let is_used =
        |key| module.line != Line::Sge || ["arrival_step", "occupation_time"].contains(&key);
    let times = module.timing.by_key().into_iter();
    let times = times.filter(|&(key, _)| is_used(key));
    settings.extend(times.map(|(key, time)| format!("{key} = \"{} s\"", time.as_secs_f64())));
    settings
}
