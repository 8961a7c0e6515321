//! The testbench: two stations and the line between them, with every channel a Verilated model.
//!
//! [`Scenario`] reads an operation table and [`play`] judges it. A [`World`] can also be worked
//! sentence by sentence:
//!
//! ```
//! use std::time::Duration;
//! use bpac_hdl::{Line, Module};
//! use bpac_sim::World;
//!
//! let mut world = World::at_rest(&Module::new(Line::Single))?;
//! world.act("X SM-KEY in")?;
//! world.act("X press BELL TGT")?;
//! world.advance(Duration::from_secs(3));
//! assert_eq!(world.shows("X TGT")?, "green");
//! # Ok::<(), bpac_sim::Error>(())
//! ```

#[doc(hidden)]
pub mod campaign;
mod error;
mod rack;
mod scenario;
pub mod text;
mod time;
mod verilator;
mod waveform;
mod wiring;
mod workings;
mod world;

pub use error::Error;
pub use rack::Rack;
#[doc(hidden)]
pub use scenario::record;
pub use scenario::{Failure, Outcome, Scenario, play, play_recorded};
#[doc(hidden)]
pub use scenario::{Scribe, spoken};
pub use verilator::{Circuit, Compiler, Model, cache_dir};
pub use world::{Setup, Station, World};
