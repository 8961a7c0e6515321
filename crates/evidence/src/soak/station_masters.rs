//! What the two station masters decide to do next about the trains from one station.

use bpac_sim::Station;
use bpac_sim::railway::Which;

use super::job::Job;
use super::procedures::Procedures;
use super::railway::Railway;
use super::script::{Event, Latch, Licence, Movement};

/// They wait this long for a train before they think again, in milliseconds.
const PATIENCE: u64 = 60_000;

/// Adds the next piece of work. It goes by the state of the line, so it takes up whatever was left.
/// `hesitancy` is the share of signals that are put back in a train's face, in percent.
pub fn plan(job: &mut Job, railway: &Railway, from: Station, hesitancy: u8) {
    let (work, layout) = (Procedures::new(railway, from), railway.layout);
    let foremost = railway.routes[from as usize].trains.first();
    if job.chance(85) {
        work.tidy(job, railway);
    }
    match foremost.map(|train| train.signals_passed) {
        Some(passed) if (passed == 1 || !layout.has_ib_signal()) && job.chance(12) => {
            push_back(job, &work)
        }
        Some(passed) if passed > layout.block_section() => receive(job, &work),
        Some(_) if railway.is_open(from) => resolve(job, &work, railway),
        Some(_) => dispatch(job, &work, railway, 1, hesitancy),
        None if railway.is_open(from) => resolve(job, &work, railway),
        // A lull, in which the direction is free.
        None if layout.has_ib_signal() && job.chance(30) => _ = job.linger(15_000..=30_000),
        None => dispatch(job, &work, railway, 0, hesitancy),
    }
}

fn push_back(job: &mut Job, work: &Procedures) {
    let speed = job.speed(work.layout.survey.fastest_train);
    if job.chance(50) {
        job.train(work.from, Movement::Stop(Which::Last));
    }
    if work.layout.is_sge() {
        work.turn_commutator(job, "train-on-line");
    }
    job.linger(1000..=30_000)
        .train(work.from, Movement::PushBack(speed));
    work.await_train(job, PATIENCE);
}

/// A train goes past its last stop signal (0), or the leading one up to and past its IB signal (1).
fn send(job: &mut Job, work: &Procedures, signal: usize, licence: Licence) {
    let survey = &work.layout.survey;
    let (length, speed) = (job.train_length(survey), job.speed(survey.fastest_train));
    if signal == 0 {
        job.train(work.from, Movement::Depart(length, speed, licence));
    } else {
        job.train(work.from, Movement::Go(Which::Leading, speed, licence));
        work.await_passing(job, signal, PATIENCE);
    }
}

pub fn dispatch(job: &mut Job, work: &Procedures, railway: &Railway, signal: usize, hesitancy: u8) {
    let (layout, from) = (work.layout, work.from);
    if layout.is_sge() {
        work.turn_commutator(job, "line-closed");
    }
    if layout.has_ib_signal() && signal == 0 {
        work.set_direction(job, 2 * work.crossing);
    }
    // The control may stand reversed before line clear, though no enquiry then goes.
    if job.chance(4) {
        job.then(Event::Control(from, signal, true));
    }
    if signal == layout.block_section() || job.chance(30) {
        job.linger(100..=2000);
        work.take_line_clear(job);
    }
    if signal > 0 && job.chance(20) {
        return send(job, work, signal, Licence::None);
    }
    work.clear_signal(job, signal);
    if job.chance(20) {
        job.linger(100..=20_000);
    } else {
        job.linger(100..=3000);
    }
    if job.chance(hesitancy) {
        job.then(Event::Control(from, signal, false))
            .linger(100..=5000);
        if job.chance(30) {
            job.linger(10_000..=130_000);
        }
        // The far end wants the line for a train of its own.
        if layout.is_single() && job.chance(40) {
            return dispatch(job, &Procedures::new(railway, from.other()), railway, 0, 0);
        }
        if layout.is_sge() && job.chance(50) {
            work.turn_commutator(job, "train-on-line");
            job.linger(2000..=30_000);
        }
        if job.chance(70) {
            return;
        }
    }
    send(job, work, signal, Licence::Signal);
    if job.chance(15) {
        send(job, work, signal, Licence::Paper);
    }
    job.linger(100..=3000);
    if job.chance(70) {
        job.then(Event::Control(from, signal, false));
    }
}

fn receive(job: &mut Job, work: &Procedures) {
    let (layout, from) = (work.layout, work.from);
    let top_speed = layout.survey.fastest_train;
    let speed = job.speed(top_speed);
    job.train(from, Movement::Go(Which::Leading, speed, Licence::Signal));
    // A second train: only an intermediate block, or paper, may let it follow.
    if job.chance(if layout.has_ib_signal() { 60 } else { 30 }) {
        if layout.has_ib_signal() {
            job.then(Event::Control(from, 0, false))
                .then(Event::Control(from, 1, false));
            job.until(from, layout.wiring.axle_counters[0], true, PATIENCE)
                .pause(500);
        }
        job.linger(100..=8000);
        if !layout.has_ib_signal() && !layout.is_sge() {
            work.take_line_clear(job);
        }
        work.clear_signal(job, 0);
        send(job.linger(100..=2000), work, 0, Licence::Signal);
        if job.chance(15) {
            send(job, work, 0, Licence::Paper);
        }
        job.linger(100..=2000).then(Event::Control(from, 0, false));
    }
    work.receive(job, top_speed, PATIENCE);
    work.await_closing(job, 2 * work.crossing);
}

/// Line clear stands, and no train is running on it.
fn resolve(job: &mut Job, work: &Procedures, railway: &Railway) {
    let (layout, from) = (work.layout, work.from);
    let section = layout.block_section();
    let is_granted = railway.is_latched(from.other(), Latch::Tcfr);
    let is_waiting = railway.routes[from as usize].signals[section].admits(railway.now);
    if is_granted && job.chance(if is_waiting { 45 } else { 20 }) {
        work.cancel(job, railway, |job| {
            // The sender thinks again, while the cancellation is on its way.
            if job.chance(30) {
                job.linger(10..=work.crossing)
                    .then(Event::Control(from, section, true));
                job.linger(2000..=20_000)
                    .then(Event::Control(from, section, false));
            }
        });
        let whole = if layout.is_sge() {
            1000
        } else {
            layout.cancel_time() + 2000
        };
        if job.chance(25) {
            let patience = job.rng.u64(..whole);
            work.await_closing(job, patience);
            send(job, work, section, Licence::Signal);
        } else {
            work.await_closing(job, whole);
        }
        return;
    }
    // The signal may yet clear. If not, the train goes on paper, and its arrival closes the block.
    job.linger(500..=6000);
    for signal in 0..layout.sections {
        if signal == section && !layout.is_sge() && job.chance(30) {
            work.take_line_clear(job);
        }
        work.clear_signal(job, signal);
        send(job.linger(400..=3000), work, signal, Licence::Signal);
        send(job, work, signal, Licence::Paper);
        job.linger(400..=2000);
        job.then(Event::Control(from, signal, false))
            .linger(400..=1000);
    }
}
