//! The Quartus projects in a real Tcl, and the driver against a stand-in for `quartus_sh`.
#![cfg(unix)]

use std::collections::HashSet;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use bpac_flows::families::Family;
use bpac_flows::flow::Source;
use bpac_hdl::{Channel, Line, Module};
use serde_json::Value;
use tempfile::TempDir;

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/quartus");

/// The power, JTAG, configuration and analogue pins of each 144-pin package. The constraints
/// files list the opposite, the pins that are free.
const MAX5_RESERVED: &[u16] = &[
    9, 10, 11, 17, 19, 25, 26, 33, 34, 35, 36, 46, 47, 54, 56, 60, 61, 64, 65, 78, 82, 83, 90, 92,
    99, 100, 115, 116, 126, 128, 135, 136,
];
const MAX10_RESERVED: &[u16] = &[
    1, 2, 3, 4, 5, 9, 15, 16, 18, 19, 20, 23, 31, 34, 35, 36, 37, 40, 42, 49, 51, 53, 63, 67, 68,
    71, 72, 73, 82, 83, 94, 95, 103, 104, 107, 108, 109, 115, 116, 117, 121, 122, 125, 126, 128,
    129, 133, 134, 136, 137, 138, 139, 142, 143, 144,
];

fn folder(settings: &str) -> TempDir {
    let folder = TempDir::with_prefix("bpac $x ['रेल'] ").unwrap();
    fs::write(folder.path().join("bpac.toml"), settings).unwrap();
    fs::create_dir(folder.path().join("bin")).unwrap();
    folder
}

/// A folder for single line on MAX V, which is also a Quartus installation.
fn with_stand_in() -> TempDir {
    let folder = folder("line = 'single'\ntargets = ['max5']");
    let link = folder.path().join("bin/quartus_sh");
    symlink(Path::new(HERE).join("quartus_sh"), link).unwrap();
    folder
}

fn bitstream(folder: &TempDir) -> Command {
    let mut command = cargo_bin_cmd!("bpac");
    command.current_dir(folder).arg("bitstream");
    command.env("BPAC_CACHE", "cache");
    command.env_remove("QUARTUS_ROOTDIR");
    command
}

/// Gives standard output and standard error.
#[track_caller]
fn ends_with(status: i32, command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [report, error] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
    assert_eq!(output.status.code(), Some(status), "{error}");
    (report, error)
}

/// The commands that Tcl finds in `file`, with tabs between their words.
fn evaluated(file: &Path) -> Vec<String> {
    let tclsh = which::which("tclsh").expect("install Tcl (Debian: `sudo apt-get install tcl`)");
    let mut command = Command::new(tclsh);
    command.arg(Path::new(HERE).join("list.tcl")).arg(file);
    let (listed, _) = ends_with(0, &mut command);
    listed.lines().map(str::to_owned).collect()
}

fn global(name: &str, value: &str) -> String {
    format!("set_global_assignment\t-name\t{name}\t{value}")
}

/// The last word of each of the `commands` that begins with `start`, sorted.
fn subjects<'a>(commands: &'a [String], start: &[&str]) -> Vec<&'a str> {
    let wanted = |command: &&String| start.iter().any(|start| command.starts_with(start));
    let last_words = commands.iter().filter(wanted);
    let mut names: Vec<_> = last_words.filter_map(|c| c.rsplit('\t').next()).collect();
    names.sort_unstable();
    names
}

fn ports<'a>(verilog: &'a str, top: &str) -> Vec<&'a str> {
    let (_, rest) = verilog.split_once(&format!("module {top} (\n")).unwrap();
    let lines = rest.lines().take_while(|line| *line != ");");
    let names = lines.filter_map(|line| line.split("//").next()?.split_whitespace().nth(2));
    let mut names: Vec<_> = names.map(|name| name.trim_end_matches(',')).collect();
    names.sort_unstable();
    names
}

/// `reviewed` is the folder in which `bpac verilog` has written the same module.
fn check_project(
    folder: &Path,
    reviewed: &Path,
    top: &str,
    reserved: &[u16],
    clock_pins: &[u16],
) -> Vec<String> {
    let file = |extension| folder.join(top).with_extension(extension);
    let verilog = fs::read_to_string(file("v")).unwrap();
    let reviewed = Source {
        divided_clock_hz: None,
        top: top.to_owned(),
        verilog: fs::read_to_string(reviewed.join(top).with_extension("v")).unwrap(),
        ports: Vec::new(),
        clock_hz: 0,
        checkers: Vec::new(),
        flip_flops: 0,
        has_state_machines: false,
    };
    assert!(verilog == reviewed.for_makers().verilog && !verilog.contains("  initial "));
    let qpf = fs::read_to_string(file("qpf")).unwrap();
    assert!(qpf.contains(&format!("PROJECT_REVISION = \"{top}\"")));

    let (qsf, sdc) = (evaluated(&file("qsf")), evaluated(&file("sdc")));
    let ports = ports(&verilog, top);
    assert!(ports.len() > 40);
    assert_eq!(subjects(&qsf, &["set_location_assignment"]), ports);
    assert_eq!(
        subjects(&qsf, &["set_instance_assignment\t-name\tIO_STANDARD"]),
        ports
    );
    assert_eq!(subjects(&sdc, &["create_clock", "set_false_path"]), ports);
    assert_eq!(sdc[0], "create_clock\t-name\tclk\t-period\t30517.578\tclk");

    let (mut used, mut vital) = (HashSet::new(), HashSet::new());
    let placed = |c: &'_ String| {
        let (pin, port) = c.split_once("\tPIN_")?.1.split_once("\t-to\t")?;
        Some((pin.parse::<u16>().unwrap(), port.to_owned()))
    };
    for (pin, port) in qsf.iter().filter_map(placed) {
        let is_free = (1..=144).contains(&pin) && !reserved.contains(&pin);
        assert!(is_free && used.insert(pin), "{port} on {pin}");
        assert!(port != "clk" || clock_pins.contains(&pin));
        if port.ends_with("_pulse") {
            vital.insert(pin);
        }
    }
    assert_eq!(used.len(), ports.len());
    assert!(vital.iter().all(|pin| !vital.contains(&(pin + 1))));

    for name in [
        "REMOVE_DUPLICATE_REGISTERS",
        "ALLOW_REGISTER_MERGING",
        "ALLOW_POWER_UP_DONT_CARE",
        "EXTRACT_VERILOG_STATE_MACHINES",
        "USE_CHECKSUM_AS_USERCODE",
    ] {
        assert!(qsf.contains(&global(name, "OFF")), "{name}");
    }
    // Quartus would remove the event log's constant bits, and so fail every build's count.
    for after in verilog.split("\nmodule ").skip(1) {
        let module = after.split(' ').next().unwrap();
        let preserved = global("PRESERVE_REGISTER", &format!("ON\t-entity\t{module}"));
        let has_registers = after.split("endmodule").next().unwrap().contains("posedge");
        let is_memory = module.ends_with("_memory");
        assert_eq!(
            qsf.contains(&preserved),
            has_registers && !is_memory,
            "{module}"
        );
    }
    let is_max5 = qsf.contains(&global("FAMILY", "MAX V"));
    assert_eq!(verilog.contains("_history_memory ("), !is_max5);
    assert!(qsf.contains(&global(
        "AUTO_RAM_RECOGNITION",
        if is_max5 { "OFF" } else { "ON" }
    )));
    qsf
}

#[test]
fn every_project_evaluates_in_tcl_and_puts_each_port_on_a_legal_pin() {
    let max5 = ("max5", MAX5_RESERVED, &[18, 20, 89, 91][..], "");
    let max10 = (
        "max10",
        MAX10_RESERVED,
        &[27, 29, 88, 90][..],
        "_WEAK_PULLUP",
    );
    let both = "intermediate_block = true\nsiding_keys = true";
    for (settings, lines, targets) in [
        ("", &["single", "double"][..], &[max5, max10][..]),
        ("line = 'sge'", &["sge"], &[max5, max10]),
        (both, &["single"], &[max5]),
    ] {
        let folder = folder(settings);
        for &(target, reserved, clock_pins, unused_pins) in targets {
            let mut verilog = cargo_bin_cmd!("bpac");
            verilog.current_dir(&folder).args(["verilog", "--out", "."]);
            ends_with(
                0,
                verilog.args((target == "max5").then_some("--no-history")),
            );
            let args = ["--project-only", "--target", target];
            ends_with(0, bitstream(&folder).args(args));
            for stem in lines
                .iter()
                .flat_map(|line| ["a", "b"].map(|it| format!("{line}-{it}")))
            {
                let project = folder.path().join("build").join(target).join(&stem);
                let top = stem.replace('-', "_");
                let qsf = check_project(&project, folder.path(), &top, reserved, clock_pins);
                let name = format!("RESERVE_ALL_UNUSED_PINS{unused_pins}");
                assert!(qsf.contains(&global(&name, "AS INPUT TRI-STATED")));
                let weak = subjects(
                    &qsf,
                    &["set_instance_assignment\t-name\tCURRENT_STRENGTH_NEW"],
                );
                assert_eq!(weak.contains(&"ascr_pulse"), target == "max10");
            }
        }
    }
}

#[test]
fn an_own_board_reaches_the_project() {
    let folder = folder("line = 'single'\ntargets = ['max5']\nconstraints = 'own.toml'");
    let own = include_str!("../../constraints/max5.toml")
        .replace("T144I5", "T144C5")
        .replace("clk = 18", "clk = 20");
    fs::write(folder.path().join("own.toml"), own).unwrap();
    ends_with(0, bitstream(&folder).arg("--project-only"));
    let qsf = evaluated(&folder.path().join("build/max5/single-a/single_a.qsf"));
    assert!(qsf.contains(&global("DEVICE", "5M1270ZT144C5")));
    assert!(qsf.contains(&"set_location_assignment\tPIN_20\t-to\tclk".to_owned()));
}

#[test]
fn without_quartus_the_projects_are_written_and_two_lines_say_how_to_finish() {
    let folder = folder("line = 'single'\ntargets = ['max10']");
    let (_, error) = ends_with(2, bitstream(&folder).env("PATH", "bin"));
    assert_eq!(error.lines().count(), 2, "{error}");
    assert!(error.contains("no .pof was made") && error.contains("To finish"));
    let built = folder.path().join("build/max10");
    assert!(built.join("single-b/single_b.qsf").exists());
    assert!(!built.join("single-b.pof").exists());

    let (_, error) = ends_with(2, bitstream(&folder).env("QUARTUS_ROOTDIR", "nowhere"));
    assert!(error.contains("QUARTUS_ROOTDIR names `nowhere`"), "{error}");
}

#[test]
fn quartus_on_path_gives_the_files_with_its_checksum_and_is_not_run_twice() {
    let folder = with_stand_in();
    let bin = folder.path().join("bin");
    let path = format!("{}:/usr/bin:/bin", bin.display());
    for outcome in ["success", "failed-fit"] {
        let mut command = bitstream(&folder);
        command.env("PATH", &path).env("STAND_IN", outcome);
        let (report, _) = ends_with(0, command.arg("--json"));
        for figure in ["0x0062BC22", "1018", "1270", "0.148"] {
            assert!(report.contains(figure), "{report}");
        }
        let read = |name| fs::read_to_string(folder.path().join("build/max5").join(name)).unwrap();
        assert_eq!(read("single-a.pof"), "success single_a\n");
        assert_eq!(read("single-b.pof"), "success single_b\n");
        let manifest: Value = serde_json::from_str(&read("manifest.json")).unwrap();
        let usercode = manifest["files"][0]["usercode"].as_str().unwrap();
        assert!(read("single-a/single_a.qsf").contains(&format!("USER_CODE {usercode}\n")));
    }
}

#[test]
fn a_failed_compilation_says_why_and_leaves_the_earlier_file_whole() {
    let folder = with_stand_in();
    let build = |outcome, status| {
        let mut command = bitstream(&folder);
        command.env("QUARTUS_ROOTDIR", ".").env("STAND_IN", outcome);
        ends_with(status, &mut command).1
    };
    build("success", 0);
    fs::remove_dir_all(folder.path().join("cache")).unwrap();
    for (outcome, status, cause) in [
        ("failed-fit", 1, "too many logic cells"),
        ("failed-timing", 1, "Hold 'clk' has a slack of -3.584 ns"),
        ("empty-timing", 1, "no clock was constrained"),
        ("no-pof", 2, "reported success but wrote no single_"),
        ("no-device", 2, "the device is not installed"),
    ] {
        let error = build(outcome, status);
        assert!(
            error.contains(cause) && error.contains("The log is"),
            "{error}"
        );
        let pof = fs::read_to_string(folder.path().join("build/max5/single-a.pof"));
        assert_eq!(pof.unwrap(), "success single_a\n", "{outcome}");
    }
}

#[test]
fn each_family_needs_every_register_and_only_max_v_has_a_checksum() {
    let folder = with_stand_in();
    for (target, checksum) in [("max5", "0x0062BC22".into()), ("max10", Value::Null)] {
        let family = Family::named(target).unwrap();
        let needed = family
            .design(&Module::new(Line::Single), Channel::B)
            .flip_flops;
        let build = |registers: usize, status| {
            let mut command = bitstream(&folder);
            command
                .env("QUARTUS_ROOTDIR", ".")
                .env("STAND_IN", "success");
            command.env("STAND_IN_REGISTERS", registers.to_string());
            ends_with(status, command.args(["--target", target]))
        };
        let (_, error) = build(needed - 1, 1);
        assert!(error.contains("removed redundancy"), "{error}");
        let built = folder.path().join("build").join(target);
        assert!(!built.join("single-a.pof").exists());

        let (report, _) = build(needed, 0);
        assert!(report.contains("slack 0.148 ns"), "{report}");
        assert_eq!(report.contains("0x0062BC22"), target == "max5", "{report}");
        let manifest = fs::read_to_string(built.join("manifest.json")).unwrap();
        let manifest: Value = serde_json::from_str(&manifest).unwrap();
        assert_eq!(manifest["files"][0]["quartus_checksum"], checksum);
    }
}
