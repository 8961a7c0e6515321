//! Tests that a scenario file cannot express. They share one process, and so the compiled models.

mod cache;
#[path = "../common/mod.rs"]
mod common;
mod corners;
mod event_log;
mod failures;
mod history;
mod keying;
mod log_order;
mod logged;
mod meddling;
mod named_steps;
mod options;
mod power_up;
mod reaction;
mod reader;
mod surroundings;
mod trains;
mod workings;

use std::path::Path;

use bpac_hdl::{Line, Module};
use bpac_sim::inside::START_UP;
use bpac_sim::text::{FileError, TextFile};
use bpac_sim::{Scenario, World};
use common::{powered, powered_module, shows, work};

fn at_rest(line: Line) -> World {
    World::at_rest(&Module::new(line)).unwrap_or_else(|error| panic!("{error}"))
}

/// Starts both modules, and does not wait for their start locks.
fn start(world: &mut World) {
    world.press_start();
    world.advance(START_UP);
}

fn read_each(text: &str) -> Result<Vec<Scenario>, FileError> {
    Scenario::parse_each(&TextFile::from_bytes(Path::new("t.toml"), text.as_bytes())?)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Scenario, FileError> {
    Scenario::parse(&TextFile::from_bytes(Path::new("t.toml"), bytes.as_ref())?)
}
