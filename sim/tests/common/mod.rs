//! Powers a pair of stations and works it.

use std::time::Duration;

use bpac_hdl::{Line, Module};
use bpac_sim::{Rack, Setup, World};

/// Powered up, and not yet started.
pub fn powered(line: Line, setup: &Setup) -> World {
    powered_module(&Module::new(line), setup)
}

pub fn powered_module(module: &Module, setup: &Setup) -> World {
    let rack = Rack::of(module);
    let models = rack.models().unwrap_or_else(|error| panic!("{error}"));
    World::new(&rack, [models.clone(), models], setup)
}

/// Takes actions separated by semicolons, then lets time pass.
pub fn work(world: &mut World, actions: &str, millis: u64) {
    for action in actions.split_terminator(';') {
        world
            .act(action)
            .unwrap_or_else(|error| panic!("{action}: {error}"));
    }
    world.advance(Duration::from_millis(millis));
}

pub fn shows(world: &World, name: &str) -> String {
    world
        .shows(name)
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}
