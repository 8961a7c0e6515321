//! What an output may replace, what it is written through, and what Ctrl-C leaves.

use std::fs::{self, File};
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

const LOG: &str = "Relay,Status,Time\nTGTR,DOWN,14:05:00\nTGTR,UP,14:05:10\nTGTR,DOWN,14:05:20\n";
const SCENARIO: &str = "line = 'single'\n[[step]]\nsee = 'X LINE-CLOSED yellow'\n";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("mon.csv", LOG),
        ("tue.csv", LOG),
        ("s.txt", SCENARIO),
        ("bpac.toml", "line = 'single'"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bpac"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// Gives what was printed.
#[track_caller]
fn expect(folder: &TempDir, arguments: &str, status: i32, cause: &str) -> String {
    let output = command(folder, arguments).output().unwrap();
    let error = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{arguments}: {error}");
    assert!(error.contains(cause), "{arguments}: {error}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn text(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn unfinished(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap();
    let names = names.map(|it| it.unwrap().file_name().into_string().unwrap());
    names.filter(|it| it.starts_with(".unfinished-")).collect()
}

fn make_pipe(path: &Path) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

#[test]
fn a_file_of_another_kind_is_left_and_one_of_the_same_kind_is_replaced() {
    let folder = folder();
    let bitstream = [&b"\xff\0\0\xff\x7e\xaa\x99\x7e"[..], &[0; 4000]].concat();
    fs::write(folder.path().join("single-a.bin"), &bitstream).unwrap();
    symlink("mon.csv", folder.path().join("link.html")).unwrap();
    for (arguments, cause) in [
        (
            "audit --html mon.csv tue.csv",
            "it holds text, not a web page",
        ),
        ("audit --html link.html tue.csv", "it holds text"),
        ("audit --vcd mon.csv tue.csv", "not a waveform"),
        ("replay s.txt --junit mon.csv", "not XML"),
        ("replay s.txt --log mon.csv", "it is no capture"),
        ("replay s.txt --log single-a.bin", "it is no capture"),
    ] {
        expect(&folder, arguments, 2, cause);
    }
    assert_eq!(text(&folder, "mon.csv"), LOG);
    assert_eq!(
        fs::read(folder.path().join("single-a.bin")).unwrap(),
        bitstream
    );

    fs::write(folder.path().join("w"), "$timescale earlier").unwrap();
    fs::write(folder.path().join("j.xml"), "earlier").unwrap();
    for _ in 0..2 {
        expect(&folder, "replay s.txt --vcd w --junit j.xml --log c", 0, "");
    }
    assert!(!(text(&folder, "w") + &text(&folder, "j.xml")).contains("earlier"));
    assert_eq!(unfinished(folder.path()), [""; 0]);
}

#[test]
fn no_output_is_an_input_or_another_output_by_any_name() {
    let folder = folder();
    symlink("s.txt", folder.path().join("link.xml")).unwrap();
    symlink("out", folder.path().join("dangling")).unwrap();
    for (arguments, cause) in [
        ("replay s.txt --junit link.xml", "being read"),
        ("replay s.txt --vcd new/../s.txt", "being read"),
        ("replay s.txt --vcd out --junit ./out", "another output"),
        ("replay s.txt --log dangling --vcd out", "another output"),
    ] {
        expect(&folder, arguments, 2, cause);
    }
    assert_eq!(text(&folder, "s.txt"), SCENARIO);
    assert!(!folder.path().join("out").exists());
    expect(
        &folder,
        "audit tue.csv --html out --vcd out",
        2,
        "cannot write out",
    );
}

#[test]
fn a_link_a_pipe_and_standard_output_are_written_through() {
    let folder = folder();
    let at = |name| folder.path().join(name);
    symlink("kept/run.vcd", at("link")).unwrap();
    make_pipe(&at("pipe"));
    let pipe = at("pipe");
    let reader = thread::spawn(|| fs::read_to_string(pipe).unwrap());
    expect(&folder, "replay s.txt --vcd link --junit pipe", 0, "");
    assert!(at("pipe").metadata().unwrap().file_type().is_fifo());
    assert!(reader.join().unwrap().contains("<testsuites"));
    assert!(at("link").is_symlink() && text(&folder, "kept/run.vcd").starts_with("$timescale"));

    symlink("/dev/fd/1", at("stdout")).unwrap();
    let mut replay = command(&folder, "replay s.txt --junit stdout");
    let output = replay.stdout(File::create(at("all")).unwrap()).output();
    assert!(output.unwrap().status.success());
    let all = text(&folder, "all");
    let (report, junit) = all.split_once("<?xml").unwrap();
    assert!(report.contains("s.txt") && junit.contains("</testsuites>"));
}

#[test]
fn a_build_writes_through_the_links_in_its_folders() {
    let folder = folder();
    let at = |name: &str| folder.path().join(name);
    let build = "bitstream --target max5 --project-only";
    let links = ["manifest.json", "single-a/single_a.qsf"].map(|it| format!("build/max5/{it}"));
    fs::create_dir_all(at("build/max5/single-a")).unwrap();
    symlink(at("mon.csv"), at(&links[0])).unwrap();
    expect(&folder, build, 2, "it holds text, not JSON");
    assert_eq!(text(&folder, "mon.csv"), LOG);

    fs::remove_file(at(&links[0])).unwrap();
    for (link, kept) in links.iter().zip(["kept.json", "kept.qsf"]) {
        symlink(at(kept), at(link)).unwrap();
    }
    expect(&folder, build, 0, "");
    assert!(links.iter().all(|it| at(it).is_symlink()));
    assert!(text(&folder, "kept.json").starts_with('{'));
    assert!(text(&folder, "kept.qsf").contains("MAX V"));
}

#[test]
fn a_result_is_printed_though_its_file_cannot_be_written() {
    let folder = folder();
    let arguments = "replay s.txt --vcd mon.csv/run.vcd --junit j.xml";
    let printed = expect(&folder, arguments, 2, "cannot write mon.csv/run.vcd");
    assert!(printed.contains("s.txt") && text(&folder, "j.xml").contains("s.txt"));

    fs::create_dir_all(folder.path().join("build/soak/results.json")).unwrap();
    let printed = expect(&folder, "soak --hours 0.0001 --json", 2, "cannot write");
    assert!(printed.contains("\"modules\""), "{printed}");
}

#[test]
fn an_interruption_leaves_nothing_unfinished() {
    let folder = folder();
    let out = folder.path().join("v");
    fs::create_dir(&out).unwrap();
    // With nobody reading it, the command waits here, and channel A's file is still aside.
    make_pipe(&out.join("single_b.v"));
    let mut verilog = command(&folder, "verilog --out v");
    let mut verilog = verilog.stdout(Stdio::null()).spawn().unwrap();
    while unfinished(&out).is_empty() {
        assert_eq!(verilog.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -INT {}", verilog.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert_eq!(verilog.wait().unwrap().signal(), Some(2));
    assert_eq!(unfinished(&out), [""; 0]);
}

#[test]
fn what_a_dead_command_left_is_removed_but_not_what_a_live_one_is_writing() {
    let folder = folder();
    for name in [".unfinished-dead00", ".unfinished-live00"] {
        fs::write(folder.path().join(name), "half").unwrap();
    }
    let live = File::open(folder.path().join(".unfinished-live00")).unwrap();
    live.lock().unwrap();
    expect(&folder, "init --constraints ice40", 0, "");
    assert_eq!(unfinished(folder.path()), [".unfinished-live00"]);
}
