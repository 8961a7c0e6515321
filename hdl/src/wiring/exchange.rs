//! Wires the parts that read the inputs, swap frames and agree.

use super::bus;
use super::shutdown_times::BOTH_MADE_TIME;
use super::timers::timer;
use crate::kinds::module::{Channel, Module};
use crate::kinds::terminals::{Input, Named, Output, Terminals};
use crate::kinds::timing::cycles;
use crate::two_out_of_two::agreement::Agreement;
use crate::two_out_of_two::contact_filter::ContactFilter;
use crate::two_out_of_two::cycle_clock::{FollowingClock, LeadingClock, Schedule};
use crate::two_out_of_two::frame_check::{FrameCheck, MarkSearch};
use crate::two_out_of_two::frame_sender::{FrameNumber, FrameSender};
use crate::two_out_of_two::pair_guard::PairGuard;
use bpac_generator::assembly::{Instance, Tap};
use bpac_generator::sized;

pub fn parts(
    module: &Module,
    channel: Channel,
    identity: u32,
    terminals: &Terminals,
) -> Vec<Instance> {
    let inputs = &terminals.inputs;
    let filter = |side: &str, pin: fn(&Input) -> String| {
        let filter = sized!(inputs.len(), 1..=29, N => ContactFilter::<N>::default());
        Instance::boxed(&format!("{side}_filter"), filter)
            .bus("pins", bus(inputs, pin))
            .wire("made", format!("{side}s"))
    };
    let sender = Instance::of::<FrameSender>("frame_sender")
        .note(
            "Exchange. Every relay, vital output and lamp is in the frame. The timers are not: \
               they are compared by what they do to the relays.",
        )
        .bus("header", header(module, channel, identity))
        .padded_bus("state", state(terminals))
        .padded_bus("contacts", ["fronts", "backs"]);
    let agreement = sized!(inputs.len(), 1..=29, N => Agreement::<N>::default());
    let guard = sized!(inputs.len(), 1..=29, N => PairGuard::<N>::default());

    let mut parts = vec![
        match channel {
            Channel::A => Instance::of::<LeadingClock>("cycle_clock"),
            Channel::B => Instance::of::<FollowingClock>("cycle_clock"),
        },
        Instance::of::<Schedule>("schedule"),
        filter("front", Input::front).note("Read the inputs."),
        filter("back", Input::back),
        Instance::of::<FrameNumber>("frame_counter"),
    ];
    match channel {
        Channel::A => parts.extend([sender, Instance::of::<MarkSearch>("mark_search")]),
        Channel::B => parts.push(sender.wire("mark_only", Tap::Zeros(1))),
    }
    parts.extend([
        Instance::boxed("agreement", agreement)
            .note("Agree.")
            .wire("up", "agreed_up")
            .wire("down", "agreed_down"),
        Instance::boxed("pair_guard", guard)
            .bus("up", bus(inputs, Input::up))
            .bus("down", bus(inputs, Input::down)),
        timer("both_made_time", cycles(BOTH_MADE_TIME), "pair_suspect"),
        Instance::of::<FrameCheck>("frame_check")
            .note("Compare.")
            .checker(),
    ]);
    parts
}

fn header(module: &Module, channel: Channel, identity: u32) -> [Tap; 6] {
    [
        Tap::constant("MARK", "Starts each frame", 2, 0b11),
        Tap::constant(
            "CHANNEL",
            "0 is A, 1 is B",
            1,
            (channel == Channel::B).into(),
        ),
        Tap::Zeros(1),
        line_type(module),
        Tap::constant(
            "BUILD_IDENTITY",
            "Stands for the logic and its settings",
            24,
            identity.into(),
        ),
        "running".into(),
    ]
}

pub fn line_type(module: &Module) -> Tap {
    Tap::constant(
        "LINE_TYPE",
        &format!("The {} module", module.title()),
        3,
        module.code().into(),
    )
}

fn state(terminals: &Terminals) -> Vec<String> {
    [
        vec!["frame_number".to_owned()],
        bus(&terminals.lamps, Named::plain),
        bus(&terminals.vital, Output::demand),
        bus(&terminals.relays, Named::plain),
    ]
    .concat()
}
