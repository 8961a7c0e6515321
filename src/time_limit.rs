//! Runs a prover, which may never finish.

use std::io;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

/// None if the time ran out, and the program was stopped.
pub fn run_within(command: &mut Command, time: Duration) -> io::Result<Option<ExitStatus>> {
    let mut child = command.stdin(Stdio::null()).spawn()?;
    let status = child.wait_timeout(time)?;
    if status.is_none() {
        child.kill().and_then(|()| child.wait())?;
    }
    Ok(status)
}
