//! State machines as states and moves, found by running each one's AST from every
//! state, for every value of what it reads.

use serde::Serialize;

use super::conditions::sum_of_products;
use super::net;
use super::stepper::Stepper;
use crate::assembly::{Instance, Node};
use crate::part::{Description, MemberKind};

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Machine {
    /// Its instance in the block logic, such as `section_machine`.
    pub name: String,
    pub doc: String,
    pub states: Vec<State>,
    /// The place in `states` of the one that it keeps while the module is stopped.
    pub start: usize,
    /// At most one applies at a step. With none, the machine stays as it is.
    pub moves: Vec<Move>,
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    pub name: String,
    /// In binary.
    pub code: String,
    pub doc: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// A place in the machine's `states`, as `to` is.
    pub from: usize,
    pub to: usize,
    /// Wires of the block logic and the machine's terms, with `and`, `or` and `not`; or `always`.
    pub condition: String,
}

/// A condition to which a machine gives a name of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Term {
    pub name: String,
    /// In the same words as a move's condition.
    pub definition: String,
    pub doc: String,
}

/// Every state machine among the parts. A kind that is used twice is listed twice, with its own wires.
pub fn machines(parts: &[Instance]) -> Vec<Machine> {
    let machines = parts.iter().filter_map(|part| match &part.node {
        Node::Part { description, .. } => machine(part, description),
        Node::Assembly(_) => None,
    });
    machines.collect()
}

fn machine(part: &Instance, description: &Description) -> Option<Machine> {
    let states = description
        .members
        .iter()
        .filter_map(|member| match member.kind {
            MemberKind::State(code) => {
                let (name, doc, width) = (member.name.clone(), member.doc.clone(), member.width);
                Some((
                    code,
                    State {
                        name,
                        code: format!("{code:0width$b}"),
                        doc,
                    },
                ))
            }
            _ => None,
        });
    let (codes, states): (Vec<u128>, Vec<State>) = states.unzip();
    let first = *codes.first()?;
    let place = |code: u128| {
        let place = codes.iter().position(|other| *other == code);
        place.unwrap_or_else(|| panic!("{} moves to {code:b}, which is no state", part.name))
    };
    let stepper = Stepper::new(description);
    let wire = |name: &str| match part.links.contains_key(name) {
        true => net(part, name).to_owned(),
        false => name.to_owned(),
    };
    let names: Vec<_> = stepper.causes.iter().map(|name| wire(name)).collect();

    let mut moves = Vec::new();
    for (from, code) in codes.iter().enumerate() {
        let cases = 0..1 << names.len();
        let next: Vec<_> = cases
            .map(|case| place(stepper.next(*code, case, true)))
            .collect();
        for to in (0..codes.len()).filter(|to| *to != from && next.contains(to)) {
            let table: Vec<_> = next.iter().map(|next| *next == to).collect();
            moves.push(Move {
                from,
                to,
                condition: sum_of_products(&table, &names),
            });
        }
    }
    let terms = stepper.terms().map(|(member, value)| Term {
        name: wire(&member.name),
        definition: super::conditions::in_words(value, &wire),
        doc: member.doc.clone(),
    });
    Some(Machine {
        name: part.name.clone(),
        doc: description.doc.replace('\n', " "),
        start: place(stepper.next(first, 0, false)),
        terms: terms.collect(),
        states,
        moves,
    })
}
