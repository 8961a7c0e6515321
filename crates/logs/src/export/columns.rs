//! The headings of an export's columns, and the words for a relay's state.

use crate::names::key;

#[rustfmt::skip]
mod headings {
    //! Without case or punctuation. An earlier one is preferred.
    pub const STATION: &[&str] = &["STATIONNAME", "STATION", "STATIONCODE", "STN", "STNNAME"];
    pub const NAME: &[&str] = &["SIGNALNAME", "RELAYNAME", "RELAY", "EVENT", "EVENTNAME", "SIGNAL", "NAME"];
    pub const STATE: &[&str] = &["SIGNALSTATUS", "RELAYSTATUS", "STATUS", "SIGNALSTATE", "STATE"];
    pub const TIME: &[&str] = &["SIGNALTIME", "EVENTTIME", "DATETIME", "DATEANDTIME", "TIMESTAMP", "TIME"];
    pub const DATE: &[&str] = &["SIGNALDATE", "EVENTDATE", "DATE"];
}

pub const HEADINGS_NEEDED: &str = "a row of headings such as SIGNAL NAME, SIGNAL STATUS and SIGNAL TIME, or \
                          Event, Status and Time";

#[derive(Clone, Copy)]
pub struct Columns {
    pub station: Option<usize>,
    pub name: usize,
    pub state: usize,
    pub time: usize,
    /// Where the date has a column of its own.
    pub date: Option<usize>,
}

impl Columns {
    /// None unless these cells are the headings.
    pub fn of(cells: &[&str]) -> Option<Self> {
        let keys: Vec<_> = cells.iter().map(|cell| key(cell)).collect();
        let find = |headings: &[&str]| {
            let place = |heading| keys.iter().position(|key| key == heading);
            headings.iter().find_map(place)
        };
        Some(Self {
            station: find(headings::STATION),
            name: find(headings::NAME)?,
            state: find(headings::STATE)?,
            time: find(headings::TIME)?,
            date: find(headings::DATE),
        })
    }
}

/// Whether the relay is up.
pub fn state(cell: &str) -> Option<bool> {
    match key(cell).as_str() {
        "UP" | "PICKUP" | "PICK" | "PICKED" | "PICKEDUP" | "ON" | "1" | "TRUE" => Some(true),
        "DOWN" | "DN" | "DROP" | "DROPPED" | "OFF" | "0" | "FALSE" => Some(false),
        _ => None,
    }
}
