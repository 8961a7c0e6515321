//! The rows of an Excel workbook, read a cell at a time.

use std::fmt::Display;
use std::fs::File;
use std::io::BufReader;

use bpac_host::error::Result;
use calamine::{DataRef, Reader, SheetType, Xlsx};
use zip::ZipArchive;

use super::rows::Gatherer;
use super::{LARGEST_MB, Place};
use crate::time::{DAY, Form, Millis};

/// A row takes about four times as much XML as CSV.
const LARGEST_UNPACKED: u64 = 4 * (LARGEST_MB << 20);
const MOST_SHEETS: usize = 256;
/// As many as Excel has.
const MOST_COLUMNS: usize = 1 << 14;

pub fn read(file: File, gatherer: &mut Gatherer) -> Result<()> {
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|it| damaged(gatherer, it))?;
    let sizes = (0..archive.len()).filter_map(|it| Some(archive.by_index_raw(it).ok()?.size()));
    if sizes.fold(0, u64::saturating_add) > LARGEST_UNPACKED {
        return Err(
            gatherer.error("unpacked, it is over the limit of 4 GB; export a shorter period")
        );
    }
    let mut workbook = Xlsx::new(archive.into_inner()).map_err(|it| damaged(gatherer, it))?;
    let sheets = workbook.sheets_metadata().iter();
    let sheets = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    if sheets.len() > MOST_SHEETS {
        return Err(gatherer.error("it has over 256 sheets, which is the limit"));
    }
    gatherer.name_sheets(&sheets);
    for (sheet, name) in (0..=u8::MAX).zip(&sheets) {
        let cells = workbook.worksheet_cells_reader(name);
        let mut cells = cells.map_err(|it| damaged(gatherer, it))?;
        let (mut row, mut line) = (Vec::new(), 0);
        loop {
            let cell = cells.next_cell().map_err(|it| damaged(gatherer, it))?;
            let position = cell.as_ref().map(|cell| cell.get_position());
            let next_line = position.map(|(row, _)| row.saturating_add(1));
            if next_line != Some(line) {
                let texts: Vec<_> = row.iter().map(String::as_str).collect();
                gatherer.row(Place { sheet, line }, &texts)?;
                row.clear();
            }
            let (Some(cell), Some(next_line)) = (cell, next_line) else {
                break;
            };
            let column = (cell.get_position().1 as usize).min(MOST_COLUMNS);
            row.resize(row.len().max(column + 1), String::new());
            (row[column], line) = (text(cell.get_value()), next_line);
        }
        gatherer.end_sheet(sheet);
    }
    Ok(())
}

fn damaged(gatherer: &Gatherer, cause: impl Display) -> bpac_host::error::Error {
    gatherer.error(&format!("it is no .xlsx workbook, or is damaged: {cause}"))
}

fn text(cell: &DataRef) -> String {
    match cell {
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(answer) => answer.to_string(),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            whole_if_it_is(Form::Elapsed.clock((time.as_f64() * DAY as f64).round() as Millis))
        }
        DataRef::DateTime(time) => whole_if_it_is({
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A spreadsheet's time does not say whether it ever had parts of a second.
fn whole_if_it_is(time: String) -> String {
    time.replace(".000", "")
}
