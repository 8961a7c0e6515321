//! Channel A's block logic as networks of contacts, and channel B's as states and moves, read
//! from the same AST as the Verilog.

mod conditions;
mod machines;
mod stepper;

use rust_hdl_core::ast::{
    VerilogExpression as Ast, VerilogOp as Op, VerilogOpUnary as Unary,
    VerilogStatement as Statement,
};

use crate::assembly::{Instance, Node};
use crate::lines::{self, Terminals};
use crate::module::{Channel, Module};
use crate::verilog;
pub use machines::{Machine, Move, State, Term, machines};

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
    let terminals = lines::terminals(module);
    let mut circuits = Vec::new();
    for part in lines::block_parts(module, Channel::A) {
        let Node::Part { description, .. } = &part.node else {
            continue;
        };
        let printed = verilog::paragraphs(description);
        for (statements, printed) in description.body.chunks(2).zip(printed) {
            let [
                Statement::Comment(comment),
                Statement::Assignment(Ast::Signal(coil), feed),
            ] = statements
            else {
                panic!(
                    "each circuit of {} is a comment and one assignment",
                    description.type_name
                )
            };
            let stem = net(&part, coil).trim_end_matches("_feed").to_owned();
            // A lamp that is wired past the PLDs leaves its circuit spare.
            let Some((name, load)) = load(&terminals, &stem) else {
                continue;
            };
            let comment = verilog::comment_text(comment);
            let code = printed
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            circuits.push(Circuit {
                clauses: clauses(&comment),
                verilog: code.map(|line| &line[2..]).collect::<Vec<_>>().join("\n"),
                network: network(&terminals, &part, feed),
                stem,
                name,
                load,
                comment,
            });
        }
    }
    circuits
}

/// The block's wire on the port that rust-hdl calls `path`.
fn net<'a>(part: &'a Instance, path: &str) -> &'a str {
    part.links[stepper::name(path)][0]
        .net()
        .expect("a circuit's ports are wired to nets")
}

fn network(terminals: &Terminals, part: &Instance, ast: &Ast) -> Network {
    let contact =
        |path: &str, made_when| Network::Contact(contact(terminals, net(part, path), made_when));
    match ast {
        Ast::Paren(inner) => network(terminals, part, inner),
        Ast::Signal(path) => contact(path, true),
        Ast::Unary(Unary::Not, inner) => match inner.as_ref() {
            Ast::Signal(path) => contact(path, false),
            _ => panic!("only a contact can be inverted, not {inner:?}"),
        },
        Ast::Binary(left, op @ (Op::BitAnd | Op::BitOr), right) => {
            let series = matches!(op, Op::BitAnd);
            let parts =
                [left, right]
                    .into_iter()
                    .flat_map(|side| match network(terminals, part, side) {
                        Network::Series(parts) if series => parts,
                        Network::Parallel(parts) if !series => parts,
                        other => vec![other],
                    });
            if series {
                Network::Series(parts.collect())
            } else {
                Network::Parallel(parts.collect())
            }
        }
        other => panic!("{other:?} is not a network of contacts"),
    }
}

fn contact(terminals: &Terminals, wire: &str, made_when: bool) -> Contact {
    let timer =
        |name: &str, run: Option<&str>| (name.to_owned(), Source::Timer(run.map(str::to_owned)));
    let coil = |stem: &str, source: fn(String) -> Source| {
        let (name, _) = load(terminals, stem).expect("a contact of a relay or output");
        (name, source(stem.to_owned()))
    };
    let (stem, suffix) = wire.rsplit_once('_').unwrap_or((wire, ""));
    let (relay, source) = match (wire, suffix) {
        ("cancel_time_done", _) => timer("120EJ", Some("car")),
        ("occupation_time_done", _) => timer("OCCUPATION-TIMER", Some("tasr")),
        ("step_time_done", _) => timer("STEP-TIMER", Some("tar_step")),
        ("passage_time_done", _) => timer("PASSAGE-TIMER", Some("lspr")),
        ("approach_lock_time_done", _) => timer("LOCK-TIMER", Some("altr")),
        ("tar1_hold_done", _) => timer("HOLD-TIMER", Some("tar1_hold")),
        ("counter_pulse_done", _) => timer("PULSE-TIMER", Some("counter")),
        ("direction_time_done", _) => timer("DIRECTION-TIMER", Some("dtr")),
        ("flash", _) => timer("FLASHER", None),
        (_, "up" | "down") => {
            let input = terminals.inputs.iter().find(|input| input.wire == stem);
            (
                input.expect("a contact of an input").name.to_owned(),
                Source::Outside(stem.to_owned()),
            )
        }
        (_, "feed") => coil(stem, Source::Coil),
        (_, "demand") => coil(stem, Source::HeldCoil),
        _ => coil(wire, Source::HeldCoil),
    };
    Contact {
        wire: wire.to_owned(),
        made_when,
        relay,
        front: made_when != (suffix == "down"),
        source,
    }
}

fn load(terminals: &Terminals, stem: &str) -> Option<(String, Load)> {
    let find = |list: &[lines::Named]| list.iter().find(|item| item.wire == stem).copied();
    Some(if let Some(relay) = find(&terminals.relays) {
        (
            relay.name.to_owned(),
            if stem == "tar1" {
                Load::SlowReleaseRelay
            } else {
                Load::Relay
            },
        )
    } else if let Some(output) = find(&terminals.vital) {
        let is_latch = stem.starts_with("tgtr_") || stem.starts_with("tcfr_");
        (
            output.name.to_owned(),
            if is_latch {
                Load::LatchCoil
            } else {
                Load::Output
            },
        )
    } else {
        let lamp = find(&terminals.lamps)?;
        let shown = format!("{} {}", lamp.name, lamp.meaning);
        match stem {
            _ if stem.ends_with("_lamp") => (shown, Load::Lamp),
            _ if stem.contains("_needle_") => (shown, Load::Needle),
            _ => (lamp.name.to_owned(), Load::Buzzer),
        }
    })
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
