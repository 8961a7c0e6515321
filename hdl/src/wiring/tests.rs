//! Each channel's Verilog does what rust-hdl's own simulation of its parts does.

use bpac_generator::cross_check;

use super::channel;
use crate::{Channel, Module};

fn check_every_build(channel: Channel) {
    let mut checked = Default::default();
    for module in Module::builds() {
        let design = module.generate(channel);
        let assemble = || channel::assemble(&module, channel, design.identity);
        // A coil needs most contacts made, and the other coils not fed.
        let lean = |wire: &str| !wire.ends_with("_demand");
        cross_check::assert_matches(&design.top, &design.verilog, assemble, lean, &mut checked);
    }
}

#[test]
fn channel_a_matches_rust_hdl() {
    check_every_build(Channel::A);
}

#[test]
fn channel_b_matches_rust_hdl() {
    check_every_build(Channel::B);
}
