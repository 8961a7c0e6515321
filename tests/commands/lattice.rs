//! The projects for Lattice's tools, in a real XML parser and a real Tcl. Diamond's commands are stand-ins.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use bpac_flows::flow::Source;
use bpac_hdl::{Channel, Line, Module};
use tempfile::TempDir;

fn write_projects(folder: &Path, settings: &str) {
    fs::write(folder.join("bpac.toml"), settings).unwrap();
    let mut command = cargo_bin_cmd!("bpac");
    command.current_dir(folder).env("PATH", "");
    command
        .args(["bitstream", "--project-only"])
        .assert()
        .success();
}

/// With the stem of double line's channel B for `target`.
fn project(target: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::with_prefix("bpac $x [y] ").unwrap();
    write_projects(folder.path(), "line = 'double'");
    let stem = folder
        .path()
        .join(format!("build/{target}/double-b/double_b"));
    (folder, stem)
}

fn read(stem: &Path, extension: &str) -> String {
    fs::read_to_string(stem.with_extension(extension)).unwrap()
}

/// The text that is proved equal to the reviewed one.
fn assert_has_the_makers_verilog(stem: &Path) {
    let source = Source::generate(&Module::new(Line::Double), Channel::B);
    let verilog = read(stem, "v");
    assert!(verilog == source.for_makers().verilog && !verilog.contains("  initial "));
}

/// Each port with its pin in the released pin-out.
fn pins(constraints: &str) -> Vec<(String, String)> {
    let tables: toml::Table = constraints.parse().unwrap();
    let pin = |port: bpac_hdl::Port| {
        let found = ["double", "common"]
            .iter()
            .find_map(|it| tables["pins"][it].get(&port.name));
        let pin = found.unwrap().to_string();
        (port.name, pin)
    };
    Module::new(Line::Double)
        .ports()
        .into_iter()
        .map(pin)
        .collect()
}

#[test]
fn the_diamond_project_names_its_files_its_pins_and_its_usercode() {
    let (_folder, stem) = project("machxo2");
    let design = Module::new(Line::Double).generate(Channel::B);
    assert_has_the_makers_verilog(&stem);

    let ldf = read(&stem, "ldf");
    let ldf = roxmltree::Document::parse(&ldf).unwrap();
    assert_eq!(
        ldf.root_element().attribute("device"),
        Some("LCMXO2-1200HC-4TG144I")
    );
    let named = ldf
        .descendants()
        .filter_map(|it| match it.tag_name().name() {
            "Source" => it.attribute("name"),
            _ => it.attribute("file"),
        });
    assert_eq!(
        named
            .filter(|name| stem.with_file_name(name).exists())
            .count(),
        3
    );

    let sty = read(&stem, "sty").replace("<!DOCTYPE strategy>", "");
    let sty = roxmltree::Document::parse(&sty).unwrap();
    let recoding = sty
        .descendants()
        .find(|it| it.attribute("name") == Some("PROP_SYN_EdfSymFSM"));
    assert_eq!(recoding.unwrap().attribute("value"), Some("False"));
    for module in design
        .verilog
        .split("endmodule")
        .filter(|it| it.contains("posedge") && !it.contains("_memory ("))
    {
        assert!(module.contains("(* syn_preserve = 1 *)"), "{module}");
    }

    let (lpf, pins) = (
        read(&stem, "lpf"),
        pins(include_str!("../../constraints/machxo2.toml")),
    );
    assert!(lpf.contains(&format!("USERCODE HEX \"2B{:06X}\";", design.identity)));
    assert_eq!(lpf.matches("PULLMODE=DOWN CLAMP=OFF;").count(), pins.len());
    for (port, pin) in pins {
        assert!(
            lpf.contains(&format!("LOCATE COMP \"{port}\" SITE \"{pin}\";")),
            "{port}"
        );
    }
}

#[test]
fn the_diamond_script_leaves_a_jed_only_if_every_check_passes() {
    let tclsh = which::which("tclsh").expect("install Tcl (Debian: `sudo apt-get install tcl`)");
    let (folder, stem) = project("machxo2");
    let design = Module::new(Line::Double).generate(Channel::B);
    let run = |variable: &str, value: String| {
        let mut command = Command::new(&tclsh);
        command.arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/lattice/diamond.tcl"
        ));
        command
            .env("REGISTERS", design.flip_flops.to_string())
            .env("SCORED", "4096")
            .env("DEVICE", "LCMXO2-1200HC-4TQFP144")
            .env("CUT", "0")
            .env("ERRORS", "0");
        command
            .env("USERCODE", format!("2B{:06X}", design.identity))
            .env(variable, value);
        command.arg(stem.with_extension("tcl")).output().unwrap()
    };
    for (variable, value, cause) in [
        (
            "REGISTERS",
            (design.flip_flops - 1).to_string(),
            "removed redundancy",
        ),
        ("ERRORS", "1".into(), "timing failed"),
        ("SCORED", "0".into(), "no path was timed"),
        ("USERCODE", "00000000".into(), "does not set the USERCODE"),
        ("CUT", "1".into(), "is cut short"),
        ("CUT", "6".into(), "is cut short"),
        ("DEVICE", "LCMXO2-1200ZE-4TQFP144".into(), "is not for the"),
        ("DEVICE", "LCMXO2-1200HC-4TQFP100".into(), "is not for the"),
        ("FAILING", "Map".into(), "Map failed"),
    ] {
        assert!(run("FAILING", "none".into()).status.success());
        assert!(stem.with_extension("jed").exists());
        let failed = run(variable, value);
        let error = String::from_utf8_lossy(&failed.stderr);
        assert!(!failed.status.success() && error.contains(cause), "{error}");
        assert!(!stem.with_extension("jed").exists());
    }

    run("FAILING", "none".into());
    write_projects(
        folder.path(),
        "line = 'double'\ntiming.cancel_time = '3 min'",
    );
    assert!(!stem.with_extension("jed").exists());
    assert!(
        folder
            .path()
            .join("build/machxo2/superseded-1/double-b/double_b.jed")
            .exists()
    );
}

#[test]
fn the_ice40_project_has_each_pin_and_the_clock() {
    let (_folder, stem) = project("ice40");
    assert_has_the_makers_verilog(&stem);
    let (pcf, pins) = (
        read(&stem, "pcf"),
        pins(include_str!("../../constraints/ice40.toml")),
    );
    let line = |(port, pin)| format!("set_io {port} {pin} -pullup no");
    let expected: Vec<_> = pins.into_iter().map(line).collect();
    assert_eq!(
        Vec::from_iter(pcf.lines().filter(|it| !it.starts_with('#'))),
        expected
    );
    assert!(
        read(&stem, "sdc").contains("create_clock -name clk -period 30517.578 [get_ports clk]\n")
    );
}
