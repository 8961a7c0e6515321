//! The tables that may catch one module's mutants, and the order in which they are tried.

use std::collections::HashSet;

use bpac_host::error::{Error, Result};
use bpac_sim::{Failure, Scenario};
use rayon::prelude::*;

use super::kind::Kind;
use super::list::{Mistake, Mutant};
use super::playing::{Player, Table, name_of};
use crate::tables;

/// These put a fault into one channel, so it is the comparison that they test.
const OF_THE_COMPARISON: &str = "2oo2-";

pub fn of(kind: &Kind) -> Result<Vec<Scenario>> {
    let mut all = tables::built_in(std::slice::from_ref(&kind.module))?;
    all.retain(|table| !name_of(table).starts_with(OF_THE_COMPARISON));
    Ok(all)
}

pub struct Tables<'k> {
    kind: &'k Kind,
    player: Player<'k>,
    admitted: Vec<Table>,
    /// Those that the sound logic fails, with times that are not the default.
    pub left_out: Vec<String>,
    /// Each mutant's number with each table that has been played on it.
    played: HashSet<(u16, usize)>,
}

/// A mutant, the place of a table, and the first check that failed.
type Play<'s> = (&'s Mutant, usize, Option<Failure>);

impl<'k> Tables<'k> {
    pub fn new(kind: &'k Kind) -> Result<Self> {
        Ok(Self {
            kind,
            player: Player::new(kind)?,
            admitted: Vec::new(),
            left_out: Vec::new(),
            played: HashSet::new(),
        })
    }

    /// Plays tables on the sound logic, and keeps those that it passes.
    pub fn admit(&mut self, scenarios: Vec<Scenario>) -> Result<()> {
        let survey = |it: Scenario| Ok((name_of(&it), self.player.survey(it)?));
        let surveyed = scenarios.into_par_iter().with_max_len(1).map(survey);
        for (name, table) in surveyed.collect::<Result<Vec<_>>>()? {
            match table {
                Ok(table) => self.admitted.push(table),
                Err(_) if !self.kind.has_default_times() => self.left_out.push(name),
                Err(failure) => {
                    let words = format!("the sound logic fails a table:\n{failure}");
                    return Err(Error::check_failed(words));
                }
            }
        }
        Ok(())
    }

    /// The names of those in which a mutant would change a feed.
    pub fn exciting(&self, mutant: &Mutant) -> impl Iterator<Item = &str> {
        let exciting = self.admitted.iter().filter(|table| table.excites(mutant));
        exciting.map(|table| table.name.as_str())
    }

    /// Before a mutant is reported to have survived, it must pass its tables on the clocked Verilog too.
    pub fn confirm_survival(&self, mutant: &Mutant) -> Result<()> {
        let exciting = self
            .admitted
            .par_iter()
            .filter(|table| table.excites(mutant));
        exciting.try_for_each(|table| match self.player.replay(table, mutant)? {
            None => Ok(()),
            Some(failure) => Err(Error::check_failed(format!(
                "{} fails a table only when every clock edge is simulated:\n{failure}",
                mutant.name
            ))),
        })
    }

    /// Plays each mutant on up to this many more tables, and gives each catch with its table.
    pub fn try_on<'s>(
        &mut self,
        mutants: &[&'s Mutant],
        tries: usize,
    ) -> Result<Vec<(&'s Mutant, String, Failure)>> {
        let circuit = |mutant: &Mutant| match mutant.mistake {
            Mistake::Contact { circuit, .. } => Some(circuit),
            Mistake::Timer { .. } => None,
        };
        let together =
            |one: &&Mutant, next: &&Mutant| circuit(one).is_some() && circuit(one) == circuit(next);
        let circuits: Vec<_> = mutants.chunk_by(together).collect();
        let plays = circuits
            .par_iter()
            .with_max_len(1)
            .map(|mutants| self.try_circuit(mutants, tries));
        let mut catches = Vec::new();
        for (mutant, table, failure) in plays.collect::<Result<Vec<_>>>()?.concat() {
            self.played.insert((mutant.number, table));
            catches.extend(failure.map(|it| (mutant, self.admitted[table].name.clone(), it)));
        }
        Ok(catches)
    }

    /// A table that catches one mutant of a circuit is likely to catch the next.
    fn try_circuit<'s>(&self, mutants: &[&'s Mutant], tries: usize) -> Result<Vec<Play<'s>>> {
        let tables = &self.admitted;
        let (mut plays, mut favour) = (Vec::new(), vec![1.0; tables.len()]);
        for &mutant in mutants {
            let is_new = |table: &usize| !self.played.contains(&(mutant.number, *table));
            let mut order: Vec<_> = (0..tables.len()).filter(is_new).collect();
            order.retain(|&table| tables[table].excites(mutant));
            let promise = |table: usize| tables[table].promise(mutant) * favour[table];
            order.sort_by(|&one, &other| promise(other).total_cmp(&promise(one)));
            for table in order.into_iter().take(tries) {
                let failure = self.player.try_on(&tables[table], mutant)?;
                let is_caught = failure.is_some();
                favour[table] = if is_caught { 3.0 } else { favour[table] * 0.6 };
                plays.push((mutant, table, failure));
                if is_caught {
                    break;
                }
            }
        }
        Ok(plays)
    }
}
