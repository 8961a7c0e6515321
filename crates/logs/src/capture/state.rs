//! How a channel stands, as its repeats and changes tell it.

use std::collections::BTreeSet;
use std::time::Duration;

use bpac_hdl::event_log::Repeat;
use bpac_hdl::{Channel, Fault};

use super::Capture;
use super::history::History;
use super::records::{self, Found, Records};
use crate::signal::Signal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// The code of the kind of module.
    pub kind: u8,
    pub channel: Channel,
    pub identity: u32,
    pub up: BTreeSet<Signal>,
    /// As of up to 5 s before, and since power-up if it has never run. None if it is over [`LONGEST_STOP`].
    pub stopped_for: Option<Duration>,
    /// What was up just before the last stop, if the capture saw that or has the history.
    pub up_before_stop: Option<BTreeSet<Signal>>,
    /// Only the last state has one.
    pub history: Option<History>,
    /// Whether the capture goes on, too damaged or too briefly to tell of a later state.
    pub is_outdated: bool,
}

pub const LONGEST_STOP: &str = "38 hours";

impl State {
    pub fn is_up(&self, name: &str) -> bool {
        self.up.iter().any(|it| it.name() == name)
    }

    pub fn is_running(&self) -> bool {
        self.up.contains(&Signal::RUNNING)
    }

    pub fn fault(&self) -> Option<Fault> {
        self.up.iter().find_map(|it| it.fault())
    }
}

/// What is known since the last gap, with a bit for each signal's number.
#[derive(Clone, Copy, Default)]
struct Known {
    numbers: u128,
    levels: u128,
    before_stop: Option<u128>,
    /// The last digits that came all in a row.
    digits: Option<[Repeat; Repeat::DIGITS]>,
    has_moved_on: bool,
}

impl Capture {
    /// The last state that it shows in full.
    pub fn last_state(&self) -> Option<State> {
        let mut state = self.state(self.whole_states().last()?);
        if state.is_running() {
            return Some(state);
        }
        state.history = self.history();
        let run = state.history.as_ref().map(History::last_run);
        if let Some(run) = run.filter(|it| !it.is_empty() && state.up_before_stop.is_none()) {
            let up = state.up_before_stop.insert(state.up.clone());
            for change in run {
                up.remove(&change.signal);
                up.extend(change.up.then_some(change.signal));
            }
        }
        Some(state)
    }

    /// The first. It is up to 9 s after the capture's start.
    pub fn first_state(&self) -> Option<State> {
        self.whole_states().next().map(|it| self.state(it))
    }

    /// After each record, from the first at which every signal and digit is known.
    fn whole_states(&self) -> impl Iterator<Item = Known> {
        let count = records::signals(self.kind).len() as u32;
        let all = u128::MAX.checked_shr(128 - count).unwrap_or(0);
        let (mut known, mut row, mut last) = (Known::default(), Vec::new(), None::<Known>);
        Records::new(&self.bytes).filter_map(move |(_, found)| {
            match found {
                // It outdates nothing by itself, since a capture may end inside a record.
                Found::Gap(_) => {
                    (known, row) = Default::default();
                    return None;
                }
                Found::Recall(_) => return None,
                Found::Record(record) => {
                    if record.signal == Ok(Signal::RUNNING) {
                        let is_whole = known.numbers & all == all;
                        known.before_stop = (is_whole && !record.up).then_some(known.levels);
                    }
                    known.set(record.number, record.up);
                }
                Found::Repeat(repeat, _) => {
                    repeat.signals().for_each(|(it, up)| known.set(it, up));
                    if repeat.last / 8 != row.len() {
                        row.clear();
                    }
                    row.extend(Some(repeat).filter(|it| it.last / 8 == row.len()));
                    known.digits = row[..].try_into().ok().or(known.digits);
                }
            }
            if count > 0 && known.numbers & all == all && known.digits.is_some() {
                last = Some(known);
            } else {
                last.as_mut()?.has_moved_on = true;
            }
            last
        })
    }

    fn state(&self, known: Known) -> State {
        let signals = |levels: u128| {
            let numbered = records::signals(self.kind).iter().enumerate();
            let up = numbered.filter(|(number, _)| levels >> number & 1 != 0);
            up.filter_map(|(_, signal)| signal.ok()).collect()
        };
        let digits = known.digits.expect("a whole state has its digits");
        let rounds: u64 = digits.iter().map(|it| u64::from(it.stopped_rounds)).sum();
        let stopped_for =
            Duration::from_millis(records::millis(rounds * Repeat::ROUND_CYCLES) as u64);
        State {
            kind: self.kind,
            channel: Channel::ALL[usize::from(digits[0].flag)],
            identity: digits.iter().map(|it| it.identity).sum(),
            up: signals(known.levels),
            stopped_for: (!digits[Repeat::DIGITS - 1].flag).then_some(stopped_for),
            up_before_stop: known.before_stop.map(signals),
            history: None,
            is_outdated: known.has_moved_on,
        }
    }
}

impl Known {
    fn set(&mut self, number: usize, up: bool) {
        self.numbers |= 1 << number;
        self.levels = self.levels & !(1 << number) | u128::from(up) << number;
    }
}
