//! The Altera parts, for which only Quartus makes a programming file.
//!
//! A [`Project`] is plain data, so it can be written and tested where Quartus is absent.

mod driver;
mod project;
mod reports;
#[cfg(test)]
mod tests;

pub use self::driver::{Compiled, Quartus};
pub use self::project::{Project, project};
use crate::families::Programmer;
use crate::flow::Mapping;

pub(crate) const PROGRAMMER: Programmer = Programmer {
    command: "quartus_pgm -m jtag -o",
    file_prefix: "pv;",
    note: "",
};

/// What differs between the families that Quartus compiles for.
pub struct Assignments {
    /// Quartus's name for it.
    pub(crate) family: &'static str,
    /// The I/O standard of a Schmitt-trigger input.
    pub(crate) schmitt_input: &'static str,
    pub(crate) globals: &'static [(&'static str, &'static str)],
    /// The drive of an output, if it must not be the default.
    pub(crate) drive: Option<&'static str>,
    pub(crate) models_clock_uncertainty: bool,
    /// For replay on a netlist. Quartus makes its own from the Verilog.
    pub(crate) yosys_mapping: Option<Mapping>,
}
