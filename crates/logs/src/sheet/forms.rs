//! A sheet as text. Each row is written as it is decoded, so a long capture needs little memory.

use std::borrow::Cow;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::{HEADINGS, Sheet};
use crate::signal::Signal;
use crate::time::{Form, Millis};

impl Sheet {
    /// A fault's meaning follows its row, so that it does not widen the column.
    pub fn table(&self, times: Form, out: &mut dyn Write) -> io::Result<()> {
        let sources = self.sources.iter().filter(|it| it.capture.changes > 0);
        let widths = sources.map(|it| it.station.chars().count());
        let width = widths.fold(HEADINGS[0].len(), usize::max);
        let mut line = |[station, signal, status, time]: [&str; 4]| {
            let (signal, meaning) = signal.split_once(": ").unwrap_or((signal, ""));
            let line = format!("{station:width$}  {signal:25}  {status:13}  {time}  {meaning}");
            writeln!(out, "{}", line.trim_end())
        };
        line(HEADINGS)?;
        self.each_row(times, Signal::in_words, line)
    }

    pub fn csv<'n>(
        &self,
        times: Form,
        name: impl Fn(Signal) -> &'n str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let mut line = |cells: [&str; 4]| {
            let cells = cells.map(as_text);
            let written = writer.write_record(cells.iter().map(|cell| cell.as_bytes()));
            written.map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(cause) => cause,
                other => unreachable!("every row has four cells: {other:?}"),
            })
        };
        line(HEADINGS)?;
        self.each_row(times, name, line)?;
        writer.flush()
    }

    pub fn json(&self, times: Form, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\n  \"gaps\": [")?;
        let mut list = List::default();
        for gap in self.gaps() {
            let mut item = json!({
                "after_row": gap.after_row,
                "offset": gap.offset,
                "bytes": gap.cause.bytes(),
                "meaning": gap.cause.words(),
            });
            if self.sources.len() > 1 {
                item["file"] = gap.file.into();
            }
            list.add(&item, out)?;
        }
        write!(out, "{},\n  \"rows\": [", list.end())?;
        let mut list = List::default();
        self.each_row(
            times,
            Signal::in_words,
            |[station, signal, status, time]| {
                let row =
                    json!({ "station": station, "signal": signal, "status": status, "time": time });
                list.add(&row, out)
            },
        )?;
        writeln!(out, "{}\n}}", list.end())
    }

    pub(super) fn each_row<'n, E>(
        &self,
        times: Form,
        name: impl Fn(Signal) -> &'n str,
        mut write: impl FnMut([&str; 4]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut at, mut time) = (Millis::MIN, String::new());
        self.rows().try_for_each(|row| {
            if at != row.at {
                (at, time) = (row.at, times.write(row.at));
            }
            write([row.station, name(row.signal), row.status, &time])
        })
    }
}

/// A spreadsheet would run a name that starts like a formula.
fn as_text(cell: &str) -> Cow<'_, str> {
    match cell.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{cell}").into(),
        false => cell.into(),
    }
}

/// A JSON list within the top object, indented as `serde_json` would.
#[derive(Default)]
struct List {
    has_items: bool,
}

impl List {
    fn add(&mut self, item: &Value, out: &mut dyn Write) -> io::Result<()> {
        let comma = ["", ","][usize::from(std::mem::replace(&mut self.has_items, true))];
        let item = format!("\n{item:#}").replace('\n', "\n    ");
        write!(out, "{comma}{item}")
    }

    fn end(self) -> &'static str {
        if self.has_items { "\n  ]" } else { "]" }
    }
}
