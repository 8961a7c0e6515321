//! Building the further workings: what is refused, and one folder used for several kinds.
//!
//! The stand-in for Quartus makes the files, so nothing is synthesised.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};
use tempfile::TempDir;

struct BuildFolder(TempDir);

impl BuildFolder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/quartus/quartus_sh");
        fs::create_dir(folder.path().join("bin")).unwrap();
        symlink(stand_in, folder.path().join("bin/quartus_sh")).unwrap();
        Self(folder)
    }

    /// Gives all that was printed.
    #[track_caller]
    fn run(&self, settings: &str, args: &str, status: i32) -> String {
        fs::write(self.0.path().join("bpac.toml"), settings).unwrap();
        let mut command = cargo_bin_cmd!("bpac");
        command.current_dir(&self.0).args(args.split(' '));
        // The stand-in writes this into its files, so each kind's differ.
        command.env("STAND_IN", settings);
        command.envs([("QUARTUS_ROOTDIR", "."), ("BPAC_CACHE", "cache")]);
        let output = command.output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{printed}");
        printed
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }
}

#[test]
fn what_cannot_be_done_is_refused_before_any_tool_or_file() {
    let site = BuildFolder::new();
    let both = "intermediate_block = true\nsiding_keys = true";
    for (settings, args, reason) in [
        (
            both,
            "bitstream --target ice40,machxo2",
            "needs 100 pins, and machxo2 (LCMXO2-1200HC-4TG144I) has 93. \
             These have enough: ice40 (103), max5 (112), ecp5 (184)",
        ),
        (
            "siding_keys = true",
            "bitstream --target machxo2+max10",
            "needs 91 pins, and max10 (10M08SAE144I7G) has 89",
        ),
        (
            "line = 'sge'\nintermediate_block = true",
            "bitstream",
            "bpac.toml:2: ",
        ),
    ] {
        let printed = site.run(settings, args, 2);
        assert!(printed.contains(reason), "{printed}");
        assert!(!site.has("build") && !site.has("cache"));
    }
}

#[test]
fn another_kind_in_the_same_folder_sets_the_earlier_files_aside_and_each_is_named() {
    let site = BuildFolder::new();
    let report = site.run("line = 'single'", "bitstream --target max5,max10 --json", 0);
    assert!(!report.contains("module") && !report.contains("other_kinds"));
    let plain = site.read("build/max5/single-a.pof");

    let ibs = "intermediate_block = true\naxle_counter_reset = 'preparatory'";
    let printed = site.run(ibs, "bitstream --target max5", 0);
    for words in [
        "Module: single-line (intermediate block)\n",
        "moved to build/max5/superseded-1\n",
        "build/max10 was not built this time, and is still for the single-line module",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
    assert_eq!(site.read("build/max5/superseded-1/single-a.pof"), plain);
    let manifest: Value = serde_json::from_str(&site.read("build/max5/manifest.json")).unwrap();
    assert_eq!(manifest["settings"]["intermediate_block"], true);
    assert_eq!(manifest["settings"]["axle_counter_reset"], "preparatory");
    let entry = &manifest["files"][1];
    assert_eq!(entry["module"], "single-ibs");
    let identity = entry["identity"].as_str().unwrap();
    assert_eq!(entry["usercode"], format!("4B{identity}"));
    for (folder, title) in [
        ("max5", "single-line (intermediate block)"),
        ("max5/superseded-1", "single-line"),
    ] {
        let printed = site.run("", &format!("identify build/{folder}/single-a.pof"), 0);
        let named = format!(": {title} module, channel A");
        assert!(printed.contains(&named), "{printed}");
    }

    let report = site.run(ibs, "bitstream --target max5 --json", 0);
    let report: Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["superseded"], json!([]));
    assert_eq!(report["bitstreams"][0]["module"], "single-ibs");
    let stale = json!([{"folder": "build/max10", "module": "single"}]);
    assert_eq!(report["other_kinds"], stale);

    site.run("line = 'sge'", "bitstream --target max5", 0);
    assert!(site.has("build/max5/sge-b.pof") && !site.has("build/max5/single-b.pof"));
    site.run("line = 'single'", "bitstream --target max5", 0);
    assert!(!site.has("build/max5/sge-b.pof") && !site.has("build/max5/sge-b"));
}
