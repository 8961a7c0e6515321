//! From a TOML file to a [`Scenario`].

use std::time::Duration;

use bpac_hdl::Timing;
use toml::Spanned;
use toml::de::DeTable;

use super::heading::{self, Heading};
use super::subjects::State;
use super::values::{self, Value, items, label, sentences};
use super::{
    Expectation, LONGEST_SCENARIO, Length, SEE_WINDOW, SHORTEST_WINDOWED_STEP, Scenario, Step,
    Vocabulary,
};
use crate::Station;
use crate::time::{duration, ticks};
use crate::world::action::Action;
use crate::world::geometry::Geometry;
use crate::world::trains::Order;
use bpac_host::text::{FileError, TextFile, squash};

const DEFAULT_STEP: Duration = Duration::from_secs(5);

/// A file's heading, without reading its steps.
pub fn heading(file: &TextFile) -> Result<Heading, FileError> {
    let mut top = file.toml()?;
    take_steps(file, &mut top)?;
    heading::read(file, &top)
}

pub fn scenario(file: &TextFile) -> Result<Scenario, FileError> {
    let mut top = file.toml()?;
    let tables = take_steps(file, &mut top)?;
    let heading = heading::read(file, &top)?;
    // An enquiry and its grant each cross the link.
    let default_step = DEFAULT_STEP + duration(2 * heading.delays.extra());

    // All lengths come first, so that a scenario past the limit is refused before any other work.
    let mut total = Duration::ZERO;
    let mut fields = Vec::new();
    for table in &tables {
        heading::refuse_in_step(file, table.get_ref())?;
        let [row, note, actions, length, see, never] = file.fields(
            table.get_ref(),
            ["row", "note", "do", "for", "see", "never"],
        )?;
        let time = length.map_or(Ok(default_step.into()), |length| step_length(file, length))?;
        total = total.saturating_add(time.with(&Timing::default()));
        if total > LONGEST_SCENARIO {
            let at = length.map_or(table.span(), Spanned::span).start;
            return Err(file.error_at(
                at,
                "this step takes the scenario past the limit of 24 simulated hours",
            ));
        }
        fields.push((time, [row, note, actions, see, never]));
    }

    let vocabulary = Vocabulary::of(&heading.module);
    let mut has_sent = [false; 2];
    let steps = fields
        .into_iter()
        .map(|(time, fields)| step(file, vocabulary, time, fields, &mut has_sent));
    let steps = steps.collect::<Result<Vec<_>, _>>()?;
    if steps.iter().all(|step| step.expectations.is_empty()) {
        let at = tables.last().map_or(0, |table| table.span().start);
        return Err(file.error_at(
            at,
            "there is nothing to check: no [[step]] has a `see` or a `never`",
        ));
    }
    let stem = || {
        file.path()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    Ok(Scenario {
        path: file.path().to_owned(),
        title: heading.title.unwrap_or_else(stem),
        line: heading.module.line,
        options: heading.module.options,
        names_far_end: heading.names_far_end,
        relay_rack: heading.relay_rack,
        delays: heading.delays,
        given_geometry: heading.geometry,
        geometry: heading.geometry.over(Geometry::default()),
        clause: heading.clause,
        steps,
    })
}

/// TOML keeps `[[step]]` and `[[Step]]` apart; this joins them again in the order of the file.
fn take_steps<'i>(
    file: &TextFile,
    top: &mut DeTable<'i>,
) -> Result<Vec<Spanned<DeTable<'i>>>, FileError> {
    let mut tables = Vec::new();
    for (key, value) in std::mem::take(top) {
        if squash(key.get_ref()) != "step" {
            top.insert(key, value);
            continue;
        }
        for item in items(&value) {
            let table = item.get_ref().as_table();
            let table = table.ok_or_else(|| {
                file.error_at(item.span().start, "begin each step with a line [[step]]")
            })?;
            tables.push(Spanned::new(item.span(), table.clone()));
        }
    }
    tables.sort_by_key(|table| table.span().start);
    Ok(tables)
}

fn step(
    file: &TextFile,
    vocabulary: &Vocabulary,
    written_length: Length,
    [row, note, actions, see, never]: [Option<&Value>; 5],
    has_sent: &mut [bool; 2],
) -> Result<Step, FileError> {
    let length = ticks(written_length.with(&Timing::default()));
    let mut step = Step {
        row: label(file, row)?,
        note: label(file, note)?,
        actions: Vec::new(),
        sentences: Vec::new(),
        written_length,
        length,
        window: if length >= SHORTEST_WINDOWED_STEP {
            SEE_WINDOW
        } else {
            1
        },
        expectations: Vec::new(),
    };
    for (at, sentence) in sentences(file, actions)? {
        let (actions, spelt) = vocabulary
            .spelt_actions(sentence)
            .map_err(|message| file.error_at(at, message))?;
        if let [Action::Train(from, order)] = actions[..] {
            has_sent[from as usize] |= matches!(order, Order::Depart(..));
            if !has_sent[from as usize] {
                let line = format!("{from}-{}", from.other());
                let message = format!(
                    "no train has left {from}: send one first, as in \"{line} train 500 m at 100 km/h\""
                );
                return Err(file.error_at(at, message));
            }
        }
        let all_at = |&station: &Station| {
            (actions.iter()).all(|action| matches!(action, Action::At(at, _) if *at == station))
        };
        let station = [Station::X, Station::Y].into_iter().find(all_at);
        step.sentences.push((station, spelt));
        step.actions.extend(actions);
    }
    for (list, never) in [(see, false), (never, true)] {
        for (at, sentence) in sentences(file, list)? {
            let check = vocabulary
                .check(sentence)
                .map_err(|message| file.error_at(at, message))?;
            let takes_time = matches!(check.state, State::Flashing(_))
                || (never && check.state == State::Continuous);
            if takes_time && step.length < SHORTEST_WINDOWED_STEP {
                return Err(file.error_at(
                    at,
                    format!("`{check}` cannot be judged in a step shorter than 3 s"),
                ));
            }
            step.expectations.push(Expectation {
                check,
                never,
                line: file.line_at(at),
            });
        }
    }
    Ok(step)
}

fn step_length(file: &TextFile, value: &Value) -> Result<Length, FileError> {
    Length::parse(values::text(file, value)?)
        .map_err(|cause| file.error_at(value.span().start, cause))
}
