//! Real processes, run as every tool is.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use bpac_host::error::Error;
use bpac_host::run::Run;

/// Starts a child of its own, notes that child's number in `pid`, and waits for it.
const HANGS: &str = "sleep 600 & echo $! > pid.new; mv pid.new pid; wait";

fn shell(script: &str) -> Run {
    Run::new(Path::new("/bin/sh")).args(["-c", script])
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..600).any(|_| {
        thread::sleep(Duration::from_millis(25));
        holds()
    })
}

fn has_ended(folder: &Path) -> bool {
    let pid = fs::read_to_string(folder.join("pid")).unwrap();
    let state = fs::read_to_string(format!("/proc/{}/stat", pid.trim()));
    !state.is_ok_and(|state| !state.contains(") Z "))
}

#[test]
fn a_failure_gives_the_last_words_and_keeps_the_log() {
    let ended = shell("echo first; echo last >&2; exit 3")
        .called("tool")
        .finish();
    let error = ended.unwrap().success().err().unwrap();
    assert!(
        error
            .to_string()
            .starts_with("tool ended with exit status: 3\n  first\n  last\nThe log is ")
    );
    let Error::Logged { log, .. } = error else {
        panic!("{error}")
    };
    assert_eq!(fs::read_to_string(&log).unwrap(), "first\nlast\n");
    fs::remove_file(log).unwrap();
}

#[test]
fn an_answer_leaves_out_warnings() {
    assert_eq!(shell("echo warning >&2; echo 5").answer().unwrap(), "5\n");
}

#[test]
fn a_tool_out_of_time_is_ended_with_its_children() {
    let folder = tempfile::tempdir().unwrap();
    let run = shell(HANGS)
        .in_folder(folder.path())
        .logging_to(folder.path().join("log"));
    let ended = run.within(Duration::from_secs(2)).finish().unwrap();
    assert!(
        ended
            .failure()
            .to_string()
            .contains("was stopped after 2 s")
    );
    assert!(eventually(|| has_ended(folder.path())));
}

/// This test runs itself as the program that is interrupted.
#[test]
fn a_tool_is_ended_with_its_children_when_the_program_is() {
    if let Some(folder) = env::var_os("HANG_IN") {
        let folder = Path::new(&folder);
        let run = shell(HANGS)
            .in_folder(folder)
            .logging_to(folder.join("log"));
        return drop(run.finish());
    }
    let folder = tempfile::tempdir().unwrap();
    let mut program = Command::new(env::current_exe().unwrap());
    program
        .arg("when_the_program_is")
        .env("HANG_IN", folder.path());
    let mut program = program.stdout(Stdio::null()).spawn().unwrap();
    assert!(eventually(|| folder.path().join("pid").exists()));
    assert!(!has_ended(folder.path()));
    program.kill().unwrap();
    program.wait().unwrap();
    assert!(eventually(|| has_ended(folder.path())));
}
