//! What a module is: its workings, options, times, terminals and faults. It holds no logic.

pub mod fault;
mod keying;
pub mod module;
pub mod options;
pub mod ports;
pub mod terminals;
pub mod timing;
pub mod working;
