//! Tells a maintainer what a module's channels say of themselves. `docs/guide/maintaining.md` gives the method.

mod history;
mod listen;
mod suspects;
mod text;
mod withheld;

use bpac_hdl::{Fault, Module};
use bpac_host::error::{Error, Result};
use bpac_logs::capture::state::State;
use serde::Serialize;

pub use listen::{BAUD, listen, read};
pub use suspects::Suspect;
pub use withheld::Withheld;

#[derive(Debug, Serialize)]
pub struct Diagnosis {
    format: u32,
    module: String,
    /// It runs, and no wire is known to be faulty.
    pub is_healthy: bool,
    pub channels: Vec<ChannelReport>,
    /// The likeliest first.
    pub look_at: Vec<Suspect>,
    pub withheld: Vec<Withheld>,
    pub to_restore: Vec<String>,
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct ChannelReport {
    pub channel: String,
    pub identity: String,
    pub running: bool,
    pub fault: Option<&'static str>,
    /// None while it runs, or after 38 hours.
    pub stopped_seconds: Option<u64>,
    pub up: Vec<&'static str>,
    /// The changes before the stop, the oldest first.
    pub history: Vec<history::Change>,
    sentence: String,
}

/// `states` are of one channel or both. `site` has the builds that the settings describe.
pub fn diagnose(states: &[State], site: &[Module]) -> Result<Diagnosis> {
    let mut states = states.to_vec();
    states.sort_by_key(|it| it.channel as u8);
    if let [first, second] = &states[..]
        && first.channel == second.channel
        && first
            .fault()
            .is_none_or(|it| it != Fault::Partner && it != Fault::Keying)
    {
        let channel = first.channel.letter();
        return Err(Error::cannot_run(format!(
            "both logs are of channel {channel}; give one of each channel of the same module"
        )));
    }
    let mut notes = Vec::new();
    let module = module_of(&states[0], site, &mut notes);
    if states.iter().any(|it| it.is_outdated) {
        notes.push(
            "The capture's last part is too short or damaged to read, so this is an earlier state."
                .into(),
        );
    }
    notes.extend(states.iter().filter_map(history::shortfall));
    let is_running = states.iter().all(State::is_running);
    let mut look_at = suspects::of_faults(&module, &states);
    let is_healthy = is_running && look_at.is_empty();
    let mut withheld = Vec::new();
    if is_running {
        look_at.extend(suspects::unproved_outputs(&module, &states[0]));
        withheld = withheld::of(&module, &states[0]);
    } else if states.len() == 1 {
        notes.push("The other channel may know more. Give its log too, if you can.".into());
    }
    Ok(Diagnosis {
        format: 1,
        module: module.name().to_string(),
        is_healthy,
        channels: states.iter().map(report).collect(),
        to_restore: text::to_restore(&module, &states),
        look_at,
        withheld,
        notes,
    })
}

/// The circuits depend on the options, which only the identity tells.
fn module_of(state: &State, site: &[Module], notes: &mut Vec<String>) -> Module {
    let mut known: Vec<_> = site.iter().cloned().chain(Module::builds()).collect();
    known.retain(|it| it.code() == state.kind);
    let is_this = |it: &&Module| it.identity() == state.identity;
    known.iter().find(is_this).cloned().unwrap_or_else(|| {
        notes.push(format!(
            "Build {:06X} is not one that this bpac makes with these settings, so its circuits may differ. Give the site's own with --config.",
            state.identity
        ));
        known.swap_remove(0)
    })
}

fn report(state: &State) -> ChannelReport {
    let stopped_for = state.stopped_for.filter(|_| !state.is_running());
    ChannelReport {
        channel: state.channel.name().into(),
        identity: format!("{:06X}", state.identity),
        running: state.is_running(),
        fault: state.fault().map(Fault::name),
        stopped_seconds: stopped_for.map(|it| it.as_secs()),
        up: state.up.iter().map(|it| it.name()).collect(),
        history: (state.history.iter().flat_map(|it| &it.changes))
            .map(history::Change::of)
            .collect(),
        sentence: text::of_channel(state),
    }
}
