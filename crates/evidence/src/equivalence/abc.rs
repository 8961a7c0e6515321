//! ABC's sequential equivalence check: the same outputs from power-up, for all inputs at every clock.

use std::path::PathBuf;
use std::time::Duration;

use bpac_build::flow::gates::Gates;
use bpac_host::error::{Error, Result};
use bpac_host::output::write_into;
use bpac_host::run::Run;
use bpac_host::tool::ABC;
use serde::Serialize;

/// `miter` pairs the ports by name. `scorr` finds the signals that always agree and proves so by
/// induction, which leaves nothing of a sound netlist; the event log's wide multiplexer needs more
/// than its usual limit of conflicts. `dprove` judges what is left.
const SCRIPT: &str = "miter first.aig second.aig; scorr -C 100000; dprove -r -m";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Equivalence {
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

    pub fn compare(&self, first: &Gates, second: &Gates) -> Result<Equivalence> {
        let folder = tempfile::tempdir().map_err(Error::io("write in", &std::env::temp_dir()))?;
        write_into(
            folder.path(),
            [
                ("first.aig", first.aiger()?),
                ("second.aig", second.aiger()?),
            ],
        )?;
        let abc = Run::new(&self.program)
            .args(["-s", "-c", SCRIPT])
            .in_folder(folder.path());
        let ended = abc.within(self.timeout).finish()?;
        if ended.status.is_none() {
            return Ok(Equivalence::Undecided);
        }
        let ended = ended.success()?;

        let says = |words| ended.printed.lines().any(|line| line.starts_with(words));
        // With no flip-flop left, ABC answers in the words of its SAT solver.
        if says("Networks are NOT EQUIVALENT")
            || says("Networks are not equivalent")
            || says("SATISFIABLE")
        {
            Ok(Equivalence::Different)
        } else if says("Networks are equivalent") || says("UNSATISFIABLE") {
            Ok(Equivalence::Equivalent)
        } else if says("Networks are UNDECIDED") || says("UNDECIDED") {
            Ok(Equivalence::Undecided)
        } else {
            Err(ended.failure().about("no verdict"))
        }
    }
}
