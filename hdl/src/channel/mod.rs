//! Wires one channel: the 2-out-of-2 core round a module's block logic.

mod block;
mod exchange;
mod reporting;
mod supervision;

use crate::assembly::{Assembly, Instance};
use crate::lines::{self, Named, Terminals};
use crate::module::{Channel, Module, Relay};
use crate::options::FarEnd;
use crate::part::{Kind, Member, sized};
use crate::safety::output_stage::OutputStage;
pub use reporting::log_signals;

pub fn assemble(module: &Module, channel: Channel, identity: u32) -> Assembly {
    let terminals = lines::terminals(module);
    let block = block::assemble(module, channel, &terminals);
    let has_states = block.ports.iter().any(|port| port.name == "illegal_state");

    let mut parts = exchange::parts(module, channel, identity, &terminals);
    let timers = block::timers(&module.timing, &block);
    parts.push(Instance::nested("block", block).note("Step: work the block logic once a cycle."));
    parts.extend(timers);
    parts.extend(supervision::parts(module, channel, &terminals, has_states));
    parts.push(output_stage(&terminals));
    parts.extend(reporting::parts(module, &terminals));

    let ports = module.ports().into_iter().map(|port| {
        let kind = if port.role.is_input() {
            Kind::Input
        } else {
            Kind::Output
        };
        Member::new(&port.name, &port.description, (kind, 1))
    });
    let mut doc = format!(
        "Channel {} of the {} block module (3.8.1). This top module is wiring only. In each \
         logic cycle of 16.48 ms the channel reads its inputs, agrees them with the other channel, \
         steps, compares and drives.\n\nThe block logic is in {}_block, and the modules after it.",
        channel.name().to_uppercase(),
        module.title(),
        module.top(channel),
    );
    if module.options.far_end == FarEnd::RelayRack {
        doc += "\n\nThis build is for a relay rack at the far end (far_end = \"relay-rack\").";
    }
    if !module.is_standard() {
        doc += "\n\nA clause after IBS, SIDINGS or SGE is one of a railway's block manual. The manuals \
                give no circuits, so these need a railway's approval.";
    }
    Assembly::new(&doc, ports.collect(), parts)
}

pub fn inner_relays(terminals: &Terminals) -> Vec<Relay> {
    let relays = terminals
        .relays
        .iter()
        .map(|relay| (relay.name, relay.wire));
    let cancels = terminals.relays.iter().any(|relay| relay.wire == "car");
    relays
        .chain(cancels.then_some(("120EJ", "cancel_time_done")))
        .map(|(name, wire)| Relay {
            name: name.into(),
            wire: wire.into(),
        })
        .collect()
}

fn output_stage(terminals: &Terminals) -> Instance {
    let stage = sized!(terminals.vital.len(), [8 12 13 15 17], N => OutputStage::<N>::default());
    Instance::boxed("output_stage", stage)
        .note("Drive.")
        .wire("tone", crate::assembly::Tap::slice("slot", 1, 1))
        .bus("demands", wires(&terminals.vital, "_demand"))
        .bus("pulses", wires(&terminals.vital, "_pulse"))
        .checker()
}

/// A bus whose bit n is item n of the list, so the last item is written first.
fn wires(list: &[Named], suffix: &str) -> Vec<String> {
    list.iter()
        .rev()
        .map(|item| format!("{}{suffix}", item.wire))
        .collect()
}
