//! What a channel tells the maintainer: its status lamps, its event log and its history. None
//! of it is vital, and none is compared, since each channel reports its own view and its own fault.

pub mod change_scanner;
pub mod event_log;
pub mod fault_record;
pub mod history;
pub mod log_queue;
pub mod pair_watch;
pub mod record_sender;
pub mod repeat;
pub mod status;
