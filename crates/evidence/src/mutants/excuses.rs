//! The mutants that nothing catches, each with the reason why that is acceptable.

use bpac_host::error::{Error, Result};
use serde::Deserialize;

use super::kind::Kind;
use crate::prove::features;

pub const FILE: &str = "proofs/excused-mutants.toml";
const TEXT: &str = include_str!("../../../../proofs/excused-mutants.toml");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Excuse {
    /// Its id, less the module.
    pub mutant: String,
    /// Lines and workings, of which the module must have one.
    modules: Vec<String>,
    pub reason: String,
}

/// Those of one kind of module.
pub fn of(kind: &Kind) -> Result<Vec<Excuse>> {
    among(TEXT, kind)
}

fn parse(text: &str) -> Result<Vec<Excuse>> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct List {
        #[serde(default)]
        excuse: Vec<Excuse>,
    }
    let list = toml::from_str::<List>(text).map_err(|cause| Error::cannot_run(cause).about(FILE));
    Ok(list?.excuse)
}

fn among(text: &str, kind: &Kind) -> Result<Vec<Excuse>> {
    let (mut excuses, has) = (parse(text)?, features(&kind.module));
    excuses.retain(|it| it.modules.iter().any(|name| has.contains(&name.as_str())));
    let is_known = |excuse: &&Excuse| {
        kind.mutants
            .iter()
            .any(|mutant| mutant.name == excuse.mutant)
    };
    match excuses.iter().find(|excuse| !is_known(excuse)) {
        None => Ok(excuses),
        Some(Excuse { mutant, .. }) => Err(Error::check_failed(format!(
            "{FILE} excuses `{mutant}`, and there is no such mutant"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{Line, Module};

    use super::*;

    #[test]
    fn each_excuse_names_a_mutant_of_a_known_module_and_gives_a_reason() {
        let kinds = Module::kinds();
        let known: Vec<_> = kinds.iter().flat_map(features).chain(["rack"]).collect();
        for excuse in parse(TEXT).unwrap() {
            let is_known = |name: &String| known.contains(&name.as_str());
            assert!(!excuse.modules.is_empty() && excuse.modules.iter().all(is_known));
            assert!(excuse.reason.ends_with('.'), "{}", excuse.mutant);
        }
        for module in kinds {
            of(&Kind::new(module)).unwrap();
        }
    }

    #[test]
    fn an_excuse_for_no_mutant_is_an_error() {
        let text =
            "[[excuse]]\nmutant = 'car/tgtr_up/opened'\nmodules = ['double']\nreason = 'None.'";
        let error = among(text, &Kind::new(Module::new(Line::Double))).err();
        assert!(error.is_some_and(|error| error.is_check_failed()));
        assert!(among(text, &Kind::new(Module::new(Line::Sge))).is_ok_and(|it| it.is_empty()));
    }
}
