//! Gets a channel's state from its serial port, or from a capture of it.

use std::path::Path;
use std::time::{Duration, Instant};

use bpac_host::error::{Error, Result};
use bpac_host::serial::Port;
use bpac_logs::capture::Capture;
use bpac_logs::capture::history::Extent;
use bpac_logs::capture::state::State;

pub const BAUD: u32 = 1200;
/// Four rounds of repeats, since a change can take the place of one.
const PATIENCE: Duration = Duration::from_secs(18);
/// Two rounds of the history, which a full memory sends in 20 s.
const PATIENCE_FOR_HISTORY: Duration = Duration::from_secs(45);
const NO_LOG: &str = "Check that the module has power, and that the adapter is wired to the channel's event_log pin and its ground";

pub fn read(path: &Path) -> Result<State> {
    let capture = Capture::read(path)?;
    (capture.last_state()).ok_or_else(|| no_state(path, &capture))
}

pub fn listen(path: &Path) -> Result<State> {
    let mut port = Port::open(path, BAUD)?;
    // Bytes that were waiting may be old, or read at another speed.
    port.discard_input()?;
    let (began, mut bytes) = (Instant::now(), Vec::new());
    loop {
        bytes.extend(port.read()?);
        let capture = Capture::of_file(bytes.clone());
        if let Some(state) = capture.as_ref().and_then(Capture::last_state) {
            let is_coming = (state.history.as_ref()).is_some_and(|it| it.extent == Extent::Partial);
            if !is_coming || began.elapsed() > PATIENCE_FOR_HISTORY {
                return Ok(state);
            }
        } else if began.elapsed() > PATIENCE {
            let heard = if bytes.is_empty() {
                "nothing"
            } else {
                "no event log"
            };
            let silence = format!(
                "{}: {heard} came in {} s",
                path.display(),
                PATIENCE.as_secs()
            );
            return Err(match capture {
                Some(capture) => no_state(path, &capture),
                None => Error::cannot_run(silence).advising(NO_LOG),
            });
        }
    }
}

fn no_state(path: &Path, capture: &Capture) -> Error {
    let cause = capture.cooked_warning().unwrap_or(match capture.has_repeats {
        true => "it does not show the whole state. That takes 10 s with no damage, and with no contact chattering; `bpac log` lists what it does show",
        false => "it is of an earlier build, which does not repeat its state. Use `bpac log` or `bpac audit` on a capture",
    });
    Error::cannot_run(format!("{}: {cause}", path.display()))
}
