//! What became of each mutant, as text and as JSON.

use std::fmt::Write;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Choice, excuses};

/// Excused mutants must stay under one in this many.
const EXCUSED_UNDER_ONE_IN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    Full,
    Sample,
    Named,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    /// It fails a table that the sound logic passes.
    Table,
    /// It breaks a property that is proved of the sound logic.
    Property,
    /// It is proved to change no relay, output or lamp.
    ChangesNothing,
    Excused,
    Survived,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct MutantRow {
    pub id: String,
    /// The mistake, in words.
    #[serde(rename = "slip")]
    pub description: String,
    pub fate: Fate,
    /// The table or property that catches it.
    pub by: Option<String>,
    /// How it was caught, or why it is excused.
    pub detail: String,
}

#[derive(Serialize, Deserialize)]
pub struct ModuleResults {
    /// The kind of module: its line, and any workings.
    pub module: String,
    /// The build identity, which says what logic these results are about.
    pub identity: String,
    /// How many mutants the module has, tried or not.
    pub total: usize,
    /// Tables that the sound logic fails with the settings' times, and that so catch nothing.
    pub tables_left_out: Vec<String>,
    /// The ids of mutants that have an excuse and need none.
    pub needless_excuses: Vec<String>,
    pub mutants: Vec<MutantRow>,
}

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub scope: Scope,
    /// Of a sample.
    pub seed: Option<u64>,
    pub passed: bool,
    pub seconds: u64,
    pub modules: Vec<ModuleResults>,
}

impl ModuleResults {
    pub fn count(&self, fate: Fate) -> usize {
        self.mutants.iter().filter(|row| row.fate == fate).count()
    }

    /// Why this module fails, if it does.
    pub fn failures(&self) -> Vec<String> {
        let (name, mut failures) = (&self.module, Vec::new());
        match self.count(Fate::Survived) {
            0 => {}
            1 => failures.push(format!("1 mutant of {name} survived")),
            count => failures.push(format!("{count} mutants of {name} survived")),
        }
        for id in &self.needless_excuses {
            failures.push(format!(
                "{id} needs no excuse, and has one in {}",
                excuses::FILE
            ));
        }
        let excused = self.count(Fate::Excused);
        if excused * EXCUSED_UNDER_ONE_IN >= self.total {
            failures.push(format!(
                "{excused} mutants of {name} are excused, which is not under 5%"
            ));
        }
        failures
    }

    pub fn summary(&self) -> String {
        format!(
            "{} of {} mutants tried: {} caught by a table, {} by a property, {} proved to change \
             nothing, {} excused, {} survived",
            self.mutants.len(),
            self.total,
            self.count(Fate::Table),
            self.count(Fate::Property),
            self.count(Fate::ChangesNothing),
            self.count(Fate::Excused),
            self.count(Fate::Survived),
        )
    }
}

impl Results {
    pub(super) fn new(choice: &Choice, modules: Vec<ModuleResults>, took: Duration) -> Self {
        Self {
            format: 1,
            scope: choice.scope(),
            seed: choice.sample.map(|_| choice.seed),
            passed: modules.iter().all(|module| module.failures().is_empty()),
            seconds: took.as_secs(),
            modules,
        }
    }

    pub fn failures(&self) -> Vec<String> {
        self.modules.iter().flat_map(|it| it.failures()).collect()
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("results are plain data") + "\n"
    }

    /// A full run names only the mutants that nothing catches and that do change something.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for row in self.modules.iter().flat_map(|module| &module.mutants) {
            let word = match row.fate {
                Fate::Survived => "SURVIVED",
                Fate::Excused => "excused",
                _ if self.scope == Scope::Full => continue,
                Fate::Table | Fate::Property => "caught",
                Fate::ChangesNothing => "no change",
            };
            let by = row.by.as_ref().map(|by| format!("{by}: "));
            let _ = writeln!(text, "{word:<10}{}: {}", row.id, row.description);
            let _ = writeln!(text, "{:10}{}{}", "", by.unwrap_or_default(), row.detail);
        }
        if !text.is_empty() {
            text.push('\n');
        }
        for module in &self.modules {
            let (name, identity) = (&module.module, &module.identity);
            let _ = writeln!(text, "{name}, build {identity}: {}.", module.summary());
            if !module.tables_left_out.is_empty() {
                let names = module.tables_left_out.join(", ");
                let _ = writeln!(
                    text,
                    "  Left out, since they expect the default times: {names}."
                );
            }
        }
        text + &format!("It took {} s.\n", self.seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failures(fates: &[Fate], total: usize, needless: &[&str]) -> Vec<String> {
        let row = |&fate| MutantRow {
            id: String::new(),
            description: String::new(),
            fate,
            by: None,
            detail: String::new(),
        };
        let module = ModuleResults {
            module: "double".into(),
            identity: String::new(),
            total,
            tables_left_out: Vec::new(),
            needless_excuses: needless.iter().map(|&id| id.into()).collect(),
            mutants: fates.iter().map(row).collect(),
        };
        module.failures()
    }

    #[test]
    fn a_survivor_a_needless_excuse_or_too_many_excuses_is_a_failure() {
        let settled = [
            Fate::Table,
            Fate::Property,
            Fate::ChangesNothing,
            Fate::Excused,
        ];
        assert!(failures(&settled, 21, &[]).is_empty());
        assert!(failures(&settled, 20, &[])[0].contains("not under 5%"));
        assert!(failures(&settled, 21, &["double/x"])[0].starts_with("double/x needs no excuse"));
        assert_eq!(
            failures(&[Fate::Survived], 21, &[]),
            ["1 mutant of double survived"]
        );
    }
}
