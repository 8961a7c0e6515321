//! Tests that a scenario file cannot express. They share one process, and so the compiled models.

mod cache;
mod corners;
mod endurance;
mod event_log;
mod failures;
mod keying;
mod log_order;
mod logged;
mod meddling;
mod options;
mod power_up;
mod reaction;
mod reader;
mod surroundings;
mod workings;

use std::path::Path;
use std::time::Duration;

use bpac_hdl::{Line, Module};
use bpac_sim::text::{FileError, TextFile};
use bpac_sim::{Rack, Scenario, Setup, World};

fn at_rest(line: Line) -> World {
    World::at_rest(&Module::new(line)).unwrap_or_else(|error| panic!("{error}"))
}

/// Powered up, and not yet started.
fn powered(line: Line, setup: &Setup) -> World {
    powered_module(&Module::new(line), setup)
}

fn powered_module(module: &Module, setup: &Setup) -> World {
    let rack = Rack::of(module);
    let models = rack.models().unwrap_or_else(|error| panic!("{error}"));
    World::new(&rack, [models.clone(), models], setup)
}

/// Takes actions separated by semicolons, then lets time pass.
fn work(world: &mut World, actions: &str, millis: u64) {
    for action in actions.split_terminator(';') {
        world
            .act(action)
            .unwrap_or_else(|error| panic!("{action}: {error}"));
    }
    world.advance(Duration::from_millis(millis));
}

fn shows(world: &World, name: &str) -> String {
    world
        .shows(name)
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Scenario, FileError> {
    Scenario::parse(&TextFile::from_bytes(Path::new("t.toml"), bytes.as_ref())?)
}
