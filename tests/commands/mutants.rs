//! `bpac mutants`: choosing the mutants. `make mutants` tries them.

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

/// Gives the exit status, and all that was printed.
fn mutants(args: &[&str]) -> (Option<i32>, String) {
    let folder = TempDir::new().unwrap();
    let mut command = cargo_bin_cmd!("bpac");
    let output = command
        .current_dir(&folder)
        .arg("mutants")
        .args(args)
        .output()
        .unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code(), printed)
}

#[test]
fn a_contact_has_three_mutants_and_a_sample_follows_its_seed() {
    let listed = mutants(&["--list", " Double/CAR/hsgncr_up/ "]).1;
    let ids = ["shorted", "opened", "reversed"].map(|it| format!("double/car/hsgncr_up/{it}"));
    assert_eq!(Vec::from_iter(listed.lines()), ids);

    let sample = |seed| mutants(&["--list", "--sample", "20", "--seed", seed]).1;
    assert_eq!(sample("7").lines().count(), 20);
    assert_eq!(sample("7"), sample("7"));
    assert_ne!(sample("7"), sample("8"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (args, cause) in [
        (
            &["double/car/hsgncr_up/shortd"][..],
            "The nearest is `double/car/hsgncr_up/shorted`",
        ),
        (
            &["sge/ascr"],
            "begins with a module of the settings: single or double",
        ),
        (&["--sample", "0"], "--sample"),
    ] {
        let (status, printed) = mutants(args);
        assert_eq!(status, Some(2), "{args:?}");
        assert!(printed.contains(cause), "{printed}");
    }
}
