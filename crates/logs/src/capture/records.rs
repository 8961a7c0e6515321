//! From the bytes of a capture to its records, with the places where the capture is broken.

use std::sync::OnceLock;

use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Module, event_log};

use super::{Entry, Gap};
use crate::signal::{HEARTBEAT, Signal};
use crate::time::Millis;

pub const BYTES: usize = 4;
pub const TIME_WRAP: u64 = 1024;
const REPEAT_WRAP: u64 = 256;
const RUNNING: usize = 0;
/// The heartbeat's number in the builds that date a record as they send it.
const EARLY_HEARTBEAT: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dated {
    AtSending,
    AtChange,
}

#[derive(Clone, Copy)]
pub struct Record {
    /// A heartbeat is no signal, but says how its build dates its records.
    pub signal: Result<Signal, Dated>,
    pub number: usize,
    pub up: bool,
    pub kind: u8,
    /// Since the first record.
    pub cycle: u64,
}

pub enum Found {
    Record(Record),
    /// With its cycle, if a record has come before it.
    Repeat(event_log::Repeat, Option<u64>),
    Recall(event_log::Recall),
    Gap(Gap),
}

pub fn millis(cycles: u64) -> Millis {
    (cycles * u64::from(CYCLE_CLOCKS) * 1000 / u64::from(CLOCK_HZ)) as Millis
}

impl Record {
    pub fn entry(self) -> Entry {
        let (up, at) = (self.up, millis(self.cycle));
        match self.signal {
            Ok(signal) => Entry::Change { signal, up, at },
            Err(_) => Entry::Heartbeat { at },
        }
    }
}

/// Each record and gap, with its offset.
pub struct Records<'c> {
    capture: &'c [u8],
    offset: usize,
    /// The last value of each signal since the last gap.
    values: [Option<bool>; 128],
    /// The last record's cycle, and the time that it gave.
    clock: Option<(u64, u64)>,
}

impl<'c> Records<'c> {
    pub fn new(capture: &'c [u8]) -> Self {
        Self {
            capture,
            offset: 0,
            values: [None; 128],
            clock: None,
        }
    }

    fn at(&self, offset: usize) -> Option<(event_log::Record, Result<Signal, Dated>)> {
        let record = event_log::Record::decode(*self.capture[offset..].first_chunk()?)?;
        Some((record, *signals(record.kind).get(record.signal)?))
    }

    fn repeat_at(&self, offset: usize) -> Option<event_log::Repeat> {
        let repeat = event_log::Repeat::decode(*self.capture[offset..].first_chunk()?)?;
        let last_of = |kind| signals(kind).len().max(event_log::FEWEST_SCANNED) - 1;
        let is_a_kinds_last = || (0..8).any(|kind| last_of(kind) == repeat.last);
        (repeat.last % 8 == 7 || is_a_kinds_last()).then_some(repeat)
    }

    /// A running channel recalls nothing, so there it is damage.
    fn recall_at(&self, offset: usize) -> Option<event_log::Recall> {
        let recall = event_log::Recall::decode(*self.capture[offset..].first_chunk()?);
        recall.filter(|_| self.values[RUNNING] != Some(true))
    }

    /// Noise can pass for a recall, so one counts only if another record follows it.
    fn resumes_at(&self, offset: usize) -> bool {
        let is_live = |offset| self.at(offset).is_some() || self.repeat_at(offset).is_some();
        let is_recall = |offset| self.recall_at(offset).is_some();
        let next = offset + BYTES;
        is_live(offset) || (is_recall(offset) && (is_live(next) || is_recall(next)))
    }

    fn take_repeat(&mut self, repeat: event_log::Repeat) -> Found {
        let mut signals = repeat.signals();
        if signals.any(|(number, up)| self.values[number].replace(up) == Some(!up)) {
            self.values = [None; 128];
            return Found::Gap(Gap::Break);
        }
        self.offset += BYTES;
        let since = |before| (u64::from(repeat.time()) + TIME_WRAP - before) % REPEAT_WRAP;
        Found::Repeat(repeat, self.clock.map(|(cycle, time)| cycle + since(time)))
    }
}

impl Iterator for Records<'_> {
    type Item = (usize, Found);

    fn next(&mut self) -> Option<Self::Item> {
        let (offset, end) = (self.offset, self.capture.len());
        if let Some(repeat) = self.repeat_at(offset) {
            return Some((offset, self.take_repeat(repeat)));
        }
        if let Some(recall) = self.recall_at(offset) {
            self.offset += BYTES;
            return Some((offset, Found::Recall(recall)));
        }
        let Some((record, signal)) = self.at(offset) else {
            let next = (offset..end).find(|&next| self.resumes_at(next));
            (self.offset, self.values) = (next.unwrap_or(end), [None; 128]);
            let damage = Gap::Damage(self.offset - offset);
            return (offset < end).then_some((offset, Found::Gap(damage)));
        };
        if self.values[record.signal].replace(record.up) == Some(record.up) {
            self.values = [None; 128];
            return Some((offset, Found::Gap(Gap::Break)));
        }
        let time = u64::from(record.time);
        let cycle = self.clock.map_or(0, |(cycle, before)| {
            cycle + (time + TIME_WRAP - before) % TIME_WRAP
        });
        (self.clock, self.offset) = (Some((cycle, time)), offset + BYTES);
        let record = Record {
            signal,
            number: record.signal,
            up: record.up,
            kind: record.kind,
            cycle,
        };
        Some((offset, Found::Record(record)))
    }
}

pub fn module(kind: u8) -> Option<Module> {
    Module::kinds().into_iter().find(|it| it.code() == kind)
}

/// By their numbers. Empty for a kind of module that this release does not know.
pub fn signals(kind: u8) -> &'static [Result<Signal, Dated>] {
    static KINDS: [OnceLock<Vec<Result<Signal, Dated>>>; 8] = [const { OnceLock::new() }; 8];
    KINDS[usize::from(kind)].get_or_init(|| {
        let names = module(kind).map(|module| module.terminals().log_signals());
        let signal = |(number, name): (usize, &String)| match name.as_str() {
            HEARTBEAT if number == EARLY_HEARTBEAT => Err(Dated::AtSending),
            HEARTBEAT => Err(Dated::AtChange),
            name => Ok(Signal::named(name).expect("every kind's signals are listed")),
        };
        names.iter().flatten().enumerate().map(signal).collect()
    })
}
