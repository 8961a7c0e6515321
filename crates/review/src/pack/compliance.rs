//! The compliance matrix (17.1.1): the clauses of `clauses.toml` against the tags in the source.
//!
//! A tag counts for the one clause that it names: never for that clause's parent, nor for its children.

use std::collections::BTreeMap;

use bpac_hdl::Module;
use bpac_hdl::schematic::Circuit;
use minijinja::{Value, context};
use serde::Serialize;

use super::clauses::{Group, bears_on, tags};
use super::faults::Faults;
use super::proofs::{Proof, Proofs};
use super::tables::Summary;

/// What names one clause, each with the rest of its tag, such as `item 9`.
#[derive(Default, Serialize)]
struct Evidence<'a> {
    circuits: Vec<Value>,
    tables: Vec<(&'a Summary, &'a str)>,
    proofs: Vec<(&'a Proof, &'a str)>,
}

fn evidence<'a>(
    circuits: &'a [Circuit],
    tables: &'a [Summary],
    proofs: &'a [Proof],
) -> BTreeMap<&'a str, Evidence<'a>> {
    let mut found: BTreeMap<_, Evidence> = BTreeMap::new();
    for circuit in circuits {
        for (clause, _) in circuit.clauses.iter().flat_map(|tag| tags(tag)) {
            found
                .entry(clause)
                .or_default()
                .circuits
                .push(context! { id => circuit.stem, name => circuit.name });
        }
    }
    for table in tables {
        for (clause, part) in tags(&table.clause) {
            found.entry(clause).or_default().tables.push((table, part));
        }
    }
    for proof in proofs {
        for (clause, part) in tags(proof.clause) {
            found.entry(clause).or_default().proofs.push((proof, part));
        }
    }
    found
}

pub fn view(
    module: &Module,
    circuits: &[Circuit],
    tables: &[Summary],
    proofs: &Proofs,
    faults: &Faults,
) -> Value {
    let mut found = evidence(circuits, tables, &proofs.properties);
    let groups = Group::of(module).into_iter().map(|group| {
        let clauses = group.clauses_for(module).into_iter().map(|(number, kind, subject)| {
            context! { number, kind, subject, evidence => found.remove(number.as_str()).unwrap_or_default() }
        });
        context! { title => group.title, clauses => Value::from_iter(clauses) }
    });
    let groups = Value::from_iter(groups);
    found.retain(|tag, _| bears_on(module, tag));
    context! { groups, others => found,  faults => faults.standing }
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{Reset, schematic};

    use super::super::clauses::{ClauseKind, is_listed};
    use super::super::tables::{self, TableResult};
    use super::*;
    use bpac_flows::settings::Settings;

    /// Every clause that the source cites for a module.
    fn cited(module: &Module) -> Vec<String> {
        let settings = Settings {
            lines: vec![module.line],
            options: module.options,
            ..Settings::default()
        };
        let tables = tables::choose(&settings, &[], &[]).unwrap();
        let tables: Vec<_> = tables
            .iter()
            .map(|table| table.summary(TableResult::NotReplayed))
            .collect();
        assert!(
            tables.iter().all(|table| !table.clause.is_empty()),
            "a table has no clause"
        );
        let (circuits, proofs) = (
            schematic::circuits(module),
            Proofs::read("/nonexistent".as_ref(), module, ""),
        );
        evidence(&circuits, &tables, &proofs.properties)
            .into_keys()
            .map(str::to_owned)
            .collect()
    }

    fn uncovered(module: &Module, cited: &[String]) -> Vec<String> {
        let clauses = Group::of(module)
            .into_iter()
            .flat_map(|group| group.clauses_for(module));
        let bare = clauses
            .filter(|(number, kind, _)| *kind == ClauseKind::Logic && !cited.contains(number));
        bare.map(|clause| clause.0).collect()
    }

    fn unknown(cited: &[String]) -> Vec<&String> {
        cited.iter().filter(|tag| !is_listed(tag)).collect()
    }

    #[test]
    fn every_logic_clause_has_something_against_it_and_every_tag_is_a_clause() {
        for mut module in Module::kinds() {
            module.options.axle_counter_reset = Some(Reset::Preparatory);
            let (mut cited, name) = (cited(&module), module.name());
            assert_eq!(
                uncovered(&module, &cited),
                [""; 0],
                "for {name} nothing cites these"
            );
            assert_eq!(unknown(&cited), [""; 0], "clauses.toml lacks these");

            let dropped = match name {
                "sge" => "SGE 6.09",
                "single-ibs" => "IBS 3.5",
                "single-sidings" => "SIDINGS 3.6",
                _ => "6.4",
            };
            cited.retain(|clause| clause != dropped);
            cited.extend(["6", "6.4.1", "SGE 6.9"].map(String::from));
            assert_eq!(uncovered(&module, &cited), [dropped]);
            assert_eq!(unknown(&cited), ["6", "6.4.1", "SGE 6.9"]);
        }
    }
}
