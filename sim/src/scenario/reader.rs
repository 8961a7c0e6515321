//! From a TOML file to a [`Scenario`].

use std::time::Duration;

use bpac_hdl::{Line, Module};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::subjects::State;
use super::{Expectation, SHORTEST_WINDOWED_STEP, Scenario, Step, Vocabulary};
use crate::Rack;
use crate::Station;
use crate::text::{
    FileError, GivenOptions, TextFile, excerpt, nearest, parse_duration, parse_line, squash,
};
use crate::time::ticks;
use crate::world::action::Action;

const DEFAULT_STEP: Duration = Duration::from_secs(5);
const SHORTEST_STEP: Duration = Duration::from_millis(1);
const LONGEST_SCENARIO: Duration = Duration::from_secs(24 * 60 * 60);

type Value<'i> = Spanned<DeValue<'i>>;

/// The module that a file's heading names.
pub fn module(file: &TextFile) -> Result<Module, FileError> {
    let mut top = file.toml()?;
    take_steps(file, &mut top)?;
    Ok(heading(file, &top)?.0)
}

/// The module, and the title and the clause.
fn heading<'t, 'i>(
    file: &TextFile,
    top: &'t DeTable<'i>,
) -> Result<(Module, [Option<&'t Value<'i>>; 2]), FileError> {
    let [block, sidings, reset] = GivenOptions::KEYS;
    let [title, line, clause, _, block, sidings, reset] = file.fields(
        top,
        ["title", "line", "clause", "step", block, sidings, reset],
    )?;
    let missing =
        "`line` is missing: write line = \"single\" or line = \"double\" above the first step";
    let line = line_type(file, line.ok_or_else(|| file.error_at(0, missing))?)?;
    let options = GivenOptions::read(file, [block, sidings, reset])?;
    Ok((options.module(line)?, [title, clause]))
}

pub fn scenario(file: &TextFile) -> Result<Scenario, FileError> {
    let mut top = file.toml()?;
    let tables = take_steps(file, &mut top)?;
    let (module, [title, clause]) = heading(file, &top)?;

    // All lengths come first, so that a scenario past the limit is refused before any other work.
    let mut total = Duration::ZERO;
    let mut fields = Vec::new();
    for table in &tables {
        refuse_options(file, table.get_ref())?;
        let [row, note, actions, length, see, never] = file.fields(
            table.get_ref(),
            ["row", "note", "do", "for", "see", "never"],
        )?;
        let time = length.map_or(Ok(DEFAULT_STEP), |length| step_length(file, length))?;
        total = total.saturating_add(time);
        if total > LONGEST_SCENARIO {
            let at = length.map_or(table.span(), Spanned::span).start;
            return Err(file.error_at(
                at,
                "this step takes the scenario past the limit of 24 simulated hours",
            ));
        }
        fields.push((time, [row, note, actions, see, never]));
    }

    let rack = Rack::of(&module);
    let steps = fields
        .into_iter()
        .map(|(time, fields)| step(file, &rack.vocabulary, time, fields));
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
        title: label(file, title)?.unwrap_or_else(stem),
        line: module.line,
        options: module.options,
        clause: label(file, clause)?,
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

/// In TOML, an option added at the end of the file belongs to the last step.
fn refuse_options(file: &TextFile, step: &DeTable) -> Result<(), FileError> {
    for key in step.keys() {
        let is_this = |option: &&str| squash(option) == squash(key.get_ref());
        if let Some(option) = GivenOptions::KEYS.into_iter().find(is_this) {
            let message = format!("`{option}` belongs above the first step");
            return Err(file.error_at(key.span().start, message));
        }
    }
    Ok(())
}

fn step(
    file: &TextFile,
    vocabulary: &Vocabulary,
    time: Duration,
    [row, note, actions, see, never]: [Option<&Value>; 5],
) -> Result<Step, FileError> {
    let mut step = Step {
        row: label(file, row)?,
        note: label(file, note)?,
        actions: Vec::new(),
        sentences: Vec::new(),
        length: ticks(time),
        expectations: Vec::new(),
    };
    for (at, sentence) in sentences(file, actions)? {
        let (actions, spelt) = vocabulary
            .spelt_actions(sentence)
            .map_err(|message| file.error_at(at, message))?;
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

/// The members of a list, or a lone value as a list of one.
fn items<'v, 'i>(value: &'v Value<'i>) -> &'v [Value<'i>] {
    value
        .get_ref()
        .as_array()
        .map_or(std::slice::from_ref(value), |array| array)
}

/// Each sentence with its offset in the file.
fn sentences<'v>(
    file: &TextFile,
    list: Option<&'v Value>,
) -> Result<Vec<(usize, &'v str)>, FileError> {
    let sentence = |item: &'v Value| {
        let at = item.span().start;
        let text = item
            .get_ref()
            .as_str()
            .filter(|text| !text.trim().is_empty());
        Ok((
            at,
            text.ok_or_else(|| {
                file.error_at(at, "expected a sentence in quotes, such as \"X SM-KEY in\"")
            })?,
        ))
    };
    list.into_iter().flat_map(items).map(sentence).collect()
}

/// Text, or a number just as it was typed: clause 9.10 is not 9.1.
fn text<'v>(file: &'v TextFile, value: &'v Value) -> Result<&'v str, FileError> {
    match value.get_ref() {
        DeValue::String(text) => Ok(text.trim()),
        DeValue::Integer(_) | DeValue::Float(_) => Ok(&file.text()[value.span()]),
        _ => Err(file.error_at(value.span().start, "expected text in quotes")),
    }
}

/// A title, clause, row or note, on one line.
fn label(file: &TextFile, value: Option<&Value>) -> Result<Option<String>, FileError> {
    let Some(value) = value else { return Ok(None) };
    let parts = items(value)
        .iter()
        .map(|item| text(file, item))
        .collect::<Result<Vec<_>, _>>()?;
    let plain = parts.join(", ").replace(char::is_control, " ");
    Ok(Some(plain.split_whitespace().collect::<Vec<_>>().join(" ")))
}

fn line_type(file: &TextFile, value: &Value) -> Result<Line, FileError> {
    let typed = text(file, value)?;
    parse_line(typed).ok_or_else(|| {
        let nearest =
            nearest(typed, Line::KNOWN.iter().map(|line| line.name())).unwrap_or_default();
        file.error_at(
            value.span().start,
            format!(
                "`{}` is not a type of line; the nearest is `{nearest}`",
                excerpt(typed)
            ),
        )
    })
}

fn step_length(file: &TextFile, value: &Value) -> Result<Duration, FileError> {
    let typed = text(file, value)?;
    let message = match parse_duration(typed) {
        Some(time) if time >= SHORTEST_STEP => return Ok(time),
        Some(_) => "a step lasts at least 1 ms".into(),
        None => format!(
            "`{}` is not a time: write a number and ms, s or min, such as \"10 s\"",
            excerpt(typed)
        ),
    };
    Err(file.error_at(value.span().start, message))
}
