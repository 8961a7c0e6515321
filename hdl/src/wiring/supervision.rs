//! Wires the checks that are not part of the frame, and the supervisor that acts on them all.

use super::shutdown_times::{DISCORD_TIME, LATCH_TRAVEL_TIME, SIGNAL_DROP_TIME};
use super::timers::timer;
use crate::kinds::module::{Channel, Module};
use crate::kinds::ports::STRAPS;
use crate::kinds::terminals::Terminals;
use crate::kinds::timing::cycles;
use crate::two_out_of_two::contact_filter::ContactFilter;
use crate::two_out_of_two::keying::Keying;
use crate::two_out_of_two::read_back::{LatchReadBack, RelayReadBack};
use crate::two_out_of_two::supervisor::{AnyAlarm, Supervisor};
use bpac_generator::assembly::{Instance, Tap};

pub fn parts(
    module: &Module,
    channel: Channel,
    terminals: &Terminals,
    has_states: bool,
) -> Vec<Instance> {
    let straps = STRAPS.map(|(strap, _)| strap);
    let high = module.straps(channel);
    let key = straps.iter().fold(0, |key, s| {
        key << 1 | u128::from(high.iter().any(|h| h == s))
    });
    let start = terminals
        .inputs
        .iter()
        .position(|input| input.wire == "start_button");
    let supervisor = Instance::of::<Supervisor>("supervisor")
        .wire(
            "start_seen",
            Tap::slice("fronts", start.expect("every module has a start button"), 1),
        )
        .wire("input_discord", "discord_done")
        .checker();
    let mut keying = Instance::boxed("keying", Box::new(Keying::new(key)))
        .note("Supervise.")
        .explain("key", &format!("Only {} are high", high.join(" and ")))
        .bus("straps", straps)
        .checker();
    if module.has_even_line_straps() {
        keying = keying.document(
            "Checks that this bitstream is in the rack and slot that it was built for (3.8.1). An \
             even number of straps is high, so one open or shorted strap gives a code that fits \
             nothing.",
        );
    }
    let strap_filter = Instance::of::<ContactFilter<1>>("strap_filter")
        .own_module()
        .wire("pins", "straps_match")
        .wire("made", "keyed")
        .checker();
    let mut parts = vec![keying, strap_filter];
    parts.extend(read_backs(terminals));
    parts.extend(latch_timers(terminals));
    parts.push(timer("discord", cycles(DISCORD_TIME), "contacts_differ").checker());
    parts.push(if has_states {
        supervisor
    } else {
        supervisor.wire("illegal_state", Tap::Zeros(1))
    });
    parts
}

/// A watch on each outside relay that the module feeds, and their common alarm.
fn read_backs(terminals: &Terminals) -> Vec<Instance> {
    let (mut parts, mut alarms) = (Vec::new(), Vec::new());
    for relay in terminals.latches() {
        let watch = Instance::of::<LatchReadBack>(&format!("{relay}_read_back"));
        parts.push(watch.rename("latch", relay).checker());
        alarms.push(format!("{relay}_moved_unfed"));
    }
    for relay in terminals.signal_relays() {
        let watch = Instance::of::<RelayReadBack>(&format!("{relay}_read_back"));
        parts.push(watch.rename("relay", relay));
        let (name, run) = (format!("{relay}_drop"), format!("{relay}_unproved"));
        parts.push(timer(&name, cycles(SIGNAL_DROP_TIME), &run).checker());
        alarms.push(format!("{name}_done"));
    }
    let any = Instance::of::<AnyAlarm>("any_read_back");
    parts.push(
        any.padded_bus("alarms", alarms)
            .wire("raised", "read_back_wrong"),
    );
    parts
}

/// A limit on the time for which each latch is fed, and their common alarm.
fn latch_timers(terminals: &Terminals) -> Vec<Instance> {
    let (mut parts, mut alarms) = (Vec::new(), Vec::new());
    for relay in terminals.latches() {
        let (name, run) = (format!("{relay}_travel"), format!("{relay}_fed"));
        parts.push(timer(&name, cycles(LATCH_TRAVEL_TIME), &run).checker());
        alarms.push(format!("{name}_done"));
    }
    let any = Instance::of::<AnyAlarm>("any_latch_stuck");
    parts.push(
        any.padded_bus("alarms", alarms)
            .wire("raised", "latch_stuck"),
    );
    parts
}
