//! The contacts that explain a difference, found and worded as the panel does for a refusal.

use std::collections::BTreeSet;

use bpac_hdl::schematic::{Circuit, Contact, Source};
use bpac_hdl::terminals::InputSource;
use bpac_panel::Phrases;
use bpac_panel::walk::{Behind, Relays, Unfed, wanted};

use super::machine::View;
use crate::layout::{CoilKind, Layout, bit, places, set_of};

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
}

pub struct Explainer<'a> {
    layout: &'a Layout,
    phrases: Phrases,
}

/// One station's wires, as a machine had them.
struct Moment<'a> {
    explainer: &'a Explainer<'a>,
    high: BTreeSet<String>,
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
        self.explainer.phrases.dropped.get(stem).map(|it| &**it)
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

    /// Why this circuit was not fed when a disagreement began. An input that had only just moved
    /// may not have reached the relays then, so what still stood at its end is preferred.
    pub fn unfed(&self, [began, ended]: [&View; 2], circuit: &Circuit) -> Vec<Reason> {
        let [mut first, last] = [began, ended].map(|view| {
            let mut reasons = Vec::new();
            let moment = Moment {
                explainer: self,
                high: self.high_wires(view),
            };
            self.gather(view, &moment.walk((), circuit, &[]), false, &mut reasons);
            reasons
        });
        if first.iter().any(|it| last.contains(it)) {
            first.retain(|it| last.contains(it));
        }
        if first.is_empty() { last } else { first }
    }

    /// Every open contact at which the walk ends. An inner relay with none is itself the reason.
    fn gather(&self, view: &View, unfed: &Unfed<()>, is_inner: bool, reasons: &mut Vec<Reason>) {
        let before = reasons.len();
        for (contact, behind) in &unfed.open {
            match behind {
                Behind::Circuit(inner) => self.gather(view, inner, true, reasons),
                Behind::Nothing | Behind::Loop => add(reasons, self.of_contact(view, contact)),
            }
        }
        if !unfed.is_fed && (unfed.dropped.is_some() || (reasons.len() == before && is_inner)) {
            let reason = Reason {
                relay: unfed.circuit.name.clone(),
                position: "down",
                meaning: unfed.dropped.map(in_the_past),
                inputs: self.repeaters_behind(&unfed.circuit.stem),
            };
            add(reasons, reason);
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

    fn high_wires(&self, view: &View) -> BTreeSet<String> {
        let (layout, mut high) = (self.layout, BTreeSet::new());
        for (place, input) in layout.inputs.iter().enumerate() {
            let terminal = input.terminal;
            high.extend(
                view.position(place)
                    .map(|up| if up { terminal.up() } else { terminal.down() }),
            );
        }
        for (place, coil) in layout.coils.iter().enumerate() {
            let is_inside = matches!(coil.kind, CoilKind::Relay(_) | CoilKind::Output(_));
            if is_inside && view.coils & bit(place) != 0 {
                high.extend(["", "_feed", "_demand"].map(|end| format!("{}{end}", coil.wire)));
            }
        }
        high.extend(places(view.timers).map(|timer| layout.timers[timer].done.clone()));
        high
    }
}

fn add(reasons: &mut Vec<Reason>, reason: Reason) {
    if !reasons.contains(&reason) {
        reasons.push(reason);
    }
}

fn in_the_past(words: &str) -> String {
    (TENSES.iter()).fold(words.to_owned(), |words, (now, then)| {
        words.replace(now, then)
    })
}
