//! A capture of a channel's event log: the bytes from its pin.

pub mod backlog;
mod builds;
mod causes;
mod cooked;
mod hex;
pub mod history;
mod records;
pub mod state;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::Path;

use bpac_hdl::event_log::QUEUE_WORDS;
use bpac_host::error::{Error, Result};
use bpac_host::input;

use super::signal::Signal;
use super::time::Millis;
use backlog::Backlog;
use builds::{Build, Signs};
use causes::InOrder;
use records::{Dated, Found, Records};

/// About two weeks of a running channel, or a day and a half of one that recalls its history.
pub const LARGEST_MB: u64 = 16;
const EARLIER_QUEUE_WORDS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `at` counts from the first record.
    Change {
        signal: Signal,
        up: bool,
        at: Millis,
    },
    Heartbeat {
        at: Millis,
    },
    Gap {
        offset: usize,
        cause: Gap,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// So many bytes belong to no whole record.
    Damage(usize),
    /// A signal was reported twice the same way, or a repeat belied its last change.
    Break,
    /// The module's queue was full.
    Crowded,
}

impl Gap {
    pub fn bytes(self) -> usize {
        match self {
            Self::Damage(bytes) => bytes,
            Self::Break | Self::Crowded => 0,
        }
    }

    pub fn words(self) -> String {
        match self {
            Self::Damage(bytes) => format!("gap of {bytes} bytes that are no whole record"),
            Self::Break => "gap: records were lost, or the module lost power".to_owned(),
            Self::Crowded => "gap: changes came faster than the line could carry them, so times \
                              here can be early, and a brief change can be missing"
                .to_owned(),
        }
    }
}

pub struct Capture {
    bytes: Vec<u8>,
    /// How records are dated, each up to the offset of the last heartbeat that says so.
    datings: Vec<(usize, Dated)>,
    /// The code of the kind of module that sent the most records.
    pub kind: u8,
    /// From the first record to the last.
    pub length: Millis,
    pub changes: usize,
    /// Whether its module repeats its state, as earlier builds do not.
    pub has_repeats: bool,
    whole_bytes: usize,
    build: Build,
}

impl Capture {
    pub fn read(path: &Path) -> Result<Self> {
        let file = input::read_limited(path, LARGEST_MB, "the limit; split it")
            .map_err(Error::io("read", path))?;
        Self::of_file(file).ok_or_else(|| {
            Error::cannot_run(format!(
                "{} holds no event log. It must be the bytes from the port (1200 baud, 8N1), raw or in hexadecimal",
                path.display()
            ))
        })
    }

    /// None if it is no capture, raw or in hexadecimal.
    pub fn of_file(file: Vec<u8>) -> Option<Self> {
        let capture = Self::new(hex::bytes(&file).unwrap_or(file));
        // One run of four bytes in a few thousand passes for a record by chance.
        (capture.whole_bytes * 100 > capture.bytes.len()).then_some(capture)
    }

    fn new(bytes: Vec<u8>) -> Self {
        let (mut datings, mut kinds) = (Vec::<(usize, Dated)>::new(), [0; 8]);
        let (mut changes, mut last, mut shares_a_time) = (0, None, false);
        let (mut signs, mut repeats, mut recalls) = (Signs::default(), 0, 0);
        for (offset, found) in Records::new(&bytes) {
            repeats += usize::from(matches!(found, Found::Repeat(..)));
            recalls += usize::from(matches!(found, Found::Recall(_)));
            let Found::Record(record) = found else {
                continue;
            };
            kinds[usize::from(record.kind)] += 1;
            signs.note(record);
            shares_a_time |= last.replace(record.cycle) == Some(record.cycle);
            match record.signal {
                Ok(_) => changes += 1,
                Err(dated) => {
                    datings.pop_if(|(_, before)| *before == dated);
                    datings.push((offset, dated));
                }
            }
        }
        // Damage can pass for a repeat, but not often.
        let has_repeats = repeats * 100 > kinds.iter().sum::<usize>();
        // Too short for a heartbeat. Records that are dated as they are sent never share a time.
        if datings.is_empty() && (shares_a_time || has_repeats) {
            datings.push((0, Dated::AtChange));
        }
        Self {
            kind: (0..8).max_by_key(|&kind| kinds[kind]).unwrap_or(0) as u8,
            length: records::millis(last.unwrap_or(0)),
            whole_bytes: (kinds.iter().sum::<usize>() + repeats + recalls) * records::BYTES,
            build: if has_repeats {
                Build::Later
            } else {
                signs.build
            },
            has_repeats,
            changes,
            datings,
            bytes,
        }
    }

    fn dating(&self, offset: usize) -> Dated {
        let next = self.datings.partition_point(|&(until, _)| until < offset);
        let dating = self.datings.get(next).or(self.datings.last());
        dating.map_or(Dated::AtSending, |&(_, dated)| dated)
    }

    /// Words for the user, if a terminal's line editing has damaged it.
    pub fn cooked_warning(&self) -> Option<&'static str> {
        cooked::shows_in(&self.bytes).then_some(cooked::WARNING)
    }

    /// Whether some times are those of sending, and so can be late and out of order.
    pub fn has_times_of_sending(&self) -> bool {
        self.datings.iter().any(|it| it.1 == Dated::AtSending)
    }

    fn queue_words(&self) -> usize {
        match (self.build, records::module(self.kind)) {
            (_, Some(module)) if self.has_repeats => module.terminals().log_queue_words(),
            (Build::Later, _) => QUEUE_WORDS,
            (Build::MayBeEarlier, _) => EARLIER_QUEUE_WORDS,
        }
    }

    /// In order of time, with causes first where the build allows it.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let queue_words = self.queue_words();
        let (mut records, mut waiting) = (Records::new(&self.bytes), InOrder::default());
        let (mut backlog, mut ready) = (Backlog::of(queue_words), VecDeque::new());
        std::iter::from_fn(move || {
            while ready.is_empty() {
                match records.next() {
                    Some((offset, Found::Record(record))) => match self.dating(offset) {
                        Dated::AtSending => {
                            waiting.flush(&mut ready);
                            ready.push_back(record.entry());
                        }
                        Dated::AtChange => {
                            waiting.add(record, self.build, &mut ready);
                            if backlog.overflows(records::millis(record.cycle)) {
                                let cause = Gap::Crowded;
                                ready.push_back(Entry::Gap { offset, cause });
                            }
                        }
                    },
                    Some((_, Found::Repeat(_, cycle))) => {
                        if let Some(cycle) = cycle {
                            backlog.overflows(records::millis(cycle));
                        }
                    }
                    Some((_, Found::Recall(_))) => {}
                    Some((offset, Found::Gap(cause))) => {
                        waiting.flush(&mut ready);
                        backlog = Backlog::of(queue_words);
                        ready.push_back(Entry::Gap { offset, cause });
                    }
                    None => {
                        waiting.flush(&mut ready);
                        break;
                    }
                }
            }
            ready.pop_front()
        })
    }
}
