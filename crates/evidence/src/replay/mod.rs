//! Plays scenarios on the Verilog, its netlists or its bitstreams.

mod bitstreams;
mod models;

pub use models::Form;
