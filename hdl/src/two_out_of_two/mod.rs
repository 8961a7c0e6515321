//! The 2-out-of-2 core (3.8.1): all that a channel has besides its block logic.
//! In the order of the data: read the inputs, exchange and agree, compare, supervise, drive.

pub mod agreement;
pub mod bank;
pub mod centre_contact;
pub mod contact_filter;
pub mod contact_sampler;
pub mod cycle_clock;
pub mod frame;
pub mod frame_check;
pub mod frame_sender;
pub mod keying;
pub mod output_stage;
pub mod pair_guard;
pub mod read_back;
pub mod self_test;
pub mod supervisor;
pub mod timer;
pub mod watchdog;
