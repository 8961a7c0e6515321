//! Which inputs a module no longer trusts. Its pins do not say, so this follows the contacts.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use bpac_hdl::Channel;
use bpac_hdl::terminals::Input;
use bpac_sim::{Station, World};

use super::face::STATIONS;

const BOTH_MADE_TIME: Duration = Duration::from_secs(1);

/// A station's number, and an input's stem.
type Pair = (usize, &'static str);

#[derive(Default)]
pub struct FailedPairs {
    both_made_since: HashMap<Pair, Duration>,
    failed: HashSet<Pair>,
}

impl FailedPairs {
    /// `miswired` gives the inputs of a station that have a wire open or shorted.
    pub fn follow(
        &mut self,
        world: &World,
        now: Duration,
        miswired: impl Fn(Station) -> Vec<Input>,
    ) {
        let before = std::mem::take(&mut self.both_made_since);
        for station in STATIONS {
            if !world
                .shows(&format!("{station} MODULE"))
                .is_ok_and(|it| it == "running")
            {
                self.failed.retain(|(at, _)| *at != station as usize);
                continue;
            }
            let mut inputs = miswired(station);
            inputs.retain(|input| contacts(world, station, input) == [true; 2]);
            for pair in inputs
                .into_iter()
                .map(|input| (station as usize, input.wire))
            {
                let since = before.get(&pair).copied().unwrap_or(now);
                if now >= since + BOTH_MADE_TIME {
                    self.failed.insert(pair);
                }
                self.both_made_since.insert(pair, since);
            }
        }
    }

    pub fn has(&self, station: Station, input: &Input) -> bool {
        self.failed.contains(&(station as usize, input.wire))
    }
}

/// Whether both channels see an input's front contact made, and its back contact. Either one
/// together with a centre contact reads as both.
pub fn contacts(world: &World, station: Station, input: &Input) -> [bool; 2] {
    let is_made = |pin: String| {
        Channel::ALL
            .iter()
            .all(|&channel| world.pin(station, channel, &pin) == Some(true))
    };
    match [input.front(), input.back()].map(is_made) {
        [true, _] | [_, true] if input.centre().is_some_and(is_made) => [true; 2],
        made => made,
    }
}
