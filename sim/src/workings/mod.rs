//! What each working of the block manuals adds to a rack and to the scenario language.
//!
//! Most follows from the module's port names, and is not here: the siding keys are a button, two
//! keys with release coils and two lamps wired past, and so need no file.

mod axle_counter_reset;
mod intermediate_block;
mod sge;

use bpac_hdl::{Line, Module};

use crate::scenario::actions::Verb;
use crate::scenario::subjects::Subject;
use crate::wiring::Wiring;

pub trait Working {
    /// Adds its own devices, and joins up those that the port names leave apart.
    fn wire(&self, wiring: &mut Wiring);
    /// What may follow a station in `do`.
    fn verbs(&self, _: &Wiring) -> Vec<(String, Verb)> {
        Vec::new()
    }
    fn subjects(&self, wiring: &Wiring) -> Vec<Subject>;
}

/// The reset box comes last, so that its devices renumber no others.
pub fn of(module: &Module) -> Vec<Box<dyn Working>> {
    let mut workings: Vec<Box<dyn Working>> = Vec::new();
    if module.line == Line::Sge {
        workings.push(Box::new(sge::Instrument));
    }
    if module.options.intermediate_block {
        workings.push(Box::new(intermediate_block::IntermediateBlock));
    }
    if let Some(reset) = module.options.axle_counter_reset {
        workings.push(Box::new(axle_counter_reset::ResetUnit(reset)));
    }
    workings
}
