//! Each channel's Verilog does what rust-hdl's own simulation of its parts does.

use std::collections::BTreeSet;

use bpac_generator::assembly::{Instance, Tap};
use bpac_generator::cross_check;
use bpac_generator::part::MemberKind;

use super::channel::Parts;
use crate::{Channel, Module};

fn check_every_build(channel: Channel) {
    let mut checked = Default::default();
    for module in Module::builds() {
        let design = module.generate(channel);
        let assemble = || Parts::of(&module, channel, design.identity).assemble(&module);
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

/// So the evidence for the whole channel holds for a chip without the history, and a faulty memory can work nothing.
#[test]
fn the_history_reaches_no_pin_but_the_event_log_s() {
    let both = |module: Module| Channel::ALL.map(|it| Parts::of(&module, it, 0).assemble(&module));
    for whole in Module::builds().into_iter().flat_map(both) {
        let is_history = |name: &str| name.starts_with("history_");
        let mut reached = Vec::from_iter(whole.instances.iter().filter(|it| is_history(&it.name)));
        assert_eq!(reached.len(), 3);
        let nets = |part: &Instance, kind| {
            let ports = part.ports().filter(|it| it.kind == kind);
            let taps = ports.flat_map(|it| &part.links[&it.name]);
            BTreeSet::from_iter(taps.filter_map(Tap::net).map(str::to_owned))
        };
        let mut fed = BTreeSet::new();
        while let Some(part) = reached.pop() {
            let new = &nets(part, MemberKind::Output) - &fed;
            let reads = |it: &&Instance| !nets(it, MemberKind::Input).is_disjoint(&new);
            reached.extend(whole.instances.iter().filter(reads));
            fed.extend(new);
        }
        let pins = whole.ports.iter().filter(|it| fed.contains(&it.name));
        assert_eq!(Vec::from_iter(pins.map(|it| &it.name)), ["event_log"]);
    }
}
