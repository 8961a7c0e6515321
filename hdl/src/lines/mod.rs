//! What makes one kind of module: its terminals, and the parts of its block logic.
//! Everything else is the same for every kind.

mod double;
mod intermediate_block;
mod machines;
mod relay_rack;
mod sge;
mod siding_keys;
mod single;
mod terminals;

use crate::assembly::Instance;
use crate::module::{Channel, Line, Module};
use crate::options::FarEnd;
pub use terminals::{Named, Terminals, WiredLamp};

pub fn terminals(module: &Module) -> Terminals {
    let mut terminals = match module.line {
        Line::Single => single::terminals(),
        Line::Double => double::terminals(),
        Line::Sge => sge::terminals(),
    };
    let (has_ibs, has_sidings) = module.workings();
    if has_ibs {
        intermediate_block::add_terminals(&mut terminals);
    }
    if has_sidings {
        siding_keys::add_terminals(&mut terminals);
    }
    terminals
}

pub fn block_parts(module: &Module, channel: Channel) -> Vec<Instance> {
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
    let (has_ibs, has_sidings) = module.workings();
    if has_sidings {
        parts = siding_keys::add_parts(parts, channel);
    }
    // Last, so that the siding keys too see the block-controlled section as the section.
    if has_ibs {
        parts = intermediate_block::add_parts(parts, channel);
    }
    parts
}
