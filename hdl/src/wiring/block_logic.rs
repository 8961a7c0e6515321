//! The parts of each kind of module's block logic. Everything else is the same for every kind.

use bpac_generator::assembly::Instance;

use super::{double, intermediate_block, relay_rack, sge, siding_keys, single};
use crate::kinds::module::{Channel, Line, Module};
use crate::kinds::options::FarEnd;
use crate::kinds::working::Working;

pub fn parts(module: &Module, channel: Channel) -> Vec<Instance> {
    let mut parts = match (module.line, channel) {
        (Line::Single, Channel::A) => single::circuits(),
        (Line::Single, Channel::B) => single::machines(),
        (Line::Double, Channel::A) => double::circuits(),
        (Line::Double, Channel::B) => double::machines(),
        (Line::Sge, Channel::A) => sge::circuits(),
        (Line::Sge, Channel::B) => sge::machines(),
    };
    if module.options.far_end == FarEnd::RelayRack {
        parts = relay_rack::adapt(parts, channel);
    }
    // The intermediate block comes last, so that the siding keys too see its sections.
    for working in module.workings().rev() {
        parts = match working {
            Working::IntermediateBlock => intermediate_block::add_parts(parts, channel),
            Working::SidingKeys => siding_keys::add_parts(parts, channel),
            Working::Sge | Working::AxleCounterReset => parts,
        };
    }
    parts
}
