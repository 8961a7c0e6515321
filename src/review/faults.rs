//! The results of `bpac faults` for one module, where they are about this very logic.

use std::collections::BTreeMap;
use std::path::Path;

use bpac_hdl::Module;
use serde::{Deserialize, Serialize};

use super::json::{self, Standing, Status};
use crate::faults::{CLASSES, Class, Scope};

#[derive(Deserialize)]
struct Results {
    scope: Scope,
    target: String,
    wrong_side: usize,
    modules: Vec<ModuleResults>,
}

#[derive(Deserialize)]
struct ModuleResults {
    line: String,
    identity: String,
    coverage: BTreeMap<String, Coverage>,
    counts: BTreeMap<String, BTreeMap<Class, usize>>,
    dormant_groups: BTreeMap<String, usize>,
    faults: Vec<Row>,
}

#[derive(Deserialize, Serialize)]
struct Coverage {
    stuck: u32,
    revealed: u32,
}

#[derive(Deserialize, Serialize)]
struct Row {
    id: String,
    class: Class,
    rule: Option<String>,
}

#[derive(Serialize)]
pub struct Faults {
    pub standing: Standing,
    /// Whether the campaign has rules for this kind of logic.
    is_covered: bool,
    campaign: Option<Campaign>,
}

#[derive(Serialize)]
struct Campaign {
    target: String,
    classes: [Class; 5],
    counts: BTreeMap<String, BTreeMap<Class, usize>>,
    coverage: BTreeMap<String, Coverage>,
    dormant_groups: BTreeMap<String, usize>,
    wrong_side: Vec<Row>,
}

impl Faults {
    pub fn read(folder: &Path, module: &Module, identity: &str) -> Self {
        let without = |standing| Self {
            standing,
            is_covered: module.is_standard(),
            campaign: None,
        };
        if !module.is_standard() {
            let why = "the campaign covers the standard single-line and double-line logic only";
            return without(Standing::new(Status::NotRun, why));
        }
        Self::of_build(&folder.join("faults/results.json"), module, identity)
            .unwrap_or_else(without)
    }

    fn of_build(path: &Path, module: &Module, identity: &str) -> Result<Self, Standing> {
        let results: Results = json::read_results(path, "the results of `bpac faults`")?;
        if !results.adds_up() {
            let cause = format!(
                "{}: its totals are not those of its list of faults",
                path.display()
            );
            return Err(Standing::new(Status::NotRead, cause));
        }
        let found = results
            .modules
            .into_iter()
            .find(|found| found.line == module.line.name());
        let found = match found {
            Some(found) if found.identity.eq_ignore_ascii_case(identity) => found,
            other => {
                return Err(Standing::stale(
                    other.map(|found| found.identity).as_deref(),
                ));
            }
        };

        let (tried, mut wrong_side) = (found.faults.len(), found.faults);
        wrong_side.retain(|row| row.class == Class::WrongSide);
        let (status, scope) = match results.scope {
            Scope::Full => (Status::Passed, "the whole campaign"),
            Scope::Sample => (Status::Partial, "a sample only"),
            Scope::Named => (Status::Partial, "chosen faults only"),
        };
        Ok(Self {
            standing: Standing::new(
                if wrong_side.is_empty() {
                    status
                } else {
                    Status::Failed
                },
                format!("{scope}; {} of {tried} faults wrong-side", wrong_side.len()),
            ),
            is_covered: true,
            campaign: Some(Campaign {
                target: results.target,
                classes: CLASSES,
                counts: found.counts,
                coverage: found.coverage,
                dormant_groups: found.dormant_groups,
                wrong_side,
            }),
        })
    }
}

impl Results {
    fn adds_up(&self) -> bool {
        let wrong_side = self
            .modules
            .iter()
            .map(|module| module.listed(Class::WrongSide));
        let is_sound = |module: &ModuleResults| {
            let agrees = |class| module.counted(class) == Some(module.listed(class));
            !module.faults.is_empty()
                && CLASSES.into_iter().all(agrees)
                && module
                    .coverage
                    .values()
                    .all(|tally| tally.revealed <= tally.stuck)
        };
        wrong_side.sum::<usize>() == self.wrong_side && self.modules.iter().all(is_sound)
    }
}

impl ModuleResults {
    fn listed(&self, class: Class) -> usize {
        self.faults.iter().filter(|row| row.class == class).count()
    }

    fn counted(&self, class: Class) -> Option<usize> {
        (self.counts.values()).try_fold(0usize, |sum, family| sum.checked_add(*family.get(&class)?))
    }
}
