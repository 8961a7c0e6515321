//! The contacts that explain a difference, found and worded as the panel does for a refusal.

use std::collections::BTreeSet;

use bpac_hdl::schematic::{Circuit, Contact, Source};
use bpac_hdl::terminals::InputSource;
use bpac_panel::Phrases;
use bpac_panel::walk::{End, Relays, wanted};

use super::machine::View;
use super::trail::{Link, Tracer};
use crate::layout::{Layout, bit, set_of};

/// The panel speaks of the train. A log can only show that none was proved.
const NO_ARRIVAL: (&str, &str) = ("tar2", "no arrival has been proved");
const TENSES: [(&str, &str); 5] = [
    (" is ", " was "),
    (" are ", " were "),
    (" has ", " had "),
    (" have ", " had "),
    (" shows ", " showed "),
];

/// A contact that is open.
#[derive(Clone, PartialEq)]
pub struct Reason {
    pub relay: String,
    /// `up`, `down`, or `neither up nor down`.
    pub position: &'static str,
    /// What that means, in the past tense, with `{near}` and `{far}` for the stations.
    pub meaning: Option<String>,
    /// The inputs that could have made it otherwise.
    pub inputs: u64,
    /// Where an inner relay's or a timer's position comes from.
    source: Source,
    /// From that to an input. Empty if it is one.
    pub trail: Vec<Link>,
}

pub struct Explainer<'a> {
    layout: &'a Layout,
    phrases: Phrases,
}

/// One station's wires, as a machine had them.
struct Moment<'a> {
    explainer: &'a Explainer<'a>,
    high: BTreeSet<String>,
    /// The circuit that is being explained. That its own relay is down explains nothing.
    subject: &'a str,
}

impl Relays for Moment<'_> {
    type At = ();
    const TRIES_HOLDING_PATH: bool = true;

    fn circuit(&self, stem: &str) -> Option<&Circuit> {
        self.explainer.layout.circuit(stem)
    }

    fn is_high(&self, (): (), wire: &str) -> bool {
        self.high.contains(wire)
    }

    fn has_words(&self, (): (), wire: &str) -> bool {
        self.explainer.phrases.causes.contains_key(wire)
    }

    fn words_for_dropped(&self, (): (), stem: &str) -> Option<&str> {
        let words = self.explainer.phrases.dropped.get(stem);
        words.filter(|_| stem != self.subject).map(|it| &**it)
    }
}

impl<'a> Explainer<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mut phrases = Phrases::of(&layout.module);
        phrases
            .dropped
            .insert(NO_ARRIVAL.0.into(), NO_ARRIVAL.1.into());
        Self { layout, phrases }
    }

    /// Why a coil was not fed to take this position when a disagreement began, with the moment that
    /// shows it. An input that had only just moved may not have reached the relays then, so what
    /// still stood at its end is preferred.
    pub fn unfed(&self, [began, ended]: [View; 2], coil: usize, up: bool) -> (Vec<Reason>, View) {
        let (circuit, name) = (
            self.layout.circuit_of(coil, up),
            self.layout.coils[coil].name,
        );
        let [mut first, last] = [&began, &ended].map(|view| {
            let mut reasons = Vec::new();
            let moment = Moment {
                explainer: self,
                high: view.high_wires(self.layout),
                subject: &circuit.stem,
            };
            for end in moment.walk((), circuit, &[]).ends() {
                let reason = match end {
                    End::Contact(contact) => self.of_contact(view, contact),
                    End::Relay(circuit, words) => self.of_relay(circuit, words),
                };
                if reason.relay != name && !reasons.contains(&reason) {
                    reasons.push(reason);
                }
            }
            reasons
        });
        if first.iter().any(|it| last.contains(it)) {
            first.retain(|it| last.contains(it));
        }
        let (mut reasons, view) = if first.is_empty() {
            (last, ended)
        } else {
            (first, began)
        };
        let tracer = Tracer::new(self.layout, view, circuit, name);
        let trails: Vec<_> = reasons
            .iter()
            .map(|it| tracer.trail(&it.relay, &it.source))
            .collect();
        // One that leads to no input only comes round to the coil again.
        let has_a_sound_one = trails.iter().any(Option::is_some);
        let mut trails = trails.into_iter();
        reasons.retain_mut(|reason| {
            let trail = trails.next().flatten();
            let is_kept = trail.is_some() || !has_a_sound_one;
            reason.trail = trail.unwrap_or_default();
            is_kept
        });
        (reasons, view)
    }

    fn of_relay(&self, circuit: &Circuit, words: Option<&str>) -> Reason {
        Reason {
            relay: circuit.name.clone(),
            position: "down",
            meaning: words.map(in_the_past),
            inputs: self.repeaters_behind(&circuit.stem),
            source: Source::Coil(circuit.stem.clone()),
            trail: Vec::new(),
        }
    }

    fn of_contact(&self, view: &View, contact: &Contact) -> Reason {
        let mut reason = Reason {
            relay: contact.relay.clone(),
            position: if contact.front { "down" } else { "up" },
            meaning: self
                .phrases
                .causes
                .get(&wanted(contact))
                .map(|words| in_the_past(words)),
            inputs: 0,
            source: contact.source.clone(),
            trail: Vec::new(),
        };
        match &contact.source {
            Source::Outside(stem) => {
                let input = self.layout.input(stem).expect("a contact of an input");
                reason.inputs = bit(input);
                if view.position(input).is_none() {
                    (reason.position, reason.meaning) = ("neither up nor down", None);
                }
            }
            Source::Timer(Some(_)) if contact.made_when => {
                reason.meaning.get_or_insert("its time had not run".into());
            }
            Source::Coil(stem) | Source::HeldCoil(stem) => {
                reason.inputs = self.repeaters_behind(stem)
            }
            _ => {}
        }
        reason
    }

    fn repeaters_behind(&self, stem: &str) -> u64 {
        let repeaters = set_of(&self.layout.inputs, |it| {
            it.terminal.kind == InputSource::Repeater
        });
        (self.layout.coil(stem)).map_or(0, |coil| self.layout.coils[coil].inputs_behind & repeaters)
    }
}

fn in_the_past(words: &str) -> String {
    (TENSES.iter()).fold(words.to_owned(), |words, (now, then)| {
        words.replace(now, then)
    })
}
