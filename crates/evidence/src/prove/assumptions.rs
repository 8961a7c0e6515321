//! Every assumption of the proofs and the soak rests on a numbered application condition, which the
//! table of hazards cites.
//!
//! A line with `assume` ends in its ground: `// Condition 14`; `// Proof NAME`, if another property
//! shows it; or `// Case`, if it only says which case the claim is about.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::catalogue::{Property, bench_files};

/// Read at run time, so that the manual is no input of the evidence.
fn page(name: &str) -> String {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    fs::read_to_string(docs.unwrap().join("docs/safety").join(name)).unwrap()
}

fn numbers(list: &str) -> impl Iterator<Item = u32> {
    list.split([',', ' ']).filter_map(|it| it.parse().ok())
}

fn numbered() -> BTreeSet<u32> {
    let number = |line: &str| line.split_once(". **")?.0.parse().ok();
    let conditions = page("application-conditions.md");
    conditions.lines().filter_map(number).collect()
}

/// The numbers in the last column of each table of a page that heads it "Condition".
fn tabled(page: &str) -> BTreeSet<u32> {
    let last_cell = |row: &'_ str| row.rsplit('|').nth(1).unwrap_or_default().trim().to_owned();
    let tables = page.split("\n\n").map(|it| it.lines().map(last_cell));
    let mut found = BTreeSet::new();
    for mut column in tables {
        if column.next().is_some_and(|it| it.starts_with("Condition")) {
            column.for_each(|cell| found.extend(numbers(&cell)));
        }
    }
    found
}

/// The conditions that a line rests on, or None if it gives no ground.
fn grounds(line: &str) -> Option<Vec<u32>> {
    let (_, ground) = line.split_once("// ")?;
    match ground.split_once(' ').unwrap_or((ground, "")) {
        ("Case", "") => Some(Vec::new()),
        ("Proof", name) => (Property::all().iter().any(|it| it.name == name)).then(Vec::new),
        ("Condition" | "Conditions", list) => {
            Some(Vec::from_iter(numbers(list))).filter(|it| !it.is_empty())
        }
        _ => None,
    }
}

#[test]
fn an_assumption_without_a_ground_is_noticed() {
    assert_eq!(
        grounds("assume (a);  // Conditions 17, 22"),
        Some(vec![17, 22])
    );
    for ground in ["", "// Obvious", "// Condition", "// Proof 6.11-timr"] {
        assert_eq!(grounds(&format!("assume (a);  {ground}")), None);
    }
}

#[test]
fn the_proofs_assume_exactly_the_conditions_that_their_page_lists() {
    let properties = Property::all().into_iter().map(|it| (it.name, it.source));
    let mut assumed = BTreeSet::new();
    for (name, source) in properties.chain(bench_files()) {
        let assumes = |line: &&str| {
            line.split("//")
                .next()
                .is_some_and(|it| it.contains("assume"))
        };
        for line in source.lines().filter(assumes) {
            assumed.extend(
                grounds(line).unwrap_or_else(|| panic!("{name} has no ground for: {line}")),
            );
        }
    }
    assert_eq!(assumed, tabled(&page("proofs.md")));
    assert!(assumed.is_subset(&numbered()));
}

#[test]
fn the_soak_assumes_only_the_conditions_that_its_page_lists() {
    let mut cited = BTreeSet::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/soak")).unwrap() {
        let source = fs::read_to_string(file.unwrap().path())
            .unwrap()
            .to_lowercase();
        for rest in source.split("application condition").skip(1) {
            let list = rest.trim_start_matches('s').replace(" and ", ", ");
            let end = list.find(|c: char| !c.is_ascii_digit() && !", ".contains(c));
            cited.extend(numbers(&list[..end.unwrap_or(0)]));
        }
    }
    let listed = tabled(&page("soak.md"));
    assert!(
        !cited.is_empty() && cited.is_subset(&listed),
        "{cited:?}, {listed:?}"
    );
    assert!(listed.is_subset(&numbered()));
}

#[test]
fn the_table_of_hazards_cites_every_condition() {
    assert_eq!(tabled(&page("argument.md")), numbered());
}
