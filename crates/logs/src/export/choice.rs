//! Chooses one block section of one station, among those that a file has rows of.

use std::collections::{BTreeSet, HashMap};

use bpac_host::text::{excerpt, is_dash};

use super::Row;
use crate::names::key;

/// A station's code, without what follows `_` or `-`.
fn code(station: &str) -> String {
    key(station
        .split(|c| c == '_' || is_dash(c))
        .next()
        .unwrap_or_default())
}

/// Whether a file's name for a station is the one asked for, with or without its suffix.
fn is_same_station(named: &str, asked: &str) -> bool {
    key(named) == key(asked) || code(named) == key(asked)
}

fn listed<'n>(names: impl IntoIterator<Item = &'n String>) -> String {
    let names: BTreeSet<_> = names.into_iter().map(|name| excerpt(name)).collect();
    let more = if names.len() > 20 { " and more" } else { "" };
    Vec::from_iter(names.into_iter().take(20)).join(", ") + more
}

/// How often a relay is logged twice the same way, with the rows kept apart by `group`.
fn repeats(rows: &[(Row, Origin)], group: impl Fn(Origin) -> usize) -> usize {
    let mut levels = HashMap::new();
    let repeats = |(row, origin): &&(Row, Origin)| {
        levels.insert((group(*origin), origin.section, row.signal), row.up) == Some(row.up)
    };
    rows.iter().filter(repeats).count()
}

/// Places in the file's lists of stations and of bracketed suffixes. Suffix 0 is none.
#[derive(Clone, Copy)]
pub struct Origin {
    pub station: u16,
    pub section: u16,
}

/// Keeps one station's rows, which must be in order of time, and gives its places in `stations`.
pub fn one_station(
    rows: &mut Vec<(Row, Origin)>,
    stations: &[String],
    asked: Option<&str>,
) -> Result<BTreeSet<usize>, String> {
    let mut found: BTreeSet<_> = rows.iter().map(|it| usize::from(it.1.station)).collect();
    let all = listed(found.iter().map(|&it| &stations[it]));
    // A file with no column of stations is of the one asked for.
    if let Some(asked) = asked.filter(|_| !all.is_empty()) {
        let is_exact = |&it: &usize| key(&stations[it]) == key(asked);
        let only_exact = found.iter().any(is_exact) && code(asked) != key(asked);
        found.retain(|it| is_exact(it) || (!only_exact && is_same_station(&stations[*it], asked)));
        if found.is_empty() {
            let asked = excerpt(asked);
            return Err(format!(
                "it has no block relay of station {asked}, but has of {all}"
            ));
        }
        rows.retain(|it| found.contains(&it.1.station.into()));
    }
    // Names that differ only in their suffix are one station, unless their rows contradict each other.
    let codes: BTreeSet<_> = found.iter().map(|&it| code(&stations[it])).collect();
    let clash = || repeats(rows, |_| 0) > repeats(rows, |origin| origin.station.into());
    if codes.len() > 1 || (found.len() > 1 && clash()) {
        let exact = found
            .iter()
            .find(|&&it| Some(key(&stations[it])) == asked.map(key));
        let Some(&exact) = exact else {
            let found = listed(found.iter().map(|&it| &stations[it]));
            return Err(format!(
                "it has block relays of more than one station ({found}). Choose one with --station"
            ));
        };
        rows.retain(|it| usize::from(it.1.station) == exact);
        found = [exact].into();
    }
    Ok(found)
}

/// Keeps one block section's rows, and those with no suffix. Gives its suffix, if it has one.
pub fn one_section(
    rows: &mut Vec<(Row, Origin)>,
    suffixes: &[String],
    asked: Option<&str>,
) -> Result<Option<String>, String> {
    let with_suffix = rows.iter().filter(|it| it.1.section != 0);
    let found: BTreeSet<_> = with_suffix.map(|it| (it.0.signal, it.1.section)).collect();
    let suffixes: Vec<_> = (found.iter().map(|it| (it.1, &suffixes[usize::from(it.1)]))).collect();
    let all = listed(suffixes.iter().map(|it| it.1));
    if let Some(asked) = asked {
        let Some(&(section, suffix)) = suffixes.iter().find(|it| *it.1 == key(asked)) else {
            let (asked, all) = (excerpt(asked), if all.is_empty() { "none" } else { &all });
            return Err(format!(
                "no block relay in it has ({asked}) after its name. It has {all}"
            ));
        };
        rows.retain(|it| [0, section].contains(&it.1.section));
        return Ok(Some(suffix.clone()));
    }
    let relays: BTreeSet<_> = found.iter().map(|it| it.0).collect();
    if relays.len() < found.len() {
        return Err(format!(
            "it has the relays of more than one block section ({all}). Choose one with --section"
        ));
    }
    Ok(Some(all).filter(|all| !all.is_empty()))
}
