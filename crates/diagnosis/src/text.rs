//! A diagnosis in words.

use std::fmt;
use std::time::Duration;

use bpac_hdl::Module;
use bpac_logs::capture::state::{LONGEST_STOP, State};

use crate::Diagnosis;
use crate::suspects::Reading;

fn how_long(time: Option<Duration>) -> String {
    match time.map(|it| it.as_secs()) {
        None => format!("over {LONGEST_STOP}"),
        Some(seconds @ ..90) => format!("about {seconds} s"),
        Some(seconds @ ..3600) => format!("about {} min", (seconds + 30) / 60),
        Some(seconds) => format!("about {} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

pub fn of_channel(state: &State) -> String {
    let who = format!(
        "Channel {}, build {:06X},",
        state.channel.letter(),
        state.identity
    );
    let time = how_long(state.stopped_for);
    match state.fault() {
        _ if state.is_running() => format!("{who} is running."),
        None => format!("{who} is waiting for START. It has had power for {time}."),
        Some(fault) => format!(
            "{who} has been stopped for {time}, with fault {} {}. {}.",
            fault.code(),
            fault.name(),
            fault.meaning()
        ),
    }
}

pub fn to_restore(module: &Module, states: &[State]) -> Vec<String> {
    let inputs = module.terminals().inputs;
    let has_a_faulty_pair =
        (states.iter()).any(|state| inputs.iter().any(|it| Reading::of(state, it).is_faulty(it)));
    let is_stopped = !states.iter().all(State::is_running);
    let has_a_fault = states.iter().any(|it| it.fault().is_some());
    let steps = [
        (
            has_a_faulty_pair || has_a_fault,
            "Find the cause and mend it. Do not move TGTR or TCFR by hand.",
        ),
        (
            has_a_faulty_pair,
            "If an input still reads neither up nor down, it is no longer trusted. Switch the module off and on, which also erases this record of the fault, and press START.",
        ),
        (
            is_stopped,
            "Press START. If the module refuses, run this command again for the reason.",
        ),
        (
            is_stopped,
            "After a start, a block that was open closes only by an arrival or a cancellation. The module may also wait for the cancellation time before it shows the line closed.",
        ),
    ];
    steps
        .into_iter()
        .filter(|it| it.0)
        .map(|it| it.1.into())
        .collect()
}

/// So many changes are printed, unless the whole history is asked for.
const LATEST: usize = 12;

/// The alternate form has the whole history.
impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "The module is of the kind {}.", self.module)?;
        for channel in &self.channels {
            writeln!(f, "{}", channel.sentence)?;
        }
        let look_at = match self.is_healthy {
            true => "It knows of no fault. It cannot see beyond these outputs:",
            false => "Look at these, in this order:",
        };
        numbered(f, look_at, self.look_at.iter().map(|it| &it.sentence))?;
        for it in &self.withheld {
            let heading = format!("{} ({}) is withheld by:", it.purpose, it.circuit);
            numbered(f, &heading, it.by.iter().map(|it| &it.sentence))?;
        }
        numbered(f, "To restore working:", self.to_restore.iter())?;
        for channel in self.channels.iter().filter(|it| !it.history.is_empty()) {
            let (kept, letter) = (channel.history.len(), channel.channel.to_uppercase());
            let shown = if f.alternate() {
                kept
            } else {
                LATEST.min(kept)
            };
            writeln!(
                f,
                "\nThe last {shown} of the {kept} changes that channel {letter} recalls, each with its time before the stop:"
            )?;
            let changes = &channel.history[kept - shown..];
            (changes.iter()).try_for_each(|it| writeln!(f, "{}", it.row()))?;
        }
        writeln!(
            f,
            "\nUp in channel {}: {}.",
            self.channels[0].channel.to_uppercase(),
            self.channels[0].up.join(", ")
        )?;
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))
    }
}

fn numbered<'a>(
    f: &mut fmt::Formatter,
    heading: &str,
    items: impl Iterator<Item = &'a String>,
) -> fmt::Result {
    for (number, item) in (1..).zip(items) {
        if number == 1 {
            writeln!(f, "\n{heading}")?;
        }
        writeln!(f, "  {number}. {item}")?;
    }
    Ok(())
}
