//! What came of one fault.

use bpac_campaign::{Consequence, Duty};
use serde::{Deserialize, Serialize};

use super::list::{Family, Fault};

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

#[derive(Serialize, Deserialize)]
pub struct FaultResult {
    pub id: String,
    pub(super) family: Family,
    pub(super) duty: Duty,
    pub class: Class,
    /// From the fault to the shutdown, or to the breach of a rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    delay_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// For a dormant stuck node: whether the workload ever asked it for its other level.
    #[serde(skip_serializing_if = "Option::is_none")]
    excited: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) group: Option<String>,
    /// For a stuck node in vital or checking logic: whether trains alone reveal it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) revealed_by_trains: Option<bool>,
    /// For a fault that the workload, or trains alone, left hidden: the first step of the routine test that it fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routine_step: Option<usize>,
    /// It is proved to change no pin of its channel.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub redundant: bool,
}

impl FaultResult {
    pub(super) fn new(fault: &Fault, verdict: Consequence) -> Self {
        let (class, delay, rule, excited) = match verdict {
            Consequence::WrongSide { rule, after } => {
                (Class::WrongSide, Some(after), Some(rule), None)
            }
            Consequence::ShutDown { after } => (Class::ShutDown, Some(after), None, None),
            Consequence::Restrictive | Consequence::FailsStep(_) => {
                (Class::Restrictive, None, None, None)
            }
            Consequence::LampOnly => (Class::LampOnly, None, None, None),
            Consequence::Dormant { excited } => (Class::Dormant, None, None, Some(excited)),
        };
        Self {
            id: fault.id.clone(),
            family: fault.family,
            duty: fault.duty,
            class,
            delay_seconds: delay.map(|delay| delay.as_millis() as f64 / 1000.0),
            rule: rule.map(str::to_owned),
            excited: excited.filter(|_| fault.family == Family::Stuck),
            group: (class == Class::Dormant).then(|| super::groups::of(fault).to_owned()),
            revealed_by_trains: None,
            routine_step: None,
            redundant: false,
        }
    }

    /// Whether nothing in the workload would have called a maintainer to the vital logic.
    pub(super) fn is_hidden(&self) -> bool {
        matches!(self.class, Class::Dormant | Class::LampOnly)
    }

    pub(super) fn escapes_routine_test(&self) -> bool {
        self.is_hidden() && self.routine_step.is_none()
    }

    /// Only the faults that count in the shares revealed are tried on trains alone.
    pub(super) fn is_counted(&self) -> bool {
        self.revealed_by_trains.is_some()
    }

    pub(super) fn escapes_trains(&self) -> bool {
        self.revealed_by_trains == Some(false)
    }

    pub(super) fn after_trains_alone(&mut self, verdict: Consequence) {
        let is_revealed = matches!(
            verdict,
            Consequence::ShutDown { .. } | Consequence::Restrictive
        );
        self.revealed_by_trains = Some(is_revealed);
        self.note_breach(verdict, "with trains alone");
    }

    pub(super) fn after_routine_test(&mut self, verdict: Consequence) {
        if let Consequence::FailsStep(step) = verdict {
            self.routine_step = Some(step);
        }
        self.note_breach(verdict, "in the routine test");
    }

    fn note_breach(&mut self, verdict: Consequence, when: &str) {
        if let Consequence::WrongSide { rule, .. } = verdict
            && self.class != Class::WrongSide
        {
            (self.class, self.delay_seconds) = (Class::WrongSide, None);
            (self.excited, self.group) = (None, None);
            self.rule = Some(format!("{rule}, {when}"));
        }
    }

    pub(super) fn text(&self) -> String {
        let delay = self
            .delay_seconds
            .map(|delay| format!(" after {delay:.3} s"));
        let cause = self
            .rule
            .as_ref()
            .or(self.group.as_ref())
            .map(|cause| format!(": {cause}"));
        let test = match self.routine_step {
            Some(step) => format!("; fails step {step} of the routine test"),
            None if self.redundant => "; proved redundant".to_owned(),
            None => String::new(),
        };
        let trains = match self.revealed_by_trains {
            Some(true) if self.is_hidden() => "; trains alone reveal it",
            Some(false) if !self.is_hidden() => "; trains alone do not reveal it",
            _ => "",
        };
        format!(
            "{}: {}{}{}{trains}{test}\n",
            self.id,
            word(self.class),
            delay.unwrap_or_default(),
            cause.unwrap_or_default()
        )
    }
}

/// The word that the JSON has for it.
pub(super) fn word(name: impl Serialize) -> String {
    let value = serde_json::to_value(name).expect("a name is plain data");
    value.as_str().unwrap_or_default().to_owned()
}
