//! The compliance matrix (17.1.1): the clauses of `clauses.toml` against the tags in the source.
//!
//! A tag counts for the one clause that it names: never for that clause's parent, nor for its children.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bpac_hdl::Line;
use bpac_hdl::schematic::Circuit;
use minijinja::{Value, context};
use serde::{Deserialize, Serialize};

use super::faults::Faults;
use super::proofs::{Proof, Proofs};
use super::tables::Summary;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Group {
    title: String,
    /// Every line, if none is named.
    #[serde(default)]
    lines: Vec<String>,
    /// Its number, kind and subject.
    clauses: Vec<(String, Kind, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Logic,
    Hardware,
    Procedure,
    Heading,
}

/// What names one clause, each with the rest of its tag, such as `item 9`.
#[derive(Default, Serialize)]
struct Evidence<'a> {
    circuits: Vec<Value>,
    tables: Vec<(&'a Summary, &'a str)>,
    proofs: Vec<(&'a Proof, &'a str)>,
}

static GROUPS: LazyLock<Vec<Group>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct List {
        group: Vec<Group>,
    }
    toml::from_str::<List>(include_str!("clauses.toml"))
        .expect("a test reads the list")
        .group
});

impl Group {
    fn of(line: Line) -> impl Iterator<Item = &'static Self> {
        GROUPS.iter().filter(move |group| group.is_for(line))
    }

    fn is_for(&self, line: Line) -> bool {
        self.lines.is_empty() || self.lines.iter().any(|name| name == line.name())
    }

    fn has(&self, number: &str) -> bool {
        self.clauses.iter().any(|clause| clause.0 == number)
    }
}

/// A circuit or a proof that two lines share cites the clauses of both.
pub fn bears_on(line: Line, tag: &str) -> bool {
    GROUPS
        .iter()
        .all(|group| group.is_for(line) || !group.has(tag))
}

/// Each tag of a list, as a clause and what follows it. One that cites another document, such as
/// `SGE 6.09`, is kept whole.
fn tags(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let tags = list
        .split([',', ';'])
        .map(str::trim)
        .filter(|tag| !tag.is_empty());
    tags.map(|tag| match tag.split_once(' ') {
        Some(parts) if tag.starts_with(|first: char| first.is_ascii_digit()) => parts,
        _ => (tag, ""),
    })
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
    line: Line,
    circuits: &[Circuit],
    tables: &[Summary],
    proofs: &Proofs,
    faults: &Faults,
) -> Value {
    let mut found = evidence(circuits, tables, &proofs.properties);
    let groups = Group::of(line).map(|group| {
        let clauses = group.clauses.iter().map(|(number, kind, subject)| {
            context! { number, kind, subject, evidence => found.remove(number.as_str()).unwrap_or_default() }
        });
        context! { title => group.title, clauses => Value::from_iter(clauses) }
    });
    let groups = Value::from_iter(groups);
    found.retain(|tag, _| bears_on(line, tag));
    context! { groups, others => found,  faults => faults.standing }
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{Module, schematic};

    use super::super::tables::{self, Verdict};
    use super::*;
    use crate::settings::Settings;

    /// Every clause that the source cites for a line.
    fn cited(line: Line) -> Vec<String> {
        let (module, settings) = (
            Module::new(line),
            Settings {
                lines: vec![line],
                ..Settings::default()
            },
        );
        let tables = tables::choose(&settings, &[], &[]).unwrap();
        let tables: Vec<_> = tables
            .iter()
            .map(|table| table.summary(Verdict::NotReplayed))
            .collect();
        assert!(
            tables.iter().all(|table| !table.clause.is_empty()),
            "a table has no clause"
        );
        let (circuits, proofs) = (
            schematic::circuits(&module),
            Proofs::read("/nonexistent".as_ref(), &module, ""),
        );
        evidence(&circuits, &tables, &proofs.properties)
            .into_keys()
            .map(str::to_owned)
            .collect()
    }

    fn uncovered(line: Line, cited: &[String]) -> Vec<String> {
        let clauses = Group::of(line).flat_map(|group| &group.clauses);
        let bare =
            clauses.filter(|(number, kind, _)| *kind == Kind::Logic && !cited.contains(number));
        bare.map(|clause| clause.0.clone()).collect()
    }

    fn unknown(cited: &[String]) -> Vec<&String> {
        let cites_another_document = |tag: &str| {
            tag.split_once(' ')
                .is_some_and(|(source, _)| source.chars().all(|letter| letter.is_ascii_uppercase()))
        };
        let is_known =
            |tag: &str| cites_another_document(tag) || GROUPS.iter().any(|group| group.has(tag));
        cited.iter().filter(|tag| !is_known(tag)).collect()
    }

    #[test]
    fn every_logic_clause_has_something_against_it_and_every_tag_is_a_clause() {
        for &line in Line::ALL {
            let mut cited = cited(line);
            assert_eq!(
                uncovered(line, &cited),
                [""; 0],
                "on {line:?} line nothing cites these"
            );
            assert_eq!(unknown(&cited), [""; 0], "clauses.toml lacks these");

            cited.retain(|clause| clause != "6.4");
            cited.extend(["6", "6.4.1", "SGE 6.09"].map(String::from));
            assert_eq!(uncovered(line, &cited), ["6.4"]);
            assert_eq!(unknown(&cited), ["6", "6.4.1"]);
        }
    }

    #[test]
    fn a_tag_is_a_clause_and_a_part_of_it_or_another_document() {
        let read: Vec<_> = tags("9.7.1 item 9, 6.10,SGE 6.09").collect();
        assert_eq!(read, [("9.7.1", "item 9"), ("6.10", ""), ("SGE 6.09", "")]);
    }

    #[test]
    fn the_list_skips_no_number_and_repeats_none() {
        let clauses = GROUPS.iter().flat_map(|group| &group.clauses);
        let numbers: Vec<_> = clauses.map(|clause| clause.0.clone()).collect();
        let in_scope = |number: &&String| {
            !number.starts_with("3.1.") && !["3.8", "23.10"].contains(&number.as_str())
        };
        for number in numbers.iter().filter(in_scope) {
            assert_eq!(
                numbers.iter().filter(|other| *other == number).count(),
                1,
                "{number}"
            );
            let (parent, last) = number.rsplit_once('.').unwrap();
            if let before @ 1.. = last.parse::<u32>().unwrap().saturating_sub(1) {
                assert!(
                    numbers.contains(&format!("{parent}.{before}")),
                    "{parent}.{before}"
                );
            }
        }
    }
}
