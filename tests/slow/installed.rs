//! What a user does in a folder of their own: settings, help, and reports for other tools.

use std::fs;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

fn bpac(folder: &TempDir, arguments: &[&str]) -> Assert {
    let mut command: Command = cargo_bin_cmd!("bpac");
    command.current_dir(folder).args(arguments).assert()
}

fn printed(run: &Assert) -> String {
    let output = run.get_output();
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::Builder::new()
        .prefix("स्टेशन $x [1] 'a' ")
        .tempdir()
        .unwrap();
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn init_writes_the_defaults_and_never_overwrites() {
    let folder = folder_with(&[]);
    bpac(&folder, &["init"]).success();
    bpac(&folder, &["verilog", "--out", "."]).success();
    assert!(read(&folder, "single_a.v") == include_str!("../../hdl/verilog/single_a.v"));

    fs::write(folder.path().join("bpac.toml"), "mine").unwrap();
    assert!(printed(&bpac(&folder, &["init"]).code(2)).contains("already there"));
    assert_eq!(read(&folder, "bpac.toml"), "mine");
}

#[test]
fn every_command_refuses_a_short_timer() {
    let folder = folder_with(&[("bpac.toml", "[timing]\ncancel_time = \"90 s\"\n")]);
    for command in ["verilog --out v", "bitstream", "replay", "prove", "faults"] {
        let said = printed(&bpac(&folder, &command.split(' ').collect::<Vec<_>>()).code(2));
        assert!(
            said.contains("bpac.toml:2:") && said.contains("6.11"),
            "{command}: {said}"
        );
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn the_verilog_the_replay_and_the_proofs_follow_the_settings() {
    let cancellation = r#"
        line = "double"
        step = [
            { do = ["X SM-KEY in", "Y SM-KEY in", "X press BELL TGT"], for = "3 s" },
            { do = ["X release BELL TGT", "X press CO-OP"], for = "1 s" },
            { do = "Y press BELL CANCEL", for = "1 s" },
            { do = "Y release BELL CANCEL", for = "129 s", never = "Y LINE-CLOSED(R) yellow" },
            { for = "8 s", see = "Y LINE-CLOSED(R) yellow" },
        ]"#;
    let site = "line = \"double\"\n[timing]\ncancel_time = \"130 s\"\n";
    let folder = folder_with(&[("site.toml", site), ("cancel.toml", cancellation)]);
    bpac(&folder, &["verilog", "--out", "v", "--config", "site.toml"]).success();
    assert_eq!(fs::read_dir(folder.path().join("v")).unwrap().count(), 2);
    // With 1% for the clocks and 2.75 s for the link, to the nearest logic cycle.
    assert!(read(&folder, "v/double_b.v").contains("134.04 s"));

    bpac(&folder, &["--config", "site.toml", "replay", "cancel.toml"]).success();
    bpac(&folder, &["replay", "cancel.toml"]).code(1);

    let proof = printed(
        &bpac(
            &folder,
            &["prove", "6.11-timer", "--json", "--config", "site.toml"],
        )
        .success(),
    );
    let proof: serde_json::Value = serde_json::from_str(&proof).unwrap();
    let identity = proof["identities"]["double"].as_str().unwrap();
    assert!(read(&folder, "v/double_b.v").contains(&format!("24'h{identity}")));
    assert!(proof["identities"]["single"].is_null());
}

#[test]
fn junit_names_each_scenario_and_keeps_its_title_as_text() {
    let table = |see: &str| {
        format!(
            "title = \"<b> & \\\"c\\\" \\u0007\"\nline = \"single\"\n[[step]]\nfor = \"1 s\"\nsee = \"{see}\"\n"
        )
    };
    let folder = folder_with(&[
        ("good.toml", &table("X TGT off")),
        ("bad.toml", &table("X TGT green")),
    ]);
    bpac(
        &folder,
        &[
            "replay",
            "good.toml",
            "bad.toml",
            "--junit",
            "out/report.xml",
        ],
    )
    .code(1);
    let xml = read(&folder, "out/report.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("testcase"))
        .collect();
    assert!(
        cases[0]
            .attribute("name")
            .unwrap()
            .starts_with("good.toml: <b> & \"c\"")
    );
    assert!(cases[0].first_element_child().is_none());
    assert!(
        cases[1]
            .first_element_child()
            .unwrap()
            .text()
            .unwrap()
            .contains("expected: X TGT green")
    );
    assert_eq!(document.root_element().attribute("failures"), Some("1"));

    bpac(&folder, &["replay", "--junit", "good.toml", "bad.toml"]).code(2);
    assert_eq!(read(&folder, "good.toml"), table("X TGT off"));
}

#[test]
fn help_has_examples_and_no_colour_off_a_terminal() {
    let folder = folder_with(&[]);
    for command in [
        "",
        "bitstream",
        "verilog",
        "replay",
        "prove",
        "faults",
        "init",
    ] {
        let arguments: Vec<_> = command.split_whitespace().chain(["--help"]).collect();
        let help = printed(&bpac(&folder, &arguments).success());
        assert!(
            help.contains(&format!("Examples:\n  bpac {command}")) && !help.contains('\u{1b}'),
            "{help}"
        );
    }
}

#[test]
fn completions_and_man_pages_know_the_flags() {
    let folder = folder_with(&[("bpac.toml", "not even TOML")]);
    let script = printed(&bpac(&folder, &["completions", "bash"]).success());
    assert!(script.contains("--junit"));
    Command::new("bash")
        .arg("-n")
        .write_stdin(script)
        .assert()
        .success();
    assert!(printed(&bpac(&folder, &["man"]).success()).contains(".TH bpac 1"));
    bpac(&folder, &["man", "--out", "man"]).success();
    assert!(read(&folder, "man/bpac-replay.1").contains("junit"));
}

#[test]
fn without_apt_the_make_targets_name_this_systems_packages() {
    for (manager, command) in [
        ("dnf", "sudo dnf install iverilog icestorm\n"),
        ("brew", "brew install icarus-verilog icestorm\n"),
        ("unknown", "Missing: iverilog fpga-icestorm. Install them"),
    ] {
        let path = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink("/bin/sh", path.path().join(manager)).unwrap();
        let mut script = Command::new(which::which("bash").unwrap());
        script.args(["scripts/install.sh", "iverilog", "icestorm"]);
        let output = script
            .env_clear()
            .env("PATH", path.path())
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains(command),
            "{said}"
        );
    }
}
