//! The results that the trees are built from. They must be of the very logic that the settings give.

pub mod campaign;

use std::path::Path;

use bpac_card::{Circuit, Copies, Effect};
use bpac_hdl::Module;
use bpac_host::error::{Error, Result};
use bpac_host::json;
use bpac_host::text::excerpt;
use serde::de::DeserializeOwned;

use campaign::{Campaign, ModuleCampaign, Scope};

const CAMPAIGN_RESULTS: &str = "faults/results.json";
/// Without one of these, the rate would be too low.
const CIRCUITS: [&str; 6] = [
    "input",
    "driver",
    "lamp",
    "lamp-supply",
    "brown-out",
    "supply-proving",
];

/// One command's results, and what to say if they will not do.
struct Source<T> {
    results: T,
    file: String,
    advice: String,
}

impl<T: DeserializeOwned> Source<T> {
    fn read(folder: &Path, file: &str, command: &str) -> Result<Self> {
        let path = folder.join(file);
        let advice = format!(
            "Run `{command} --out {}` with these settings",
            folder.display()
        );
        let results = json::read(&path, &format!("the results of `{command}`"));
        Ok(Self {
            results: results.map_err(|cause| Error::cannot_run(cause).advising(&advice))?,
            file: path.display().to_string(),
            advice,
        })
    }

    fn refusal(&self, cause: &str) -> Error {
        Error::cannot_run(format!("{}: {cause}", self.file)).advising(&self.advice)
    }

    fn other_build(&self, name: &str, identity: &str, found: Option<&str>) -> Error {
        self.refusal(&match found {
            None => format!("has no results for `{name}`"),
            Some(found) => format!(
                "is of build {} of `{name}`, but the settings give build {identity}",
                excerpt(found)
            ),
        })
    }
}

pub struct Evidence {
    campaign: Source<Campaign>,
    card: Source<bpac_card::Results>,
}

pub struct ModuleEvidence<'a> {
    pub module: &'a Module,
    pub identity: String,
    pub campaign: &'a ModuleCampaign,
    pub is_sample: bool,
    /// Each with the copies that the module has.
    pub circuits: Vec<(&'a Circuit, &'a Copies)>,
}

impl Evidence {
    pub fn read(folder: &Path) -> Result<Self> {
        Ok(Self {
            campaign: Source::read(folder, CAMPAIGN_RESULTS, "bpac faults --pairs")?,
            card: Source::read(folder, bpac_card::RESULTS, "bpac card")?,
        })
    }

    pub fn of<'a>(&'a self, module: &'a Module) -> Result<ModuleEvidence<'a>> {
        let identity = format!("{:06x}", module.identity());
        Ok(ModuleEvidence {
            module,
            campaign: self.campaign_of(module.name(), &identity)?,
            is_sample: self.campaign.results.scope == Scope::Sample,
            circuits: self.circuits_of(module.name(), &identity)?,
            identity,
        })
    }

    fn campaign_of(&self, name: &str, identity: &str) -> Result<&ModuleCampaign> {
        let source = &self.campaign;
        if source.results.scope == Scope::Named {
            return Err(source.refusal("is of chosen faults, which say nothing of the others"));
        }
        match source.results.modules.iter().find(|it| it.name() == name) {
            Some(found) if found.identity.eq_ignore_ascii_case(identity) => {
                match found.damage(source.results.scope) {
                    Some(damage) => Err(source.refusal(&damage)),
                    None => Ok(found),
                }
            }
            other => Err(source.other_build(name, identity, other.map(|it| &*it.identity))),
        }
    }

    fn circuits_of(&self, name: &str, identity: &str) -> Result<Vec<(&Circuit, &Copies)>> {
        let source = &self.card;
        let build = source.results.builds.iter().find(|it| it.module == name);
        let found = build.map(|it| &*it.identity);
        if !found.is_some_and(|found| found.eq_ignore_ascii_case(identity)) {
            return Err(source.other_build(name, identity, found));
        }
        let lacks = |name: &&str| source.results.circuits.iter().all(|it| it.name != *name);
        if let Some(name) = CIRCUITS.into_iter().find(lacks) {
            return Err(source.refusal(&format!("has no `{name}` circuit")));
        }
        let with_copies = |circuit| {
            let copies = copies_in(name, circuit).map_err(|damage| {
                source.refusal(&format!("circuit `{}` {damage}", excerpt(&circuit.name)))
            });
            Ok((circuit, copies?))
        };
        source.results.circuits.iter().map(with_copies).collect()
    }
}

/// Or why the circuit's analysis cannot be used.
fn copies_in<'c>(module: &str, circuit: &'c Circuit) -> Result<&'c Copies, &'static str> {
    let is_sound = |pair: &bpac_card::Pair| {
        let is_safe = |place: usize| {
            let row = circuit.fmea.get(place);
            row.is_some_and(|it| it.effect != Effect::WrongSide)
        };
        is_safe(pair.first) && pair.second < circuit.fmea.len()
    };
    let fails = |check: &bpac_card::Check| {
        check.role == bpac_card::Role::Safety && !check.failed_at.is_empty()
    };
    if circuit.fmea.is_empty() {
        Err("has no failure modes")
    } else if circuit.checks.iter().any(fails) {
        Err("is unsafe with no fault at all, so it has no rate")
    } else if !circuit.pairs.iter().flatten().all(is_sound) {
        Err("has a pair that is not of its failure modes")
    } else {
        let copies = circuit.copies.iter().find(|it| it.module == module);
        copies.ok_or("has no count of copies")
    }
}
