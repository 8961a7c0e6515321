//! The periods in which a log does not show all that the logic saw.

use bpac_hdl::Fault;
use bpac_logs::capture::backlog::Backlog;
use bpac_logs::signal::Signal;
use bpac_logs::time::Millis;
use bpac_sim::inside::TICKS_PER_SECOND;

use super::back_contacts::{NEITHER_DELAY, PROMPT, failed_pair};
use super::{Cue, Subject};
use crate::layout::Layout;
use crate::log::Log;
use crate::stretches::Stretch;

/// The longest that a module puts up with a fault before it shuts down, with a relay's travel.
const SHUTDOWN_DELAY: Millis = 1400;
/// The audit's own latch stops waiting for a logged one that is stuck this long before the shutdown.
const GIVING_UP: Millis = 300;
const CYCLE: Millis = 17;
const ALL: u64 = !0;
/// A full queue has emptied within this.
const CROWDED: Millis = 1500;

pub struct BlindPeriod {
    pub from: Millis,
    pub to: Millis,
    pub coils: u64,
    pub why: String,
}

/// No relay or contact can cause these, so the logic is held to account for them.
pub fn is_the_logics_own(fault: Fault) -> bool {
    matches!(fault, Fault::Difference | Fault::State)
}

pub fn of(log: &Log, layout: &Layout, stretch: &Stretch, cues: &[Cue]) -> Vec<BlindPeriod> {
    let failed = |cue: &Cue| {
        let name = layout.inputs[usize::from(failed_pair(layout, cue)?)]
            .terminal
            .name;
        Some(BlindPeriod {
            from: cue.at - NEITHER_DELAY[usize::from(cue.up)],
            to: cue.at + PROMPT,
            coils: ALL,
            why: format!("{name} had a failed contact"),
        })
    };
    let mut periods: Vec<_> = cues.iter().filter_map(failed).collect();
    if let Some(&Cue {
        at,
        subject: Subject::Coil(_),
        ..
    }) = cues.first().filter(|it| it.at == stretch.start)
    {
        let why = "the rows begin in the midst of a change".to_owned();
        periods.push(BlindPeriod {
            from: at,
            to: at + PROMPT,
            coils: ALL,
            why,
        });
    }
    let (rows, mut backlog) = (&log.rows[stretch.rows.clone()], Backlog::default());
    for (place, row) in rows.iter().enumerate() {
        if row.signal == Signal::RUNNING && !row.up {
            let fault = rows[place.saturating_sub(2)..place]
                .iter()
                .find_map(|it| it.signal.fault());
            let mut before = |time, coils| {
                let (from, to) = (row.at - time, row.at);
                let why = "the module was about to shut down".to_owned();
                periods.push(BlindPeriod {
                    from,
                    to,
                    coils,
                    why,
                });
            };
            match fault {
                Some(fault) if is_the_logics_own(fault) => {}
                // A feed that outlasts its latch's move is the logic's own fault.
                Some(Fault::Latch) => {
                    before(SHUTDOWN_DELAY, layout.latches);
                    before(GIVING_UP, ALL);
                }
                _ => before(SHUTDOWN_DELAY, ALL),
            }
        }
        if backlog.overflows(row.at) {
            let why = "changes came faster than the module's log could carry them".to_owned();
            periods.push(BlindPeriod {
                from: row.at - PROMPT,
                to: row.at + CROWDED,
                coils: ALL,
                why,
            });
        }
    }
    periods
}

/// No log has a track repeater's transit. So a step of an arrival that outlasts its time by less
/// than that may have been too short.
pub fn close_steps(layout: &Layout, cues: &[Cue]) -> Vec<BlindPeriod> {
    let tracks = ["hsatpr", "hsbtpr"].map(|wire| Some(Subject::Input(layout.input(wire)? as u8)));
    let moves = cues.iter().filter(|it| tracks.contains(&Some(it.subject)));
    let step = (layout.time_of("tar_step") * 1000 / TICKS_PER_SECOND) as Millis;
    let period = |(began, ended): (&Cue, &Cue)| {
        (step - CYCLE..step + PROMPT)
            .contains(&(ended.at - began.at))
            .then(|| BlindPeriod {
                from: began.at + step - CYCLE,
                to: ended.at + PROMPT,
                coils: layout.coil_set(&["tar", "tar1", "tar2"]),
                why: "a step of an arrival was too near its least time to be judged".to_owned(),
            })
    };
    moves
        .clone()
        .zip(moves.skip(1))
        .filter_map(period)
        .collect()
}
