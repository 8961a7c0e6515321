//! The rows of one or more captures, merged in order of time, and the forms in which they are written.

mod forms;
mod workbook;

use std::iter::Peekable;

use bpac_host::error::{Error, Result};

use super::capture::{Capture, Entry, Gap};
use super::signal::Signal;
use super::time::{self, Millis};

const HEADINGS: [&str; 4] = [
    "STATION NAME",
    "SIGNAL NAME",
    "SIGNAL STATUS",
    "SIGNAL TIME",
];

pub struct Source {
    pub capture: Capture,
    /// As the user named it.
    pub file: String,
    pub station: String,
    /// Of its first record.
    pub start: Millis,
}

pub struct Sheet {
    sources: Vec<Source>,
}

struct SheetRow<'s> {
    station: &'s str,
    signal: Signal,
    status: &'static str,
    at: Millis,
}

pub struct GapInSheet<'s> {
    pub file: &'s str,
    pub offset: usize,
    pub after_row: usize,
    pub cause: Gap,
}

impl Sheet {
    pub fn new(mut sources: Vec<Source>) -> Result<Self> {
        for source in &mut sources {
            if time::date(source.start + source.capture.length).is_none() {
                return Err(Error::cannot_run(
                    "--start: the rows would pass the year 9999",
                ));
            }
            source.station = source.station.replace(char::is_control, " ");
        }
        Ok(Self { sources })
    }

    /// Rows of one time keep their order, those of an earlier file first.
    fn entries(&self) -> impl Iterator<Item = (&Source, Entry)> {
        let of = |source| (source, Source::entries(source));
        let mut queues: Vec<_> = self.sources.iter().map(of).collect();
        std::iter::from_fn(move || {
            let due = |(place, (source, queue)): (usize, &mut (&Source, Peekable<_>))| {
                let at = match *queue.peek()? {
                    Entry::Change { at, .. } | Entry::Heartbeat { at } => source.start + at,
                    Entry::Gap { .. } => Millis::MIN,
                };
                Some((at, place))
            };
            let (_, first) = queues.iter_mut().enumerate().filter_map(due).min()?;
            let (source, queue) = &mut queues[first];
            Some((*source, queue.next()?))
        })
    }

    fn rows(&self) -> impl Iterator<Item = SheetRow<'_>> {
        self.entries().filter_map(|(source, entry)| match entry {
            Entry::Change { signal, up, at } => Some(SheetRow {
                station: &source.station,
                signal,
                status: if up { "UP" } else { "DOWN" },
                at: source.start + at,
            }),
            Entry::Heartbeat { .. } | Entry::Gap { .. } => None,
        })
    }

    fn row_count(&self) -> usize {
        self.sources.iter().map(|it| it.capture.changes).sum()
    }

    pub fn gaps(&self) -> impl Iterator<Item = GapInSheet<'_>> {
        let mut after_row = 0;
        self.entries().filter_map(move |(source, entry)| {
            after_row += usize::from(matches!(entry, Entry::Change { .. }));
            let Entry::Gap { offset, cause } = entry else {
                return None;
            };
            Some(GapInSheet {
                file: &source.file,
                offset,
                after_row,
                cause,
            })
        })
    }
}

impl Source {
    fn entries(&self) -> Peekable<impl Iterator<Item = Entry>> {
        self.capture.entries().peekable()
    }
}
