//! The words of one kind of module, and sentences made of them.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use bpac_hdl::{Choice, Design, Module, Working};

use super::actions::Verbs;
use super::subjects::{State, Subject, subjects};
use super::words::{Refusal, Words};
use crate::world::action::Action;
use crate::world::gauge::Gauge;
use crate::world::wiring::Wiring;
use crate::{Rack, Station};

const STATIONS: [(&str, Station); 2] = [("X", Station::X), ("Y", Station::Y)];

/// A sentence of `see` or `never`.
#[derive(Debug, Clone)]
pub struct Check {
    pub station: Station,
    pub subject: Arc<Subject>,
    pub state: State,
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} {} {}",
            self.station,
            self.subject.name,
            self.subject.name_of(self.state)
        )
    }
}

pub struct Vocabulary {
    module: Module,
    verbs: Verbs,
    subjects: Vec<(String, Arc<Subject>)>,
}

impl Vocabulary {
    /// It is made once in a process.
    pub fn of(module: &Module) -> &'static Self {
        static KNOWN: LazyLock<Mutex<HashMap<Module, &Vocabulary>>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(vocabulary) = known().get(module) {
            return vocabulary;
        }
        let rack = Rack::of(module);
        let made = || &*Box::leak(Box::new(Self::new(module, &rack.wiring, &rack.designs[0])));
        known().entry(module.clone()).or_insert_with(made)
    }

    fn new(module: &Module, wiring: &Wiring, design: &Design) -> Self {
        let subjects = subjects(module, wiring, design)
            .into_iter()
            .map(|subject| (subject.name.clone(), Arc::new(subject)));
        Self {
            module: module.clone(),
            verbs: Verbs::new(module, wiring),
            subjects: subjects.collect(),
        }
    }

    pub(crate) fn subjects(&self) -> impl Iterator<Item = &Arc<Subject>> {
        self.subjects.iter().map(|(_, subject)| subject)
    }

    pub(crate) fn actions(&self, sentence: &str) -> Result<Vec<Action>, String> {
        Ok(self.spelt_actions(sentence)?.0)
    }

    /// With the sentence as the docs spell it.
    pub(crate) fn spelt_actions(&self, sentence: &str) -> Result<(Vec<Action>, String), String> {
        self.parse(sentence, |vocabulary, words| {
            Ok((vocabulary.verbs.parse(words)?, words.matched.join(" ")))
        })
    }

    pub(crate) fn subject(&self, name: &str) -> Result<(Station, Arc<Subject>), String> {
        self.parse(name, Self::take_subject)
    }

    pub(crate) fn check(&self, sentence: &str) -> Result<Check, String> {
        self.parse(sentence, |vocabulary, words| {
            let (station, subject) = vocabulary.take_subject(words)?;
            let state = if subject.gauge == Gauge::Counter {
                let count = words.number();
                State::Number(count.ok_or_else(|| {
                    format!("COUNTER needs a whole number, not `{}`", words.remainder())
                })?)
            } else {
                *words.pick(&format!("a state of {}", subject.name), &subject.states)?
            };
            Ok(Check {
                station,
                subject,
                state,
            })
        })
    }

    fn take_subject(&self, words: &mut Words) -> Result<(Station, Arc<Subject>), Refusal> {
        let station = *words.pick("a station", &STATIONS)?;
        Ok((
            station,
            words
                .pick("a name that can be seen", &self.subjects)?
                .clone(),
        ))
    }

    /// Reads a whole sentence. If it only makes sense on another line or with an option, the error says so.
    fn parse<T>(
        &self,
        sentence: &str,
        read: impl Fn(&Self, &mut Words) -> Result<T, Refusal>,
    ) -> Result<T, String> {
        let attempt = |vocabulary: &Self| {
            let mut words = Words::new(sentence);
            let result =
                read(vocabulary, &mut words).and_then(|value| words.finish().map(|()| value));
            (result, words.matched)
        };
        let (refusal, matched) = match attempt(self) {
            (Ok(value), _) => return Ok(value),
            (Err(refusal), matched) => (refusal, matched),
        };
        for other in self.neighbours() {
            let (Ok(_), foreign) = attempt(Vocabulary::of(&other)) else {
                continue;
            };
            let shared = foreign
                .iter()
                .zip(&matched)
                .take_while(|(a, b)| a == b)
                .count();
            let Some(word) = foreign.get(shared) else {
                continue;
            };
            if other.line == self.module.line {
                let [here, there] = [&self.module, &other].map(|it| it.options.written());
                let option = there.lines().find(|line| !here.contains(line));
                let option = option.unwrap_or_default();
                return Err(format!(
                    "`{word}` needs an option above the first step, as in {option}"
                ));
            }
            if let Some(nearest) = matched.get(shared).or(refusal.nearest.as_ref()) {
                let (there, here) = (other.line.name(), self.module.line.name());
                return Err(format!(
                    "`{word}` is a word of {there} line, and this is {here} line; the nearest is `{nearest}`"
                ));
            }
        }
        Err(refusal.message)
    }

    /// This module with one more option, and the plain modules of the other lines.
    fn neighbours(&self) -> impl Iterator<Item = Module> {
        let with = |working: &'static Working| match working.choice {
            Choice::Line(line) if line != self.module.line => Module::new(line),
            _ => self.module.clone().with(working),
        };
        let neighbours = Working::ALL.iter().map(with);
        let mut neighbours: Vec<_> = neighbours
            .filter(|it| *it != self.module && it.check().is_ok())
            .collect();
        neighbours.sort_by_key(|it| (it.line != self.module.line, it.line));
        neighbours.into_iter()
    }
}

/// The scenario's name for a port's stem: `ackn_d` is `ACKN(D)`, and `line_closed` is `LINE-CLOSED`.
pub fn spoken(stem: &str) -> String {
    let name = stem.to_uppercase().replace('_', "-");
    match name.rsplit_once('-') {
        Some((base, side @ ("D" | "R" | "N" | "F"))) => format!("{base}({side})"),
        _ => name,
    }
}
