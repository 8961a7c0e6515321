//! The results of a campaign, as JSON and as text.

use std::collections::BTreeMap;
use std::fmt::Write;

use bpac_hdl::Module;
use serde::{Deserialize, Serialize};

use super::list::Family;
use super::pairs::Pairs;
use super::row::{CLASSES, Class, FaultResult, word};

/// Rises when a key of the JSON goes or changes its meaning.
const FORMAT: u32 = 1;

/// Stuck faults in vital and checking logic, and how many shut the module down or restricted it.
#[derive(Default, Serialize, Deserialize)]
pub struct Coverage {
    pub stuck: usize,
    pub revealed: usize,
    /// Of the others, those that fail the routine test, and those that are proved redundant.
    #[serde(default)]
    pub routine: usize,
    #[serde(default)]
    pub redundant: usize,
    /// Of all the stuck faults, those that trains alone reveal, and those that they or the routine
    /// test do. Earlier releases did not count these.
    #[serde(skip_serializing_if = "Option::is_none")]
    trains: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trains_or_routine: Option<usize>,
}

/// Rounded down, so that the figure never flatters.
fn share(part: usize, whole: usize) -> String {
    let per_mille = (1000 * part).checked_div(whole).unwrap_or(0);
    format!("{part} of {whole} ({:.1}%)", per_mille as f64 / 10.0)
}

#[derive(Serialize, Deserialize)]
pub struct ModuleResults {
    pub line: String,
    /// The kind of module, where it is more than its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    module: Option<String>,
    /// The build identity, in hexadecimal.
    pub identity: String,
    #[serde(default)]
    work_seconds: f64,
    /// None if the routine test was not played.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routine_seconds: Option<f64>,
    pub coverage: BTreeMap<String, Coverage>,
    pub counts: BTreeMap<Family, BTreeMap<Class, usize>>,
    pub dormant_groups: BTreeMap<String, usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pairs: Option<Pairs>,
    pub faults: Vec<FaultResult>,
}

impl ModuleResults {
    pub(super) fn new(
        module: &Module,
        work_seconds: f64,
        routine_seconds: Option<f64>,
        faults: Vec<FaultResult>,
    ) -> Self {
        let mut counts: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        let mut dormant_groups = BTreeMap::new();
        let mut coverage: BTreeMap<_, Coverage> = BTreeMap::new();
        for row in &faults {
            let classes = counts
                .entry(row.family)
                .or_insert_with(|| CLASSES.map(|class| (class, 0)).into());
            *classes.entry(row.class).or_default() += 1;
            if let Some(group) = &row.group {
                *dormant_groups.entry(group.clone()).or_default() += 1;
            }
            if row.is_counted() {
                let tally = coverage.entry(word(row.duty)).or_default();
                let (by_trains, by_test) = (!row.escapes_trains(), row.routine_step.is_some());
                *tally.trains.get_or_insert(0) += usize::from(by_trains);
                *tally.trains_or_routine.get_or_insert(0) += usize::from(by_trains || by_test);
                tally.routine += usize::from(by_test && row.is_hidden());
                tally.redundant += usize::from(row.redundant);
                tally.stuck += 1;
                tally.revealed +=
                    usize::from(matches!(row.class, Class::ShutDown | Class::Restrictive));
            }
        }
        Self {
            line: module.line.name().to_owned(),
            module: (module.name() != module.line.name()).then(|| module.name().to_owned()),
            identity: format!("{:06x}", module.identity()),
            work_seconds,
            routine_seconds,
            pairs: None,
            coverage,
            counts,
            dormant_groups,
            faults,
        }
    }

    /// The kind of module.
    pub fn name(&self) -> &str {
        self.module.as_ref().unwrap_or(&self.line)
    }

    /// What does not fail the campaign, and yet must be put before an assessor.
    pub fn open_findings(&self) -> Vec<String> {
        let contacts = self.pairs.iter().flat_map(|it| &it.with_outside_failure);
        contacts.map(|contact| contact.sentence()).collect()
    }

    /// The shares that trains alone reveal, with no fault left out of the count, as a sentence.
    pub fn share_by_trains(&self) -> Option<String> {
        let sum = |of: fn(&Coverage) -> Option<usize>| -> Option<usize> {
            self.coverage.values().map(of).sum()
        };
        let stuck = sum(|it| Some(it.stuck)).filter(|&stuck| stuck > 0)?;
        let mut text = format!(
            "Trains alone reveal {} of the stuck faults in vital and checking logic",
            share(sum(|it| it.trains)?, stuck)
        );
        if self.routine_seconds.is_some() {
            let with_test = share(sum(|it| it.trains_or_routine)?, stuck);
            let _ = write!(text, ", and with the routine test {with_test}");
        }
        Some(text)
    }

    /// The shares of the stuck faults in vital and checking logic that the workload revealed, as sentences.
    pub fn shares(&self) -> Vec<String> {
        let sum = |of: fn(&Coverage) -> usize| self.coverage.values().map(of).sum::<usize>();
        let (stuck, revealed) = (sum(|it| it.stuck), sum(|it| it.revealed));
        if stuck == 0 {
            return Vec::new();
        }
        let redundant = sum(|it| it.redundant);
        let with_test = match self.routine_seconds {
            None => "The routine test was not played".to_owned(),
            Some(_) => format!(
                "With the routine test: {}, leaving out {redundant} that are proved redundant",
                share(revealed + sum(|it| it.routine), stuck - redundant)
            ),
        };
        let share =
            share(revealed, stuck).replacen(" (", " stuck faults in vital and checking logic (", 1);
        vec![
            format!("Revealed by trains and cancellations: {share}"),
            with_test,
        ]
    }

    fn listed(&self, class: Class) -> usize {
        self.faults.iter().filter(|row| row.class == class).count()
    }

    fn counted(&self, class: Class) -> Option<usize> {
        (self.counts.values()).try_fold(0usize, |sum, family| sum.checked_add(*family.get(&class)?))
    }

    fn summary(&self) -> String {
        let mut text = format!(
            "{} line, build {}: {} faults\n  {:12}",
            self.name(),
            self.identity,
            self.faults.len(),
            ""
        );
        text.extend(CLASSES.map(|class| format!("{:>13}", word(class))));
        for (family, classes) in &self.counts {
            let _ = write!(text, "\n  {:12}", word(family));
            text.extend(classes.values().map(|count| format!("{count:13}")));
        }
        let shares = self.share_by_trains().into_iter().chain(self.shares());
        text.extend(shares.map(|share| format!("\n  {share}")));
        text.extend((!self.dormant_groups.is_empty()).then_some("\n  Dormant:"));
        for (group, count) in &self.dormant_groups {
            let _ = write!(text, "\n  {count:7}  {group}");
        }
        text + "\n" + &self.pairs.as_ref().map(Pairs::text).unwrap_or_default()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    Full,
    Sample,
    Named,
}

#[derive(Serialize, Deserialize)]
pub struct Results {
    format: u32,
    pub scope: Scope,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    pub target: String,
    pub wrong_side: usize,
    pub modules: Vec<ModuleResults>,
}

impl Results {
    pub(super) fn new(
        scope: Scope,
        seed: u64,
        target: &'static str,
        modules: Vec<ModuleResults>,
    ) -> Self {
        let rows = modules.iter().flat_map(|module| &module.faults);
        let wrong_side = rows.filter(|row| row.class == Class::WrongSide).count();
        let seed = matches!(scope, Scope::Sample).then_some(seed);
        Self {
            format: FORMAT,
            scope,
            seed,
            target: target.to_owned(),
            wrong_side,
            modules,
        }
    }

    /// Whether its totals are those of its list of faults.
    pub fn adds_up(&self) -> bool {
        let wrong_side = self
            .modules
            .iter()
            .map(|module| module.listed(Class::WrongSide));
        let is_sound = |module: &ModuleResults| {
            let agrees = |class| module.counted(class) == Some(module.listed(class));
            !module.faults.is_empty()
                && CLASSES.into_iter().all(agrees)
                && module.coverage.values().all(|tally| {
                    let parts = [tally.revealed, tally.routine, tally.redundant];
                    tally.stuck <= module.faults.len()
                        && [tally.trains, tally.trains_or_routine, Some(tally.stuck)].is_sorted()
                        && parts
                            .into_iter()
                            .try_fold(tally.stuck, usize::checked_sub)
                            .is_some()
                })
        };
        wrong_side.sum::<usize>() == self.wrong_side && self.modules.iter().all(is_sound)
    }

    /// Why the campaign fails, if it does.
    pub fn failures(&self) -> Vec<String> {
        let pairs = self.modules.iter().filter_map(|it| it.pairs.as_ref());
        let unguarded = match pairs.map(|pairs| pairs.unguarded().count()).sum::<usize>() {
            0 => None,
            count => Some(format!(
                "the routine test misses the first fault of {count} wrong-side pairs"
            )),
        };
        let wrong_side = match self.wrong_side {
            0 => None,
            1 => Some("1 fault is wrong-side".to_owned()),
            count => Some(format!("{count} faults are wrong-side")),
        };
        wrong_side.into_iter().chain(unguarded).collect()
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("the results are plain data") + "\n"
    }

    pub fn text(&self) -> String {
        let rows = self.modules.iter().flat_map(|module| &module.faults);
        if matches!(self.scope, Scope::Named) {
            return rows.map(FaultResult::text).collect();
        }
        let wrong_side = rows
            .filter(|row| row.class == Class::WrongSide)
            .map(FaultResult::text);
        self.modules
            .iter()
            .map(ModuleResults::summary)
            .chain(wrong_side)
            .collect()
    }
}
