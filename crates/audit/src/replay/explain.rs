//! The contacts that explain a difference, found and worded as the panel does for a refusal.

use std::collections::BTreeSet;

use bpac_hdl::schematic::{Circuit, Contact, Source};
use bpac_hdl::terminals::InputSource;
use bpac_panel::{Phrases, open_contacts};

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
            self.follow(view, circuit, &self.high_wires(view), &[], &mut reasons);
            reasons
        });
        if first.iter().any(|it| last.contains(it)) {
            first.retain(|it| last.contains(it));
        }
        if first.is_empty() { last } else { first }
    }

    fn follow(
        &self,
        view: &View,
        circuit: &Circuit,
        high: &BTreeSet<String>,
        above: &[&str],
        reasons: &mut Vec<Reason>,
    ) {
        let (stem, before) = (circuit.stem.as_str(), reasons.len());
        let fed = circuit.network.conducts(&|wire| high.contains(wire));
        let held = (circuit.network).conducts(&|wire| wire == stem || high.contains(wire));
        let dropped = self.phrases.dropped.get(stem).filter(|_| held && !fed);
        // Where even its stick contact would not hold it, that is what to say.
        let mut closed = high.clone();
        closed.extend((!held).then(|| stem.to_owned()));
        let open = open_contacts(circuit, &circuit.network, &closed).filter(|_| dropped.is_none());
        let above = [above, &[stem]].concat();
        for contact in open.into_iter().flatten() {
            let inner = match &contact.source {
                Source::Coil(inner) | Source::HeldCoil(inner) if contact.made_when => Some(inner),
                _ => None,
            };
            let has_words = self.phrases.causes.contains_key(&contact.wire);
            let inner = inner.filter(|it| !has_words && !above.contains(&it.as_str()));
            match inner.and_then(|inner| self.layout.circuit(inner)) {
                Some(inner) => self.follow(view, inner, high, &above, reasons),
                None => add(reasons, self.of_contact(view, contact)),
            }
        }
        if !fed && (dropped.is_some() || reasons.len() == before && above.len() > 1) {
            let reason = Reason {
                relay: circuit.name.clone(),
                position: "down",
                meaning: dropped.map(|words| in_the_past(words)),
                inputs: self.repeaters_behind(stem),
            };
            add(reasons, reason);
        }
    }

    fn of_contact(&self, view: &View, contact: &Contact) -> Reason {
        let wanted = format!(
            "{}{}",
            if contact.made_when { "" } else { "!" },
            contact.wire
        );
        let mut reason = Reason {
            relay: contact.relay.clone(),
            position: if contact.front { "down" } else { "up" },
            meaning: self
                .phrases
                .causes
                .get(&wanted)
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
