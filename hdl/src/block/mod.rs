//! The circuits, machines and terminals that several workings use. Nothing in `channel_a` is used by
//! channel B, nor the other way round.

pub mod channel_a;
pub mod channel_b;
pub mod sockets;
pub mod terminals;
pub mod timers;
