//! What a site says of its line and its trains, and whether a module's times can see those arrive.

use std::fmt;
use std::time::Duration;

use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Line, Module};

use super::geometry::Geometry;
use super::measures::{Distance, Speed};

/// A contact's bounce, and the time between the samples of two contacts, in milliseconds.
const SAMPLING: f64 = 20.0;
const CYCLE: f64 = 1000.0 * CYCLE_CLOCKS as f64 / CLOCK_HZ as f64;
/// A relay makes neither contact for this share of its travel, at the end.
const TRANSIT: f64 = 1.0 / 3.0;

/// The railway must be as this says (application condition 26). The defaults are assumptions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Survey {
    pub geometry: Geometry,
    pub fastest_train: Speed,
    /// From its first axle to its last.
    pub shortest_train: Distance,
    /// Of the track and axle counter repeaters.
    pub relay_pick: Duration,
    pub relay_drop: Duration,
}

impl Default for Survey {
    fn default() -> Self {
        Self {
            geometry: Geometry::default(),
            fastest_train: Speed::from_kmh(200.0),
            shortest_train: Distance::from_metres(15.0),
            relay_pick: Duration::from_millis(150),
            relay_drop: Duration::from_millis(30),
        }
    }
}

/// A time that would miss the train.
#[derive(Debug, Clone, PartialEq)]
pub struct Unseen {
    /// The keys of the settings that decide it, the time's own first.
    pub keys: &'static [&'static str],
    /// In milliseconds, to the nearest logic cycle.
    set: f64,
    limit: Limit,
}

/// Times are in milliseconds.
#[derive(Debug, Clone, PartialEq)]
enum Limit {
    /// The time must run out while the train covers a distance, less what the relays take.
    Run {
        what: &'static str,
        distance: Distance,
        speed: Speed,
        relays: f64,
    },
    /// The time must outlast the relays' change from the first step to the second.
    Bridge { relays: f64 },
}

fn millis(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn time_over(distance: Distance, speed: Speed) -> f64 {
    1000.0 * distance.metres() / speed.metres_per_second()
}

impl Survey {
    /// Fails with the first of the module's times that would miss the fastest, shortest train.
    pub fn check(&self, module: &Module) -> Result<(), Unseen> {
        let times = module.timing.by_key();
        for (keys, limit) in self.limits(module.line) {
            let time = times.iter().find(|(key, _)| *key == keys[0]);
            let set = millis(time.expect("a limit names a time first").1);
            let set = (set / CYCLE).round() * CYCLE;
            let is_met = match limit {
                Limit::Run {
                    distance,
                    speed,
                    relays,
                    ..
                } => set <= time_over(distance, speed) - relays - SAMPLING,
                Limit::Bridge { relays } => set >= relays + SAMPLING,
            };
            if !is_met {
                return Err(Unseen { keys, set, limit });
            }
        }
        Ok(())
    }

    #[rustfmt::skip]
    fn limits(&self, line: Line) -> Vec<(&'static [&'static str], Limit)> {
        let (geometry, speed, train) = (self.geometry, self.fastest_train, self.shortest_train);
        let (pick, drop) = (millis(self.relay_pick), millis(self.relay_drop));
        let run = |what, metres, relays| Limit::Run { what, distance: Distance::from_metres(metres), speed, relays };
        let [section, hsat, hsbt, head] = [geometry.section_length, geometry.hsat_length, geometry.hsbt_length, geometry.counting_head].map(Distance::metres);
        // From one relay's dropping until the same or another begins to pick, or begins to drop.
        let until_picking = (drop - (1.0 - TRANSIT) * pick).max(0.0);
        let until_dropping = TRANSIT * drop;
        // From HSATPR's leaving its back contact until it is up and HSBTPR is down.
        let change = (TRANSIT * pick).max(until_picking - time_over(train, speed));

        let journey: &[_] = &["occupation_time", "section_length", "fastest_train", "counting_head", "relay_drop"];
        let mut limits = vec![(journey, run("runs the section's", section, until_dropping))];
        limits.push((journey, run("is counted out after", section + head + train.metres(), until_picking)));
        let first: &[_] = &["arrival_step", "hsat_length", "fastest_train", "shortest_train", "relay_drop"];
        if line == Line::Sge {
            limits.push((first, run("works HSAT for", hsat + train.metres(), until_picking)));
        } else {
            limits.push((first, run("crosses HSAT's", hsat, until_dropping)));
            limits.push((&["arrival_step", "hsbt_length", "fastest_train", "relay_pick", "relay_drop"], run("crosses HSBT's", hsbt, change)));
            limits.push((&["tar1_hold", "relay_pick", "relay_drop"], Limit::Bridge { relays: change }));
        }
        limits
    }
}

impl fmt::Display for Unseen {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (key, set) = (self.keys[0], self.set.round());
        match self.limit {
            Limit::Run {
                what,
                distance,
                speed,
                relays,
            } => {
                let (whole, relays) = (time_over(distance, speed).round(), relays.round());
                let left = (whole - relays - SAMPLING).max(0.0);
                write!(
                    f,
                    "`{key}` is {set} ms in whole logic cycles, which would miss the fastest train. At {speed} it {what} \
                     {distance} in {whole} ms. Less {relays} ms for the relays and {SAMPLING} ms \
                     for sampling, that leaves {left} ms"
                )
            }
            Limit::Bridge { relays } => write!(
                f,
                "`{key}` is {set} ms in whole logic cycles, so TAR1 would drop between the two steps of an arrival. The \
                 relays take {} ms to change over, and with {SAMPLING} ms for sampling it needs {} ms",
                relays.round(),
                relays.round() + SAMPLING
            ),
        }
    }
}
