//! `bpac soak` as a command. `tests/slow/soak_findings.rs` shows that it finds things.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::TempDir;

/// Gives the exit status, standard output and standard error.
fn soak(folder: &TempDir, cores: &str, args: &[&str]) -> (Option<i32>, String, String) {
    fs::write(folder.path().join("bpac.toml"), "line = \"sge\"").unwrap();
    let mut command = cargo_bin_cmd!("bpac");
    command.current_dir(folder).env("RAYON_NUM_THREADS", cores);
    let output = command.arg("soak").args(args).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn a_soak_that_exercised_nothing_fails_and_leaves_no_stale_scenario() {
    let folder = TempDir::new().unwrap();
    let results = folder.path().join("build/soak");
    fs::create_dir_all(&results).unwrap();
    fs::write(results.join("sge-two-trains.toml"), "").unwrap();

    let (status, json, error) = soak(&folder, "1", &["--hours", "0.0001", "--json"]);
    assert_eq!(status, Some(1));
    assert!(error.contains("no closings by arrival"), "{error}");
    assert_eq!(
        json,
        fs::read_to_string(results.join("results.json")).unwrap()
    );
    assert_eq!(results.read_dir().unwrap().count(), 1);

    let json: Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (&json["format"], &json["passed"]),
        (&1.into(), &false.into())
    );
    assert_eq!(json["modules"][0]["module"], "sge");
    assert_eq!(json["modules"][0]["counts"]["restorations"], 1);
}

#[test]
fn the_seed_decides_what_happens() {
    let folder = TempDir::new().unwrap();
    let counts = |cores, seed| {
        let (_, json, _) = soak(
            &folder,
            cores,
            &["--hours", "0.02", "--seed", seed, "--json"],
        );
        serde_json::from_str::<Value>(&json).unwrap()["modules"].take()
    };
    let first = counts("1", "1");
    assert_eq!(first, counts("2", "1"));
    assert_ne!(first, counts("1", "2"));
}

#[test]
fn hours_must_be_a_positive_number() {
    let folder = TempDir::new().unwrap();
    for hours in ["0", "-1", "NaN", "inf", "1e9", "a day", ""] {
        let (status, _, error) = soak(&folder, "1", &[&format!("--hours={hours}")]);
        assert_eq!(status, Some(2), "{hours}");
        assert!(error.contains("give a number above 0"), "{error}");
    }
    assert!(!folder.path().join("build").exists());
}
