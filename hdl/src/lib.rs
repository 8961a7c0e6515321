//! The block logic of IRS:S-105 in rust-hdl, and its Verilog printer.
//!
//! ```
//! use bpac_hdl::{Channel, Line, Module};
//!
//! let design = Module::new(Line::Single).generate(Channel::A);
//! assert!(design.verilog.contains("assign btsr_feed ="));
//! ```
//!
//! `relays` is channel A's block logic and `states` is channel B's. `safety` is the 2-out-of-2
//! core round either, and `lines` and `channel` wire them together.

mod assembly;
mod channel;
mod contacts;
#[cfg(test)]
mod cross_check;
mod diagnostics;
pub mod event_log;
mod fault;
mod kinds;
mod lines;
mod module;
mod options;
mod part;
mod ports;
mod relays;
mod safety;
#[doc(hidden)]
pub mod schematic;
mod states;
mod substitution;
mod timing;
mod verilog;

pub use fault::Fault;
pub use lines::WiredLamp;
pub use module::{Channel, Checker, Design, Line, Module, Relay};
pub use options::{Conflict, FarEnd, Options, Reset};
pub use ports::{Port, Role};
pub use timing::{CLOCK_HZ, CYCLE_CLOCKS, Timing};
