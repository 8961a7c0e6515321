//! Brings the block back to Line Closed from any state, by the procedures alone.

use bpac_sim::Station;
use bpac_sim::railway::{Speed, Which};
use fastrand::Rng;

use super::hazards::{Breach, Hazard};
use super::healthy_trains;
use super::job::Job;
use super::layout::STATIONS;
use super::procedures::{Procedures, UNTIL_IT_HAPPENS};
use super::railway::Railway;
use super::script::{Event, Latch, Licence, Movement};
use super::tally::Count;

/// The last step of a scenario judges its `see` over this long, in milliseconds.
pub const FINAL_LOOK: u64 = 3000;
/// Any times see a train at this speed.
const SLOW: Speed = Speed::from_kmh(60.0);

/// Ends a run: the block must close, and then work. After a lock-up, the railway's script is left
/// as it was before, to be shrunk.
pub fn end_run(railway: &mut Railway) -> Result<(), Breach> {
    let before = railway.script.clone();
    let ended = restore(railway).and_then(|()| healthy_trains::run(railway));
    if ended.as_ref().is_err_and(|it| it.hazard.is_a_lock_up()) {
        railway.script = before;
    }
    ended
}

fn restore(railway: &mut Railway) -> Result<(), Breach> {
    let job = &mut Job::new(Rng::with_seed(0), railway.now);
    repair(job, railway)?;
    for from in STATIONS {
        bring_trains_in(job, railway, from)?;
    }
    let crossing = railway.crossing();
    job.pause(2 * crossing).finish(railway)?;
    if railway.layout.is_sge() {
        for from in STATIONS {
            free_commutator(job, railway, from)?;
        }
    } else {
        // After crossed enquiries, a relay rack can cancel only once the module has closed.
        let is_granted = |at| railway.is_latched(at, Latch::Tcfr);
        let have_crossed =
            railway.layout.relay_rack.is_some() && STATIONS.into_iter().all(is_granted);
        for _ in 0..=u8::from(have_crossed) {
            cancel_what_stands(job, railway)?;
        }
    }
    job.pause(2 * crossing + FINAL_LOOK).finish(railway)?;
    expect_line_closed(
        railway,
        Hazard::NoLineClosed,
        "after repair and cancellation",
    )?;
    railway.tally.add(Count::Restorations, 1);
    Ok(())
}

fn cancel_what_stands(job: &mut Job, railway: &mut Railway) -> Result<(), Breach> {
    let crossing = railway.crossing();
    let patience = railway.layout.cancel_time() + 2 * crossing + 2000;
    // A module that has been started says that it is closed only after the cancellation time.
    let tgtzr = railway.layout.wiring.known("tgtzr");
    job.until_so(patience, move |it| {
        let has_told = |at: Station| it.is_latched(at, Latch::Tcfr) || it.is_up(at.other(), tgtzr);
        STATIONS.into_iter().all(has_told)
    });
    job.finish(railway)?;
    for from in STATIONS {
        if railway.is_latched(from.other(), Latch::Tcfr) {
            Procedures::new(railway, from).cancel(job, railway, |_| {});
        }
    }
    job.until_so(patience, |it| {
        !STATIONS.into_iter().any(|from| it.is_open(from))
    });
    job.finish(railway)
}

/// Mends everything, puts the panels in order, and restarts a module that needs it.
fn repair(job: &mut Job, railway: &mut Railway) -> Result<(), Breach> {
    job.then(Event::MendContacts).finish(railway)?;
    if !railway.world.site(Station::X).link_working {
        job.then(Event::Say("link ok".into()));
    }
    for at in STATIONS {
        job.then(Event::Free(at));
        if !railway.world.site(at).ufsbi_healthy {
            job.say(at, "UFSBI ok");
        }
        for track in 0..railway.layout.tracks {
            job.then(Event::Shunt(at, track, false));
        }
        if railway.equipment.may_distrust(at) {
            job.then(Event::Power(at, false));
        }
    }
    // This outlasts a dip, a stray drop, and any shutdown that a fault has yet to cause.
    job.pause(5000.max(railway.layout.shortest_running_time()))
        .finish(railway)?;
    for from in STATIONS {
        Procedures::new(railway, from).tidy(job, railway);
        job.then(Event::Power(from, true))
            .pause(600)
            .then(Event::Start(from));
        job.finish(railway)?;
    }
    job.pause(2000 + railway.crossing()).finish(railway)
}

/// Each goes on, past an IB signal on paper if need be.
fn bring_trains_in(job: &mut Job, railway: &mut Railway, from: Station) -> Result<(), Breach> {
    let speed = railway.layout.survey.fastest_train;
    while !railway.routes[from as usize].trains.is_empty() {
        let work = Procedures::new(railway, from);
        job.train(from, Movement::Go(Which::Leading, speed, Licence::Paper));
        work.await_passing(job, railway.layout.block_section(), UNTIL_IT_HAPPENS);
        work.receive(job, speed, UNTIL_IT_HAPPENS);
        job.finish(railway)?;
    }
    Ok(())
}

/// A commutator that is locked at Train on Line needs a train, on paper if need be (SGE 6.16).
fn free_commutator(job: &mut Job, railway: &mut Railway, from: Station) -> Result<(), Breach> {
    let work = Procedures::new(railway, from);
    work.turn_commutator(job, "line-closed");
    job.pause(1500).finish(railway)?;
    if railway.is_open(from) {
        let (length, speed) = (
            railway.layout.survey.shortest_train,
            SLOW.min(railway.layout.survey.fastest_train),
        );
        for licence in [Licence::Signal, Licence::Paper] {
            job.train(from, Movement::Depart(length, speed, licence));
        }
        work.receive(job, speed, UNTIL_IT_HAPPENS);
        work.await_closing(job, 2000);
        work.turn_commutator(job.pause(500), "line-closed");
    }
    job.finish(railway)
}

pub fn expect_line_closed(railway: &Railway, hazard: Hazard, when: &str) -> Result<(), Breach> {
    let wanted: &[_] = if railway.layout.is_sge() {
        &[
            ("COMMUTATOR", "line-closed"),
            ("TCFR", "down"),
            ("LNPR", "up"),
        ]
    } else if railway.layout.is_single() {
        &[("LINE-CLOSED", "yellow")]
    } else {
        &[("LINE-CLOSED(D)", "yellow"), ("LINE-CLOSED(R)", "yellow")]
    };
    for at in STATIONS {
        for (name, state) in wanted {
            expect(railway, (at, name, state), hazard, when)?;
        }
    }
    Ok(())
}

pub fn expect(
    railway: &Railway,
    (at, name, state): (Station, &str, &str),
    hazard: Hazard,
    when: &str,
) -> Result<(), Breach> {
    let shown = railway.world.shows(&format!("{at} {name}"));
    let shown = shown.expect("the panel has this");
    if shown == state {
        return Ok(());
    }
    Err(Breach {
        hazard,
        story: format!("{at}'s {name} is {shown} {when}"),
        check: format!("{at} {name} {state}"),
    })
}
