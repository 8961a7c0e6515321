//! What `bpac bitstream` leaves in its folder: by the settings, and when it is disturbed.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

const SINGLE_ICE40: &str = "line = 'single'\ntargets = 'ice40'";

fn site(settings: &str) -> TempDir {
    let folder = TempDir::with_prefix("bpac $x 'रेल' [").unwrap();
    write(&folder, "bpac.toml", settings);
    folder
}

fn write(folder: &TempDir, name: &str, text: &str) {
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// `bpac bitstream` with `args`, from a shell that first runs `before`.
fn build_after(folder: &TempDir, before: &str, args: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{before}\nexec \"$0\" bitstream \"$@\"")]);
    command
        .arg(env!("CARGO_BIN_EXE_bpac"))
        .args(args)
        .current_dir(folder);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn build(folder: &TempDir, args: &[&str]) -> Command {
    build_after(folder, "", args)
}

/// Gives all that was printed.
#[track_caller]
fn expect(mut command: Command, status: i32) -> String {
    let output = command.output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{printed}");
    printed
}

/// The SHA-256 of each file in a folder, by name.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.filter_map(|entry| {
        let hash = Sha256::digest(fs::read(entry.path()).ok()?);
        Some((
            entry.file_name().into_string().unwrap(),
            format!("{hash:x}"),
        ))
    });
    files.collect()
}

/// Holds that the folder has just the files of its manifest, and gives their names.
#[track_caller]
fn listed(folder: &Path) -> Vec<String> {
    let manifest = fs::read(folder.join("manifest.json")).unwrap();
    let manifest: Value = serde_json::from_slice(&manifest).unwrap();
    let entries = manifest["files"].as_array().unwrap().iter();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let listed: BTreeMap<_, _> = entries
        .map(|it| (text(&it["file"]), text(&it["sha256"])))
        .collect();
    let mut found = contents(folder);
    found.remove("manifest.json");
    assert_eq!(found, listed);
    listed.into_keys().collect()
}

#[test]
fn a_mixed_pair_without_quartus_gives_channel_a_and_the_project_of_b() {
    let folder = site("line = 'single'\ntargets = 'machxo2+max5'");
    let no_quartus = "unset QUARTUS_ROOTDIR; PATH=/usr/bin:/bin";
    let printed = expect(build_after(&folder, no_quartus, &["--out=-my $out"]), 2);
    assert!(printed.contains("no .pof was made"), "{printed}");
    assert!(
        printed.contains("--verify './-my $out/machxo2+max5/single-a.bit'"),
        "{printed}"
    );
    let out = folder.path().join("-my $out/machxo2+max5");
    assert!(out.join("single-b/single_b.qsf").is_file());
    assert_eq!(listed(&out), ["single-a.bit"]);

    // What is still current stays, though it is not built again.
    expect(build(&folder, &["--out=-my $out", "--project-only"]), 0);
    assert_eq!(listed(&out), ["single-a.bit"]);
    write(
        &folder,
        "bpac.toml",
        "line = 'single'\ntargets = 'machxo2+max5'\ntiming.cancel_time = '3 min'",
    );
    expect(build(&folder, &["--out=-my $out", "--project-only"]), 0);
    assert!(listed(&out).is_empty());
    assert_eq!(listed(&out.join("superseded-1")), ["single-a.bit"]);
}

#[test]
fn an_older_pof_is_moved_away_from_a_new_project_and_no_tool_is_set_up() {
    let folder = site(SINGLE_ICE40);
    let older = ["single-a.pof", "single-a/output_files/single_a.pof"];
    for name in older {
        write(&folder, &format!("build/max10/{name}"), "older");
    }
    let mut command = build(&folder, &["--target", "MAX10", "--project-only"]);
    command.env("BPAC_CACHE", "cache");
    assert!(expect(command, 0).contains("moved to build/max10/superseded-1"));
    let out = folder.path().join("build/max10");
    for name in older {
        assert!(!out.join(name).exists());
        assert_eq!(
            fs::read(out.join("superseded-1").join(name)).unwrap(),
            b"older"
        );
    }
    assert!(!folder.path().join("cache").exists() && !folder.path().join("build/ice40").exists());
}

#[test]
fn an_own_board_is_used_and_a_bad_one_is_refused_before_any_tool() {
    let folder = site("line = 'single'\ntargets = 'max5'\nconstraints = 'my card.toml'");
    let released = include_str!("../../constraints/max5.toml");
    write(
        &folder,
        "my card.toml",
        &released.replace("T144I5", "T144C4"),
    );
    expect(build(&folder, &["--project-only"]), 0);
    let qsf = fs::read_to_string(folder.path().join("build/max5/single-a/single_a.qsf"));
    assert!(qsf.unwrap().contains("5M1270ZT144C4"));

    write(&folder, "my card.toml", "[pins.common]\nframe_in = 9");
    let mut command = build(&folder, &["--target", "ice40"]);
    command.env("BPAC_CACHE", "cache");
    assert!(expect(command, 2).contains("my card.toml:2: pin 9 is not a general-purpose pin"));
    assert!(!folder.path().join("cache").exists());
}

#[test]
fn a_build_with_nothing_changed_repairs_its_files() {
    let folder = site(SINGLE_ICE40);
    let out = folder.path().join("build/ice40");
    expect(build(&folder, &[]), 0);
    let good = contents(&out);
    fs::remove_file(out.join("single-a.bin")).unwrap();
    fs::write(out.join("single-b.bin"), "altered").unwrap();
    expect(build(&folder, &[]), 0);
    assert_eq!(contents(&out), good);
}

#[test]
fn a_full_disk_or_death_while_writing_leaves_the_earlier_build_whole() {
    let folder = site(SINGLE_ICE40);
    let out = folder.path().join("build/ice40");
    write(&folder, "double.toml", "line = 'double'\ntargets = 'ice40'");
    let double = ["--config", "double.toml"];
    // Once elsewhere, so that the limit meets the delivery and not a tool.
    expect(
        build(&folder, &[&double[..], &["--out", "other"]].concat()),
        0,
    );
    expect(build(&folder, &[]), 0);
    let earlier = contents(&out);

    let printed = expect(
        build_after(&folder, "trap '' XFSZ; ulimit -f 64", &double),
        2,
    );
    assert!(
        printed.contains("cannot write build/ice40/double-a.bin"),
        "{printed}"
    );
    assert_eq!(contents(&out), earlier);

    let killed = build_after(&folder, "ulimit -c 0; ulimit -f 64", &double).output();
    assert!(killed.unwrap().status.signal().is_some());
    let mut left = contents(&out);
    assert!(left.pop_first().unwrap().0.starts_with(".unfinished-"));
    assert_eq!(left, earlier);

    expect(build(&folder, &double), 0);
    assert_eq!(listed(&out), ["double-a.bin", "double-b.bin"]);
    assert_eq!(
        listed(&out.join("superseded-1")),
        ["single-a.bin", "single-b.bin"]
    );
}

#[test]
fn builds_at_once_take_turns_and_ctrl_c_changes_nothing() {
    let folder = site(SINGLE_ICE40);
    let out = folder.path().join("build/ice40");
    write(&folder, "double.toml", "line = 'double'\ntargets = 'ice40'");
    let double = ["--config", "double.toml"];
    expect(build(&folder, &double), 0);
    expect(build(&folder, &[]), 0);
    let earlier = contents(&out);

    let lock = File::create(folder.path().join("build/.bpac.lock")).unwrap();
    lock.lock().unwrap();
    let start = |args: &[&str]| build(&folder, args).spawn().unwrap();
    let [mut interrupted, builds @ ..] =
        [start(&double), start(&double), start(&[]), start(&double)];
    sleep(Duration::from_secs(1));
    // A test run in the background inherits deafness to the first.
    let kill = format!("kill -INT {0}; kill -TERM {0}", interrupted.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    assert!(interrupted.wait().unwrap().signal().is_some());
    assert_eq!(contents(&out), earlier);

    lock.unlock().unwrap();
    for mut build in builds {
        assert!(build.wait().unwrap().success());
    }
    let names = listed(&out);
    assert!(names == ["single-a.bin", "single-b.bin"] || names == ["double-a.bin", "double-b.bin"]);
}
