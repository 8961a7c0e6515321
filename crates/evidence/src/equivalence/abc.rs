//! Asks the model checker ABC whether an output of a miter can rise.

use std::path::PathBuf;
use std::time::Duration;

use bpac_host::error::{Error, Result};
use bpac_host::output::write_into;
use bpac_host::run::Run;
use bpac_host::tool::ABC;

use super::miter::Miter;
use crate::second_opinion;

/// For plain logic. Of the methods, only this one tells which output rose.
pub const LOGIC: &str = "ifraig; pdr";

/// With the flip-flops paired, `ifraig` settles most outputs as plain logic. `pdr` finds the few
/// facts that the rest need, such as that an index stays within its bus.
pub const QUICK: &str = "ifraig; orpos; pdr -T 20";

/// `scorr` finds by induction the facts that `pdr` is slow to, such as that a trap never fires.
/// `dprove` judges what is left, without the engines that gain nothing here.
pub const PAIRED: &str = "ifraig; orpos; scorr; dprove -r -m -b -j";

/// `scorr` must also find the pairs, and the event log's wide multiplexer then needs more than
/// its usual limit of conflicts.
pub const UNPAIRED: &str = "orpos; scorr -C 100000; dprove -r -m";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Equivalent,
    /// With what was found to differ.
    Different(String),
    /// ABC gave up.
    Undecided,
    OutOfTime,
}

pub struct Abc(PathBuf);

impl Abc {
    pub fn find() -> Result<Self> {
        ABC.find().map(Self)
    }

    pub fn judge(&self, miter: &Miter, method: &str, limit: Duration) -> Result<Verdict> {
        if limit.is_zero() {
            return Ok(Verdict::OutOfTime);
        }
        let folder = tempfile::tempdir().map_err(Error::io("write in", &std::env::temp_dir()))?;
        write_into(folder.path(), [("miter.aig", &miter.aiger)])?;
        let abc = Run::new(&self.0)
            .args(["-s", "-c", &format!("read miter.aig; {method}")])
            .in_folder(folder.path());
        let ended = abc.within(limit).finish()?;
        if ended.status.is_none() {
            return Ok(Verdict::OutOfTime);
        }
        let ended = ended.success()?;

        let after = |words: &str| {
            ended
                .printed
                .lines()
                .find_map(|line| line.strip_prefix(words))
        };
        let says = |choices: &[&str]| choices.iter().any(|words| after(words).is_some());
        let risen = after("Output ").and_then(|rest| rest.split(' ').next()?.parse::<usize>().ok());
        // With no flip-flop left, ABC answers in the words of its SAT solver.
        let differs = [
            "Networks are NOT EQUIVALENT",
            "Networks are not equivalent",
            "SATISFIABLE",
        ];
        if risen.is_some() || says(&differs) {
            let subject = risen
                .filter(|_| method == LOGIC)
                .and_then(|n| miter.subjects.get(n));
            Ok(Verdict::Different(
                subject.map_or("an output", |it| it).to_owned(),
            ))
        } else if says(&[
            "Property proved",
            "Networks are equivalent",
            "UNSATISFIABLE",
        ]) {
            Ok(Verdict::Equivalent)
        } else if method == LOGIC && second_opinion::is_needed(&ended.printed) {
            self.judge(miter, &format!("ifraig; {}", second_opinion::ENGINE), limit)
        } else if says(&["Property UNDECIDED", "Networks are UNDECIDED", "UNDECIDED"]) {
            Ok(Verdict::Undecided)
        } else {
            Err(ended.failure().about("no verdict"))
        }
    }
}
