//! Puts causes before their effects, among records that are dated at their change.
//!
//! Changes of one logic cycle are sent in the order of their numbers, and are put here in the order
//! of the circuits. An input's record is of its front contact, but the logic acts as soon as either
//! contact opens in either channel. So an input is dated with the first thing that its move caused.

use std::collections::VecDeque;
use std::sync::OnceLock;

use bpac_hdl::Line;
use bpac_hdl::schematic::{self, Circuit, Contact, Source};
use bpac_hdl::terminals::{InputSource, OutputLoad};

use super::Entry;
use super::builds::{Build, RETIRED_CONTACTS, is_added};
use super::records::{self, Record};
use crate::signal::Signal;

/// In logic cycles, from a back contact's opening to the front contact's making. An input that is
/// dated back this far is still within 100 ms, since its filter had made it late.
pub const LONGEST_TRANSIT: u64 = 6;
/// The other channel can see a front contact open this much sooner.
const CHANNEL_SKEW: u64 = 1;
/// Far more than any cycle can change. It only bounds the work on a capture that is made up.
const MOST_WAITING: usize = 512;

#[derive(Clone, Default)]
struct Place {
    /// Inputs have 0.
    rank: usize,
    /// For an input that goes down, and up: the changes of the outputs that move it or free it.
    moved_by: [Vec<(Signal, bool)>; 2],
    /// For an input that goes down, and up: the changes that its leaving its position can cause.
    effects: [Vec<(Signal, bool)>; 2],
}

/// By each signal's index.
fn places(kind: u8, build: Build) -> &'static [Place] {
    static KINDS: [[OnceLock<Vec<Place>>; 2]; 8] = [const { [const { OnceLock::new() }; 2] }; 8];
    KINDS[usize::from(kind)][build as usize].get_or_init(|| {
        let module = records::module(kind).expect("a record was read as this kind's");
        let terminals = module.terminals();
        let signal = |name: &str| Signal::named(name).expect("every terminal is a signal");
        let index = |name: &str| signal(name).index();
        let mut places = vec![Place::default(); Signal::MOST];
        for signal in Signal::all().filter(|it| it.fault().is_some()) {
            places[signal.index()].rank = 1;
        }
        places[Signal::RUNNING.index()].rank = 2;
        let circuits = schematic::circuits(&module);
        for (rank, circuit) in (3..).step_by(2).zip(&circuits) {
            let is_logged = terminals.lamps.iter().all(|it| it.wire != circuit.stem);
            let Some(coil) = Signal::named(&circuit.name).filter(|_| is_logged) else {
                continue;
            };
            places[coil.index()].rank = rank;
            for (contact, picks) in contacts(circuit, &circuits) {
                if build == Build::MayBeEarlier && is_added(circuit, contact) {
                    continue;
                }
                let Source::Outside(stem) = &contact.source else {
                    continue;
                };
                let input = terminals.input(stem).expect("a contact of an input");
                let is_of_back = contact.wire == input.down();
                // A switch's back contact has a record of its own.
                let logged = match input.kind == InputSource::CentreOffSwitch && is_of_back {
                    true => index(&format!("{} NEITHER", input.name)),
                    false => index(input.name),
                };
                places[logged].effects[usize::from(is_of_back)].push((coil, picks));
            }
        }
        // RSR is in earlier builds only, where it stands before ALR.
        places[index("RSR")].rank = places[index("ALR")].rank.saturating_sub(1);
        for (coil, input, is_front, picks) in RETIRED_CONTACTS {
            if build == Build::MayBeEarlier && (coil != "TAR-STEP" || module.line == Line::Sge) {
                places[index(input)].effects[usize::from(!is_front)].push((signal(coil), picks));
            }
        }
        for output in &terminals.vital {
            let moved = match output.kind {
                OutputLoad::SignalRelay => output.wire,
                OutputLoad::Pick { latch } | OutputLoad::Release { latch } => latch,
                OutputLoad::Lock { of } => of,
                OutputLoad::Counter | OutputLoad::Line { .. } => continue,
            };
            let inputs = terminals.inputs.iter();
            for input in inputs.filter(|it| it.wire.starts_with(moved)) {
                let [dropped_by, picked_by] = &mut places[index(input.name)].moved_by;
                let is_neutral = output.kind == OutputLoad::SignalRelay;
                dropped_by.push((signal(output.name), !is_neutral));
                picked_by.push((signal(output.name), true));
            }
        }
        places
    })
}

/// A circuit's contacts, with those of each relay in it that is not logged. Beside each is whether
/// the fall of its wire can pick the coil, rather than drop it.
fn contacts<'c>(circuit: &'c Circuit, all: &'c [Circuit]) -> Vec<(&'c Contact, bool)> {
    let with_those_behind = |contact: &'c Contact| {
        let is_hidden = |it: &&Circuit| {
            matches!(&contact.source, Source::Coil(stem) if *stem == it.stem)
                && Signal::named(&it.name).is_none()
        };
        let behind = all
            .iter()
            .filter(is_hidden)
            .flat_map(|it| contacts(it, all));
        let behind = behind.map(|(inner, picks)| (inner, picks == contact.made_when));
        Vec::from_iter([(contact, !contact.made_when)].into_iter().chain(behind))
    };
    let own = circuit.network.contacts().into_iter();
    own.flat_map(with_those_behind).collect()
}

/// The records that a later one could still come before.
#[derive(Default)]
pub struct InOrder(VecDeque<Record>);

impl InOrder {
    pub fn add(&mut self, mut record: Record, build: Build, ready: &mut VecDeque<Entry>) {
        let is_settled = |first: &Record| first.cycle + LONGEST_TRANSIT < record.cycle;
        while self.0.front().is_some_and(is_settled) || self.0.len() > MOST_WAITING {
            ready.extend(self.0.pop_front().map(Record::entry));
        }
        let Ok(signal) = record.signal else {
            return self.0.push_back(record);
        };
        let places = places(record.kind, build);
        let own = &places[signal.index()];
        let is_among = |changes: &[Vec<(Signal, bool)>; 2], it: &Record| {
            let changes = &changes[usize::from(record.up)];
            (it.signal).is_ok_and(|signal| changes.contains(&(signal, it.up)))
        };
        let must_follow = |it: &Record| it.signal == Ok(signal) || is_among(&own.moved_by, it);
        let free = self.0.iter().rposition(must_follow).map_or(0, |at| at + 1);

        let reach = [CHANNEL_SKEW, LONGEST_TRANSIT][usize::from(record.up)];
        // A coil that has just done the opposite shows that the input was then still in its place.
        let is_contrary = |it: &&Record| is_among(&own.effects, &Record { up: !it.up, ..**it });
        let in_place_until = self.0.iter().rfind(is_contrary).map(|it| it.cycle);
        let is_effect = |it: &&Record| {
            it.cycle + reach >= record.cycle
                && Some(it.cycle) > in_place_until
                && is_among(&own.effects, it)
        };
        if let Some(effect) = self.0.range(free..).find(is_effect) {
            record.cycle = effect.cycle;
        }

        let rank = |it: &Record| it.signal.map_or(0, |it| places[it.index()].rank);
        let is_later = |it: &Record| (it.cycle, rank(it)) > (record.cycle, own.rank);
        let later = self.0.range(free..).position(is_later);
        (self.0).insert(later.map_or(self.0.len(), |at| free + at), record);
    }

    pub fn flush(&mut self, ready: &mut VecDeque<Entry>) {
        ready.extend(self.0.drain(..).map(Record::entry));
    }
}
