//! One run of random working, from a line at rest. Its seed decides everything in it.

use bpac_sim::inside::Ticks;
use bpac_sim::{Station, World};
use fastrand::Rng;

use super::hazards::Breach;
use super::job::Job;
use super::layout::{Layout, STATIONS};
use super::railway::Railway;
use super::script::{Script, Setting};
use super::tally::Tally;
use super::troubles::{self, Trouble};
use super::{restoration, station_masters};

/// Each channel's oscillator is 20 parts per million out already; 200 apart is the limit
/// (application condition 3).
const MOST_DRIFT_PPM: u32 = 160;

pub struct Run {
    pub tally: Tally,
    pub length: Ticks,
    /// With the script that leads to it.
    pub breach: Option<(Breach, Script)>,
}

enum Role {
    /// For the trains from one station, or on a single line from either.
    StationMasters(Station),
    Maintainer,
    /// With the usual time between two, in milliseconds.
    Cause(Trouble, u64),
}

pub fn play(layout: &Layout, at_rest: &World, mut rng: Rng, length: Ticks) -> Run {
    let mut railway = Railway::new(layout, at_rest, Setting::random(layout, &mut rng));
    let breach =
        work(&mut railway, &mut rng, length).and_then(|()| restoration::end_run(&mut railway));
    Run {
        tally: railway.tally,
        length: railway.now,
        breach: breach.err().map(|breach| (breach, railway.script)),
    }
}

/// A run has some troubles often, some seldom and some never. With all of them always, no
/// cancellation would ever run its time.
fn cast(layout: &Layout, rng: &mut Rng) -> Vec<Role> {
    let mut roles = vec![Role::Maintainer];
    if layout.is_single() {
        roles.push(Role::StationMasters(STATIONS[rng.usize(..2)]));
    } else {
        roles.extend(STATIONS.map(Role::StationMasters));
    }
    if let Some(troubles) = &layout.troubles {
        roles.extend(
            troubles
                .iter()
                .map(|&it| Role::Cause(it, 1000 * it.interval())),
        );
        return roles;
    }
    let percent = [15, 30, 60][rng.usize(..3)];
    for trouble in Trouble::ALL {
        let rarity = [1, 3, 12][rng.usize(..3)];
        if rng.u8(..100) < percent {
            roles.push(Role::Cause(trouble, 1000 * rarity * trouble.interval()));
        }
    }
    roles
}

fn work(railway: &mut Railway, rng: &mut Rng, length: Ticks) -> Result<(), Breach> {
    for at in STATIONS {
        let way = ["fast", "slow"][rng.usize(..2)];
        railway.say(format!(
            "{at} CLOCK(B) {way} {} ppm",
            rng.u32(..=MOST_DRIFT_PPM)
        ));
    }
    let carelessness = [0, 0, 3, 12][rng.usize(..4)];
    let hesitancy = [5, 15, 50][rng.usize(..3)];
    let roles = cast(railway.layout, rng).into_iter();
    let mut actors: Vec<_> = roles.map(|role| (role, Job::new(rng.fork(), 0))).collect();
    while railway.now < length {
        let (role, job) =
            (actors.iter_mut().min_by_key(|(_, job)| job.due)).expect("somebody is at work");
        railway.wait(job.due.min(length) - railway.now)?;
        if job.is_done() {
            match role {
                Role::StationMasters(from) => {
                    *from = next_sender(railway, job, *from);
                    station_masters::plan(job, railway, *from, hesitancy);
                    job.bungle(carelessness);
                    job.linger(10..=1000);
                }
                Role::Maintainer => troubles::maintain(job, railway),
                Role::Cause(trouble, interval) => {
                    let quiet = job.rng.u64(1..2 * *interval);
                    trouble.plan(job.pause(quiet), railway);
                }
            }
        }
        job.proceed(railway);
    }
    Ok(())
}

/// On a single line, whichever way has work left, or else either.
fn next_sender(railway: &Railway, job: &mut Job, last: Station) -> Station {
    let has_train = |from: Station| !railway.routes[from as usize].trains.is_empty();
    let claim = |from| (has_train(from), railway.is_open(from));
    let (own, other) = (claim(last), claim(last.other()));
    let turns = other > own || (other == own && job.chance(35));
    if railway.layout.is_single() && turns {
        last.other()
    } else {
        last
    }
}
