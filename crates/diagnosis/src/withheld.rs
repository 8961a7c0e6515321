//! Which contacts keep a running module from its next moves, by the panel's own walk of the circuits.

use std::collections::BTreeSet;

use bpac_hdl::Module;
use bpac_hdl::schematic::{self, Circuit, Contact, Source};
use bpac_hdl::terminals::{OutputLoad, Terminals};
use bpac_logs::capture::state::State;
use bpac_panel::Phrases;
use bpac_panel::walk::{End, Relays, wanted};
use serde::Serialize;

use crate::suspects::Reading;

/// A timer of fewer logic cycles has run out by the time that the state has been read.
const BRIEF_TIMER: u32 = 256;

#[derive(Debug, Serialize)]
pub struct Withheld {
    /// The coil that is not fed.
    pub circuit: String,
    pub purpose: String,
    pub by: Vec<OpenContact>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct OpenContact {
    pub relay: String,
    pub sentence: String,
}

struct Moment<'a> {
    state: &'a State,
    terminals: Terminals,
    circuits: Vec<Circuit>,
    phrases: Phrases,
    high: BTreeSet<String>,
}

impl Relays for Moment<'_> {
    type At = ();
    const TRIES_HOLDING_PATH: bool = true;

    fn circuit(&self, stem: &str) -> Option<&Circuit> {
        self.circuits.iter().find(|it| it.stem == stem)
    }

    fn is_high(&self, (): (), wire: &str) -> bool {
        self.high.contains(wire)
    }

    fn has_words(&self, (): (), wire: &str) -> bool {
        self.phrases.causes.contains_key(wire)
    }

    fn words_for_dropped(&self, (): (), stem: &str) -> Option<&str> {
        self.phrases.dropped.get(stem).map(|it| &**it)
    }
}

pub fn of(module: &Module, state: &State) -> Vec<Withheld> {
    let moment = Moment::new(module, state);
    let is_up = |latch| moment.high.contains(&format!("{latch}_up"));
    let next_moves = moment.terminals.vital.iter().filter_map(|output| {
        let purpose = match output.kind {
            OutputLoad::Pick { latch } if !is_up(latch) => "Line clear",
            OutputLoad::Release { latch } if is_up(latch) => "The closing of the block",
            OutputLoad::SignalRelay
                if is_up("tgtr") || moment.terminals.input("tgtr").is_none() =>
            {
                "The signal"
            }
            _ => return None,
        };
        let circuit = moment
            .circuit(output.wire)
            .filter(|_| !state.is_up(output.name))?;
        let mut by = Vec::new();
        for end in moment.walk((), circuit, &[]).ends() {
            let found = match end {
                End::Contact(contact) => moment.of_contact(contact),
                End::Relay(circuit, words) => open(&circuit.name, "down", words),
            };
            if !by.contains(&found) {
                by.push(found);
            }
        }
        Some(Withheld {
            circuit: circuit.name.clone(),
            purpose: purpose.into(),
            by,
        })
    });
    next_moves.filter(|it| !it.by.is_empty()).collect()
}

impl<'a> Moment<'a> {
    fn new(module: &Module, state: &'a State) -> Self {
        let (terminals, circuits) = (module.terminals(), schematic::circuits(module));
        let (logged, mut high) = (terminals.log_signals(), BTreeSet::new());
        for input in &terminals.inputs {
            match Reading::of(state, input) {
                Reading::Up => high.insert(input.up()),
                Reading::Down => high.insert(input.down()),
                _ => false,
            };
        }
        let wires = |circuit: &Circuit| {
            ["", "_feed", "_demand"].map(|end| format!("{}{end}", circuit.stem))
        };
        let (known, unlogged): (Vec<_>, Vec<_>) =
            circuits.iter().partition(|it| logged.contains(&it.name));
        high.extend(
            known
                .into_iter()
                .filter(|it| state.is_up(&it.name))
                .flat_map(wires),
        );
        for circuit in unlogged {
            if circuit.network.conducts(&|wire| high.contains(wire)) {
                high.extend(wires(circuit));
            }
        }
        for timer in schematic::timers(module) {
            if timer.cycles < BRIEF_TIMER && timer.run.is_some_and(|it| high.contains(&it)) {
                high.insert(timer.wire);
            }
        }
        Self {
            state,
            terminals,
            circuits,
            phrases: Phrases::of(module),
            high,
        }
    }

    fn of_contact(&self, contact: &Contact) -> OpenContact {
        let meaning = self.phrases.causes.get(&wanted(contact)).map(|it| &**it);
        let position = if contact.front { "down" } else { "up" };
        match &contact.source {
            Source::Outside(stem) => {
                let input = self.terminals.input(stem).expect("a contact of an input");
                let reading = Reading::of(self.state, input);
                open(
                    &contact.relay,
                    reading.words(),
                    meaning.filter(|_| !reading.is_faulty(input)),
                )
            }
            Source::Timer(_) if contact.made_when => open(
                &contact.relay,
                position,
                meaning.or(Some("its time has not run")),
            ),
            _ => open(&contact.relay, position, meaning),
        }
    }
}

fn open(relay: &str, position: &str, meaning: Option<&str>) -> OpenContact {
    let meaning = meaning.map(|it| format!(": {it}")).unwrap_or_default();
    let meaning = meaning
        .replace("{near}", "this station")
        .replace("{far}", "the far station");
    OpenContact {
        relay: relay.to_owned(),
        sentence: format!("{relay} is {position}{meaning}."),
    }
}
