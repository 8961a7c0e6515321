//! What a station's two event logs say of its channels, for models that show nothing but their pins.
//!
//! A record comes later than its change, since changes queue for the line. So each change gets
//! the earliest and the latest time at which it can have happened.

use bpac_hdl::event_log::{CLOCKS_PER_BIT, Recall, Record, Repeat};
use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Design, Fault};

use super::gauge::{Gauge, RUNNING, UNPOWERED, WAITING};
use crate::time::{TICKS_PER_SECOND, Ticks};

/// The signals of channels A and B, a bit for each number in the log.
pub type Levels = [u128; 2];

/// Two signals that are seen from outside, and so have no delay. They take the places of RUNNING
/// and of the earlier builds' heartbeat, whose records no check needs.
const RUNNING_LAMP: u128 = 1 << 0;
const NO_POWER: u128 = 1 << 1;
const OUTSIDE: u128 = RUNNING_LAMP | NO_POWER;

const RECORD_CLOCKS: u64 = 40 * CLOCKS_PER_BIT as u64;
/// A change is at least a record old when its record ends. The 5% here and below is as far as a
/// clock can be out with its log still readable.
const SHORTEST_DELAY: Ticks = ticks(RECORD_CLOCKS * 95 / 100);
/// Every signal twice over. A queue that outlasts this holds only later changes.
pub const LONGEST_QUEUE: Ticks = 2 * 128 * TURN;

/// A change that finds the line free is reported within this, and so is the next one of a queue.
/// A longer silence therefore shows that nothing was waiting.
const TURN: Ticks = ticks((RECORD_CLOCKS + CYCLE_CLOCKS as u64) * 105 / 100) + 2;

const fn ticks(clocks: u64) -> Ticks {
    clocks * TICKS_PER_SECOND / CLOCK_HZ as u64
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Change {
    pub channel: usize,
    pub signals: u128,
    pub up: bool,
    pub earliest: Ticks,
    pub latest: Ticks,
    /// Between those two, by the times in the records of its queue.
    pub recorded: Ticks,
}

impl Change {
    pub fn apply(&self, levels: &mut Levels) {
        levels[self.channel] &= !self.signals;
        levels[self.channel] |= self.signals * u128::from(self.up);
    }
}

#[derive(Debug, Clone)]
pub struct Logbook {
    /// As last reported.
    pub levels: Levels,
    /// What became known in the last tick.
    pub news: Vec<Change>,
    lines: [Line; 2],
    power_was_lost: bool,
}

/// The reader of one channel's log.
#[derive(Debug, Clone, Default)]
struct Line {
    last_bytes: [u8; 4],
    last_record: Option<Ticks>,
    /// When the queue that is being sent can have begun.
    queue_start: Ticks,
    /// The time in its first change.
    queue_cycle: Option<u16>,
}

impl Logbook {
    pub fn new(design: &Design) -> Self {
        assert_eq!(design.log_signals[..2], ["RUNNING", "HEARTBEAT"]);
        Self {
            levels: Levels::default(),
            news: Vec::new(),
            lines: Default::default(),
            power_was_lost: false,
        }
    }

    /// Every signal starts down again, with no record to say so.
    pub fn lose_power(&mut self) {
        self.power_was_lost = true;
    }

    /// One tick, with each channel's running lamp and the byte that it finished, if any.
    pub fn follow(&mut self, now: Ticks, powered: bool, channels: [(bool, Option<u8>); 2]) {
        let power_was_lost = std::mem::take(&mut self.power_was_lost);
        for (channel, (running, byte)) in channels.into_iter().enumerate() {
            let at_once = |signals, up| Change {
                channel,
                signals,
                up,
                earliest: now,
                latest: now,
                recorded: now,
            };
            if power_was_lost {
                self.lines[channel] = Line::default();
                self.note(at_once(!OUTSIDE, false));
            }
            self.note(at_once(NO_POWER, !powered));
            self.note(at_once(RUNNING_LAMP, running));
            let line = &mut self.lines[channel];
            if let Some(record) = byte.and_then(|byte| line.take(byte, now)) {
                let (earliest, latest) = (line.queue_start, now.saturating_sub(SHORTEST_DELAY));
                let first = *line.queue_cycle.get_or_insert(record.time);
                let cycles = record.time.wrapping_sub(first) % 1024;
                let recorded = earliest + ticks(u64::from(cycles) * u64::from(CYCLE_CLOCKS));
                self.note(Change {
                    earliest,
                    latest,
                    recorded: recorded.min(latest),
                    ..at_once(1 << record.signal & !OUTSIDE, record.up)
                });
            }
        }
    }

    fn note(&mut self, change: Change) {
        let before = self.levels;
        change.apply(&mut self.levels);
        if self.levels != before {
            self.news.push(change);
        }
    }

    /// Whether every change up to the time `until` has been reported by now.
    pub fn has_caught_up(&self, until: Ticks, now: Ticks) -> bool {
        self.lines.iter().all(|line| {
            line.queue_start > until || now > line.last_record.unwrap_or(0).max(until) + TURN
        })
    }
}

impl Line {
    fn take(&mut self, byte: u8, now: Ticks) -> Option<Record> {
        self.last_bytes.rotate_left(1);
        self.last_bytes[3] = byte;
        let record = Record::decode(self.last_bytes);
        // A repeat or a recall holds up a change as another change would.
        let is_other =
            Repeat::decode(self.last_bytes).is_some() || Recall::decode(self.last_bytes).is_some();
        if record.is_none() && !is_other {
            return None;
        }
        if self.last_record.is_none_or(|last| now - last > TURN) {
            (self.queue_start, self.queue_cycle) = (now.saturating_sub(TURN), None);
        }
        self.last_record = Some(now);
        record
    }
}

/// Where the log has a gauge that no pin shows.
#[derive(Debug, Clone)]
pub enum Entry {
    Relay(u128),
    Fault {
        channels: [usize; 2],
        codes: Vec<(u128, u64)>,
    },
}

impl Entry {
    pub fn of(gauge: &Gauge, design: &Design) -> Option<Self> {
        let signal = |name: &str| {
            let number = design.log_signals.iter().position(|known| known == name)?;
            Some(1 << number)
        };
        let is_flasher = |name| {
            let mut relays = design.terminals.relays.iter();
            relays.any(|it| it.name == name && it.kind.is_flasher)
        };
        match gauge {
            Gauge::Inner(name) if is_flasher(name) => None,
            // The timer is not logged. Its repeater follows it within a logic cycle.
            Gauge::Inner(name) if name == "120EJ" => signal("120JPR").map(Self::Relay),
            Gauge::Inner(name) => signal(name).map(Self::Relay),
            &Gauge::Fault { channels, .. } => {
                let code = |fault: &Fault| {
                    let signal = signal(&format!("FAULT {}", fault.name()))?;
                    Some((signal, fault.code().into()))
                };
                let codes = Fault::ALL.iter().map(code).collect::<Option<_>>()?;
                Some(Self::Fault { channels, codes })
            }
            _ => None,
        }
    }

    pub fn depends_on(&self, change: &Change) -> bool {
        match self {
            Self::Relay(signal) => change.channel == 0 && change.signals & signal != 0,
            Self::Fault { channels, codes } => {
                let signals = codes.iter().fold(OUTSIDE, |all, (signal, _)| all | signal);
                channels.contains(&change.channel) && change.signals & signals != 0
            }
        }
    }

    /// The gauge's reading.
    pub fn read(&self, levels: &Levels) -> u64 {
        match self {
            Self::Relay(signal) => u64::from(levels[0] & signal != 0),
            Self::Fault { channels, codes } => {
                let [first, second] = channels.map(|channel| {
                    let outside = [(NO_POWER, UNPOWERED), (RUNNING_LAMP, RUNNING)];
                    let mut readings = outside.iter().chain(codes);
                    let up = readings.find(|(signal, _)| levels[channel] & signal != 0);
                    up.map_or(WAITING, |&(_, reading)| reading)
                });
                first | second << 8
            }
        }
    }
}
