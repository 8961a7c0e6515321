//! Joins two circuits into one, with an output for each way in which they could differ.
//!
//! Two flip-flops that are paired become one, and a further output compares what each would take
//! next. If no output can ever rise, then by induction each pair agrees for ever. So a wrong pair
//! can fail a correct design, but can never pass a faulty one.

use std::collections::{BTreeMap, BTreeSet};

use super::circuit::{Circuit, FlipFlop};
use crate::aig::{Aig, Ends, Signal};

/// The widest register whose values a localised miter follows. An index into a bus is no wider.
const NARROW: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum States {
    /// Those that some inputs lead to from power-up.
    Reachable,
    /// Those and many more: only a few registers keep their values, and the rest are free inputs.
    /// A proof is then quick and holds for the reachable states too, but a difference means nothing.
    Localised,
    /// Every value of the flip-flops, such as only a fault could give them.
    All,
}

pub struct Miter {
    pub aiger: Vec<u8>,
    /// What each output compares.
    pub subjects: Vec<String>,
}

/// Two circuits that share their paired flip-flops.
struct Pairing<'a> {
    first: &'a Circuit,
    second: &'a Circuit,
    /// The flip-flops of `first`, and then those of `second` that have no pair.
    held: Vec<&'a FlipFlop>,
    /// Where in `held` each flip-flop of `first`, and then of `second`, has its value.
    places: Vec<usize>,
}

struct Comparison {
    subject: String,
    differs: Signal,
    /// The flip-flop in `held`, if it is a next value that is compared.
    place: Option<usize>,
}

impl Miter {
    /// `partners` has, for each flip-flop of `second`, its pair in `first`.
    ///
    /// The error is a difference that needs no proof.
    pub fn new(
        first: &Circuit,
        second: &Circuit,
        partners: &[Option<usize>],
        states: States,
    ) -> Result<Self, String> {
        if let Some((direction, name)) = ports(first).symmetric_difference(&ports(second)).next() {
            return Err(format!("whether `{name}` is an {direction}"));
        }
        let mut held: Vec<_> = first.flip_flops.iter().collect();
        let mut places: Vec<_> = (0..held.len()).collect();
        for (flip_flop, partner) in second.flip_flops.iter().zip(partners) {
            let place = partner.unwrap_or_else(|| {
                held.push(flip_flop);
                held.len() - 1
            });
            if held[place].start != flip_flop.start {
                return Err(format!("the power-up value of `{}`", held[place].name()));
            }
            places.push(place);
        }
        if let Some(undefined) = held.iter().find(|flip_flop| flip_flop.start.is_none()) {
            return Err(format!("the power-up value of `{}`", undefined.name()));
        }

        let mut pairing = Pairing {
            first,
            second,
            held,
            places,
        };
        let kept = match states {
            States::Reachable => vec![true; pairing.held.len()],
            States::All => vec![false; pairing.held.len()],
            States::Localised => {
                pairing.pair_duplicates();
                pairing.narrow_registers_that_differ()
            }
        };
        let (graph, next, comparisons) = pairing.join(&kept);
        let (subjects, outputs): (_, Vec<_>) = comparisons
            .into_iter()
            .map(|it| (it.subject, it.differs))
            .unzip();
        let aiger = graph.aiger(&Ends {
            next: &next,
            outputs: &outputs,
            ..Ends::default()
        });
        Ok(Self { aiger, subjects })
    }
}

impl Pairing<'_> {
    /// Synthesis makes one flip-flop of two that always agree, and gives it the names of both.
    fn pair_duplicates(&mut self) {
        let (of_first, of_second) = self.places.split_at_mut(self.first.flip_flops.len());
        for place in of_first
            .iter_mut()
            .filter(|place| !of_second.contains(place))
        {
            let own = self.held[*place];
            let is_merged = |other: &FlipFlop| {
                other.start == own.start && other.names.iter().any(|it| own.names.contains(it))
            };
            if let Some(merged) = self.second.flip_flops.iter().position(is_merged) {
                *place = of_second[merged];
            }
        }
    }

    /// Synthesis may change what a register does in states that it never reaches, so the proof
    /// needs the reachable values of each one whose next value differs in a random state.
    fn narrow_registers_that_differ(&self) -> Vec<bool> {
        let (graph, _, comparisons) = self.join(&vec![false; self.held.len()]);
        let outputs: Vec<_> = comparisons.iter().map(|it| it.differs).collect();
        let results = comparisons.iter().zip(graph.are_ever_high(&outputs));
        let places = results.filter_map(|(it, differs)| it.place.filter(|_| differs));
        let mut registers: BTreeSet<_> = places.flat_map(|it| self.held[it].registers()).collect();
        registers.retain(|&name| {
            let is_in = |it: &&&FlipFlop| it.registers().any(|own| own == name);
            self.held.iter().filter(is_in).count() <= NARROW
        });
        let is_kept = |it: &&FlipFlop| it.registers().any(|name| registers.contains(name));
        self.held.iter().map(is_kept).collect()
    }

    /// Gives the next value of each flip-flop that is `kept`. The others become free inputs.
    fn join(&self, kept: &[bool]) -> (Aig, Vec<Signal>, Vec<Comparison>) {
        let Self {
            first,
            second,
            held,
            places,
        } = self;
        // AIGER wants the flip-flops after the inputs.
        let mut order: Vec<_> = (0..held.len()).collect();
        order.sort_by_key(|&place| kept[place]);
        // One that starts at 1 is held inverted, so that all of the miter's start at 0.
        let inverted = |place: usize| usize::from(held[place].start == Some(true));
        let mut state = vec![0; held.len()];
        for (node, &place) in (1 + first.inputs.len()..).zip(&order) {
            state[place] = (2 * node) ^ inverted(place);
        }
        let inputs: BTreeMap<_, _> = first.inputs.iter().zip((2..).step_by(2)).collect();
        // ABC's prover needs a flip-flop, so there is always a spare one.
        let mut graph = Aig::new(first.inputs.len() + held.len() + 1);
        let mut states = places.iter().map(|&place| state[place]);
        let one = Copied::new(
            &mut graph,
            first,
            &inputs,
            states.by_ref().take(first.flip_flops.len()),
        );
        let two = Copied::new(&mut graph, second, &inputs, states);

        let mut comparisons = Vec::new();
        let mut compare = |subject, place, a, b| {
            comparisons.push(Comparison {
                subject,
                differs: graph.xor(a, b),
                place,
            });
        };
        let wanted: BTreeMap<_, _> = first.outputs.iter().cloned().collect();
        for (name, signal) in &second.outputs {
            compare(
                format!("the output `{name}`"),
                None,
                one.of(wanted[name]),
                two.of(*signal),
            );
        }
        // The first flip-flop in a place gives its next value, and every other there must agree.
        let mut next = vec![None; held.len()];
        let of_first = first.flip_flops.iter().map(|it| one.of(it.next));
        let of_second = second.flip_flops.iter().map(|it| two.of(it.next));
        for (&place, own) in places.iter().zip(of_first.chain(of_second)) {
            match next[place] {
                Some(given) => {
                    let subject = format!("the next value of `{}`", held[place].name());
                    compare(subject, Some(place), given, own);
                }
                None => next[place] = Some(own),
            }
        }
        // Nothing reads the place that a duplicate has left.
        let next_of = |place: usize| next[place].map_or(0, |next| next ^ inverted(place));
        let next = order.into_iter().filter(|&place| kept[place]).map(next_of);
        (graph, next.chain([0]).collect(), comparisons)
    }
}

fn ports(circuit: &Circuit) -> BTreeSet<(&'static str, &String)> {
    let outputs = circuit.outputs.iter().map(|(name, _)| ("output", name));
    outputs
        .chain(circuit.inputs.iter().map(|name| ("input", name)))
        .collect()
}

/// Where each node of a circuit went in the graph.
struct Copied(Vec<Signal>);

impl Copied {
    fn new(
        graph: &mut Aig,
        circuit: &Circuit,
        inputs: &BTreeMap<&String, Signal>,
        state: impl Iterator<Item = Signal>,
    ) -> Self {
        let inputs = circuit.inputs.iter().map(|name| inputs[name]);
        let mut nodes = Self([0].into_iter().chain(inputs).chain(state).collect());
        for &[a, b] in &circuit.gates {
            let gate = graph.and(nodes.of(a), nodes.of(b));
            nodes.0.push(gate);
        }
        nodes
    }

    fn of(&self, signal: Signal) -> Signal {
        self.0[signal / 2] ^ (signal % 2)
    }
}
