//! The results of a soak, as text and as JSON. They hold no time of the machine's, so a seed
//! always gives the same file.

use std::fmt::Write;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::hazards::Hazard;
use super::tally::Tally;

#[derive(Debug, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub seed: u64,
    /// As asked, for each module.
    pub hours: f64,
    pub passed: bool,
    pub modules: Vec<ModuleResults>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ModuleResults {
    pub module: String,
    /// The build identity, which says what logic these results are about.
    pub identity: String,
    #[serde(rename = "spells")]
    pub runs: u64,
    /// With the return to Line Closed after each run.
    pub simulated_seconds: u64,
    pub counts: Tally,
    /// One for each hazard that came about.
    pub failures: Vec<Failure>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Failure {
    pub hazard: Hazard,
    /// How many runs ended in it.
    #[serde(rename = "spells")]
    pub runs: u64,
    /// The one that was shrunk, counted from 0.
    #[serde(rename = "first_spell")]
    pub first_run: u64,
    pub story: String,
    /// The text of the scenario, and where the command wrote it.
    pub scenario: String,
    pub file: Option<PathBuf>,
}

impl ModuleResults {
    pub fn passed(&self) -> bool {
        self.failures.is_empty() && self.counts.missing().is_empty()
    }

    pub fn hours(&self) -> f64 {
        self.simulated_seconds as f64 / 3600.0
    }

    /// Why it did not pass, or that it did.
    pub fn verdict(&self) -> String {
        let failed: u64 = self.failures.iter().map(|failure| failure.runs).sum();
        let missing = self.counts.missing();
        if failed > 0 {
            format!("{failed} of {} runs ended in a hazard", self.runs)
        } else if !missing.is_empty() {
            format!(
                "it shows too little, for it had no {}",
                missing.join(", no ")
            )
        } else {
            format!("no hazard in {:.1} simulated hours", self.hours())
        }
    }
}

impl Results {
    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("results are plain data") + "\n"
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for module in &self.modules {
            let _ = writeln!(
                text,
                "{}, build {}, seed {}",
                module.module, module.identity, self.seed
            );
            for (count, number) in &module.counts.0 {
                let _ = writeln!(text, "{number:>9}  {}", count.words());
            }
            let word = if module.passed() { "passed" } else { "FAILED" };
            let _ = writeln!(text, "  {word}: {}", module.verdict());
            for failure in &module.failures {
                let _ = writeln!(text, "    {}: {}", failure.hazard.name(), failure.story);
                if let Some(file) = &failure.file {
                    let _ = writeln!(text, "      see {}", file.display());
                }
            }
        }
        text
    }
}
