//! The changes before a stop, as a stopped channel recalls them.

use std::collections::{HashMap, VecDeque};

use bpac_hdl::event_log::Recall;

use super::builds::Build;
use super::causes::InOrder;
use super::records::{self, Found, Record, Records, TIME_WRAP};
use super::{Capture, Entry};
use crate::signal::Signal;
use crate::time::Millis;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct History {
    /// In order of time, with causes first.
    pub changes: Vec<Past>,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The capture has only the newest changes, or none.
    Partial,
    /// The memory holds what no channel can have logged, so none of it is given.
    Unsound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Past {
    pub signal: Signal,
    pub up: bool,
    pub before_stop: Millis,
    /// A pause after it was too long to count.
    pub may_be_earlier: bool,
}

/// One place of the memory.
#[derive(Clone, Copy)]
struct Word {
    number: usize,
    up: bool,
    time: u16,
    pause: u16,
}

/// What has been recalled since the last gap or start, after which it may have changed.
#[derive(Default)]
struct Memory {
    words: HashMap<u8, Word>,
    /// The newest place, and how many are written.
    newest: Option<(u8, usize)>,
    first_half: Option<(usize, bool, u16)>,
}

impl Memory {
    fn take(&mut self, recall: Recall) {
        match recall {
            Recall::Change { signal, up, time } => self.first_half = Some((signal, up, time)),
            Recall::Place {
                place,
                pause,
                is_newest,
                is_full,
            } => {
                let word = |(number, up, time)| Word {
                    number,
                    up,
                    time,
                    pause,
                };
                (self.words).extend(self.first_half.take().map(|it| (place, word(it))));
                let so_far = usize::from(place) + 1;
                let written = if is_full { Recall::PLACES } else { so_far };
                self.newest = is_newest.then_some((place, written)).or(self.newest);
            }
        }
    }

    /// The run of words that ends with the newest, and whether that is all of them.
    fn latest(&self) -> (Vec<Word>, bool) {
        let (newest, written) = self.newest.unwrap_or_default();
        let places = (0..written).map(|back| newest.wrapping_sub(back as u8));
        let mut words = Vec::from_iter(places.map_while(|it| self.words.get(&it).copied()));
        words.reverse();
        let is_whole = written > 0 && words.len() == written;
        (words, is_whole)
    }
}

impl Capture {
    /// Of the last stop. None if the channel recalled nothing.
    pub(super) fn history(&self) -> Option<History> {
        let (mut memory, mut before_gap) = (Memory::default(), Memory::default());
        for (_, found) in Records::new(&self.bytes) {
            match found {
                Found::Recall(recall) => memory.take(recall),
                // A capture may end inside a record.
                Found::Gap(_) => before_gap = std::mem::take(&mut memory),
                Found::Record(it) if it.signal == Ok(Signal::RUNNING) => {
                    (memory, before_gap) = Default::default();
                }
                _ => before_gap = Memory::default(),
            }
        }
        let memory = [memory, before_gap]
            .into_iter()
            .find(|it| !it.words.is_empty())?;
        let (words, is_whole) = memory.latest();
        let changes = dated(&words, self.kind);
        let extent = match (is_whole, &changes) {
            (false, _) => Extent::Partial,
            (true, Some(_)) => Extent::Whole,
            (true, None) => Extent::Unsound,
        };
        let changes = changes.unwrap_or_default();
        Some(History { changes, extent })
    }
}

/// None unless each signal goes up and down in turn, and the last cycle is that of a stop.
fn dated(words: &[Word], kind: u8) -> Option<Vec<Past>> {
    let (mut waiting, mut ready) = (InOrder::default(), VecDeque::new());
    let (mut cycle, mut time, mut last_long_pause) = (0, words.first()?.time, None);
    let (mut levels, mut stop) = (HashMap::new(), None);
    for (index, word) in words.iter().enumerate() {
        let signal = records::signals(kind).get(word.number)?.ok()?;
        if index > 0 {
            // The times give the gap exactly but for their wraps, and the heartbeats count those.
            let gap = (u64::from(word.time) + TIME_WRAP - u64::from(time)) % TIME_WRAP;
            let roughly = u64::from(word.pause) * Recall::HEARTBEAT_CYCLES;
            if word.pause == Recall::LONGEST_PAUSE {
                last_long_pause = Some(records::millis(cycle));
            }
            cycle += gap + (roughly + TIME_WRAP / 2).saturating_sub(gap) / TIME_WRAP * TIME_WRAP;
            time = word.time;
        }
        if levels.insert(signal, word.up) == Some(word.up) {
            return None;
        }
        if signal == Signal::RUNNING {
            // What changes while it is stopped is not kept.
            levels.retain(|&it, _| it == signal || !word.up);
            stop = (!word.up).then_some(cycle);
        }
        let record = Record {
            signal: Ok(signal),
            number: word.number,
            up: word.up,
            kind,
            cycle,
        };
        waiting.add(record, Build::Later, &mut ready);
    }
    waiting.flush(&mut ready);
    let stop = records::millis(stop.filter(|&it| it == cycle)?);
    let past = |entry| match entry {
        Entry::Change { signal, up, at } => Some(Past {
            signal,
            up,
            before_stop: stop - at,
            may_be_earlier: last_long_pause.is_some_and(|it| at <= it),
        }),
        _ => None,
    };
    ready.into_iter().map(past).collect()
}

impl History {
    /// From the last start to just before the stop.
    pub fn last_run(&self) -> &[Past] {
        let mut runs = self.changes.rsplit(|it| it.signal == Signal::RUNNING);
        runs.nth(1).unwrap_or_default()
    }
}
