//! Logs of relays: a module's own captures, a data logger's exports, and the sheets made of either.

pub mod capture;
pub mod export;
pub mod names;
pub mod sheet;
pub mod signal;
pub mod time;
pub mod typed_time;
