//! `bpac diagnose` and `bpac capture`, on logs that begin after the failure.

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use bpac_hdl::{Channel, Line, Module};
use bpac_sim::{Station, World};
use serde_json::{Value, json};
use serialport::{SerialPort, TTYPort};
use tempfile::TempDir;

/// What X's channels send for some seconds, once the steps have been worked.
fn logs_after(module: &Module, steps: &[(&str, u64)], seconds: u64) -> [Vec<u8>; 2] {
    let mut world = World::at_rest(module).unwrap();
    for (actions, seconds) in steps {
        actions.split(';').for_each(|it| world.act(it).unwrap());
        world.advance(Duration::from_secs(*seconds));
    }
    let take = |world: &mut World| Channel::ALL.map(|it| world.take_event_log(Station::X, it));
    take(&mut world);
    world.advance(Duration::from_secs(seconds));
    take(&mut world)
}

fn bpac(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bpac"));
    command.current_dir(folder).args(arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_on(logs: &[Vec<u8>], arguments: &[&str]) -> Output {
    let (folder, names) = (tempfile::tempdir().unwrap(), ["a.bin", "b.bin"]);
    for (name, log) in names.iter().zip(logs) {
        fs::write(folder.path().join(name), log).unwrap();
    }
    let mut command = bpac(&folder, arguments);
    command.args(&names[..logs.len()]).output().unwrap()
}

fn diagnosed(logs: &[Vec<u8>]) -> (Option<i32>, Value) {
    let run = run_on(logs, &["diagnose", "--json"]);
    let json = serde_json::from_slice(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    (run.status.code(), json)
}

fn single() -> Module {
    Module::new(Line::Single)
}

#[test]
fn a_capture_begun_after_a_shutdown_gives_its_build_cause_and_age() {
    let logs = logs_after(&single(), &[("X ASCR forced-up", 300)], 10);
    let identity = format!("{:06X}", single().generate(Channel::A).identity);
    for (log, channel) in logs.iter().zip(["a", "b"]) {
        let (status, json) = diagnosed(std::slice::from_ref(log));
        let report = &json["channels"][0];
        assert_eq!(
            (status, &json["look_at"][0]["part"]),
            (Some(1), &json!("ASCR"))
        );
        assert_eq!(
            [&report["channel"], &report["identity"]],
            [channel, &identity]
        );
        assert_eq!(
            (&report["running"], &report["fault"]),
            (&json!(false), &json!("READ-BACK"))
        );
        assert!(
            report["stopped_seconds"].as_u64().unwrap().abs_diff(306) <= 5,
            "{report}"
        );
    }
    let text = String::from_utf8(run_on(&logs, &["diagnose"]).stdout).unwrap();
    assert!(
        text.contains("stopped for about 5 min") && text.contains("Press START"),
        "{text}"
    );
}

#[test]
fn the_audit_too_names_a_shutdown_from_before_the_capture() {
    let mut world = World::at_rest(&single()).unwrap();
    let mut log_of = |action| {
        world.act(action).unwrap();
        world.advance(Duration::from_secs(10));
        world.take_event_log(Station::X, Channel::A)
    };
    log_of("X ASCR forced-up");
    let (still, moving) = (log_of("X SM-KEY out"), log_of("X SM-KEY in"));
    let refused = run_on(std::slice::from_ref(&still), &["audit"]);
    assert!(String::from_utf8_lossy(&refused.stderr).contains("had shut down with READ-BACK"));
    let run = run_on(&[[still, moving].concat()], &["audit", "--json"]);
    let json: Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!(json["shutdowns"][0]["fault"], "READ-BACK", "{json}");
}

#[test]
fn a_restart_that_fails_at_once_begins_the_age_again() {
    let steps = [
        ("X FRAME(B) corrupted", 100),
        ("X tap START", 1),
        ("X FRAME(B) corrupted", 1),
    ];
    let (_, json) = diagnosed(&logs_after(&single(), &steps, 10));
    assert!(
        json["channels"][0]["stopped_seconds"].as_u64().unwrap() <= 13,
        "{json}"
    );
}

#[test]
fn two_logs_name_the_channel_whose_pin_is_stuck() {
    let (_, json) = diagnosed(&logs_after(
        &single(),
        &[("X PIN(B) hsbtpr_back high", 4)],
        10,
    ));
    let first = json["look_at"][0]["sentence"].as_str().unwrap();
    assert!(
        first.starts_with("Channel B's input circuits for HSBTPR"),
        "{first}"
    );
}

/// At rest both channels read the button alike, so only the history can tell.
#[test]
fn the_history_names_a_button_that_failed_during_a_press() {
    let steps = [
        (
            "X PIN(A) cancel_button_front low; X PIN(A) cancel_button_back high",
            5,
        ),
        ("X press CANCEL", 3),
        ("X release CANCEL", 20),
    ];
    let logs = logs_after(&single(), &steps, 25);
    let (_, json) = diagnosed(&logs);
    assert_eq!(json["look_at"][0]["part"], "CANCEL-BUTTON", "{json}");
    assert_eq!(json["notes"], json!([]));

    let kept = json["channels"][1]["history"].as_array().unwrap().len();
    let text = |arguments| String::from_utf8(run_on(&logs[1..], arguments).stdout).unwrap();
    assert!(text(&["diagnose"]).contains(&format!("The last 12 of the {kept} changes")));
    let whole = text(&["diagnose", "--history"]);
    assert!(whole.contains("  RUNNING up\n") && whole.contains("  CANCEL-BUTTON up\n"));
    assert_eq!(whole.matches(" 0:0").count(), kept, "{whole}");
}

#[test]
fn a_pair_that_is_no_longer_trusted_needs_the_power_off() {
    let steps = [("X AZTR.back short", 3), ("X AZTR.back ok", 1)];
    let (status, json) = diagnosed(&logs_after(&single(), &steps, 10)[..1]);
    assert_eq!(
        (status, &json["look_at"][0]["part"]),
        (Some(1), &json!("AZTR"))
    );
    assert!(
        json["to_restore"].to_string().contains("off and on"),
        "{json}"
    );
}

/// 7.1.1 needs the shunt key in for line clear, and 7.2 the home signal normal for the closing.
#[test]
fn a_running_module_names_the_contact_that_withholds() {
    let by = |steps: &[(&str, u64)], circuit: &str| {
        let (status, json) = diagnosed(&logs_after(&single(), steps, 10)[..1]);
        let mut withheld = json["withheld"].as_array().unwrap().iter();
        let by = &withheld.find(|it| it["circuit"] == circuit).unwrap()["by"];
        assert_eq!(status, Some(0));
        Vec::from_iter(by.as_array().unwrap().iter().map(|it| it["relay"].clone()))
    };
    let asking = ("Y SM-KEY in; Y press BELL TGT", 3);
    assert_eq!(by(&[("X AZTR down", 2), asking], "TCFR-PICK"), ["AZTR"]);
    let arrival = [
        asking,
        ("Y release BELL TGT; Y-X occupied", 4),
        ("X HOME-CONTROL reverse; X HSAT occupied", 1),
        ("X HSBT occupied; X HSAT clear; Y-X clear", 1),
        ("X HSBT clear", 4),
    ];
    assert_eq!(by(&arrival, "TCFR-RELEASE"), ["HSGNCR"]);
}

#[test]
fn every_build_tells_its_own_identity_and_is_healthy_at_rest() {
    for module in Module::builds() {
        let (status, json) = diagnosed(&logs_after(&module, &[], 10));
        assert_eq!((status, &json["notes"]), (Some(0), &json!([])), "{json}");
        assert_eq!(json["module"], *module.name());
    }
}

#[test]
fn what_cannot_be_diagnosed_is_said_so() {
    let [log, _] = logs_after(&single(), &[], 120);
    let error =
        |logs: &[Vec<u8>], command| String::from_utf8(run_on(logs, &[command]).stderr).unwrap();
    assert!(error(&[log[..40].to_vec()], "diagnose").contains("whole state"));
    assert!(error(&[log.clone(), log.clone()], "diagnose").contains("both logs are of channel A"));

    // As Linux reads a terminal by default: flow control and signals are taken out, and a return becomes a line feed.
    let mut cooked = log.clone();
    cooked.retain(|it| !b"\x03\x04\x11\x12\x13\x15\x16\x17\x1a\x1c\x7f".contains(it));
    let cooked = Vec::from_iter(
        cooked
            .iter()
            .map(|&it| if it == b'\r' { b'\n' } else { it }),
    );
    assert!(error(&[cooked], "log").contains("cooked mode"));
    let noisy = log.iter().enumerate().filter(|(at, _)| at % 37 != 0);
    let said = error(&[noisy.map(|it| *it.1).collect()], "log");
    assert!(
        said.contains("gap of") && !said.contains("cooked"),
        "{said}"
    );
}

/// Sends the log over and over until the command ends, since it drops whatever came before it listened.
fn on_a_port(folder: &TempDir, arguments: &[&str], log: &[u8]) -> Output {
    let (mut module, laptop) = TTYPort::pair().unwrap();
    let name = laptop.name().unwrap();
    let mut child = bpac(folder, arguments)
        .args(["--port", &name])
        .spawn()
        .unwrap();
    while child.try_wait().unwrap().is_none() {
        let _ = module.write_all(log);
        std::thread::sleep(Duration::from_millis(100));
    }
    child.wait_with_output().unwrap()
}

#[test]
fn a_port_is_read_raw_and_a_capture_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [log, _] = logs_after(&single(), &[("X STRAP(A) LINE-1 open", 2)], 10);
    let run = on_a_port(&folder, &["diagnose"], &log);
    let text = String::from_utf8_lossy(&run.stdout);
    assert!(
        text.contains("1. The five straps of channel A's slot"),
        "{run:?}"
    );

    let every_byte = Vec::from_iter(0..=u8::MAX);
    let capture = || on_a_port(&folder, &["capture", "c.bin", "--for", "2 s"], &every_byte);
    assert!(capture().status.success());
    let saved = fs::read(folder.path().join("c.bin")).unwrap();
    assert!(saved.windows(256).any(|it| it == every_byte));
    assert_eq!(capture().status.code(), Some(2));
    assert_eq!(fs::read(folder.path().join("c.bin")).unwrap(), saved);
}
