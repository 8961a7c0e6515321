//! Plays a scenario and keeps what the panels and the relays did, for the review pack.

use std::sync::Arc;
use std::time::Duration;

use super::Vocabulary;
use super::judge::{FLASH_CHANGES, LONGEST_PHASE};
use super::player::play_watched;
use super::subjects::{State, Subject};
use super::{Outcome, Scenario, Step};
use crate::time::{self, Ticks};
use crate::world::gauge::Gauge;
use crate::{Error, Station, World};

/// Half a logic cycle, so no relay inside a module moves unseen.
const SAMPLE_TICKS: Ticks = 8;
/// A relay that picks and drops a few times is not yet toggling.
const TOGGLE_CHANGES: usize = 6;

pub struct Recording {
    pub outcome: Outcome,
    /// Every step of the table, with those after a failure, which were not played.
    pub steps: Vec<RecordedStep>,
    pub lamps: Vec<Trace>,
    pub relays: Vec<Trace>,
}

pub struct RecordedStep {
    pub row: Option<String>,
    pub note: Option<String>,
    pub start: Duration,
    pub end: Duration,
    /// As the docs spell them, each with its station unless it acts on both.
    pub actions: Vec<(Option<Station>, String)>,
    /// Such as `TGT green` and `never ASCR up`.
    pub checks: Vec<(Station, String)>,
}

/// What one lamp or relay did.
pub struct Trace {
    pub station: Station,
    pub name: String,
    /// Each state in the words of the scenario language, and when it began. The first begins at 0.
    pub periods: Vec<(Duration, String)>,
}

impl Trace {
    pub fn at(&self, time: Duration) -> &str {
        let begun = self.periods.partition_point(|(start, _)| *start <= time);
        &self.periods[begun - 1].1
    }
}

struct Probe {
    station: Station,
    subject: Arc<Subject>,
    changes: Vec<(Ticks, u64)>,
}

/// Like [`super::play`].
pub fn record(scenario: &Scenario, world: &mut World) -> Result<Recording, Error> {
    let scenario = &scenario.timed(&world.rack().module.timing);
    let mut probes = Vec::new();
    for station in [Station::X, Station::Y] {
        let subjects = Vocabulary::of(&world.rack().module).subjects();
        probes.extend(
            subjects
                .filter(|subject| is_kept(subject))
                .map(|subject| Probe {
                    station,
                    subject: subject.clone(),
                    changes: Vec::new(),
                }),
        );
    }
    let ends = ends(scenario);

    let origin = world.now();
    probes.iter_mut().for_each(|probe| probe.sample(world, 0));
    let outcome = play_watched(scenario, world, |world, step| {
        let now = world.now() - origin;
        if now.is_multiple_of(SAMPLE_TICKS) || now == ends[step - 1] {
            probes.iter_mut().for_each(|probe| probe.sample(world, now));
        }
        Ok(())
    })?;

    probes.retain(|probe| !probe.changes.is_empty());
    let traces = |of_relays| {
        let wanted = probes.iter().filter(|probe| probe.is_relay() == of_relays);
        wanted
            .map(|probe| probe.trace(world.now() - origin))
            .collect()
    };
    Ok(Recording {
        outcome,
        steps: steps(scenario),
        lamps: traces(false),
        relays: traces(true),
    })
}

/// A table's steps in words, without playing them.
pub fn steps(scenario: &Scenario) -> Vec<RecordedStep> {
    let steps = scenario.steps.iter().zip(ends(scenario));
    steps.map(recorded).collect()
}

fn ends(scenario: &Scenario) -> Vec<Ticks> {
    let ends = scenario.steps.iter().scan(0, |end, step| {
        *end += step.length;
        Some(*end)
    });
    ends.collect()
}

/// `FAULT` stands for both channels' codes. The UFSBI's health relays toggle all the time, and no circuit has them.
fn is_kept(subject: &Subject) -> bool {
    match subject.gauge {
        Gauge::Fault {
            channels: [a, b], ..
        } => a != b,
        Gauge::Drivers(_) => false,
        _ => !subject.name.starts_with("BIPR"),
    }
}

fn recorded((step, end): (&Step, Ticks)) -> RecordedStep {
    let checks = step.expectations.iter().map(|expectation| {
        let (check, never) = (&expectation.check, expectation.never);
        let state = check.subject.name_of(check.state);
        let never = if never { "never " } else { "" };
        (
            check.station,
            format!("{never}{} {state}", check.subject.name),
        )
    });
    RecordedStep {
        row: step.row.clone(),
        note: step.note.clone(),
        start: time::duration(end - step.length),
        end: time::duration(end),
        actions: step.sentences.clone(),
        checks: checks.collect(),
    }
}

impl Probe {
    fn is_relay(&self) -> bool {
        matches!(self.subject.gauge, Gauge::Device(_) | Gauge::Inner(_))
    }

    fn sample(&mut self, world: &World, now: Ticks) {
        if let Some(span) = world.site(self.station).read(&self.subject.gauge)
            && self.changes.last().is_none_or(|last| last.1 != span.now)
        {
            self.changes.push((now, span.now));
        }
    }

    /// A run of quick changes becomes one period of flashing.
    fn trace(&self, end: Ticks) -> Trace {
        let subject = &self.subject;
        let can_flash =
            (subject.states.iter()).any(|(_, state)| matches!(state, State::Flashing(_)));
        let fewest = if self.is_relay() {
            TOGGLE_CHANGES
        } else {
            FLASH_CHANGES as usize
        };
        let mut periods = Vec::new();
        let mut rest = self.changes.as_slice();
        while let Some(&(start, reading)) = rest.first() {
            let run = &rest[..blinks(rest)];
            // The reading at time 0 is no change.
            if !can_flash || run.len() - usize::from(start == 0) < fewest {
                periods.push((start, subject.describe(reading)));
                rest = &rest[1..];
                continue;
            }
            rest = &rest[run.len()..];
            periods.push((start, subject.name_of(State::Flashing(reading | run[1].1))));
            // It is seen to have stopped only when the next change is overdue.
            let phases = run.windows(2).map(|pair| pair[1].0 - pair[0].0);
            let (last, reading) = run[run.len() - 1];
            let overdue = last + phases.max().unwrap_or_default() + 3 * SAMPLE_TICKS;
            // A chart is read for the order of its moves, so there a relay's last move is the end.
            let stop = if self.is_relay() && overdue < end {
                last
            } else {
                overdue
            };
            if rest.first().is_none_or(|next| next.0 > stop) {
                periods.push((stop, subject.describe(reading)));
            }
        }
        let timed = |(start, words)| (time::duration(start), words);
        Trace {
            station: self.station,
            name: subject.name.clone(),
            periods: periods.into_iter().map(timed).collect(),
        }
    }
}

/// How many of the first changes go quickly to and fro between dark and one colour.
fn blinks(changes: &[(Ticks, u64)]) -> usize {
    let goes_on = |&at: &usize| {
        let ((before, was), (now, is)) = (changes[at - 1], changes[at]);
        now - before <= LONGEST_PHASE
            && (was == 0 || is == 0)
            && (at < 2 || is == changes[at - 2].1)
    };
    1 + (1..changes.len()).take_while(goes_on).count()
}
