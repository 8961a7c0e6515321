//! Channel A's block logic as networks of contacts, and channel B's as states and moves, read
//! from the same AST as the Verilog.

use bpac_generator::reading;
pub use bpac_generator::reading::{Machine, Move, State, Term};

use super::timers::{self, FLASH};
use super::{block, block_logic};
use crate::kinds::module::{Channel, Module};
use crate::kinds::terminals::{Indicator, OutputLoad, Terminals};

/// The path from the supply to one coil, lamp or buzzer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Circuit {
    /// Its wire in the block logic is this with `_feed`.
    pub stem: String,
    /// Such as `BTSR(D)`, `TGTR-PICK` or `TGT green`.
    pub name: String,
    pub load: Load,
    /// The comment above its assignment, which begins with its title and clauses.
    pub comment: String,
    pub clauses: Vec<String>,
    /// The assignment as printed. A shared circuit's wires have the names that its module gives them.
    pub verilog: String,
    pub network: Network,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Load {
    /// A relay inside the module.
    Relay,
    SlowReleaseRelay,
    /// One of the two coils of TGTR or TCFR.
    LatchCoil,
    /// Any other coil outside, or an input of the UFSBI.
    Output,
    Lamp,
    Buzzer,
    /// One of the two coils of a block instrument's needle.
    Needle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Network {
    Series(Vec<Network>),
    Parallel(Vec<Network>),
    Contact(Contact),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contact {
    /// A wire of the block logic: `aztr_up`, `car_feed`, `btsr`.
    pub wire: String,
    /// The contact is made while the wire has this level.
    pub made_when: bool,
    /// The relay, key or button that it belongs to.
    pub relay: String,
    pub front: bool,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// An input, by the stem of its pins. With `made_when` false the contact is also made in transit.
    Outside(String),
    /// Another circuit, by its stem, as just worked out.
    Coil(String),
    /// A circuit as it was in the cycle before. In its own circuit this is the stick contact.
    HeldCoil(String),
    /// A timer, with the stem of the circuit that runs it. The flasher has none.
    Timer(Option<String>),
}

impl Network {
    pub fn contacts(&self) -> Vec<&Contact> {
        match self {
            Self::Contact(contact) => vec![contact],
            Self::Series(parts) | Self::Parallel(parts) => {
                parts.iter().flat_map(Self::contacts).collect()
            }
        }
    }

    /// Whether current flows, given the level of each wire.
    pub fn conducts(&self, level: &impl Fn(&str) -> bool) -> bool {
        match self {
            Self::Contact(contact) => level(&contact.wire) == contact.made_when,
            Self::Series(parts) => parts.iter().all(|part| part.conducts(level)),
            Self::Parallel(parts) => parts.iter().any(|part| part.conducts(level)),
        }
    }
}

/// Every circuit of channel A, in the order in which they depend on each other.
pub fn circuits(module: &Module) -> Vec<Circuit> {
    let terminals = module.terminals();
    let (loads, timers) = (loads(&terminals), timers(module));
    let parts = block_logic::parts(module, Channel::A);
    let circuit = |coil: reading::Coil| {
        // A lamp that is wired past the PLDs leaves its circuit spare.
        let fed = loads.iter().find(|fed| fed.feed() == coil.wire)?;
        Some(Circuit {
            stem: fed.stem.to_owned(),
            name: fed.name.clone(),
            load: fed.load,
            clauses: clauses(&coil.comment),
            network: network(&coil.network, &|wire, level| {
                contact(&terminals, &loads, &timers, wire, level)
            }),
            comment: coil.comment,
            verilog: coil.verilog,
        })
    };
    parts
        .iter()
        .flat_map(reading::coils)
        .filter_map(circuit)
        .collect()
}

/// A timer whose contacts are in the circuits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timer {
    /// Its instance in the Verilog.
    pub instance: String,
    /// Its name on a circuit sheet.
    pub contact: &'static str,
    /// The wire that its contacts read.
    pub wire: String,
    /// The stem of the circuit that runs it, and the wire by which it does. The flasher has neither.
    pub run_by: Option<&'static str>,
    pub run: Option<String>,
    pub cycles: u32,
}

pub fn timers(module: &Module) -> Vec<Timer> {
    let terminals = module.terminals();
    let block = block::assemble(module, Channel::A, &terminals);
    let timers = timers::read_by(module, &block).into_iter().map(|it| Timer {
        instance: format!("{}_timer", it.name),
        contact: it.contact,
        wire: it.done(),
        run_by: Some(it.run_by),
        run: Some(timers::run_wire(it, &terminals)),
        cycles: (it.cycles)(&module.timing),
    });
    let flasher = block.is_read(FLASH).then(|| Timer {
        instance: "flasher".to_owned(),
        contact: "FLASHER",
        wire: FLASH.to_owned(),
        run_by: None,
        run: None,
        cycles: timers::flasher_cycles(&module.timing),
    });
    timers.chain(flasher).collect()
}

/// Every state machine of channel B.
pub fn machines(module: &Module) -> Vec<Machine> {
    reading::machines(&block_logic::parts(module, Channel::B))
}

/// What a circuit feeds.
struct Fed {
    stem: &'static str,
    name: String,
    load: Load,
    /// The wire that says whether it was fed in the cycle before.
    held: String,
}

impl Fed {
    fn feed(&self) -> String {
        format!("{}_feed", self.stem)
    }
}

fn loads(terminals: &Terminals) -> Vec<Fed> {
    let relays = terminals.relays.iter().map(|relay| Fed {
        stem: relay.wire,
        name: relay.name.to_owned(),
        load: match relay.kind.is_slow_to_release {
            true => Load::SlowReleaseRelay,
            false => Load::Relay,
        },
        held: relay.wire.to_owned(),
    });
    let outputs = terminals.vital.iter().map(|output| Fed {
        stem: output.wire,
        name: output.name.to_owned(),
        load: match output.kind {
            OutputLoad::Pick { .. } | OutputLoad::Release { .. } => Load::LatchCoil,
            _ => Load::Output,
        },
        held: output.demand(),
    });
    let lamps = terminals.lamps.iter().map(|lamp| {
        let shown = format!("{} {}", lamp.name, lamp.meaning);
        let (name, load) = match lamp.kind {
            Indicator::Lamp => (shown, Load::Lamp),
            Indicator::Needle => (shown, Load::Needle),
            Indicator::Buzzer => (lamp.name.to_owned(), Load::Buzzer),
        };
        Fed {
            stem: lamp.wire,
            name,
            load,
            held: lamp.wire.to_owned(),
        }
    });
    relays.chain(outputs).chain(lamps).collect()
}

fn network(read: &reading::Network, contact: &impl Fn(&str, bool) -> Contact) -> Network {
    let each = |parts: &[reading::Network]| parts.iter().map(|it| network(it, contact)).collect();
    match read {
        reading::Network::Series(parts) => Network::Series(each(parts)),
        reading::Network::Parallel(parts) => Network::Parallel(each(parts)),
        reading::Network::Contact { wire, made_when } => {
            Network::Contact(contact(wire, *made_when))
        }
    }
}

fn contact(
    terminals: &Terminals,
    loads: &[Fed],
    timers: &[Timer],
    wire: &str,
    made_when: bool,
) -> Contact {
    let of = |relay: &str, front, source| Contact {
        wire: wire.to_owned(),
        made_when,
        relay: relay.to_owned(),
        front,
        source,
    };
    if let Some(input) = terminals
        .inputs
        .iter()
        .find(|it| it.up() == wire || it.down() == wire)
    {
        let front = made_when == (input.up() == wire);
        of(input.name, front, Source::Outside(input.wire.to_owned()))
    } else if let Some(fed) = loads.iter().find(|fed| fed.feed() == wire) {
        of(&fed.name, made_when, Source::Coil(fed.stem.to_owned()))
    } else if let Some(fed) = loads.iter().find(|fed| fed.held == wire) {
        of(&fed.name, made_when, Source::HeldCoil(fed.stem.to_owned()))
    } else {
        let timer = timers.iter().find(|timer| timer.wire == wire);
        let timer = timer.unwrap_or_else(|| panic!("a circuit has the unknown contact {wire}"));
        let run_by = timer.run_by.map(str::to_owned);
        of(timer.contact, made_when, Source::Timer(run_by))
    }
}

/// The clauses in a comment's brackets. Those of a block manual follow its tag: `SGE 6.05`.
fn clauses(comment: &str) -> Vec<String> {
    let bracketed = comment
        .split('(')
        .skip(1)
        .filter_map(|rest| rest.split(')').next());
    let is_clause = |words: &&str| {
        let number = words
            .trim_start_matches(|c: char| c.is_ascii_uppercase())
            .trim_start();
        number.contains('.') && number.chars().all(|c| c.is_ascii_digit() || c == '.')
    };
    bracketed
        .flat_map(|list| list.split(", "))
        .filter(is_clause)
        .map(str::to_owned)
        .collect()
}
