//! Times in a log, as the station's clock shows them.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

/// Since the start of 1970, or in a log with no dates since its own start.
pub type Millis = i64;

pub const DAY: Millis = 86_400_000;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// How a time is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `26:05:01.829`
    Elapsed,
    /// `2026-03-21 14:05:01.829`
    Iso,
    /// `21/03/2026 14:05:01:829`
    Loggers(DateOrder),
}

pub fn millis(time: DateTime) -> Millis {
    time.duration_since(EPOCH).as_nanos().div_euclid(1_000_000) as Millis
}

/// None past the year 9999.
pub fn date(time: Millis) -> Option<Date> {
    let time = EPOCH.checked_add(SignedDuration::from_millis(time));
    Some(time.ok()?.date())
}

impl Form {
    pub fn write(self, time: Millis) -> String {
        self.date(time) + &self.clock(time)
    }

    /// With the space that follows it.
    pub fn date(self, time: Millis) -> String {
        let date = date(time).unwrap_or(Date::MAX);
        let (year, month, day) = (date.year(), date.month(), date.day());
        match self {
            Self::Elapsed => String::new(),
            Self::Iso => format!("{year:04}-{month:02}-{day:02} "),
            Self::Loggers(DateOrder::DayFirst) => format!("{day:02}/{month:02}/{year:04} "),
            Self::Loggers(DateOrder::MonthFirst) => format!("{month:02}/{day:02}/{year:04} "),
        }
    }

    pub fn clock(self, time: Millis) -> String {
        let (time, mark) = match self {
            Self::Elapsed => (time.max(0), '.'),
            Self::Iso => (time.rem_euclid(DAY), '.'),
            Self::Loggers(_) => (time.rem_euclid(DAY), ':'),
        };
        let (hours, minutes, seconds) = (time / 3_600_000, time / 60_000 % 60, time / 1000 % 60);
        format!(
            "{hours:02}:{minutes:02}:{seconds:02}{mark}{:03}",
            time % 1000
        )
    }
}
