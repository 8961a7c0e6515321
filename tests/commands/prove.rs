//! `bpac prove` and `bpac doctor` as a user meets them. `make prove` runs every proof.

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

fn prove(folder: &tempfile::TempDir, arguments: &[&str]) -> Command {
    let mut command = cargo_bin_cmd!("bpac");
    command.current_dir(folder).arg("prove").args(arguments);
    command
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

#[test]
fn a_planted_bug_is_caught_and_told_in_the_standards_words() {
    let folder = tempfile::tempdir().unwrap();
    let run = prove(&folder, &["overlap-not-proved", "--json"])
        .assert()
        .success();
    let report: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(report["checks"][0]["result"], "caught");

    let read = |name: &str| std::fs::read_to_string(folder.path().join("build/proofs").join(name));
    let story = read("bug-overlap-not-proved.txt").unwrap();
    assert!(
        story.contains("the TCFR PICK coil is fed, with TCFXR up"),
        "{story}"
    );
    assert!(
        read("bug-overlap-not-proved.vcd")
            .unwrap()
            .contains("X.hsbtpr_up")
    );
    assert!(
        read("results.json").is_err(),
        "part of a run must not pass for the whole"
    );
}

#[test]
fn a_hazard_finds_the_supply_dip_when_its_correction_is_undone() {
    let folder = tempfile::tempdir().unwrap();
    prove(&folder, &["dip-closes-in-a-trains-face"])
        .assert()
        .success();
    let story = "build/proofs/bug-dip-closes-in-a-trains-face.txt";
    let story = std::fs::read_to_string(folder.path().join(story)).unwrap();
    for words in ["a train sees the signal", "supply dips", "TCFR is released"] {
        assert!(story.contains(words), "no `{words}` in {story}");
    }
}

#[test]
fn a_time_out_is_a_failure() {
    let folder = tempfile::tempdir().unwrap();
    let run = prove(&folder, &["7.4", "--timeout", "0"]).assert().code(1);
    let printed = text(&run.get_output().stdout);
    assert!(
        printed.contains("undecided: out of time") && printed.contains("0 of 1 claims proved"),
        "{printed}"
    );
}

#[test]
fn a_prover_that_says_nothing_proves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let run = prove(&folder, &["7.4"])
        .env("BPAC_ABC", "true")
        .assert()
        .code(1);
    let printed = text(&run.get_output().stdout);
    assert!(
        printed.contains("no verdict") && !printed.contains("time"),
        "{printed}"
    );
}

#[test]
fn a_missing_prover_or_an_unknown_name_is_a_clear_error() {
    let folder = tempfile::tempdir().unwrap();
    let run = prove(&folder, &[]).env("PATH", "").assert().code(2);
    assert!(text(&run.get_output().stderr).contains("apt-get install yosys"));
    let run = prove(&folder, &["6.55"]).assert().code(2);
    assert!(text(&run.get_output().stderr).contains("6.5-one-train-one-line-clear"));
}

#[test]
fn doctor_gives_each_tools_version_or_how_to_get_it() {
    let doctor = |path: Option<&str>| {
        let mut command = cargo_bin_cmd!("bpac");
        command
            .args(["doctor", "--json"])
            .env_remove("BPAC_VERILATOR");
        command.envs(path.map(|path| ("PATH", path)));
        let report: Value =
            serde_json::from_slice(&command.assert().success().get_output().stdout).unwrap();
        report["tools"]
            .as_array()
            .unwrap()
            .iter()
            .find(|tool| tool["tool"] == "verilator")
            .unwrap()
            .clone()
    };
    assert!(
        doctor(None)["version"]
            .as_str()
            .unwrap()
            .starts_with("Verilator 5")
    );
    let missing = doctor(Some(""));
    assert_eq!(missing["status"], "missing");
    assert!(
        missing["how_to_get"]
            .as_str()
            .unwrap()
            .contains("apt-get install verilator")
    );
}

#[test]
fn doctor_says_when_a_version_has_not_been_tried() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    for (variable, version, is_tried) in [
        ("BPAC_VERILATOR", "Verilator 5.052 2026-09-05", true),
        ("BPAC_VERILATOR", "Verilator 5.0521", false),
        ("BPAC_PROOF_YOSYS", "Yosys 0.69+ (git sha1 0)", true),
        ("BPAC_PROOF_YOSYS", "Yosys 0.69+12 (git sha1 0)", false),
    ] {
        let program = folder.path().join(version);
        std::fs::write(&program, format!("#!/bin/sh\necho '{version}'")).unwrap();
        std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
        let run = cargo_bin_cmd!("bpac")
            .arg("doctor")
            .env(variable, &program)
            .assert()
            .success();
        let printed = text(&run.get_output().stdout);
        let (_, after) = printed.split_once(&format!("{version}\n")).unwrap();
        assert_eq!(
            after.starts_with("  This version has not been tried"),
            !is_tried,
            "{printed}"
        );
    }
}
