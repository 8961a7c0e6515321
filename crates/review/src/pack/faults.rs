//! The results of `bpac faults` for one module, where they are about this very logic.

use std::collections::BTreeMap;
use std::path::Path;

use bpac_hdl::{FarEnd, Module};
use serde::Serialize;

use super::json::{self, Standing, Status};
use bpac_evidence::faults::{CLASSES, Class, Coverage, Family, RESULTS, Results, Row, Scope};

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
    counts: BTreeMap<Family, BTreeMap<Class, usize>>,
    coverage: BTreeMap<String, Coverage>,
    dormant_groups: BTreeMap<String, usize>,
    wrong_side: Vec<Row>,
}

impl Faults {
    pub fn read(folder: &Path, module: &Module, identity: &str) -> Self {
        let is_covered = module.is_standard() && module.options.far_end == FarEnd::Module;
        let without = |standing| Self {
            standing,
            is_covered,
            campaign: None,
        };
        if !is_covered {
            let why = "the campaign covers the standard single-line and double-line logic only";
            return without(Standing::new(Status::NotRun, why));
        }
        Self::of_build(&folder.join(RESULTS), module, identity).unwrap_or_else(without)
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
