//! The circuits that an approval covers, from `cover.toml`, and their fingerprint.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bpac_flows::release::Checksums;
use bpac_flows::settings::Subject;
use bpac_hdl::{Module, schematic};
use serde::Deserialize;

use crate::pack::clauses::DEVIATIONS;
use crate::pack::record::CircuitRecord;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Map {
    pub groups: BTreeMap<String, Vec<String>>,
    pub readings: BTreeMap<String, Vec<String>>,
}

pub static MAP: LazyLock<Map> =
    LazyLock::new(|| toml::from_str(include_str!("cover.toml")).expect("a test reads the map"));

impl Map {
    /// `None` for what covers the whole build.
    fn groups_of(&self, subject: &Subject) -> Option<Vec<&String>> {
        let readings = match subject {
            Subject::Reading(number) => std::slice::from_ref(number),
            Subject::Deviation(id) => &DEVIATIONS.iter().find(|it| it.id == *id)?.readings,
        };
        let groups = readings.iter().map(|it| self.readings.get(&it.to_string()));
        Some(
            groups
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect(),
        )
    }
}

pub fn matches(pattern: &str, id: &str) -> bool {
    (pattern.strip_suffix('*')).map_or(pattern == id, |start| id.starts_with(start))
}

/// Each module's line, build identity and circuits.
pub struct Build(Vec<(&'static str, u32, Vec<CircuitRecord>)>);

impl Build {
    pub fn new(modules: &[Module]) -> Self {
        let record = |module: &Module| {
            let mut circuits = CircuitRecord::all(module, &schematic::circuits(module));
            circuits.sort_by(|one, other| one.id.cmp(&other.id));
            (module.line.name(), module.identity(), circuits)
        };
        Self(modules.iter().map(record).collect())
    }

    /// By line. With none it covers the whole build, since a fingerprint of nothing would never change.
    pub fn covered_by(&self, subject: &Subject) -> Vec<(&'static str, Vec<&CircuitRecord>)> {
        let groups = MAP.groups_of(subject).unwrap_or_default();
        let patterns: Vec<_> = groups.into_iter().flat_map(|it| &MAP.groups[it]).collect();
        let is_covered =
            |circuit: &&CircuitRecord| patterns.iter().any(|it| matches(it, &circuit.id));
        let lines = self
            .0
            .iter()
            .map(|(line, _, all)| (*line, Vec::from_iter(all.iter().filter(is_covered))));
        lines.filter(|(_, circuits)| !circuits.is_empty()).collect()
    }

    /// Sites keep these in their settings, so the text that is hashed must never change its form.
    pub fn fingerprint(&self, subject: &Subject) -> String {
        let (covered, mut text) = (self.covered_by(subject), format!("{subject}\n"));
        if covered.is_empty() {
            text.extend(
                self.0
                    .iter()
                    .map(|(line, identity, _)| format!("{line} {identity:06X}\n")),
            );
        }
        for (line, circuits) in covered {
            for CircuitRecord {
                id,
                load,
                contacts,
                times,
                ..
            } in circuits
            {
                let times: String = times
                    .iter()
                    .map(|(key, time)| format!("; {key} {time}"))
                    .collect();
                text += &format!("{line} {id}; {load}; {contacts}{times}\n");
            }
        }
        Checksums::of(text.as_bytes()).sha256[..8].to_ascii_uppercase()
    }
}
