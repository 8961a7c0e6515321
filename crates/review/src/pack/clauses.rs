//! The clauses of `clauses.toml`, which of them bear on a module, and the tags that cite them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bpac_hdl::Module;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub title: String,
    /// Every line, if none is named.
    #[serde(default)]
    lines: Vec<String>,
    /// By its name.
    working: Option<String>,
    /// The lamp that a clause is about, where an option may wire it past the PLDs.
    #[serde(default)]
    lamps: BTreeMap<String, String>,
    /// Its number, kind and subject.
    clauses: Vec<(String, ClauseKind, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ClauseKind {
    Logic,
    Hardware,
    Procedure,
    Heading,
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
    /// The manuals' groups come first, since they are what such a module is reviewed for.
    pub fn of(module: &Module) -> Vec<&'static Self> {
        let mut groups: Vec<_> = GROUPS.iter().filter(|it| it.is_for(module)).collect();
        groups.sort_by_key(|group| group.working.is_none());
        groups
    }

    fn is_for(&self, module: &Module) -> bool {
        (self.lines.is_empty() || self.lines.iter().any(|name| name == module.line.name()))
            && (self.working.as_ref())
                .is_none_or(|name| module.workings().any(|it| it.name == name))
    }

    pub fn clauses_for(&self, module: &Module) -> Vec<(String, ClauseKind, String)> {
        let (mut clauses, wired_past) = (self.clauses.clone(), module.lamps_wired_past());
        for (number, kind, subject) in &mut clauses {
            let lamp = self.lamps.get(number).map(String::as_str);
            if wired_past.iter().any(|it| Some(it.name) == lamp) {
                *kind = ClauseKind::Hardware;
                *subject += ", wired past the PLDs in this module";
            }
        }
        clauses
    }

    fn has(&self, number: &str) -> bool {
        self.clauses.iter().any(|clause| clause.0 == number)
    }
}

/// A circuit or a proof that two lines share cites the clauses of both.
pub fn bears_on(module: &Module, tag: &str) -> bool {
    let mut of_standard = GROUPS.iter().filter(|group| group.working.is_none());
    of_standard.all(|group| group.is_for(module) || !group.has(tag))
}

pub fn is_listed(clause: &str) -> bool {
    GROUPS.iter().any(|group| group.has(clause))
}

/// Each tag of a list, as a clause and what follows it. One that cites a document which is not
/// listed is kept whole.
pub fn tags(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let tags = list
        .split([',', ';'])
        .map(str::trim)
        .filter(|tag| !tag.is_empty());
    let is_clause =
        |words: &str| words.starts_with(|first: char| first.is_ascii_digit()) || is_listed(words);
    tags.map(move |tag| {
        let cuts = tag
            .match_indices([' ', '('])
            .map(|(at, _)| tag.split_at(at));
        let mut parts = cuts.filter(|(clause, _)| is_clause(clause));
        parts
            .next()
            .map_or((tag, ""), |(clause, rest)| (clause, rest.trim_start()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_a_clause_and_a_part_of_it_or_another_document() {
        let read: Vec<_> =
            tags("9.7.1 item 9, 6.10,SGE 6.14(2); IBS 3.5 row 4, GR 8.01 (a)").collect();
        assert_eq!(
            read,
            [
                ("9.7.1", "item 9"),
                ("6.10", ""),
                ("SGE 6.14", "(2)"),
                ("IBS 3.5", "row 4"),
                ("GR 8.01 (a)", "")
            ]
        );
    }

    #[test]
    fn the_list_skips_no_number_and_repeats_none() {
        let of_standard = GROUPS.iter().filter(|group| group.working.is_none());
        let clauses = of_standard.flat_map(|group| &group.clauses);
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
