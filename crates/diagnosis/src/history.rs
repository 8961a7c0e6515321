//! The changes before a stop, in words.

use bpac_logs::capture::history::{Extent, Past};
use bpac_logs::capture::state::State;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Change {
    pub signal: &'static str,
    pub up: bool,
    pub milliseconds_before_stop: i64,
    /// A pause of over 71 minutes came after it, and was counted as that.
    pub may_be_earlier: bool,
}

impl Change {
    pub fn of(past: &Past) -> Self {
        Self {
            signal: past.signal.name(),
            up: past.up,
            milliseconds_before_stop: past.before_stop,
            may_be_earlier: past.may_be_earlier,
        }
    }

    pub fn row(&self) -> String {
        let millis = self.milliseconds_before_stop;
        let (seconds, over) = (millis / 1000, if self.may_be_earlier { "over" } else { "" });
        format!(
            "{over:>4} {:2}:{:02}:{:02}.{:03}  {} {}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            millis % 1000,
            self.signal,
            if self.up { "up" } else { "down" }
        )
    }
}

/// Why a channel that has shut down gives less than its whole history.
pub fn shortfall(state: &State) -> Option<String> {
    let cause = match (state.fault()?, state.history.as_ref().map(|it| it.extent)) {
        (_, Some(Extent::Whole)) => return None,
        (_, Some(Extent::Partial)) => {
            "sent only part of its history. The whole takes 25 s with no damage"
        }
        (_, Some(Extent::Unsound)) => {
            "sent a history that contradicts itself, so its memory may be faulty"
        }
        (_, None) => {
            "sent no history. It sends one from 17 s after a stop, if it has run since power-up and its chip has the memory"
        }
    };
    Some(format!("Channel {} {cause}.", state.channel.letter()))
}
