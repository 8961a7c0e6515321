//! Each channel's Verilog does what rust-hdl's own simulation of its parts does.

use bpac_generator::cross_check;

use super::channel;
use crate::{Channel, Line, Module};

fn check_channel(module: Module, channel: Channel) {
    let design = module.generate(channel);
    let assemble = || channel::assemble(&module, channel, design.identity);
    // A coil needs most contacts made, and the other coils not fed.
    let lean = |wire: &str| !wire.ends_with("_demand");
    cross_check::assert_matches(&design.top, &design.verilog, assemble, lean);
}

#[test]
fn single_a_matches_rust_hdl() {
    check_channel(Module::new(Line::Single), Channel::A);
}

#[test]
fn single_b_matches_rust_hdl() {
    check_channel(Module::new(Line::Single), Channel::B);
}

#[test]
fn double_a_matches_rust_hdl() {
    check_channel(Module::new(Line::Double), Channel::A);
}

#[test]
fn double_b_matches_rust_hdl() {
    check_channel(Module::new(Line::Double), Channel::B);
}

/// Between them these two have every part of the further workings, and every renamed port.
#[test]
fn further_workings_match_rust_hdl() {
    let mut both = Module::new(Line::Single);
    (both.options.intermediate_block, both.options.siding_keys) = (true, true);
    for channel in Channel::ALL {
        check_channel(both.clone(), channel);
        check_channel(Module::new(Line::Sge), channel);
    }
}
