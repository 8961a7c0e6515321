//! The block logic of IRS:S-105 in rust-hdl.
//!
//! ```
//! use bpac_hdl::{Channel, Line, Module};
//!
//! let design = Module::new(Line::Single).generate(Channel::A);
//! assert!(design.verilog.contains("assign btsr_feed ="));
//! ```
//!
//! `kinds` says what a module is. `workings` has each working's block logic, and `block` what they
//! share. `two_out_of_two` is the core round it, and `wiring` joins them. `diagnostics` is not vital.

mod block;
mod diagnostics;
mod kinds;
mod two_out_of_two;
mod wiring;
mod workings;

pub use diagnostics::event_log;
pub use kinds::fault::Fault;
pub use kinds::module::{Channel, Line, Module};
pub use kinds::options::{Conflict, FarEnd, Options, Reset};
pub use kinds::ports::{Port, Role};
pub use kinds::terminals::WiredLamp;
pub use kinds::timing::{CLOCK_HZ, CYCLE_CLOCKS, Timing};
#[doc(hidden)]
pub use kinds::{terminals, working::Choice, working::Working};
pub use wiring::design::{Checker, Design, Relay};
#[doc(hidden)]
pub use wiring::schematic;
