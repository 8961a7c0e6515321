//! Reads a capture of a channel's event log.

pub mod decoder;
pub mod hex;
