//! Shares netlist faults out into batches, and the batches among the cores.

use std::collections::BTreeSet;
use std::sync::PoisonError;

use rayon::prelude::*;

use super::batch::{self, BATCH};
use super::bench::Bench;
use super::defect::onset;
use super::{Campaign, Consequence, Duty, Error, NodeFault};
use bpac_sim::inside::{Ticks, millis};

/// Most faults have their verdict by then. The others are packed closer and tried afresh.
const FIRST_ROUND: Ticks = millis(5000);

impl Campaign {
    pub(super) fn try_in_rounds(
        &self,
        trials: &[&[NodeFault]],
        judged: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Consequence>, Error> {
        let onset = |&trial: &usize| onset(trials[trial], self.workload.begins);
        // A batch with no fault in a channel's reporting logic need not simulate it.
        let reporter = |&trial: &usize| {
            let NodeFault { channel, node, .. } = trials[trial][0];
            (self.duties(channel)[node] == Duty::Reporting).then_some(channel)
        };
        let mut open: Vec<_> = (0..trials.len()).collect();
        let mut onsets: BTreeSet<_> = open.iter().map(onset).collect();
        if trials.len() <= BATCH {
            // One batch needs only its earliest.
            onsets = onsets.pop_first().into_iter().collect();
        }
        let snapshots = self.snapshots(onsets)?;
        let run = |batches: Vec<&[usize]>, length: Ticks| {
            let found = batches.par_iter().with_max_len(1).map(|batch| {
                let start = batch.iter().map(onset).min();
                let bench = snapshots.iter().find(|bench| Some(bench.now) == start);
                let bench = bench.expect("every onset has a snapshot");
                let faults: Vec<_> = batch.iter().map(|&trial| trials[trial]).collect();
                let found = batch::run(self, bench.clone(), &faults, bench.now + length)?;
                judged(found.iter().flatten().count());
                Ok(batch.iter().copied().zip(found).collect())
            });
            found
                .collect::<Result<Vec<Vec<_>>, Error>>()
                .map(|found| found.concat())
        };

        let mut verdicts = vec![None; trials.len()];
        if trials.len() > BATCH {
            open.sort_by_key(|trial| (onset(trial), reporter(trial)));
            let together = open.chunk_by(|a, b| onset(a) == onset(b));
            let batches = together.flat_map(|trials| trials.chunks(BATCH));
            for (trial, verdict) in run(batches.collect(), FIRST_ROUND)? {
                verdicts[trial] = verdict;
            }
        }
        open.retain(|&trial| verdicts[trial].is_none());
        // Faults in one part disturb the same nodes, and only a disturbed node costs much.
        open.sort_by_key(|trial| {
            let NodeFault { channel, node, .. } =
                *trials[*trial].last().expect("a trial has a fault");
            (
                reporter(trial),
                channel,
                &self.gates[channel as usize].nodes[node].name,
            )
        });
        for (trial, verdict) in run(open.chunks(BATCH).collect(), self.workload.ends)? {
            verdicts[trial] = verdict;
        }
        Ok(verdicts
            .into_iter()
            .map(|verdict| verdict.expect("the last round runs to the end"))
            .collect())
    }

    fn snapshots(&self, onsets: BTreeSet<Ticks>) -> Result<Vec<Bench>, Error> {
        let mut snapshots: Vec<Bench> = Vec::new();
        for onset in onsets {
            let bench = match snapshots.last() {
                Some(bench) if bench.now >= self.workload.begins => bench.clone(),
                _ if onset >= self.workload.begins => self.started()?,
                _ => Bench::powered_up(self),
            };
            snapshots.push(bench.run_to(self, onset)?);
        }
        Ok(snapshots)
    }

    fn started(&self) -> Result<Bench, Error> {
        let mut started = self.started.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bench) = &*started {
            return Ok(bench.clone());
        }
        let bench = Bench::powered_up(self).run_to(self, self.workload.begins)?;
        Ok(started.insert(bench).clone())
    }
}
