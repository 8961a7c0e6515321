//! Wires one channel: the 2-out-of-2 core round a module's block logic.

use bpac_generator::assembly::{Assembly, Instance, Tap};
use bpac_generator::part::{Member, MemberKind};
use bpac_generator::sized;

use super::{block, bus, exchange, history, reporting, supervision, timers};
use crate::kinds::module::{Channel, Module};
use crate::kinds::terminals::{Output, Terminals};
use crate::two_out_of_two::output_stage::OutputStage;

/// A channel's parts, by their job.
pub struct Parts {
    pub exchange: Vec<Instance>,
    pub block: Instance,
    pub timers: Vec<Instance>,
    pub supervision: Vec<Instance>,
    pub reporting: Vec<Instance>,
}

impl Parts {
    pub fn of(module: &Module, channel: Channel, identity: u32) -> Self {
        let mut parts = Self::without_history(module, channel, identity);
        parts.reporting.retain(|it| it.name != "record_sender");
        parts.reporting.extend(history::parts(&module.terminals()));
        parts
    }

    pub fn without_history(module: &Module, channel: Channel, identity: u32) -> Self {
        let terminals = module.terminals();
        let block = block::assemble(module, channel, &terminals);
        let has_states = block.ports.iter().any(|port| port.name == "illegal_state");
        let exchange = exchange::parts(module, channel, identity, &terminals);
        let timers = timers::parts(module, channel, &terminals, &block);
        let mut supervision = supervision::parts(module, channel, &terminals, has_states);
        let self_test = supervision::self_test(exchange.iter().chain(&supervision), &timers);
        supervision.extend([self_test, output_stage(&terminals)]);
        Self {
            exchange,
            timers,
            block: Instance::nested("block", block)
                .note("Step: work the block logic once a cycle."),
            supervision,
            reporting: reporting::parts(module, channel, identity, &terminals, has_states),
        }
    }

    pub fn assemble(self, module: &Module) -> Assembly {
        let ports = module.ports().into_iter().map(|port| {
            let kind = if port.role.is_input() {
                MemberKind::Input
            } else {
                MemberKind::Output
            };
            Member::new(&port.name, &port.description, (kind, 1))
        });
        let parts = [
            self.exchange,
            vec![self.block],
            self.timers,
            self.supervision,
            self.reporting,
        ];
        let doc = "The top module. In each logic cycle the channel reads its inputs, agrees them \
                   with the other channel, steps, compares and drives.";
        Assembly::new(doc, ports.collect(), parts.into_iter().flatten().collect())
    }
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
