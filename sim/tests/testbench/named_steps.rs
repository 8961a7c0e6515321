//! Tables that name several lines, steps that have names, and files that name a table.

use std::fs;

use bpac_hdl::Line;
use bpac_sim::{Scenario, play, record};

use crate::{at_rest, read, read_each};

/// Each step's note, seconds and sentences.
fn in_full(scenario: &Scenario) -> Vec<String> {
    let step = |step: record::RecordedStep| {
        let actions = step.actions.into_iter().map(|(_, action)| action);
        let checks = step
            .checks
            .iter()
            .map(|(at, check)| format!("{at} {check}"));
        let sentences: Vec<_> = actions.chain(checks).collect();
        let (note, length) = (step.note.unwrap_or_default(), step.end - step.start);
        format!("{note}: {length:?}: {}", sentences.join(", "))
    };
    record::steps(scenario).into_iter().map(step).collect()
}

fn refusal(text: &str) -> String {
    let error = read_each(text).unwrap_err().to_string();
    error.lines().next().unwrap().to_owned()
}

fn named(name: &str, step: &str) -> String {
    format!("[[named]]\nname = '{name}'\n[[named.step]]\n{step}\n")
}

#[test]
fn each_line_has_its_own_letters_values_and_steps() {
    let text = "line = ['single', 'double']
        clause.double = '8.1.2'
        [[step]]
        do.single = 'Y SHUNT-RELEASE-KEY in'
        do.double = 'Y LCB-KEY out'
        see = 'X LINE-CLOSED (d) yellow'
        [[step]]
        only = 'double'
        see = 'Y SNK(R) yellow'";
    let [single, double] = &read_each(text).unwrap()[..] else {
        panic!("it names two lines");
    };
    assert_eq!((single.line(), single.clause()), (Line::Single, None));
    assert_eq!(
        (double.line(), double.clause()),
        (Line::Double, Some("8.1.2"))
    );
    assert_eq!(
        in_full(single),
        [": 5s: Y SHUNT-RELEASE-KEY in, X LINE-CLOSED yellow"]
    );
    assert_eq!(
        in_full(double),
        [
            ": 5s: Y LCB-KEY out, X LINE-CLOSED(D) yellow",
            ": 5s: Y SNK(R) yellow"
        ]
    );
    assert!(read(text).unwrap_err().message.contains("several lines"));
}

#[test]
fn a_name_stands_for_its_steps_with_its_blanks_filled() {
    let text = "line = 'single'
        [[step]]
        note = 'First'
        use = ['y  waits, for 2 S', 'X waits twice']\n"
        .to_owned()
        + &named(
            "<end> waits for <time> s",
            "note = 'At <end>'\nfor = '<time> s'\nsee = '<End> TGT off'",
        )
        + &named(
            "<end> waits twice",
            "use = ['<end> waits for 1 s', '<end> waits for 3 s']",
        );
    assert_eq!(
        in_full(&read(text).unwrap()),
        [
            "First: 2s: Y TGT off",
            "At X: 1s: X TGT off",
            "At X: 3s: X TGT off"
        ]
    );
}

#[test]
fn a_file_s_own_name_hides_a_built_in_one_from_that_file_alone() {
    let uses = |name: &str| format!("line = 'single'\n[[step]]\nuse = '{name}'\n");
    let own = named("X takes line clear", "see = 'X TGT off'");
    let hidden = read(uses("X takes line clear") + &own).unwrap();
    assert_eq!(in_full(&hidden), [": 5s: X TGT off"]);
    let outer = uses("X takes line clear and clears its signal");
    let [with, without] = [outer.clone() + &own, outer].map(|it| in_full(&read(it).unwrap()));
    assert_eq!(with, without);
    assert!(with[0].contains("X press BELL TGT"), "{with:?}");
}

#[test]
fn a_failure_names_the_check_s_own_line_and_the_table_that_used_it() {
    let text = "line = 'single'\n[[step]]\ndo = 'link fail'\n[[step]]\nuse = 'X takes line clear'";
    let outcome = play(&read(text).unwrap(), &mut at_rest(Line::Single)).unwrap();
    let failure = &outcome.failures[0];
    let written = fs::read_to_string(format!("../{}", failure.path.display())).unwrap();
    assert!(
        written
            .lines()
            .nth(failure.line - 1)
            .unwrap()
            .contains(&failure.expected)
    );
    let message = failure.to_string();
    assert!(message.starts_with("tests/steps/block.toml:"), "{message}");
    assert!(message.contains("\n  used at:  t.toml:5\n"), "{message}");
}

#[test]
fn a_wrong_name_or_line_is_refused_where_it_is_written() {
    let check = "see = 'X TGT off'";
    for (step, rest, cause) in [
        (
            "use = 'X takes line claer'",
            String::new(),
            "3: no steps are named `X takes line claer`; the nearest is `X takes line clear`",
        ),
        (
            "use = 'a'",
            named("a", "use = 'b'") + &named("b", "use = 'a'"),
            "11: `a` uses itself, so it would never end (used at t.toml:7, from t.toml:3)",
        ),
        (
            "use = 'a'",
            named("a", "see = 'X TGT'"),
            "7: a state of TGT is missing at the end (known here: off, green, red, flashing-green) (used at t.toml:3)",
        ),
        (
            "use = 'a b'",
            named("a <x>", check) + &named("<x> b", check),
            "3: `a b` fits both `a <x>` and `<x> b`",
        ),
        (
            check,
            named("a", check) + &named("A", check),
            "9: `A` is named twice",
        ),
        (
            check,
            named("", check),
            "5: named steps need a `name` in words, under a line [[named]]",
        ),
        (
            check,
            "[[named]]\nname = 'a'".into(),
            "5: `a` has no steps: begin each of its steps with a line [[named.step]]",
        ),
        (
            "use = 'a'",
            check.into(),
            "4: a step with `use` has no `do`, `for`, `see` or `never`: give them a step of their own",
        ),
        ("use = []", String::new(), "3: this list names no steps"),
        (
            "only = 'dubble'",
            String::new(),
            "3: `dubble` is not a type of line; the nearest is `double`",
        ),
        (
            "only = 'sge'",
            String::new(),
            "3: the table's `line` does not name `sge`",
        ),
        (
            "see.sge = 'X TGT off'",
            String::new(),
            "3: the table's `line` does not name `sge`",
        ),
    ] {
        let text = format!("line = ['single', 'double']\n[[step]]\n{step}\n{rest}");
        assert_eq!(refusal(&text), format!("t.toml:{cause}"));
    }
    assert_eq!(refusal("line = []"), "t.toml:1: this list names no line");
    assert_eq!(
        refusal("line = ['sge', 'SGE']"),
        "t.toml:1: `sge` is given twice"
    );
}

#[test]
fn the_limits_are_4_mb_in_full_and_10_deep() {
    let nested = |depth: usize, width: usize| {
        let level = |n| {
            named(
                &format!("n{n}"),
                &format!("use = {:?}", vec![format!("n{}", n + 1); width]),
            )
        };
        let last = named(&format!("n{depth}"), "for = '1 ms'\nsee = 'X TGT off'");
        format!(
            "line = 'single'\n[[step]]\nuse = 'n1'\n{}{last}",
            (1..depth).map(level).collect::<String>()
        )
    };
    assert_eq!(in_full(&read(nested(10, 2)).unwrap()).len(), 512);
    assert!(refusal(&nested(11, 1)).contains("past the limit of 10 deep"));
    assert!(refusal(&nested(10, 100)).contains("past the limit of 4 MB"));
}

#[test]
fn a_folder_gives_each_line_of_each_table_once() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("gate");
    fs::create_dir(&inner).unwrap();
    let write = |name, text: &str| fs::write(inner.join(name), text).unwrap();
    write(
        "a.toml",
        "line = ['single', 'double']\n[[step]]\nsee = 'X TGT off'",
    );
    write("b.toml", "table = 'a.toml'\nline = 'single'");
    write("notes.txt", "This is no table.");
    let found = Scenario::read_folder(folder.path()).unwrap();
    let found: Vec<_> = found
        .iter()
        .map(|it| (it.path().to_owned(), it.line()))
        .collect();
    assert_eq!(
        found,
        [
            (inner.join("a.toml"), Line::Double),
            (inner.join("b.toml"), Line::Single)
        ]
    );

    for (table, line, cause) in [
        (
            "a.toml",
            "sge",
            "c.toml:2: `a.toml` is not written for sge line",
        ),
        ("c.toml", "single", "c.toml:1: `c.toml` only names a table"),
        ("d.toml", "single", "c.toml:1: `d.toml` cannot be read"),
    ] {
        write("c.toml", &format!("table = '{table}'\nline = '{line}'"));
        let error = Scenario::read(&inner.join("c.toml"))
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}
