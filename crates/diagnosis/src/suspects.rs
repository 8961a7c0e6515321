//! Which wire, relay or chip to look at, the likeliest first.

use std::collections::HashSet;

use bpac_hdl::terminals::{Input, InputSource, OutputLoad, Terminals};
use bpac_hdl::{Fault, Module};
use bpac_logs::capture::state::State;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Suspect {
    /// An input or an output by its name in the log, or one of the names below.
    pub part: String,
    pub sentence: String,
}

/// In milliseconds. The channels stop well within this of a move that they read differently.
const JUST_BEFORE: i64 = 2000;

const SUPPLY: &str = "SUPPLY";
const STRAPS: &str = "STRAPS";
const OSCILLATORS: &str = "OSCILLATORS";
const FRAME_WIRES: &str = "FRAME WIRES";
const BITSTREAMS: &str = "BITSTREAMS";
const CARD: &str = "CARD";
const LINK: &str = "LINK";

fn suspect(part: &str, sentence: impl Into<String>) -> Suspect {
    Suspect {
        part: part.to_owned(),
        sentence: sentence.into(),
    }
}

/// How one channel reads a pair of contacts.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Up,
    Down,
    BothOpen,
    /// The front is made, and the back is too or has been.
    BothMade,
}

impl Reading {
    pub fn of(state: &State, input: &Input) -> Self {
        let is_neither = state.is_up(&format!("{} NEITHER", input.name));
        match (state.is_up(input.name), is_neither) {
            (true, false) => Self::Up,
            (false, false) => Self::Down,
            (false, true) => Self::BothOpen,
            (true, true) => Self::BothMade,
        }
    }

    pub fn is_faulty(self, input: &Input) -> bool {
        self == Self::BothMade
            || (self == Self::BothOpen && input.kind != InputSource::CentreOffSwitch)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Up => "up",
            Self::Down => "down",
            Self::BothOpen | Self::BothMade => "neither up nor down",
        }
    }
}

/// What the stop, and the inputs as they read now, point to. It is empty for a healthy module.
pub fn of_faults(module: &Module, states: &[State]) -> Vec<Suspect> {
    let terminals = module.terminals();
    let found = of_inputs(&terminals, states);
    let stops = states.iter().filter_map(|it| Some((it, it.fault()?)));
    let mut of_stop = match stops.min_by_key(|(_, fault)| *fault == Fault::PartnerStopped) {
        // The inputs that are faulty now explain it.
        Some((_, Fault::Input)) if !found.is_empty() => return found,
        Some((_, Fault::Input)) => brief_inputs(&terminals, states),
        Some((state, fault)) => of_fault(&terminals, state, fault),
        None => return found,
    };
    // A faulty input that has nothing to do with the stop comes after its cause.
    let is_the_cause = |it: &Suspect| of_stop.iter().any(|cause| cause.part == it.part);
    let (causes, others): (Vec<_>, Vec<_>) = found.into_iter().partition(is_the_cause);
    of_stop.retain(|it| causes.iter().all(|known| known.part != it.part));
    let unlikely = of_stop.split_off(of_stop.len().min(2));
    [causes, of_stop, others, unlikely]
        .into_iter()
        .flatten()
        .collect()
}

fn of_inputs(terminals: &Terminals, states: &[State]) -> Vec<Suspect> {
    let repeaters = terminals
        .inputs
        .iter()
        .filter(|it| it.kind == InputSource::Repeater);
    let is_dead = |input| {
        states
            .iter()
            .all(|it| Reading::of(it, input) == Reading::BothOpen)
    };
    let has_no_supply = repeaters.clone().all(is_dead);
    let supply = has_no_supply.then(|| {
        suspect(SUPPLY, "The repeaters' supply and its proving relay. Every repeater reads neither up nor down.")
    });
    let inputs = terminals.inputs.iter();
    let inputs = inputs.filter(|it| !has_no_supply || it.kind != InputSource::Repeater);
    supply
        .into_iter()
        .chain(inputs.filter_map(|it| of_input(it, states)))
        .collect()
}

fn of_input(input: &Input, states: &[State]) -> Option<Suspect> {
    let (name, pins) = (
        input.name,
        format!("pins {} and {}", input.front(), input.back()),
    );
    let readings: Vec<_> = states.iter().map(|it| Reading::of(it, input)).collect();
    let faulty = readings.iter().position(|it| it.is_faulty(input))?;
    let (channel, has_stopped) = (
        states[faulty].channel.letter(),
        !states[faulty].is_running(),
    );
    let sentence = match readings[..] {
        [first, second] if first != second && !readings[1 - faulty].is_faulty(input) => format!(
            "Channel {channel}'s input circuits for {name}, at {pins}. It reads {name} neither up nor down, but the other channel reads it {}.",
            readings[1 - faulty].words()
        ),
        [_] if has_stopped
            && matches!(
                states[0].fault(),
                Some(Fault::Input | Fault::PartnerStopped)
            ) =>
        {
            format!(
                "Channel {channel}'s input circuits for {name}, at {pins}. It reads {name} neither up nor down."
            )
        }
        _ if readings[faulty] == Reading::BothMade => format!(
            "The contacts and wires of {name}, at {pins}. Both are or have been made at once, so look for a short or a false feed."
        ),
        _ => format!(
            "The contacts and wires of {name}, at {pins}. Its front contact is open and it is not proved down, so look for a broken wire, a relay stuck halfway, or a short that made both contacts earlier."
        ),
    };
    Some(suspect(name, sentence))
}

fn of_fault(terminals: &Terminals, state: &State, fault: Fault) -> Vec<Suspect> {
    let channel = state.channel.letter();
    let clocks = || {
        suspect(
            OSCILLATORS,
            "Both oscillators, and the other channel's supply.",
        )
    };
    let frame = || {
        suspect(
            FRAME_WIRES,
            format!("The frame wire that comes to channel {channel}."),
        )
    };
    let card = || {
        suspect(
            CARD,
            format!("The card itself, beginning with channel {channel}'s chip."),
        )
    };
    let bitstreams = || {
        suspect(
            BITSTREAMS,
            "The two chips' bitstreams, which must be channels A and B of one build for this slot.",
        )
    };
    match fault {
        Fault::Keying => vec![
            suspect(
                STRAPS,
                format!("The five straps of channel {channel}'s slot, and their pins."),
            ),
            bitstreams(),
        ],
        Fault::Clock => vec![clocks(), frame()],
        Fault::Frame => vec![frame(), clocks(), card()],
        Fault::Partner => vec![bitstreams()],
        Fault::PartnerStopped => vec![suspect(
            CARD,
            "The other channel's log or fault lamp, which has the cause.",
        )],
        Fault::Latch => unfinished_latches(terminals, state),
        Fault::ReadBack => unfed_relays(terminals, state).chain([card()]).collect(),
        _ => vec![card()],
    }
}

/// The channels agree now, so they differed on something that has since come back to rest.
fn brief_inputs(terminals: &Terminals, states: &[State]) -> Vec<Suspect> {
    let of_kind =
        |is: fn(InputSource) -> bool| terminals.inputs.iter().filter(move |it| is(it.kind));
    let buttons = of_kind(|it| matches!(it, InputSource::Button { .. }));
    // Every line clear needs the first two buttons, and the first of the far relays.
    let mut far = of_kind(|it| it == InputSource::FarRelay);
    let likeliest = buttons.clone().take(2).chain(far.next());
    // The stop itself drops a signal's relay.
    let signals = of_kind(|it| it == InputSource::Signal);
    let words = |input: &Input| {
        let name = input.name;
        suspect(
            name,
            format!(
                "The input circuits for {name}. They agree at rest, so work it and run this command again."
            ),
        )
    };
    let mut suspects = last_moved(terminals, states);
    let guesses = likeliest.chain(signals).chain(buttons.skip(2)).chain(far);
    suspects.extend(guesses.map(words));
    let mut named = HashSet::new();
    suspects.retain(|it| named.insert(it.part.clone()));
    suspects
}

/// The inputs that moved just before the stop, the latest first. One that only one channel saw leads.
fn last_moved(terminals: &Terminals, states: &[State]) -> Vec<Suspect> {
    let histories = states.iter().filter_map(|it| it.history.as_ref());
    let moves = histories.flat_map(|it| it.last_run());
    let moves = Vec::from_iter(moves.filter(|it| it.before_stop <= JUST_BEFORE));
    let mut moved = Vec::new();
    for input in &terminals.inputs {
        let own = moves.iter().filter(|it| it.signal.name() == input.name);
        let latest = own.clone().map(|it| it.before_stop).min();
        moved.extend(latest.map(|it| (own.count() % 2 == 0, it, input.name)));
    }
    moved.sort();
    let words = |(_, millis, name): (bool, i64, &str)| {
        let seconds = millis as f64 / 1000.0;
        suspect(
            name,
            format!(
                "The input circuits for {name}, which moved {seconds:.1} s before the stop. Work it and run this command again."
            ),
        )
    };
    moved.into_iter().map(words).collect()
}

fn latches(terminals: &Terminals) -> impl Iterator<Item = &Input> {
    terminals
        .inputs
        .iter()
        .filter(|it| it.kind == InputSource::Latch)
}

fn unfinished_latches(terminals: &Terminals, state: &State) -> Vec<Suspect> {
    let coils = |input: &Input| {
        let latch = input.wire;
        [OutputLoad::Pick { latch }, OutputLoad::Release { latch }]
            .map(|load| terminals.output(|it| it == load))
    };
    let was_fed = |input: &&Input| match &state.up_before_stop {
        Some(up) => {
            (coils(input).iter().flatten()).any(|coil| up.iter().any(|it| it.name() == coil.name))
        }
        None => true,
    };
    let words = |input: &Input| {
        let is_up = Reading::of(state, input) == Reading::Up;
        let (name, failed_move) = (input.name, if is_up { "release" } else { "pick" });
        let pin = coils(input)[usize::from(is_up)]
            .map(|it| it.pin())
            .unwrap_or_default();
        suspect(
            name,
            format!(
                "{name}, which may have failed to {failed_move}: the relay, its coil's wires, and the driver on pin {pin} of both chips."
            ),
        )
    };
    latches(terminals).filter(was_fed).map(words).collect()
}

/// A signal's relay that is still not down comes first, and one that is down now comes last.
fn unfed_relays(terminals: &Terminals, state: &State) -> impl Iterator<Item = Suspect> {
    let signals = terminals
        .inputs
        .iter()
        .filter(|it| it.kind == InputSource::Signal);
    let (down, not_down): (Vec<_>, Vec<_>) =
        signals.partition(|it| Reading::of(state, it) == Reading::Down);
    let words = |input: &Input| {
        let (name, now) = (input.name, Reading::of(state, input).words());
        suspect(
            name,
            format!(
                "{name}, which is {now}. Look for a false feed to its coil, a stuck armature, or a move by hand."
            ),
        )
    };
    not_down
        .into_iter()
        .chain(latches(terminals))
        .chain(down)
        .map(words)
}

/// What a running module feeds, but cannot see arrive.
pub fn unproved_outputs(module: &Module, state: &State) -> Vec<Suspect> {
    let terminals = module.terminals();
    let mut fed: Vec<_> = terminals
        .vital
        .iter()
        .filter(|it| state.is_up(it.name))
        .collect();
    fed.sort_by_key(|it| it.kind != OutputLoad::SignalRelay);
    let outputs = fed.into_iter().filter_map(|output| {
        let (name, pin) = (output.name, output.pin());
        match output.kind {
            OutputLoad::SignalRelay => {
                let relay = terminals.input(output.wire).filter(|it| !state.is_up(it.name))?.name;
                Some(suspect(relay, format!("{relay} is fed but is not up. If its signal's control is reversed, look at the relay, its coil's wires, and the driver on pin {pin} of both chips.")))
            }
            OutputLoad::Line { input, .. } => Some(suspect(name, format!("{name} is being sent. If the far end does not get it, look at the UFSBI's input {input}, and the driver on pin {pin} of both chips."))),
            OutputLoad::Lock { .. } => Some(suspect(name, format!("{name} is fed. If it frees nothing, look at the lock's coil, and the driver on pin {pin} of both chips."))),
            _ => None,
        }
    });
    let mut far = terminals
        .inputs
        .iter()
        .filter(|it| it.kind == InputSource::FarRelay);
    let link = (!far.any(|it| state.is_up(it.name))).then(|| {
        suspect(
            LINK,
            "The UFSBI, the link and the far module, since every relay from the far end is down.",
        )
    });
    outputs.chain(link).collect()
}
