//! Wires the block logic to the banks that hold its results, and to its timers.

use super::wires;
use crate::assembly::{Assembly, Instance};
use crate::lines::{self, Named, Terminals};
use crate::module::{Channel, Module};
use crate::part::{Kind, Member, sized};
use crate::safety::bank::Bank;
use crate::safety::supervisor::AnyAlarm;
use crate::safety::timer::{Flasher, Timer};
use crate::timing::{self, Timing};

pub fn assemble(module: &Module, channel: Channel, terminals: &Terminals) -> Assembly {
    let mut parts = lines::block_parts(module, channel);
    let mut outputs = Vec::new();
    let output = |name: &str, doc: &str| Member::new(name, doc, (Kind::Output, 1));

    let alarms: Vec<_> = parts
        .iter()
        .filter_map(|p| p.links.get("illegal"))
        .flatten()
        .cloned()
        .collect();
    if !alarms.is_empty() {
        let any = Instance::of::<AnyAlarm>("any_illegal_state");
        parts.push(any.bus("alarms", alarms).wire("raised", "illegal_state"));
        outputs.push(output(
            "illegal_state",
            "A state machine holds a code that is no state",
        ));
    }
    for (name, list, suffix) in [
        ("relay_bank", &terminals.relays, ""),
        ("demand_bank", &terminals.vital, "_demand"),
        ("lamp_bank", &terminals.lamps, ""),
    ] {
        parts.push(bank(name, list, suffix));
        let doc = |item: &Named| format!("{}: {}", item.name, item.meaning);
        outputs.extend(
            list.iter()
                .map(|item| output(&format!("{}{suffix}", item.wire), &doc(item))),
        );
    }
    let doc = match channel {
        Channel::A => {
            "The block logic as relay circuits, in the order in which they depend on each other. \
             At each step, every relay takes the position that its feed gives it."
        }
        Channel::B => {
            "The block logic as state machines, with the rules that allow their moves. At each \
             step, the new states are put in terms of relays, to be compared with channel A's."
        }
    };
    Assembly::with_outputs(doc, outputs, parts)
}

fn bank(name: &str, list: &[Named], suffix: &str) -> Instance {
    Instance::boxed(
        name,
        sized!(list.len(), [4 6 8 12 13 15 17 19 23 24 36 37], N => Bank::<N>::default()),
    )
    .own_module()
    .bus("feeds", wires(list, "_feed"))
    .bus("held", wires(list, suffix))
}

/// The timers that `block` reads.
pub fn timers(timing: &Timing, block: &Assembly) -> Vec<Instance> {
    let half_flash = timing::cycles(timing.flash_period / 2);
    let flasher =
        sized!(bits_for(half_flash), [1 2 3 4 5 6 7 8], N => Flasher::<N>::new(half_flash));
    let mut timers = vec![
        timer("cancel_time", timing.cancel_cycles(), "car")
            .note("120EJ, the cancellation timer (3.8.2.19, 3.8.3.20, 6.11), set 1% long."),
        timer("occupation_time", timing.occupation_cycles(), "tasr"),
        timer("step_time", timing.arrival_step_cycles(), "tar_step"),
        timer("tar1_hold", timing::cycles(timing.tar1_hold), "tar1_hold"),
        timer(
            "counter_pulse",
            timing::cycles(timing.counter_pulse),
            "counter_demand",
        ),
        Instance::boxed("flasher", flasher).explain("last_cycle", &timing::in_words(half_flash)),
        timer(
            "direction_time",
            timing::cycles(Timing::DIRECTION_TIME),
            "dtr",
        ),
        timer("passage_time", timing.occupation_cycles(), "lspr"),
        timer("approach_lock_time", timing.cancel_cycles(), "altr"),
    ];
    timers.retain(|timer| {
        let mut outputs = timer.ports().filter(|port| port.kind == Kind::Output);
        outputs.any(|port| {
            timer.links[&port.name][0]
                .net()
                .is_some_and(|net| block.is_read(net))
        })
    });
    timers
}

pub fn timer(name: &str, cycles: u32, run: &str) -> Instance {
    let timer = sized!(bits_for(cycles), [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16], N => Timer::<N>::new(cycles));
    Instance::boxed(&format!("{name}_timer"), timer)
        .own_module()
        .explain("last_cycle", &timing::in_words(cycles))
        .wire("run", run)
        .wire("done", format!("{name}_done"))
}

fn bits_for(cycles: u32) -> u32 {
    (cycles - 1).ilog2() + 1
}
