//! ABC's sequential equivalence check: the same outputs from power-up, for all inputs at every clock.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::flow::gates::Gates;
use crate::system_tools::ABC;
use crate::time_limit::run_within;

/// `miter` pairs the ports by name. `scorr` finds the signals that always agree and proves so by
/// induction, which leaves nothing of a sound netlist; the event log's wide multiplexer needs more
/// than its usual limit of conflicts. `dprove` judges what is left.
const SCRIPT: &str = "miter first.aig second.aig; scorr -C 100000; dprove -r -m";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Equivalent,
    Different,
    Undecided,
}

pub struct Abc {
    program: PathBuf,
    timeout: Duration,
}

impl Abc {
    pub fn find(timeout: Duration) -> Result<Self> {
        let program = ABC.find()?;
        Ok(Self { program, timeout })
    }

    pub fn compare(&self, first: &Gates, second: &Gates) -> Result<Verdict> {
        let folder = tempfile::tempdir().map_err(Error::io("write in", &std::env::temp_dir()))?;
        for (name, gates) in [("first.aig", first), ("second.aig", second)] {
            let path = folder.path().join(name);
            fs::write(&path, gates.aiger()?).map_err(Error::io("write", &path))?;
        }
        let log = folder.path().join("abc.log");
        let mut abc = Command::new(&self.program);
        abc.args(["-s", "-c", SCRIPT])
            .current_dir(&folder)
            .stdout(File::create(&log).map_err(Error::io("write", &log))?);
        let ended = run_within(&mut abc, self.timeout).map_err(Error::io("run", &self.program))?;
        let Some(status) = ended else {
            return Ok(Verdict::Undecided);
        };

        let printed = fs::read_to_string(&log).map_err(Error::io("read", &log))?;
        let says = |words| status.success() && printed.lines().any(|line| line.starts_with(words));
        // With no flip-flop left, ABC answers in the words of its SAT solver.
        if says("Networks are NOT EQUIVALENT")
            || says("Networks are not equivalent")
            || says("SATISFIABLE")
        {
            Ok(Verdict::Different)
        } else if says("Networks are equivalent") || says("UNSATISFIABLE") {
            Ok(Verdict::Equivalent)
        } else if says("Networks are UNDECIDED") || says("UNDECIDED") {
            Ok(Verdict::Undecided)
        } else {
            Err(Error::cannot_run(format!(
                "{} ended with {status} and no verdict:\n{}",
                self.program.display(),
                printed.trim()
            )))
        }
    }
}
