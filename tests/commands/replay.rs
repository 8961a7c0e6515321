//! `bpac replay` as it is typed: its report and its exit statuses.

use std::fs;

use assert_cmd::Command;
use bpac_sim::Scenario;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

const GOOD: &str = "title = 'At rest'\nline = 'single'\n[[step]]\nsee = 'X LINE-CLOSED yellow'\n";
const REARRANGED: &str = "Played with Verilator's C++ rearranged for speed.\n";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, colour) in [
        ("good.toml", "yellow"),
        ("fails.toml", "off"),
        ("typo.toml", "yelow"),
    ] {
        fs::write(folder.path().join(name), GOOD.replace("yellow", colour)).unwrap();
    }
    folder
}

/// The exit status, standard output and standard error.
fn replay(folder: &TempDir, args: &str, variables: &[(&str, &str)]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bpac"));
    command
        .current_dir(folder)
        .arg("replay")
        .args(args.split(' '))
        .envs(variables.iter().copied());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn a_pass_is_0_and_a_failed_check_is_1() {
    let folder = folder();
    let pass = "pass  good.toml: At rest (1 step, 1 check, 5.0 s)\n";
    assert_eq!(
        replay(&folder, "good.toml", &[]),
        (0, pass.into(), REARRANGED.into())
    );
    let failure = "FAIL  fails.toml: At rest (1 step, 1 check, 5.0 s)
fails.toml:4: step 1, at 3.001 s (3.001 s into the step)
  expected: X LINE-CLOSED off
  showed:   X LINE-CLOSED yellow
";
    let expected = (
        1,
        format!("{failure}{pass}"),
        format!("{REARRANGED}error: 1 of 2 scenarios failed\n"),
    );
    assert_eq!(replay(&folder, "fails.toml good.toml", &[]), expected);
}

#[test]
fn one_run_plays_each_file_on_its_own_kind_or_on_the_site_s() {
    let folder = folder();
    let sge = "line = 'sge'\n[[step]]\nsee = 'X UPPER-NEEDLE line-closed'";
    fs::write(folder.path().join("sge.toml"), sge).unwrap();
    let site = "siding_keys = true\naxle_counter_reset = 'preparatory'";
    fs::write(folder.path().join("site.toml"), site).unwrap();
    let played = |args: &str| {
        let (status, report, error) = replay(&folder, &format!("{args} --json"), &[]);
        assert_eq!(status, 0, "{error}");
        let report: Value = serde_json::from_str(&report).unwrap();
        let scenarios = report["scenarios"].as_array().unwrap().iter();
        let kind = |it: &Value| json!([it["line"], it["module"], it["axle_counter_reset"]]);
        scenarios.map(kind).collect::<Value>()
    };
    assert_eq!(
        played("good.toml sge.toml"),
        json!([["single", null, null], ["sge", "sge", null]])
    );
    assert_eq!(
        played("good.toml sge.toml --config site.toml"),
        json!([
            ["single", "single-sidings", "preparatory"],
            ["sge", "sge", null]
        ])
    );
}

#[test]
fn bitstreams_of_another_kind_are_refused_by_their_manifest() {
    let folder = folder();
    let file = [0x7e, 0xaa, 0x99, 0x7e];
    let mut manifest: Value =
        serde_json::from_str(include_str!("../release/manifest-0.1.0.json")).unwrap();
    let entry = &mut manifest["files"][0];
    entry["module"] = "single-ibs".into();
    entry["size"] = file.len().into();
    entry["sha256"] = format!("{:x}", Sha256::digest(file)).into();
    entry["crc32"] = format!("{:08x}", crc32fast::hash(&file)).into();
    fs::write(folder.path().join("manifest.json"), manifest.to_string()).unwrap();
    fs::write(folder.path().join("single-a.bin"), file).unwrap();
    let (status, _, error) = replay(&folder, "good.toml --on bitstream --bitstreams .", &[]);
    let reason = "./single-a.bin is of the single-line (intermediate block) module";
    assert!(status == 2 && error.contains(reason), "{error}");
}

#[test]
fn json_carries_the_failure_and_the_waveform_is_still_written() {
    let folder = folder();
    let (status, report, _) = replay(&folder, "fails.toml --json --vcd run.vcd", &[]);
    let report: Value = serde_json::from_str(&report).unwrap();
    assert_eq!((status, &report["passed"]), (1, &false.into()));
    assert_eq!(
        report["scenarios"][0]["failures"][0]["showed"],
        "X LINE-CLOSED yellow"
    );
    assert!(
        fs::read_to_string(folder.path().join("run.vcd"))
            .unwrap()
            .contains("#5000000\n")
    );
}

#[test]
fn bad_input_is_2_and_loses_nothing() {
    let folder = folder();
    fs::write(folder.path().join("old.vcd"), "earlier").unwrap();
    for (args, cause) in [
        (
            "good.toml typo.toml",
            "typo.toml:4: `yelow` is not a state of LINE-CLOSED; the nearest is `yellow`",
        ),
        ("typo.toml --vcd old.vcd", "typo.toml:4: "),
        ("absent.toml", "absent.toml: cannot be read"),
        (".", ".: cannot be read"),
        ("good.toml --vcd .", "cannot write .: is a directory"),
        (
            "--vcd good.toml fails.toml",
            "--vcd good.toml names a scenario file",
        ),
        (
            "good.toml fails.toml --vcd old.vcd",
            "--vcd records one scenario",
        ),
    ] {
        let (status, report, error) = replay(&folder, args, &[]);
        assert_eq!((status, report.as_str()), (2, ""), "{args}");
        assert!(error.contains(cause), "{args}: {error}");
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("old.vcd")).unwrap(),
        "earlier"
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("good.toml")).unwrap(),
        GOOD
    );
}

#[test]
fn a_missing_verilator_is_2_and_says_how_to_get_it() {
    let (status, _, error) = replay(&folder(), "good.toml", &[("BPAC_VERILATOR", "./absent")]);
    assert_eq!(status, 2);
    assert!(
        error.contains("apt-get install verilator") && error.contains("BPAC_VERILATOR"),
        "{error}"
    );
}

#[test]
fn what_cannot_be_played_is_refused_with_the_reason() {
    let folder = folder();
    fs::create_dir(folder.path().join("text")).unwrap();
    fs::write(folder.path().join("text/single-a.bin"), GOOD).unwrap();
    for (args, reason) in [
        ("--on bitstream --target machxo2", "the weaker check"),
        ("--on bitstream --target ice40+max5", "--target ice40+max10"),
        ("--on netlist --target max5", "Yosys cannot map to max5"),
        ("--on netlist --target ice40+max1", "the nearest is `max10`"),
        ("--target ice40", "--target needs --on"),
        ("--on netlist --bitstreams .", "needs --on bitstream"),
        ("--on bitstream --bitstreams .", "read ./single-a.bin"),
        ("--on bitstream --bitstreams text", "not an iCE40 bitstream"),
    ] {
        let (status, report, error) = replay(&folder, &format!("good.toml {args}"), &[]);
        assert_eq!((status, &*report), (2, ""), "{args}");
        assert!(error.contains(reason), "{args}: {error}");
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn the_plain_scheduler_is_used_when_asked_for_and_the_report_says_so() {
    let folder = folder();
    let (status, _, note) = replay(&folder, "good.toml --plain", &[]);
    assert_eq!(
        (status, &*note),
        (0, "Played through Verilator's own scheduler.\n")
    );
    for (flag, scheduler) in [("", "rearranged"), (" --plain", "plain")] {
        let (_, report, _) = replay(&folder, &format!("good.toml --json{flag}"), &[]);
        assert_eq!(
            serde_json::from_str::<Value>(&report).unwrap()["scheduler"],
            scheduler
        );
    }
}

#[test]
fn every_released_path_still_reads_as_a_table_for_its_line() {
    let released = include_str!("../released-tables.txt").lines().skip(1);
    for (name, lines) in released.map(|entry| entry.split_once(' ').unwrap()) {
        for line in lines.split(' ') {
            let path = format!("tests/tables/{}.toml", name.replace('*', line));
            let table = Scenario::read(path.as_ref()).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(table.line().name(), line, "{path}");
        }
    }
}

#[test]
fn a_table_plays_on_each_of_its_lines_or_on_the_one_that_a_file_names() {
    let folder = folder();
    let both = "line = ['single', 'double']\n[[step]]\nuse = 'At rest'\n\
                [[named]]\nname = 'At rest'\n[[named.step]]\n\
                see.single = 'X LINE-CLOSED yellow'\nsee.double = 'X LINE-CLOSED(D) off'";
    fs::write(folder.path().join("both.toml"), both).unwrap();
    let one = "line = 'double'\ntable = 'both.toml'";
    fs::write(folder.path().join("one.toml"), one).unwrap();

    let (status, report, _) = replay(&folder, "both.toml one.toml --json", &[]);
    let report: Value = serde_json::from_str(&report).unwrap();
    let played = report["scenarios"].as_array().unwrap();
    let summary = |it: &Value| json!([it["file"], it["line"], it["passed"]]);
    assert_eq!(
        (status, played.iter().map(summary).collect::<Value>()),
        (
            1,
            json!([
                ["both.toml", "single", true],
                ["both.toml", "double", false],
                ["one.toml", "double", false]
            ])
        )
    );
    let failure = &played[2]["failures"][0];
    assert_eq!(failure["line"], 2);
    assert_eq!(
        failure["written_at"],
        json!({ "file": "both.toml", "line": 8 })
    );
    assert_eq!(
        failure["used_at"],
        json!([{ "file": "both.toml", "line": 3 }, { "file": "one.toml", "line": 2 }])
    );

    let (_, report, _) = replay(&folder, "both.toml", &[]);
    assert!(
        report.contains("s, on single)\nFAIL  both.toml"),
        "{report}"
    );

    let (status, _, error) = replay(&folder, "both.toml --vcd run.vcd", &[]);
    assert_eq!(status, 2);
    assert!(error.contains("both.toml names several lines"), "{error}");
}
