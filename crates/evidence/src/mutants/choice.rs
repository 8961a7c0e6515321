//! Which mutants to try: all, those named, or a sample.

use bpac_flows::settings::Settings;
use bpac_host::error::{Error, Result};
use bpac_host::text::{excerpt, nearest};

use super::kind::Kind;
use super::list::Mutant;
use super::results::Scope;

#[derive(Default)]
pub struct Choice<'a> {
    /// Whole ids, or their first parts: `double/car` is every mutant of that circuit.
    pub ids: &'a [String],
    pub sample: Option<u32>,
    pub seed: u64,
}

impl Choice<'_> {
    pub(super) fn scope(&self) -> Scope {
        match self.sample {
            Some(_) => Scope::Sample,
            None if self.ids.is_empty() => Scope::Full,
            None => Scope::Named,
        }
    }

    /// Each of the settings' modules in which some mutant is chosen, with those mutants.
    pub(super) fn among(&self, settings: &Settings) -> Result<Vec<(Kind, Vec<Mutant>)>> {
        let kinds: Vec<_> = settings.modules().into_iter().map(Kind::new).collect();
        let all = kinds
            .iter()
            .flat_map(|kind| kind.mutants.iter().map(|mutant| kind.id(mutant)));
        let mut ids = self.named(all.collect(), &kinds)?;
        if let Some(sample) = self.sample {
            fastrand::Rng::with_seed(self.seed).shuffle(&mut ids);
            ids.truncate(sample as usize);
        }
        ids.sort();
        let with_mutants = |kind: Kind| {
            let mut mutants = kind.mutants.clone();
            mutants.retain(|mutant| ids.binary_search(&kind.id(mutant)).is_ok());
            (!mutants.is_empty()).then_some((kind, mutants))
        };
        Ok(kinds.into_iter().filter_map(with_mutants).collect())
    }

    fn named(&self, mut all: Vec<String>, kinds: &[Kind]) -> Result<Vec<String>> {
        let tidy = |typed: &String| typed.trim().trim_end_matches('/').to_lowercase();
        let typed: Vec<_> = self.ids.iter().map(tidy).collect();
        let begins = |id: &str, start: &str| {
            id.strip_prefix(start)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        if let Some(unknown) = typed.iter().find(|it| !all.iter().any(|id| begins(id, it))) {
            let names: Vec<_> = kinds.iter().map(Kind::name).collect();
            let advice = match names.iter().any(|name| begins(unknown, name)) {
                true => {
                    let nearest = nearest(unknown, all.iter().map(String::as_str));
                    format!("The nearest is `{}`", nearest.unwrap_or_default())
                }
                false => format!(
                    "An id begins with a module of the settings: {}",
                    names.join(" or ")
                ),
            };
            let error = Error::cannot_run(format!("there is no mutant `{}`", excerpt(unknown)));
            return Err(error.advising(advice + ". `bpac mutants --list` prints them all"));
        }
        all.retain(|id| typed.is_empty() || typed.iter().any(|start| begins(id, start)));
        Ok(all)
    }
}
