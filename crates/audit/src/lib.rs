//! Plays a station's log through the Verilated module, and reports where the two differ.
//! `docs/guide/audit.md` says what is compared and what is assumed.
//!
//! A `log` is cut at its gaps into `stretches`, and each becomes a `script` of inputs and logged
//! outputs. `replay` plays that, and `report` says what came of it.

mod happenings;
mod layout;
mod log;
mod replay;
mod report;
mod script;
mod stretches;

use bpac_host::error::{Error, Result};

use layout::Layout;
pub use log::{Log, Request};
pub use replay::Pace;
pub use report::Report;
use script::Sources;

/// A log that has been played.
pub struct Audit {
    pub report: Report,
    log: Log,
    layout: Layout,
    sources: Sources,
    outcome: replay::Outcome,
}

pub fn audit(log: Log, pace: Pace) -> Result<Audit> {
    let layout = Layout::of(&log.module)?;
    let stretches = stretches::of(&log, &layout);
    let sources = Sources::of(&log, &layout);
    let outcome = replay::play(&log, &layout, &sources, &stretches, pace)?;
    // A module that is asked nothing has no coil in its log, and the logic then moves none either.
    let is_unasked = sources.has_panel(&layout) && !outcome.has_unlogged_move;
    let has_compared = match log.is_a_modules {
        true => sources.compared != 0,
        false => outcome.compared_moves.iter().any(|&it| it > 0) || !outcome.differences.is_empty(),
    };
    if !has_compared && !is_unasked {
        return Err(Error::cannot_run(format!(
            "{}: after its first moment it has no move of a block relay that the logic works, such as TGTR, TCFR or ASCR, so there is nothing to compare",
            log.file
        )));
    }
    Ok(Audit {
        report: Report::of(&log, &layout, &sources, &stretches, &outcome),
        log,
        layout,
        sources,
        outcome,
    })
}
