//! Logs of relays: a module's own captures, a data logger's exports, and the sheets made of either.

#[cfg(feature = "files")]
pub mod capture;
#[cfg(feature = "files")]
pub mod export;
pub mod names;
#[cfg(feature = "files")]
pub mod sheet;
pub mod signal;
#[cfg(feature = "files")]
pub mod time;
#[cfg(feature = "files")]
pub mod typed_time;
