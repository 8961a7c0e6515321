//! What the audit needs to know of one kind of module: its inputs, and the coils that it works.
//! A set of either is a word, with a bit for each.

use std::sync::Arc;

use bpac_hdl::schematic::{self, Circuit, Contact, Source};
use bpac_hdl::terminals::{self, InputSource};
use bpac_hdl::{CYCLE_CLOCKS, Channel, Module};
use bpac_host::error::{Error, Result};
use bpac_logs::signal::Signal;
use bpac_sim::inside::{Feed, Inputs, START_UP, Ticks};
use bpac_sim::{Rack, Setup, Station, World};

const CLOCKS_PER_TICK: u64 = 32;

pub struct Input {
    pub terminal: terminals::Input,
    pub signal: Signal,
    pub neither: Signal,
    /// Among the card's contacts.
    pub front: Inputs,
    pub back: Inputs,
}

pub struct Coil {
    pub name: &'static str,
    /// None for a relay that no log has.
    pub signal: Option<Signal>,
    pub wire: &'static str,
    pub kind: CoilKind,
    /// The coils and inputs that can affect it, but for those that do so through a latch.
    pub coils_behind: u64,
    pub inputs_behind: u64,
}

/// A `u64` is a driver's bit on the card.
#[derive(Clone, Copy, PartialEq)]
pub enum CoilKind {
    /// With its place among the design's inner relays.
    Relay(usize),
    Output(u64),
    /// An outside relay, which is one of the inputs too.
    Latch {
        input: usize,
        pick: u64,
        release: u64,
    },
    SignalRelay {
        input: usize,
        feed: u64,
    },
}

pub struct Timer {
    /// The wire that says that it has run.
    pub done: String,
    pub run_by: usize,
    /// The coils whose circuits have its contacts.
    pub read_by: u64,
    pub length: Ticks,
}

pub struct Layout {
    pub module: Module,
    pub rack: Arc<Rack>,
    pub circuits: Vec<Circuit>,
    pub inputs: Vec<Input>,
    pub coils: Vec<Coil>,
    pub timers: Vec<Timer>,
    /// The inputs that are up, and neither up nor down, when the line is at rest.
    pub resting_up: u64,
    pub resting_neither: u64,
    pub latches: u64,
    pub signal_relays: u64,
    /// The inputs whose contacts the supply-proving relay feeds.
    pub repeaters: u64,
    /// The latches and the stick relays.
    pub memory: u64,
    /// The coils that follow the flasher, whose beat no log shares.
    pub flashing: u64,
}

pub fn bit(place: usize) -> u64 {
    1 << place
}

/// The places of the bits that are set.
pub fn places(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}

pub fn set_of<T>(list: &[T], is_in: impl Fn(&T) -> bool) -> u64 {
    let members = list.iter().enumerate().filter(|(_, it)| is_in(it));
    members.fold(0, |set, (place, _)| set | bit(place))
}

pub fn put(set: &mut u64, place: usize, is_in: bool) {
    *set = *set & !bit(place) | u64::from(is_in) << place;
}

fn signal(name: &str) -> Signal {
    Signal::named(name).expect("every terminal is a signal")
}

impl Layout {
    pub fn of(module: &Module) -> Result<Self> {
        let rack = Rack::of(module);
        let models = rack.models().map_err(Error::cannot_run)?;
        let mut started = World::new(&rack, [models.clone(), models], &Setup::default());
        started.press_start();
        started.advance(START_UP);
        let is_made = |pin: String| started.pin(Station::X, Channel::A, &pin) == Some(true);
        let terminals = &rack.wiring.terminals;
        let input = |&terminal: &terminals::Input| Input {
            signal: signal(terminal.name),
            neither: signal(&format!("{} NEITHER", terminal.name)),
            front: rack.wiring.input(&terminal.front()),
            back: rack.wiring.input(&terminal.back()),
            terminal,
        };
        let coils = coils(&rack);
        let mut layout = Self {
            module: module.clone(),
            circuits: schematic::circuits(module),
            inputs: terminals.inputs.iter().map(input).collect(),
            timers: Vec::new(),
            // TGTZR alone waits for the far end's start lock, which takes minutes.
            resting_up: set_of(&terminals.inputs, |it| {
                is_made(it.front()) || it.wire == "tgtzr"
            }),
            repeaters: set_of(&terminals.inputs, |it| {
                matches!(it.kind, InputSource::Repeater | InputSource::SignalsNormal)
            }),
            resting_neither: set_of(&terminals.inputs, |it| {
                is_made(it.front()) == is_made(it.back())
            }),
            latches: set_of(&coils, |it| matches!(it.kind, CoilKind::Latch { .. })),
            signal_relays: set_of(&coils, |it| matches!(it.kind, CoilKind::SignalRelay { .. })),
            memory: 0,
            flashing: 0,
            coils,
            rack,
        };
        layout.read_circuits();
        Ok(layout)
    }

    pub fn input(&self, wire: &str) -> Option<usize> {
        self.inputs.iter().position(|it| it.terminal.wire == wire)
    }

    /// A signal relay's stem gives its feed, which stands before it.
    pub fn coil(&self, wire: &str) -> Option<usize> {
        self.coils.iter().position(|it| it.wire == wire)
    }

    /// Those of these coils that the kind has.
    pub fn coil_set(&self, wires: &[&str]) -> u64 {
        set_of(&self.coils, |it| wires.contains(&it.wire))
    }

    /// The coils whose signals are such.
    pub fn signalled(&self, is_in: impl Fn(Signal) -> bool) -> u64 {
        set_of(&self.coils, |it| it.signal.is_some_and(&is_in))
    }

    /// The length of the timer that this coil runs, or 0.
    pub fn time_of(&self, wire: &str) -> Ticks {
        let mut timers = self.timers.iter();
        let timer = timers.find(|it| self.coils[it.run_by].wire == wire);
        timer.map_or(0, |it| it.length)
    }

    pub fn circuit(&self, stem: &str) -> Option<&Circuit> {
        self.circuits.iter().find(|it| it.stem == stem)
    }

    /// The circuit that must be made for a coil to be up, or for a latch to take this position.
    pub fn circuit_of(&self, coil: usize, up: bool) -> &Circuit {
        let wire = self.coils[coil].wire;
        let stem = match self.coils[coil].kind {
            CoilKind::Latch { .. } => format!("{wire}_{}", if up { "pick" } else { "release" }),
            _ => wire.to_owned(),
        };
        self.circuit(&stem).expect("every coil has a circuit")
    }

    /// The inputs that have contacts in a circuit.
    pub fn inputs_of(&self, circuit: &Circuit) -> u64 {
        let contacts = circuit.network.contacts();
        set_of(&self.inputs, |input| {
            contacts.iter().any(|it| it.relay == input.terminal.name)
        })
    }

    /// The coils that have such a contact in their own circuits.
    pub fn coils_with(&self, is_wanted: impl Fn(&Contact) -> bool) -> u64 {
        let has = |&coil: &usize| {
            self.circuit_of(coil, true)
                .network
                .contacts()
                .into_iter()
                .any(&is_wanted)
        };
        (0..self.coils.len()).filter(has).map(bit).sum()
    }

    fn read_circuits(&mut self) {
        for coil in 0..self.coils.len() {
            let (mut coils, mut inputs) = (0, 0);
            let circuits = [true, false].map(|up| self.circuit_of(coil, up));
            let mut flashes = false;
            for contact in circuits.iter().flat_map(|it| it.network.contacts()) {
                match &contact.source {
                    Source::Outside(stem) => {
                        inputs |= self.input(stem).map_or(0, bit);
                        coils |= set_of(&self.coils, |it| it.wire == stem);
                    }
                    Source::Coil(stem) | Source::HeldCoil(stem) | Source::Timer(Some(stem)) => {
                        coils |= self.coil(stem).map_or(0, bit);
                    }
                    _ => flashes = true,
                }
            }
            let is_relay = matches!(self.coils[coil].kind, CoilKind::Relay(_));
            self.flashing |= u64::from(flashes) << coil;
            self.memory |= (self.latches | if is_relay { coils } else { 0 }) & bit(coil);
            (
                self.coils[coil].coils_behind,
                self.coils[coil].inputs_behind,
            ) = (coils, inputs);
        }
        for through in places(set_of(&self.coils, |_| true) & !self.latches) {
            let (coils, inputs) = (
                self.coils[through].coils_behind,
                self.coils[through].inputs_behind,
            );
            for coil in self
                .coils
                .iter_mut()
                .filter(|it| it.coils_behind & bit(through) != 0)
            {
                coil.coils_behind |= coils;
                coil.inputs_behind |= inputs;
            }
        }
        for timer in bpac_hdl::schematic::timers(&self.module) {
            let Some(run_by) = timer.run_by else { continue };
            self.timers.push(Timer {
                read_by: self.coils_with(|contact| contact.wire == timer.wire),
                done: timer.wire,
                run_by: self.coil(run_by).expect("a coil runs each timer"),
                length: u64::from(timer.cycles * CYCLE_CLOCKS) / CLOCKS_PER_TICK,
            });
        }
    }
}

fn coils(rack: &Rack) -> Vec<Coil> {
    let (wiring, terminals) = (&rack.wiring, &rack.wiring.terminals);
    let relays = terminals.relays.iter().enumerate();
    let relays = relays.map(|(place, it)| (it.name, it.wire, CoilKind::Relay(place)));
    let outputs = terminals.vital.iter();
    let outputs = outputs.map(|it| (it.name, it.wire, CoilKind::Output(wiring.output(&it.pin()))));
    // The rack's first devices are the inputs, in their order.
    let inputs = terminals.inputs.iter().zip(&wiring.devices).enumerate();
    let outside = inputs.filter_map(|(input, (it, device))| {
        let kind = match device.feed {
            Feed::Latch { pick, release } => CoilKind::Latch {
                input,
                pick,
                release,
            },
            Feed::Signal(feed) => CoilKind::SignalRelay { input, feed },
            _ => return None,
        };
        Some((it.name, it.wire, kind))
    });
    let coil = |(name, wire, kind)| Coil {
        name,
        signal: Signal::named(name),
        wire,
        kind,
        coils_behind: 0,
        inputs_behind: 0,
    };
    let coils: Vec<_> = relays.chain(outputs).chain(outside).map(coil).collect();
    assert!(
        coils.len() <= u64::BITS as usize,
        "too many coils for a word"
    );
    coils
}
