//! From an export's cells to its rows of block relays, in order of time.

use std::collections::HashMap;
use std::path::Path;

use bpac_host::error::{Error, Result};
use bpac_host::text::excerpt;

use super::choice::{self, Origin};
use super::columns::{self, Columns};
use super::dates::{self, Evidence, Readings};
use super::{Export, Place, Row, Unreadable, Wanted, order};
use crate::names::Names;
use crate::signal::Signal;
use crate::time::{DAY, Millis};
use crate::typed_time;

const MOST_UNREADABLE: usize = 1000;
/// Of stations, and of bracketed suffixes.
const MOST_NAMES: usize = 10_000;
const MOST_REMEMBERED_RELAYS: usize = 100_000;

/// Names, each with a number.
#[derive(Default)]
struct Numbered {
    names: Vec<String>,
    numbers: HashMap<String, u16>,
}

impl Numbered {
    fn number(&mut self, name: &str) -> Option<u16> {
        if !self.numbers.contains_key(name) && self.names.len() < MOST_NAMES {
            self.numbers
                .insert(name.to_owned(), self.names.len() as u16);
            self.names.push(excerpt(name));
        }
        self.numbers.get(name).copied()
    }
}

pub struct Gatherer<'a> {
    path: &'a Path,
    names: &'a Names,
    /// What each name that has been met is, and its suffix.
    relays: HashMap<String, Option<(Signal, u16)>>,
    columns: Option<Columns>,
    has_headings: bool,
    has_titles: bool,
    stations: Numbered,
    suffixes: Numbered,
    /// The last time of each station.
    ends: Vec<Readings>,
    /// Each row's time is that with the day first. The other reading is beside it.
    rows: Vec<(Row, Origin)>,
    month_first: Vec<Millis>,
    dates: Evidence,
    has_dates: Option<bool>,
    has_fractions: bool,
    /// The unreadable rows that name a block relay.
    needed: Vec<Unreadable>,
    export: Export,
}

/// A cell without what spreadsheets and editors put round its text.
fn bare(cell: &str) -> &str {
    let is_padding = |c: char| c.is_whitespace() || "\"\u{feff}\u{200b}\u{1a}\0".contains(c);
    let cell = cell.trim_matches(is_padding);
    let text = cell.strip_prefix("=\"").or(cell.strip_prefix('\''));
    text.unwrap_or(cell)
}

impl<'a> Gatherer<'a> {
    pub fn new(path: &'a Path, names: &'a Names) -> Self {
        let mut suffixes = Numbered::default();
        suffixes.number("");
        Self {
            path,
            names,
            relays: HashMap::new(),
            columns: None,
            has_headings: false,
            has_titles: false,
            stations: Numbered::default(),
            suffixes,
            ends: Vec::new(),
            rows: Vec::new(),
            month_first: Vec::new(),
            dates: Evidence::default(),
            has_dates: None,
            has_fractions: false,
            needed: Vec::new(),
            export: Export::default(),
        }
    }

    pub fn error(&self, cause: &str) -> Error {
        Error::cannot_run(format!("{}: {cause}", self.path.display()))
    }

    pub fn error_at(&self, place: Place, cause: &str) -> Error {
        Error::cannot_run(self.located(place, cause))
    }

    fn located(&self, place: Place, cause: &str) -> String {
        let path = self.path.display();
        match &self.export.sheets[..] {
            [] => format!("{path}:{}: {cause}", place.line),
            sheets => format!("{path}: {}: {cause}", place.words(sheets)),
        }
    }

    pub fn name_sheets(&mut self, sheets: &[String]) {
        self.export.sheets = sheets.iter().map(|name| excerpt(name)).collect();
    }

    pub fn end_sheet(&mut self, sheet: u8) {
        if std::mem::take(&mut self.has_titles) && self.columns.is_none() {
            let name = &self.export.sheets[usize::from(sheet)];
            let note = format!("Sheet {name} has no row of headings, and was not read.");
            self.export.notes.push(note);
        }
        self.columns = None;
    }

    pub fn row(&mut self, place: Place, cells: &[&str]) -> Result<()> {
        if cells.iter().all(|cell| bare(cell).is_empty()) {
            return Ok(());
        }
        let cause = match self.columns.map(|columns| self.take(place, cells, columns)) {
            Some(Ok(())) => return Ok(()),
            Some(Err(cause)) => Some(cause),
            None => None,
        };
        // Headings come again after a page break, and where two files were joined.
        if let Some(columns) = Columns::of(cells) {
            (self.columns, self.has_headings) = (Some(columns), true);
            return Ok(());
        }
        let words = cells
            .iter()
            .flat_map(|cell| cell.split([',', ';', '\t', '|']));
        let is_needed = words.map(bare).any(|word| self.names.find(word).is_some());
        self.has_titles = true;
        let Some(cause) = cause.or(is_needed.then(|| "it stands above the headings".into())) else {
            return Ok(());
        };
        let unreadable = Unreadable { place, cause };
        self.needed.extend(is_needed.then(|| unreadable.clone()));
        self.export.unreadable.push(unreadable);
        if self.export.unreadable.len() > MOST_UNREADABLE {
            let first = &self.export.unreadable[0];
            let advice =
                format!("Over {MOST_UNREADABLE} rows cannot be read, and this is the first");
            return Err(self.error_at(first.place, &first.cause).advising(advice));
        }
        Ok(())
    }

    fn relay(&mut self, name: &str) -> Result<Option<(Signal, u16)>, String> {
        if let Some(&known) = self.relays.get(name) {
            return Ok(known);
        }
        let relay = match self.names.find(name) {
            Some((signal, suffix)) => {
                let suffix = self.suffixes.number(&suffix);
                Some((signal, suffix.ok_or("the file has too many suffixes")?))
            }
            None => None,
        };
        if self.relays.len() < MOST_REMEMBERED_RELAYS && name.len() < 100 {
            self.relays.insert(name.to_owned(), relay);
        }
        Ok(relay)
    }

    fn take(&mut self, place: Place, cells: &[&str], columns: Columns) -> Result<(), String> {
        let cell = |column: usize| bare(cells.get(column).copied().unwrap_or_default());
        if cell(columns.name).is_empty() {
            return Err("it names no relay".into());
        }
        let readings = self.time(cell(columns.time), columns.date.map(cell))?;
        let relay = self.relay(cell(columns.name))?;
        let up = relay.map(|_| {
            let state = cell(columns.state);
            let known = "UP, DOWN, PICKUP, DROP, ON or OFF";
            columns::state(state)
                .ok_or_else(|| format!("`{}` is no state: {known}", excerpt(state)))
        });
        let up = up.transpose()?;
        let station = self.stations.number(columns.station.map_or("", cell));
        let station = station.ok_or("the file has too many stations")?;

        self.dates.note(place, readings);
        self.ends.resize(self.stations.names.len(), [None; 2]);
        let end = &mut self.ends[usize::from(station)];
        *end = [0, 1].map(|order| end[order].max(readings[order]));
        self.export.other_rows += 1;
        if let Some(((signal, section), up)) = relay.zip(up) {
            let [at, month_first] = readings.map(Option::unwrap_or_default);
            let row = Row {
                at,
                signal,
                up,
                place,
            };
            self.rows.push((row, Origin { station, section }));
            self.month_first.push(month_first);
        }
        Ok(())
    }

    fn time(&mut self, time: &str, date: Option<&str>) -> Result<Readings, String> {
        let unknown = |text: &str| {
            format!(
                "`{}` is no time such as 21/03/2026 14:05:00:046",
                excerpt(text)
            )
        };
        let typed = typed_time::read(time).ok_or_else(|| unknown(time))?;
        let clock = typed.clock.ok_or_else(|| unknown(time))?;
        if !clock.has_seconds {
            let time = excerpt(time);
            return Err(format!(
                "`{time}` has no seconds; a spreadsheet may have cut them off"
            ));
        }
        let date = match date.filter(|_| typed.date.is_none()) {
            Some(text) => {
                let date = typed_time::read(text).and_then(|typed| typed.date);
                Some(date.ok_or_else(|| format!("`{}` is no date", excerpt(text)))?)
            }
            None => typed.date,
        };
        if *self.has_dates.get_or_insert(date.is_some()) != date.is_some() {
            return Err("some rows have a date and some have none".into());
        }
        self.has_fractions |= clock.has_fraction;
        let midnight = |order| date.map_or(Some(0), |date| date.read(order));
        Ok(dates::readings(|order| Some(midnight(order)? + clock.time)))
    }

    pub fn finish(mut self, wanted: Wanted) -> Result<Export> {
        if !self.has_headings {
            return Err(self.error(&format!("no sheet has {}", columns::HEADINGS_NEEDED)));
        }
        if self.rows.is_empty() {
            return Err(self.lack_of_block_relays());
        }
        if !self.needed.is_empty() && !wanted.skip_unreadable {
            let advice = "Mend the rows that name a block relay, or give --skip-unreadable to go on without them";
            return Err(self.unreadable_rows_and(advice));
        }
        let order = self.dates.settle(wanted.date_order, &self.export.sheets);
        let order = order.map_err(|(place, cause)| self.error_at(place, &cause))?;
        let mut rows = std::mem::take(&mut self.rows);
        for ((row, _), at) in rows.iter_mut().zip(std::mem::take(&mut self.month_first)) {
            row.at = [row.at, at][order];
        }
        self.export.has_dates = self.has_dates == Some(true);
        self.sort(&mut rows)?;

        let stations = choice::one_station(&mut rows, &self.stations.names, wanted.station);
        let stations = stations.map_err(|cause| self.error(&cause))?;
        let section = choice::one_section(&mut rows, &self.suffixes.names, wanted.section);
        let section = section.map_err(|cause| self.error(&cause))?;
        let ends = stations.iter().filter_map(|&it| self.ends[it][order]);
        let names = stations.iter().map(|&it| &self.stations.names[it]);
        let name = names
            .min_by_key(|name| name.len())
            .filter(|it| !it.is_empty());
        Ok(Export {
            station: name.cloned().or(wanted.station.map(excerpt)),
            section,
            has_whole_seconds: !self.has_fractions,
            end: ends.max().unwrap_or_default(),
            other_rows: self.export.other_rows - rows.len(),
            rows: rows.into_iter().map(|(row, _)| row).collect(),
            ..self.export
        })
    }

    fn lack_of_block_relays(&self) -> Error {
        let cause = match (self.export.other_rows, &self.export.unreadable[..]) {
            (0, []) => "it has headings, but no row under them".to_owned(),
            (0, _) => "none of its rows can be read".to_owned(),
            _ if !self.needed.is_empty() => "none of its block relays' rows can be read".to_owned(),
            (rows, _) => format!(
                "none of its {rows} rows is of a block relay, such as TGTR, TCFR or ASCR. If the station \
                 has its own names for them, give those under [relays] in the settings"
            ),
        };
        match self.export.unreadable[..] {
            [] => self.error(&cause),
            _ => self.unreadable_rows_and(&format!("error: {}", self.error(&cause))),
        }
    }

    fn unreadable_rows_and(&self, last_line: &str) -> Error {
        let lines = self.export.unreadable.iter();
        let lines: Vec<_> = lines.map(|it| self.located(it.place, &it.cause)).collect();
        Error::cannot_run(format!("{}\n{last_line}", lines.join("\nerror: ")))
    }

    fn sort(&mut self, rows: &mut [(Row, Origin)]) -> Result<()> {
        let back = order::sort(rows);
        let midnight = back.iter().find(|&&(_, step)| step > DAY / 2);
        if let Some(&(place, _)) = midnight.filter(|_| !self.export.has_dates) {
            return Err(self.error_at(place, "the times pass midnight, and have no dates"));
        }
        if let Some((place, _)) = back.first() {
            let place = place.words(&self.export.sheets);
            let note = format!("The rows are out of order at {place}, and were sorted by time.");
            self.export.notes.push(note);
        }
        Ok(())
    }
}
