//! Holds two stations' logs against each other: each word sent against the word received, and the
//! hazards that neither log can show alone. Times here are by the first station's clock.

mod end;
mod offset;
mod spans;
mod words;

use std::ops::Range;

use bpac_hdl::Line;
use bpac_logs::export::Row;
use bpac_logs::signal::Signal;
use bpac_logs::time::{Form, Millis};

use crate::Audit;
pub use end::End;
use offset::{Offset, Shared};
use spans::Spans;
pub use words::Word;

/// The application conditions give a word 3 s to cross the line, and its relay 0.5 s to follow.
const CROSSING: Millis = 3500;
/// How far out the offset between the clocks may be.
const SLACK: Millis = 1000;
/// Dated logs that match only when further apart than this may be of different trains.
const MOST_AHEAD: Millis = 3_600_000;
/// The axle counters that watch one section from its two ends. Of each kind's, the first ends at the
/// second station's home signal.
const COUNTERS: [[&str; 2]; 5] = [
    ["aztr", "aztr"],
    ["aztr_d", "aztr_r"],
    ["aztr_f", "aztr_n"],
    ["aztr_r", "aztr_d"],
    ["aztr_n", "aztr_f"],
];

#[derive(Clone, Copy)]
pub enum Kind {
    /// With the word's place in the list.
    NeverSent(usize),
    NeverReceived(usize),
    /// With the other end's signal.
    OpposingSignals(Signal),
    /// With the end and the axle counter that showed it.
    ClosedOverATrain(usize, Signal),
}

pub struct Breach {
    pub kind: Kind,
    pub times: [Millis; 2],
    pub end: usize,
    pub signal: Signal,
    pub row: Option<Row>,
}

pub struct Link<'a> {
    pub ends: [End<'a>; 2],
    pub words: Vec<Word>,
    /// None if the logs could not be matched.
    offset: Option<Offset>,
    /// What the offset would be, if it is too great to be trusted.
    pub doubtful: Option<Millis>,
    slack: Millis,
}

impl<'a> Link<'a> {
    pub fn of(audits: &'a [Audit; 2], far_ahead: Option<Millis>) -> Self {
        let ends = audits.each_ref().map(End::of);
        let coarseness = audits[0].log.coarseness + audits[1].log.coarseness;
        let mut link = Self {
            words: words::of(&ends),
            ends,
            offset: None,
            doubtful: None,
            slack: SLACK + coarseness,
        };
        let [near, far] = &link.ends;
        let are_dated = audits.iter().all(|it| it.log.times.form != Form::Elapsed);
        let in_step = link.added();
        let expected = if are_dated {
            in_step
        } else {
            far.from - near.from
        };
        let spans = [near, far].map(|it| [it.from, it.to]);
        link.offset = match far_ahead {
            Some(ahead) => Some(Offset::given(ahead + in_step)),
            None => Offset::find(&link.shared(), expected, spans, coarseness),
        };
        let is_doubtful = |it: &Millis| far_ahead.is_none() && are_dated && it.abs() > MOST_AHEAD;
        link.doubtful = link.far_ahead().map(|it| it.0[0]).filter(is_doubtful);
        link.offset.take_if(|_| link.doubtful.is_some());
        link
    }

    /// How much more has been added to the far station's times than to this one's, for clocks set back.
    fn added(&self) -> Millis {
        let [near, far] = self
            .ends
            .each_ref()
            .map(|it| it.from - it.audit.log.times.shown(it.from));
        far - near
    }

    /// At the start and at the end, with the number of moves that show it.
    pub fn far_ahead(&self) -> Option<([Millis; 2], usize)> {
        let (offset, near) = (self.offset.as_ref()?, &self.ends[0]);
        Some((
            [near.from, near.to].map(|it| offset.at(it) - self.added()),
            offset.matched,
        ))
    }

    fn shared(&self) -> Vec<Shared> {
        let mut shared = Vec::new();
        for word in &self.words {
            for (&(signal, needed), &up) in word
                .needs
                .iter()
                .take(1)
                .flat_map(|need| word.follows.iter().map(move |up| (need, up)))
            {
                let mut times = [
                    self.ends[word.from].moves(signal, up == needed),
                    self.ends[1 - word.from].moves(word.received, up),
                ];
                times.rotate_left(word.from);
                shared.push(Shared {
                    times,
                    from: Some(word.from),
                });
            }
        }
        for wires in COUNTERS {
            if let [Some(near), Some(far)] = [0, 1].map(|end| self.ends[end].input(&[wires[end]])) {
                shared.extend([true, false].map(|up| Shared {
                    times: [self.ends[0].moves(near, up), self.ends[1].moves(far, up)],
                    from: None,
                }));
            }
        }
        shared
    }

    fn here(&self, end: usize, time: Millis) -> Millis {
        self.offset
            .as_ref()
            .filter(|_| end == 1)
            .map_or(time, |it| it.here(time))
    }

    /// By that end's own clock.
    pub fn there(&self, end: usize, time: Millis) -> Millis {
        time + self
            .offset
            .as_ref()
            .filter(|_| end == 1)
            .map_or(0, |it| it.at(time))
    }

    fn moved(&self, end: usize, spans: &Spans) -> Spans {
        spans
            .iter()
            .map(|span| span.map(|it| self.here(end, it)))
            .collect()
    }

    fn known(&self, end: usize, signal: Signal, up: bool) -> Spans {
        self.moved(end, &self.ends[end].known(signal, up))
    }

    fn breach(&self, kind: Kind, times: [Millis; 2], end: usize, signal: Signal) -> Breach {
        let row = self.ends[end]
            .row_at(signal, self.there(end, times[0]))
            .copied();
        Breach {
            kind,
            times,
            end,
            signal,
            row,
        }
    }

    pub fn breaches(&self) -> Vec<Breach> {
        if self.offset.is_none() {
            return Vec::new();
        }
        let mut breaches = self.wrong_words();
        breaches.extend(self.opposing_signals());
        breaches.extend(
            [0, 1]
                .into_iter()
                .flat_map(|sender| self.closings_over_trains(sender)),
        );
        breaches.sort_by_key(|it| it.times[0]);
        breaches
    }

    fn wrong_words(&self) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let failed =
            self.known(0, Signal::LINK_FAILED, true)
                .or(&self.known(1, Signal::LINK_FAILED, true));
        let crossing = CROSSING + self.slack;
        // A station that has just got power has yet to hear the other.
        let starts = [0, 1].map(|end| self.here(end, self.ends[end].from));
        let failed = failed
            .or(&Spans::from_iter(starts.map(|it| [it, it + 1])))
            .trimmed(-crossing, -crossing);
        for (place, word) in self.words.iter().enumerate() {
            let (sender, to) = (&self.ends[word.from], 1 - word.from);
            let due = |spans: Spans| self.moved(word.from, &spans).trimmed(crossing, self.slack);
            let unsent = due(word.surely_unsent(sender)).and(&self.known(to, word.received, true));
            let lost = due(word.surely_sent(sender)).and(&self.known(to, word.received, false));
            for (kind, spans) in [
                (Kind::NeverSent(place), unsent),
                (Kind::NeverReceived(place), lost.without(&failed)),
            ] {
                breaches.extend(
                    spans
                        .iter()
                        .map(|times| self.breach(kind, times, to, word.received)),
                );
            }
        }
        breaches
    }

    fn opposing_signals(&self) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let is_single = self.ends[0].audit.log.module.line == Line::Single;
        for near in self.ends[0].signal_relays().filter(|_| is_single) {
            for far in self.ends[1].signal_relays() {
                let both = self.known(0, near, true).and(&self.known(1, far, true));
                let kind = Kind::OpposingSignals(far);
                breaches.extend(both.iter().map(|times| self.breach(kind, times, 0, near)));
            }
        }
        breaches
    }

    /// Each drop of the sender's TGTR or the receiver's TCFR while either end's counter shows a train.
    fn closings_over_trains(&self, sender: usize) -> Vec<Breach> {
        let roles = [(sender, "tgtr"), (1 - sender, "tcfr")];
        let counter = |role: usize| {
            let end = roles[role].0;
            let counter = self.ends[end].input(&COUNTERS.map(|it| it[role]))?;
            Some((
                end,
                counter,
                self.known(end, counter, false)
                    .trimmed(self.slack, self.slack),
            ))
        };
        let counters: Vec<_> = [0, 1].into_iter().filter_map(counter).collect();
        let mut breaches = Vec::new();
        for (end, wire) in roles {
            let Some(latch) = self.ends[end].input(&[wire]) else {
                continue;
            };
            for at in self.ends[end]
                .moves(latch, false)
                .into_iter()
                .map(|it| self.here(end, it))
            {
                let occupied = counters.iter().find(|it| it.2.contains(at));
                let kind = occupied.map(|it| Kind::ClosedOverATrain(it.0, it.1));
                breaches.extend(kind.map(|kind| self.breach(kind, [at; 2], end, latch)));
            }
        }
        breaches
    }

    /// The rows of an end that needed the other log, and that it does not cover: those before the time
    /// that the two share, and those after.
    pub fn uncovered(&self, end: usize) -> Vec<Range<usize>> {
        let (own, other, margin) = (&self.ends[end], &self.ends[1 - end], CROSSING + self.slack);
        let received = self
            .words
            .iter()
            .filter(|it| it.from != end)
            .map(|it| it.received);
        let latches = ["tgtr", "tcfr"]
            .into_iter()
            .filter_map(|it| own.input(&[it]));
        let signals: Vec<_> = received.chain(latches).chain(own.signal_relays()).collect();
        let [from, to] = [other.from, other.to].map(|it| self.there(end, self.here(1 - end, it)));
        let rows = &own.audit.log.rows;
        let first_from = |time: Millis| rows.partition_point(|row| row.at < time);
        let before = first_from(own.from.max(from - margin));
        let after = first_from(own.to.min(to + margin) + 1).max(before);
        // Rows that only give states are no moves.
        let first_move = own
            .audit
            .stretches
            .list
            .first()
            .map_or(0, |it| it.rows.start);
        let needed = |range: Range<usize>| {
            let mut needed =
                range.filter(|&it| it >= first_move && signals.contains(&rows[it].signal));
            let first = needed.next()?;
            Some(first..needed.next_back().unwrap_or(first) + 1)
        };
        [0..before, after..rows.len()]
            .into_iter()
            .filter_map(needed)
            .collect()
    }
}
