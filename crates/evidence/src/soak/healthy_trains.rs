//! Works a train by the book on each line, with nothing wrong. It must get its signals, and its
//! arrival must close the block.

use std::time::Duration;

use bpac_sim::Station;
use bpac_sim::railway::{Distance, Speed, Survey};
use fastrand::Rng;

use super::hazards::{Breach, Hazard};
use super::job::Job;
use super::layout::{SIGNALS, STATIONS};
use super::procedures::{Procedures, UNTIL_IT_HAPPENS};
use super::railway::Railway;
use super::restoration::{FINAL_LOOK, expect, expect_line_closed};
use super::script::{Event, Licence, Movement};
use super::tally::Count;

/// The line must be closed, and the panels in order.
pub fn run(railway: &mut Railway) -> Result<(), Breach> {
    let (layout, tally) = (railway.layout, railway.tally.clone());
    let mut rng = Rng::with_seed(railway.script.setting.seed);
    let mut senders = STATIONS.to_vec();
    if layout.is_single() {
        senders.remove(rng.usize(..2));
    }
    let mut trains = Vec::new();
    for from in senders {
        let mut job = Job::new(rng.fork(), railway.now);
        let length = job.train_length(&layout.survey);
        trains.extend(top_speed(railway, from, length).map(|speed| (from, job, length, speed)));
    }
    for (from, job, ..) in &mut trains {
        signal(job, railway, *from)?;
    }
    let mut jobs = Vec::new();
    for (from, mut job, length, top_speed) in trains {
        job.due = railway.now;
        journey(&mut job, &Procedures::new(railway, from), length, top_speed);
        jobs.push(job);
    }
    Job::finish_together(&mut jobs, railway)?;
    let crossing = railway.crossing();
    let mut last = Job::new(rng, railway.now);
    // A relay rack closes only when its TAR1 has dropped.
    let hold = layout
        .relay_rack
        .map_or(0, |_| 2 * layout.module.timing.tar1_hold.as_millis() as u64);
    last.pause(hold + 3 * crossing + FINAL_LOOK)
        .finish(railway)?;
    let when = "after a healthy train has arrived";
    expect_line_closed(railway, Hazard::HealthyTrainRefused, when)?;
    // These trains must not make up for a run that had none.
    railway.tally = tally;
    railway.tally.add(Count::HealthyTrains, jobs.len() as u64);
    Ok(())
}

/// The highest that settings with this run's line and relays could give, if there is one
/// (application condition 26).
fn top_speed(railway: &Railway, from: Station, length: Distance) -> Option<Speed> {
    let (layout, setting) = (railway.layout, railway.script.setting);
    let [.., relay_pick, relay_drop] = setting.slowness.0.map(Duration::from_millis);
    let shortest_track = setting
        .geometry
        .hsat_length
        .min(setting.geometry.hsbt_length);
    let speeds = (1..=layout.survey.fastest_train.kmh() as u32).rev();
    let mut speeds = speeds.map(|kmh| Speed::from_kmh(kmh.into()));
    speeds.find(|&fastest_train| {
        let survey = Survey {
            geometry: setting.geometry,
            fastest_train,
            shortest_train: length,
            relay_pick,
            relay_drop,
        };
        let crossing =
            Duration::from_secs_f64(shortest_track.metres() / fastest_train.metres_per_second());
        // A relay rack's arrival relay must pick in that time too (application condition 28).
        let suits_the_rack =
            layout.relay_rack != Some(from.other()) || crossing >= 2 * relay_pick + relay_drop;
        suits_the_rack && survey.check(&layout.module).is_ok()
    })
}

fn signal(job: &mut Job, railway: &mut Railway, from: Station) -> Result<(), Breach> {
    let (work, layout) = (Procedures::new(railway, from), railway.layout);
    if layout.has_ib_signal() {
        work.set_direction(job, layout.cancel_time() + 4 * work.crossing + 5000);
    }
    work.take_line_clear(job);
    for signal in 0..layout.sections {
        job.then(Event::Control(from, signal, true));
    }
    job.pause(work.crossing + FINAL_LOOK).finish(railway)?;
    SIGNALS[..layout.sections].iter().try_for_each(|(name, _)| {
        let when = "for a healthy train";
        expect(
            railway,
            (from, name, "green"),
            Hazard::HealthyTrainRefused,
            when,
        )
    })
}

fn journey(job: &mut Job, work: &Procedures, length: Distance, top_speed: Speed) {
    let (layout, from) = (work.layout, work.from);
    let put_back = |job: &mut Job| {
        (0..layout.sections).for_each(|signal| _ = job.then(Event::Control(from, signal, false)));
    };
    let speed = job.speed(top_speed);
    job.linger(100..=4000)
        .train(from, Movement::Depart(length, speed, Licence::Signal));
    work.await_passing(job, layout.block_section(), UNTIL_IT_HAPPENS);
    let is_prompt = job.chance(50);
    if is_prompt {
        put_back(job.pause(500));
    }
    work.receive(job, top_speed, UNTIL_IT_HAPPENS);
    put_back(job);
    if layout.is_sge() {
        work.await_closing(job, 2000);
        work.turn_commutator(job.pause(500), "line-closed");
    }
}
