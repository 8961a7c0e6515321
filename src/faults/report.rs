//! The results of a campaign, as JSON and as text.

use std::collections::BTreeMap;
use std::fmt::Write;

use bpac_sim::campaign::{Duty, Verdict};
use serde::{Deserialize, Serialize};

use super::list::{Family, Fault};

/// Rises when a key of the JSON goes or changes its meaning.
const FORMAT: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Class {
    ShutDown,
    Restrictive,
    LampOnly,
    Dormant,
    WrongSide,
}

pub const CLASSES: [Class; 5] = [
    Class::ShutDown,
    Class::Restrictive,
    Class::LampOnly,
    Class::Dormant,
    Class::WrongSide,
];

#[derive(Serialize)]
pub struct Row {
    pub id: String,
    family: Family,
    duty: Duty,
    pub class: Class,
    /// From the fault to the shutdown, or to the breach of a rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    delay_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'static str>,
    /// For a dormant stuck node: whether the work ever asked it for its other level.
    #[serde(skip_serializing_if = "Option::is_none")]
    excited: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'static str>,
}

impl Row {
    pub fn new(fault: &Fault, verdict: Verdict) -> Self {
        let (class, delay, rule, excited) = match verdict {
            Verdict::WrongSide { rule, after } => (Class::WrongSide, Some(after), Some(rule), None),
            Verdict::ShutDown { after } => (Class::ShutDown, Some(after), None, None),
            Verdict::Restrictive => (Class::Restrictive, None, None, None),
            Verdict::LampOnly => (Class::LampOnly, None, None, None),
            Verdict::Dormant { excited } => (Class::Dormant, None, None, Some(excited)),
        };
        Self {
            id: fault.id.clone(),
            family: fault.family,
            duty: fault.duty,
            class,
            delay_seconds: delay.map(|delay| delay.as_millis() as f64 / 1000.0),
            rule,
            excited: excited.filter(|_| fault.family == Family::Stuck),
            group: (class == Class::Dormant).then(|| super::groups::of(fault)),
        }
    }

    fn text(&self) -> String {
        let delay = self
            .delay_seconds
            .map(|delay| format!(" after {delay:.3} s"));
        let cause = self.rule.or(self.group).map(|cause| format!(": {cause}"));
        format!(
            "{}: {}{}{}\n",
            self.id,
            word(self.class),
            delay.unwrap_or_default(),
            cause.unwrap_or_default()
        )
    }
}

/// Stuck faults in vital and checking logic, and how many shut the module down or restricted it.
#[derive(Serialize)]
struct Coverage {
    stuck: usize,
    revealed: usize,
}

#[derive(Serialize)]
pub struct ModuleResults {
    line: &'static str,
    /// The build identity, in hexadecimal.
    identity: String,
    work_seconds: f64,
    coverage: BTreeMap<&'static str, Coverage>,
    counts: BTreeMap<Family, BTreeMap<Class, usize>>,
    dormant_groups: BTreeMap<&'static str, usize>,
    faults: Vec<Row>,
}

impl ModuleResults {
    pub fn new(line: &'static str, identity: u32, work_seconds: f64, faults: Vec<Row>) -> Self {
        let mut counts: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        let mut dormant_groups = BTreeMap::new();
        let mut coverage = BTreeMap::new();
        for row in &faults {
            let classes = counts
                .entry(row.family)
                .or_insert_with(|| CLASSES.map(|class| (class, 0)).into());
            *classes.entry(row.class).or_default() += 1;
            if let Some(group) = row.group {
                *dormant_groups.entry(group).or_default() += 1;
            }
            if row.family == Family::Stuck && matches!(row.duty, Duty::Vital | Duty::Checking) {
                let duty = if row.duty == Duty::Vital {
                    "vital"
                } else {
                    "checking"
                };
                let tally = coverage.entry(duty).or_insert(Coverage {
                    stuck: 0,
                    revealed: 0,
                });
                tally.stuck += 1;
                tally.revealed +=
                    usize::from(matches!(row.class, Class::ShutDown | Class::Restrictive));
            }
        }
        Self {
            line,
            identity: format!("{identity:06x}"),
            work_seconds,
            coverage,
            counts,
            dormant_groups,
            faults,
        }
    }

    fn summary(&self) -> String {
        let mut text = format!(
            "{} line, build {}: {} faults\n  {:9}",
            self.line,
            self.identity,
            self.faults.len(),
            ""
        );
        text.extend(CLASSES.map(|class| format!("{:>13}", word(class))));
        for (family, classes) in &self.counts {
            let _ = write!(text, "\n  {:9}", word(family));
            text.extend(classes.values().map(|count| format!("{count:13}")));
        }
        let (stuck, revealed) = (self.coverage.values())
            .fold((0, 0), |(stuck, revealed), tally| {
                (stuck + tally.stuck, revealed + tally.revealed)
            });
        // Rounded down, so that the figure never flatters.
        if let Some(per_mille) = (1000 * revealed).checked_div(stuck) {
            let percent = per_mille as f64 / 10.0;
            let _ = write!(
                text,
                "\n  Revealed: {revealed} of {stuck} stuck faults in vital and checking logic ({percent:.1}%)"
            );
        }
        text.extend((!self.dormant_groups.is_empty()).then_some("\n  Dormant:"));
        for (group, count) in &self.dormant_groups {
            let _ = write!(text, "\n  {count:7}  {group}");
        }
        text + "\n"
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    Full,
    Sample,
    Named,
}

#[derive(Serialize)]
pub struct Results {
    format: u32,
    scope: Scope,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    target: &'static str,
    pub wrong_side: usize,
    modules: Vec<ModuleResults>,
}

impl Results {
    pub fn new(scope: Scope, seed: u64, target: &'static str, modules: Vec<ModuleResults>) -> Self {
        let rows = modules.iter().flat_map(|module| &module.faults);
        let wrong_side = rows.filter(|row| row.class == Class::WrongSide).count();
        let seed = matches!(scope, Scope::Sample).then_some(seed);
        Self {
            format: FORMAT,
            scope,
            seed,
            target,
            wrong_side,
            modules,
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("the results are plain data") + "\n"
    }

    pub fn text(&self) -> String {
        let rows = self.modules.iter().flat_map(|module| &module.faults);
        if matches!(self.scope, Scope::Named) {
            return rows.map(Row::text).collect();
        }
        let wrong_side = rows
            .filter(|row| row.class == Class::WrongSide)
            .map(Row::text);
        self.modules
            .iter()
            .map(ModuleResults::summary)
            .chain(wrong_side)
            .collect()
    }
}

/// The word that the JSON has for it.
fn word(name: impl Serialize) -> String {
    let value = serde_json::to_value(name).expect("a name is plain data");
    value.as_str().unwrap_or_default().to_owned()
}
