//! Tries one module's mutants against the evidence, the tables first, until each is settled.

use std::collections::BTreeMap;
use std::time::Duration;

use bpac_host::error::{Error, Result};
use bpac_host::progress::Progress;
use bpac_sim::{Failure, Scenario};
use rayon::prelude::*;

use super::excuses;
use super::formal::{self, Answer, Designs, Prover, Question, Search};
use super::kind::Kind;
use super::list::{Mistake, Mutant};
use super::results::{Fate, ModuleResults, MutantRow};
use super::tables::{self, Tables};
use crate::prove::Property;

/// A longer table waits out a cancellation, and is played only if the shorter ones leave a need.
const SHORT_TABLE: Duration = Duration::from_secs(100);
/// The tables tried on a mutant before the properties have their turn: short ones, and then any.
const SHORT_TRIES: usize = 4;
const LONG_TRIES: usize = 2;
/// How far from power-up a broken property is sought, in logic cycles. The benches shorten every time.
const TWO_STATIONS: Search = Search::Cycles(12);
const ONE_STEP: Search = Search::Cycles(16);
/// Enough for a short timer that is halved to run out. A table catches each long one.
const TIMERS: Search = Search::Cycles(72);

struct Verdict {
    fate: Fate,
    by: Option<String>,
    detail: String,
}

struct Hunt<'a> {
    kind: &'a Kind,
    mutants: &'a [Mutant],
    prover: &'a Prover,
    designs: Designs,
    tables: Tables<'a>,
    bar: &'a Progress,
    verdicts: BTreeMap<u16, Verdict>,
}

pub fn run(
    kind: &Kind,
    mutants: &[Mutant],
    prover: &Prover,
    bar: &Progress,
) -> Result<ModuleResults> {
    let excuses = excuses::of(kind)?;
    bar.say(format!("{}: preparing the models", kind.name()));
    let mut hunt = Hunt {
        kind,
        mutants,
        prover,
        designs: Designs::new(kind),
        tables: Tables::new(kind)?,
        bar,
        verdicts: BTreeMap::new(),
    };
    let is_short = |table: &Scenario| table.duration() <= SHORT_TABLE;
    let (short, long) = tables::of(kind)?.into_iter().partition(is_short);
    let properties = formal::properties_for(kind).into_iter();
    let (two_stations, rest): (Vec<_>, Vec<_>) = properties.partition(Property::has_two_stations);
    let (one_step, timers): (Vec<_>, Vec<_>) =
        rest.into_iter().partition(|it| it.bench() == "one_step");

    hunt.survey(short)?;
    hunt.play(SHORT_TRIES)?;
    hunt.compare()?;
    hunt.survey(long)?;
    hunt.play(LONG_TRIES)?;
    hunt.search(&two_stations, TWO_STATIONS)?;
    hunt.search(&timers, TIMERS)?;
    // Last, since these are nearest in form to the circuits, and so the weakest evidence.
    hunt.search(&one_step, ONE_STEP)?;
    hunt.play(usize::MAX)?;

    let (mut rows, mut needless_excuses) = (Vec::new(), Vec::new());
    for mutant in mutants {
        let excuse = excuses.iter().find(|excuse| excuse.mutant == mutant.name);
        let verdict = hunt.verdicts.remove(&mutant.number);
        // With other times a table may catch what it cannot with the default ones.
        if verdict.is_some() && excuse.is_some() && kind.has_default_times() {
            needless_excuses.push(kind.id(mutant));
        }
        if verdict.is_none() && excuse.is_none() {
            hunt.tables.confirm_survival(mutant)?;
        }
        let Verdict { fate, by, detail } = verdict.unwrap_or_else(|| {
            bar.advance(1);
            let (fate, detail) = match excuse {
                Some(excuse) => (Fate::Excused, excuse.reason.clone()),
                None => (Fate::Survived, hunt.why_survived(mutant)),
            };
            Verdict {
                fate,
                by: None,
                detail,
            }
        });
        rows.push(MutantRow {
            id: kind.id(mutant),
            description: kind.describe(mutant),
            fate,
            by,
            detail,
        });
    }
    Ok(ModuleResults {
        module: kind.name().to_owned(),
        identity: format!("{:06X}", hunt.designs.identity()),
        total: kind.mutants.len(),
        tables_left_out: hunt.tables.left_out,
        needless_excuses,
        mutants: rows,
    })
}

impl<'a> Hunt<'a> {
    fn unsettled(&self) -> Vec<&'a Mutant> {
        let is_open = |mutant: &&Mutant| !self.verdicts.contains_key(&mutant.number);
        self.mutants.iter().filter(is_open).collect()
    }

    fn say(&self, what: &str) {
        self.bar.say(format!("{}: {what}", self.kind.name()));
    }

    fn survey(&mut self, scenarios: Vec<Scenario>) -> Result<()> {
        if self.unsettled().is_empty() {
            return Ok(());
        }
        self.say("playing the tables on the sound logic");
        self.tables.admit(scenarios)
    }

    fn play(&mut self, tries: usize) -> Result<()> {
        self.say("playing the tables on the mutants");
        for (mutant, table, failure) in self.tables.try_on(&self.unsettled(), tries)? {
            let Failure {
                step,
                expected,
                showed,
                ..
            } = failure;
            let detail = format!("step {step} expected {expected}, and showed {showed}");
            self.settle(mutant, Fate::Table, Some(&table), detail);
        }
        Ok(())
    }

    /// Settles the mutants of contacts that are proved to change nothing.
    fn compare(&mut self) -> Result<()> {
        self.say("comparing the mutants with the sound logic");
        let question = self.prover.sameness(&self.designs, self.kind)?;
        if self.prover.ask_of_none(&question, Search::Unbounded)? != Answer::Holds {
            return Err(Error::check_failed(
                "with no mutant selected, the logic is not that which ships",
            ));
        }
        let mut mutants = self.unsettled();
        // A timer is outside the block, and a mutant that a table excites does change something.
        mutants.retain(|mutant| matches!(mutant.mistake, Mistake::Contact { .. }));
        mutants.retain(|mutant| self.tables.exciting(mutant).next().is_none());
        let answers = self.prover.ask(&question, &mutants, Search::Unbounded);
        let answers = answers.map_err(|error| error.about("changes-nothing"))?;
        for (mutant, answer) in mutants.iter().zip(answers) {
            if answer == Some(Answer::Holds) {
                let detail = "proved to change no relay, output or lamp".to_owned();
                self.settle(mutant, Fate::ChangesNothing, None, detail);
            }
        }
        Ok(())
    }

    /// Seeks a run of each unsettled mutant that breaks one of these properties.
    fn search(&mut self, properties: &[Property], search: Search) -> Result<()> {
        if self.unsettled().is_empty() {
            return Ok(());
        }
        self.say("trying the properties on the mutants");
        let question = |property| self.prover.question(&self.designs, property);
        let questions: Vec<Question> =
            properties.par_iter().map(question).collect::<Result<_>>()?;
        let mut catchers = Vec::new();
        for (property, question) in properties.iter().zip(&questions) {
            let mutants = self.unsettled();
            let answers = self.prover.ask(question, &mutants, search);
            let answers = answers.map_err(|error| error.about(property.name))?;
            let mut deepest = None;
            for (mutant, answer) in mutants.iter().zip(answers) {
                if let Some(Answer::Fails(cycle)) = answer {
                    deepest = deepest.max(Some(cycle));
                    let detail = format!("the claim fails {cycle} cycles from power-up");
                    self.settle(mutant, Fate::Property, Some(property.name), detail);
                }
            }
            catchers.extend(deepest.map(|cycle| (property, question, Search::Cycles(cycle + 1))));
        }
        self.say("proving those properties of the sound logic");
        catchers
            .into_par_iter()
            .try_for_each(|(property, question, search)| {
                let is_sound = self.prover.ask_of_none(question, search)? == Answer::Open
                    && self.prover.proves(&self.designs, property)?;
                let words = format!("{} is not proved of the sound logic", property.name);
                is_sound.then_some(()).ok_or(Error::check_failed(words))
            })
    }

    fn settle(&mut self, mutant: &Mutant, fate: Fate, by: Option<&str>, detail: String) {
        let by = by.map(str::to_owned);
        self.verdicts
            .insert(mutant.number, Verdict { fate, by, detail });
        self.bar.advance(1);
    }

    fn why_survived(&self, mutant: &Mutant) -> String {
        let mut exciting = self.tables.exciting(mutant);
        match exciting.next() {
            None => "no table brings about the case in which it matters".to_owned(),
            Some(table) => format!(
                "it matters in {table} and {} more tables, and no check notices",
                exciting.count()
            ),
        }
    }
}
