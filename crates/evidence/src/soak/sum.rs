//! The sum of some runs. It is the same in whatever order they are added, and does not grow.

use std::collections::BTreeMap;

use bpac_sim::inside::Ticks;

use super::hazards::Hazard;
use super::one_run::Run;
use super::script::Script;
use super::tally::Tally;

/// The runs that ended in one hazard.
pub struct Found {
    pub runs: u64,
    /// The number of the first, and its script.
    pub first: u64,
    pub script: Script,
}

#[derive(Default)]
pub struct Sum {
    pub tally: Tally,
    pub length: Ticks,
    pub failed: BTreeMap<Hazard, Found>,
}

impl Sum {
    pub fn of(number: u64, run: Run) -> Self {
        let found = |script| Found {
            runs: 1,
            first: number,
            script,
        };
        let failed = run
            .breach
            .map(|(breach, script)| (breach.hazard, found(script)));
        Self {
            tally: run.tally,
            length: run.length,
            failed: failed.into_iter().collect(),
        }
    }

    pub fn and(mut self, other: Self) -> Self {
        for (count, number) in other.tally.0 {
            self.tally.add(count, number);
        }
        self.length += other.length;
        for (hazard, mut found) in other.failed {
            if let Some(known) = self.failed.remove(&hazard) {
                let runs = known.runs + found.runs;
                found = Found {
                    runs,
                    ..std::cmp::min_by_key(known, found, |it| it.first)
                };
            }
            self.failed.insert(hazard, found);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::super::hazards::Breach;
    use super::super::script::{Setting, Slowness};
    use super::*;

    #[test]
    fn the_first_failure_is_kept_whichever_core_finishes_first() {
        let failed = |number| {
            let breach = Breach {
                hazard: Hazard::TwoTrains,
                story: String::new(),
                check: String::new(),
            };
            let script = Script {
                setting: Setting {
                    slowness: Slowness::USUAL,
                    geometry: Default::default(),
                    seed: number,
                },
                events: Vec::new(),
            };
            Sum::of(
                number,
                Run {
                    tally: Tally::default(),
                    length: number,
                    breach: Some((breach, script)),
                },
            )
        };
        for order in [[3, 5, 9], [9, 3, 5], [9, 5, 3]] {
            let sum = order.map(failed).into_iter().fold(Sum::default(), Sum::and);
            let Found {
                runs,
                first,
                script,
            } = &sum.failed[&Hazard::TwoTrains];
            assert_eq!((sum.length, *runs, *first), (17, 3, 3));
            assert_eq!(script.setting.seed, 3);
        }
    }
}
