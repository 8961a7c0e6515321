//! Wires one channel: the 2-out-of-2 core round a module's block logic.

use bpac_generator::assembly::{Assembly, Instance, Tap};
use bpac_generator::part::{Member, MemberKind};
use bpac_generator::sized;

use super::{block, bus, exchange, reporting, supervision, timers};
use crate::kinds::module::{Channel, Module};
use crate::kinds::options::FarEnd;
use crate::kinds::terminals::{Output, Terminals};
use crate::two_out_of_two::output_stage::OutputStage;

pub fn assemble(module: &Module, channel: Channel, identity: u32) -> Assembly {
    let terminals = module.terminals();
    let block = block::assemble(module, channel, &terminals);
    let has_states = block.ports.iter().any(|port| port.name == "illegal_state");

    let mut parts = exchange::parts(module, channel, identity, &terminals);
    let timers = timers::parts(&module.timing, &terminals, &block);
    parts.push(Instance::nested("block", block).note("Step: work the block logic once a cycle."));
    parts.extend(timers);
    parts.extend(supervision::parts(module, channel, &terminals, has_states));
    parts.push(output_stage(&terminals));
    parts.extend(reporting::parts(module, &terminals));

    let ports = module.ports().into_iter().map(|port| {
        let kind = if port.role.is_input() {
            MemberKind::Input
        } else {
            MemberKind::Output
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

fn output_stage(terminals: &Terminals) -> Instance {
    let stage = sized!(terminals.vital.len(), 1..=20, N => OutputStage::<N>::default());
    Instance::boxed("output_stage", stage)
        .note("Drive.")
        .wire("tone", Tap::slice("slot", 1, 1))
        .bus("demands", bus(&terminals.vital, Output::demand))
        .bus("pulses", bus(&terminals.vital, Output::pin))
        .checker()
}
