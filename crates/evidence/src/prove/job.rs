//! One check: a claim, a cover or a planted bug, on one module.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bpac_hdl::Channel;
use serde::{Deserialize, Serialize};

use super::bench::Subject;
use super::catalogue::{Bug, Property};
use super::checker::{Checker, Finding};
use super::story;
use super::trace::Trace;
use bpac_host::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Claim,
    Cover,
    Bug(&'a Bug),
}

pub struct Job<'a> {
    pub subject: &'a Subject,
    pub property: &'a Property,
    pub channel: Channel,
    pub goal: Goal<'a>,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    /// `claim`, `cover` or `bug`.
    pub kind: String,
    pub property: String,
    #[serde(default)]
    pub clause: String,
    /// The claim, or what the bug does.
    pub description: String,
    /// The kind of module: its line, and any workings.
    pub line: String,
    pub channel: String,
    pub bug: Option<String>,
    pub result: String,
    pub passed: bool,
    /// Tells the time limit from a prover that gave no verdict, when the result is `undecided`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub out_of_time: bool,
    #[serde(default)]
    pub seconds: f64,
    /// The waveform and the story of a counterexample, or of a covered run.
    #[serde(default)]
    pub files: Vec<PathBuf>,
}

/// The files that an outcome names, not yet written.
pub type Files = Vec<(PathBuf, String)>;

impl Job<'_> {
    pub fn name(&self) -> String {
        let (property, line, channel) = (
            self.property.name,
            self.subject.module.name(),
            self.channel.name(),
        );
        match self.goal {
            Goal::Claim => format!("{property}-{line}-{channel}"),
            Goal::Cover => format!("cover-{property}-{line}-{channel}"),
            Goal::Bug(bug) => format!("bug-{}", bug.name),
        }
    }

    pub fn run(&self, checker: &Checker, folder: &Path) -> Result<(Outcome, Files)> {
        let (start, property) = (Instant::now(), self.property);
        let mut files =
            self.subject
                .files(property, self.channel, matches!(self.goal, Goal::Cover));
        if let Goal::Bug(bug) = self.goal {
            let design = || format!("{}.v", self.channel.name());
            let file = bug.bench.clone().unwrap_or_else(design);
            for (_, verilog) in files.iter_mut().filter(|(name, _)| *name == file) {
                *verilog = bug
                    .plant(verilog)
                    .ok_or_else(|| Error::check_failed("its edit no longer fits the Verilog"))?;
            }
        }
        let finding =
            checker.check(&files, property.method(), !matches!(self.goal, Goal::Claim))?;
        let (kind, description, bug) = match self.goal {
            Goal::Claim => ("claim", property.claim(), None),
            Goal::Cover => ("cover", property.claim(), None),
            Goal::Bug(bug) => ("bug", bug.story.as_str(), Some(bug.name.clone())),
        };
        let (result, passed) = match (self.goal, &finding) {
            (_, Finding::Undecided | Finding::OutOfTime) => ("undecided", false),
            (Goal::Claim, Finding::Holds) => ("proved", true),
            (Goal::Claim, Finding::Fails(_)) => ("disproved", false),
            (Goal::Cover, Finding::Holds) => ("unreachable", false),
            (Goal::Cover, Finding::Fails(_)) => ("reached", true),
            (Goal::Bug(_), Finding::Holds) => ("missed", false),
            (Goal::Bug(_), Finding::Fails(_)) => ("caught", true),
        };
        let out_of_time = matches!(finding, Finding::OutOfTime);
        // A cover's run is worth keeping only when it is all that the property is about.
        let is_shown = kind != "cover" || !property.has_claim();
        let shown = match finding {
            Finding::Fails(trace) if is_shown => {
                let calmer = match property.has_two_stations() {
                    true => checker.calmer(&files, trace.0.len() + property.calm_slack())?,
                    false => None,
                };
                let trace = calmer.unwrap_or(trace);
                let story = self.story(&trace);
                let path = |extension| folder.join(format!("{}.{extension}", self.name()));
                vec![(path("vcd"), trace.vcd()), (path("txt"), story)]
            }
            _ => Vec::new(),
        };
        let outcome = Outcome {
            kind: kind.to_owned(),
            property: property.name.to_owned(),
            clause: property.clause().to_owned(),
            description: description.to_owned(),
            line: self.subject.module.name().to_owned(),
            channel: self.channel.name().to_owned(),
            bug,
            result: result.to_owned(),
            passed,
            out_of_time,
            seconds: (start.elapsed().as_secs_f64() * 100.0).round() / 100.0,
            files: shown.iter().map(|(path, _)| path.clone()).collect(),
        };
        Ok((outcome, shown))
    }

    fn story(&self, trace: &Trace) -> String {
        let property = self.property;
        let (opening, ending) = match self.goal {
            Goal::Bug(bug) => (
                format!("Planted bug: {}.\n", bug.story),
                "This breaks the claim",
            ),
            Goal::Claim => (String::new(), "This breaks the claim"),
            Goal::Cover => (String::new(), "This shows it"),
        };
        format!(
            "{}, {} module (clause {})\nClaim: {}\n{opening}{}\n{ending}, at step {}.\n",
            property.name,
            self.subject.module.title(),
            property.clause(),
            property.claim(),
            story::tell(self.subject, property, trace),
            trace.0.len() - 1,
        )
    }
}
