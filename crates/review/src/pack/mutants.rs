//! The results of `bpac mutants` for one module, where they are about this very logic.

use std::collections::HashMap;
use std::path::Path;

use bpac_evidence::mutants::{self, Fate, Mistake, MutantRow, RESULTS, Results};
use bpac_hdl::Module;
use bpac_hdl::schematic::Circuit;
use minijinja::{Value, context};
use serde::Serialize;

use super::json::{self, Standing, Status};
use super::tables::{Summary, TableResult};

#[derive(Serialize)]
pub struct Mutants {
    pub standing: Standing,
    /// Those that are excused or survived, and the timers', which have no contact to stand beside.
    listed: Vec<MutantRow>,
    /// By a circuit's place, and a contact's place in it: shorted, opened and reversed.
    #[serde(skip)]
    of_contacts: HashMap<(usize, usize), [Option<MutantRow>; 3]>,
}

impl Mutants {
    pub fn read(folder: &Path, module: &Module, identity: &str) -> Self {
        Self::of_build(&folder.join(RESULTS), module, identity).unwrap_or_else(|standing| Self {
            standing,
            listed: Vec::new(),
            of_contacts: HashMap::new(),
        })
    }

    /// The verdict is worked out afresh from the rows, and from the mutants that this logic has.
    fn of_build(path: &Path, module: &Module, identity: &str) -> Result<Self, Standing> {
        let results: Results = json::read_results(path, "the results of `bpac mutants`")?;
        let found = match results.modules.iter().find(|it| it.module == module.name()) {
            Some(found) if found.identity.eq_ignore_ascii_case(identity) => found,
            other => return Err(Standing::stale(other.map(|it| &*it.identity))),
        };
        let rows: HashMap<_, _> = found.mutants.iter().map(|it| (&it.id, it)).collect();
        let (mut listed, mut of_contacts, mut is_whole) = (Vec::new(), HashMap::new(), true);
        for mutant in mutants::all(module) {
            let Some(&row) = rows.get(&format!("{}/{}", module.name(), mutant.name)) else {
                is_whole = false;
                continue;
            };
            if matches!(mutant.mistake, Mistake::Timer { .. })
                || matches!(row.fate, Fate::Excused | Fate::Survived)
            {
                listed.push(row.clone());
            }
            if let Mistake::Contact {
                circuit,
                place,
                change,
            } = mutant.mistake
            {
                let rows: &mut [_; 3] = of_contacts.entry((circuit, place)).or_default();
                rows[change as usize] = Some(row.clone());
            }
        }
        let status = match (found.failures().is_empty(), is_whole) {
            (false, _) => Status::Failed,
            (true, false) => Status::Partial,
            (true, true) => Status::Passed,
        };
        Ok(Self {
            standing: Standing::new(status, found.summary()),
            listed,
            of_contacts,
        })
    }

    /// For each contact of the circuit in this place, what needs it. Empty if there are no results.
    pub fn needs(&self, place: usize, circuit: &Circuit, tables: &[Summary]) -> Vec<Value> {
        let page = |row: &MutantRow| match (row.fate, &row.by) {
            (Fate::Property, Some(name)) => Some(format!("results.html#proof-{name}")),
            (Fate::Table, Some(name)) => tables
                .iter()
                .find(|it| {
                    it.verdict != TableResult::NotReplayed && it.file == format!("{name}.toml")
                })
                .map(|table| format!("table-{}.html", table.name)),
            _ => None,
        };
        let mutant = |row: &Option<MutantRow>| {
            (row.as_ref()).map(|row| context! { page => page(row), ..Value::from_serialize(row) })
        };
        let contacts = circuit.network.contacts().into_iter().enumerate();
        let contacts = contacts.filter_map(|(index, contact)| {
            let mutants = self
                .of_contacts
                .get(&(place, index))?
                .each_ref()
                .map(mutant);
            Some(context! { relay => contact.relay, front => contact.front, mutants })
        });
        contacts.collect()
    }
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{Line, schematic};
    use serde_json::json;

    use super::*;

    #[test]
    fn only_every_slip_of_this_build_with_no_survivor_passes() {
        let module = Module::new(Line::Double);
        let mutants = mutants::all(&module);
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("mutants")).unwrap();
        let read = |identity: &str, skipped: usize, fate: &str| {
            let rows = mutants.iter().skip(skipped).map(|mutant| {
                json!({ "id": format!("double/{}", mutant.name), "slip": "", "fate": fate, "by": "6.1-x", "detail": "" })
            });
            let results = json!({
                "format": 1, "scope": "full", "passed": true, "seconds": 1,
                "modules": [{
                    "module": "double", "identity": identity, "total": mutants.len(),
                    "tables_left_out": [], "needless_excuses": [], "mutants": Vec::from_iter(rows),
                }],
            });
            std::fs::write(folder.path().join(RESULTS), results.to_string()).unwrap();
            Mutants::read(folder.path(), &module, "ABCDEF")
        };
        assert_eq!(
            read("ABCDEF", 1, "property").standing.status,
            Status::Partial
        );
        assert_eq!(
            read("ABCDEF", 0, "survived").standing.status,
            Status::Failed
        );
        assert_eq!(
            read("000000", 0, "property").standing.status,
            Status::NotRun
        );
        let whole = read("ABCDEF", 0, "property");
        assert_eq!(whole.standing.status, Status::Passed);
        for (place, circuit) in schematic::circuits(&module).iter().enumerate() {
            let needs = whole.needs(place, circuit, &[]);
            assert_eq!(needs.len(), circuit.network.contacts().len());
            assert!(
                needs
                    .iter()
                    .all(|it| it.to_string().contains("results.html#proof-6.1-x"))
            );
        }
    }
}
