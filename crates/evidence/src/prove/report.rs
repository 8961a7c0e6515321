//! The results of a run, as a table and as JSON.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::bench::Subject;
use super::job::Outcome;

/// The pack reads it too, and needs only the fields that have no default.
#[derive(Serialize, Deserialize)]
pub struct Report {
    pub format: u32,
    /// The build identity of each module, which says what logic these results are about.
    pub identities: BTreeMap<String, String>,
    /// Every check was run.
    pub complete: bool,
    #[serde(default)]
    pub passed: bool,
    #[serde(default)]
    pub seconds: u64,
    pub checks: Vec<Outcome>,
}

impl Report {
    pub(super) fn new(
        subjects: &[Subject],
        mut checks: Vec<Outcome>,
        complete: bool,
        took: Duration,
    ) -> Self {
        checks.sort_by_cached_key(|check| {
            let from_clause = (check.property).trim_start_matches(|c: char| !c.is_ascii_digit());
            (
                check.property.starts_with(char::is_alphabetic),
                crate::tables::leading_clause(from_clause),
                check.property.clone(),
                check.bug.clone(),
                check.line != "single",
                check.channel.clone(),
                check.kind.clone(),
            )
        });
        let identity = |subject: &Subject| {
            (
                subject.module.name().to_owned(),
                format!("{:06X}", subject.designs[0].identity),
            )
        };
        Self {
            format: 1,
            identities: subjects.iter().map(identity).collect(),
            complete,
            passed: checks.iter().all(|check| check.passed),
            seconds: took.as_secs(),
            checks,
        }
    }

    pub fn failures(&self) -> usize {
        self.checks.iter().filter(|check| !check.passed).count()
    }

    pub fn distinct_properties(&self) -> usize {
        let claims = self.checks.iter().filter(|check| check.kind == "claim");
        BTreeSet::from_iter(claims.map(|check| &check.property)).len()
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report is plain data") + "\n"
    }

    pub fn table(&self) -> String {
        let mut text = String::new();
        for group in self
            .checks
            .chunk_by(|a, b| (&a.property, &a.bug) == (&b.property, &b.bug))
        {
            let first = &group[0];
            let result = if group.iter().all(|check| check.passed) {
                &first.result
            } else {
                "FAILED"
            };
            let _ = match &first.bug {
                Some(bug) => writeln!(
                    text,
                    "{result:<8}  bug {bug}, by {}: {}",
                    first.property, first.description
                ),
                None => writeln!(text, "{result:<8}{}: {}", first.property, first.description),
            };
            for check in group.iter().filter(|check| !check.passed) {
                let why = match &*check.result {
                    "undecided" if check.out_of_time => ": out of time. Raise --timeout",
                    "undecided" => ": ABC ended with no verdict. See `bpac doctor`",
                    _ => "",
                };
                let _ = writeln!(
                    text,
                    "          {} module, channel {}: {} {}{why}",
                    check.line,
                    check.channel.to_uppercase(),
                    check.kind,
                    check.result
                );
                for file in &check.files {
                    let _ = writeln!(text, "            see {}", file.display());
                }
            }
        }
        let tally = |kind: &str| {
            let of_kind = || self.checks.iter().filter(move |check| check.kind == kind);
            format!(
                "{} of {}",
                of_kind().filter(|check| check.passed).count(),
                of_kind().count()
            )
        };
        let _ = writeln!(
            text,
            "\n{} claims proved, {} covers reached, {} planted bugs caught, in {} s.\n\
             The claims are of {} distinct properties, each tried on every line and channel that it applies to.",
            tally("claim"),
            tally("cover"),
            tally("bug"),
            self.seconds,
            self.distinct_properties()
        );
        if let Some(folder) = self
            .checks
            .iter()
            .flat_map(|check| &check.files)
            .find_map(|file| file.parent())
        {
            let _ = writeln!(text, "Waveforms and stories are in {}.", folder.display());
        }
        text
    }
}
