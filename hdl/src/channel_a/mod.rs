//! Channel A's block logic, as relay circuits: one chain of contacts a coil, in the order in
//! which they depend on each other. Nothing here is used by channel B.

pub mod approach_lock;
pub mod arrival;
pub mod buttons;
pub mod buzzer;
pub mod cancellation;
pub mod double;
pub mod intermediate_block;
pub mod overrun;
pub mod relay_rack;
pub mod sge;
pub mod siding_keys;
pub mod single;
