//! Channel B's block logic, as state machines and decision tables. Nothing here is used by
//! channel A.
//!
//! Every state code has even parity, so one flipped bit is never another state. Zero is the
//! safest state of each machine. The `_feed` outputs say which relays and coils a state stands
//! for, which is what the channels compare.

pub mod approach_lock;
pub mod arrival;
pub mod arrow;
pub mod button;
pub mod buzzer;
pub mod counter;
pub mod dispatch;
pub mod double;
pub mod intermediate_block;
pub mod latch;
pub mod overrun;
pub mod relay_rack;
pub mod request;
pub mod section;
pub mod sge;
pub mod siding_keys;
pub mod single;
pub mod start_lock;
