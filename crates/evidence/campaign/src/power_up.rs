//! A node that is stuck at power-up, and leaves no trace by the time that the workload begins, is from
//! then on an ordinary stuck node. So the two faults need only one trial.

use std::collections::HashMap;

use bpac_sim::inside as time;
use rayon::prelude::*;

use super::batch::BATCH;
use super::bench::Bench;
use super::lanes::Lanes;
use super::{Campaign, Consequence, Defect, Error, NodeFault};

impl Campaign {
    /// Tries each set of faults on the netlists. `judged` is told how many more have a verdict.
    pub fn try_nodes(
        &self,
        trials: &[&[NodeFault]],
        judged: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Consequence>, Error> {
        let places: HashMap<_, _> = trials.iter().copied().zip(0..).collect();
        let twin = |(place, &trial): (usize, &&[NodeFault])| match *trial {
            [
                fault @ NodeFault {
                    defect: Defect::StuckAtPowerUp(high),
                    ..
                },
            ] => {
                let defect = Defect::Stuck(high);
                Some((place, *places.get(&[NodeFault { defect, ..fault }][..])?))
            }
            _ => None,
        };
        let twins: Vec<(usize, usize)> = trials.iter().enumerate().filter_map(twin).collect();
        let traceless = twins.par_chunks(BATCH).map(|twins| {
            let lanes = self.traceless(twins.iter().map(|&(place, _)| trials[place][0]))?;
            let kept = (1..).zip(twins).filter(|&(lane, _)| lanes.has(lane));
            Ok(kept.map(|(_, &twins)| twins).collect())
        });
        let twin_of: Vec<Vec<_>> = traceless.collect::<Result<_, Error>>()?;
        let twin_of: HashMap<_, _> = twin_of.into_iter().flatten().collect();
        judged(twin_of.len());

        let own = (0..trials.len()).filter(|place| !twin_of.contains_key(place));
        let own_trials: Vec<_> = own.clone().map(|place| trials[place]).collect();
        let verdicts: HashMap<_, _> = own.zip(self.try_in_rounds(&own_trials, judged)?).collect();
        let verdict = |place| match twin_of.get(&place) {
            None => verdicts[&place],
            Some(twin) => verdicts[twin].later_by(time::duration(self.workload.begins)),
        };
        Ok((0..trials.len()).map(verdict).collect())
    }

    /// The lanes, from 1, whose flip-flops and world are those of a sound module when the workload begins.
    fn traceless(&self, faults: impl Iterator<Item = NodeFault>) -> Result<Lanes, Error> {
        let mut bench = Bench::powered_up(self);
        (0..2).for_each(|channel| bench.drop_reporting(self, channel));
        for (lane, fault) in (1..).zip(faults) {
            bench.inject(&fault, lane);
        }
        let bench = bench.run_to(self, self.workload.begins)?;
        Ok(bench.groups[0].lanes & !bench.astray())
    }
}
