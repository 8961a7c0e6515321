//! Channel A's block logic is relay circuits: one chain of contacts for each coil, in the order in
//! which they depend on each other.

pub mod arrival;
pub mod buttons;
pub mod buzzer;
pub mod cancellation;
