//! The command line: exit statuses, messages and `bpac verilog`.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use bpac_hdl::{Channel, Line, Module};
use tempfile::TempDir;

/// Runs bpac in `folder`, and gives its exit status and standard error.
fn bpac(folder: &TempDir, args: &[&str]) -> (Option<i32>, String) {
    let output = cargo_bin_cmd!("bpac")
        .current_dir(folder)
        .args(args)
        .output()
        .unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn verilog_writes_each_channel_into_a_new_folder_of_any_name() {
    let folder = TempDir::new().unwrap();
    let out = "for review/$x 'रेल'";
    assert_eq!(
        bpac(&folder, &["verilog", "--out", out]),
        (Some(0), String::new())
    );

    let out = folder.path().join(out);
    assert_eq!(fs::read_dir(&out).unwrap().count(), 4);
    for (name, line, channel) in [
        ("single_a.v", Line::Single, Channel::A),
        ("single_b.v", Line::Single, Channel::B),
        ("double_a.v", Line::Double, Channel::A),
        ("double_b.v", Line::Double, Channel::B),
    ] {
        let written = fs::read_to_string(out.join(name)).unwrap();
        assert!(
            written == Module::new(line).generate(channel).verilog,
            "{name}"
        );
    }
}

#[test]
fn no_file_is_replaced_unless_all_can_be() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("single_a.v"), "earlier").unwrap();
    fs::create_dir(folder.path().join("double_b.v")).unwrap();

    let (status, message) = bpac(&folder, &["verilog", "--out", "."]);
    assert_eq!(status, Some(2));
    assert!(message.contains("cannot write ./double_b.v"), "{message}");
    assert_eq!(
        fs::read_to_string(folder.path().join("single_a.v")).unwrap(),
        "earlier"
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn bad_arguments_exit_2_and_say_why() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("taken"), "").unwrap();
    for (args, expected) in [
        (&[][..], "Usage: bpac"),
        (&["verilog"], "--out <DIR>"),
        (
            &["verilog", "--out", "taken"],
            "cannot write taken/single_a.v",
        ),
        (&["bitstream", "--out", "taken"], "cannot create taken"),
        (&["bitstream", "--target", "ice4"], "the nearest is `ice40`"),
    ] {
        let (status, message) = bpac(&folder, args);
        assert_eq!(status, Some(2), "{args:?}");
        assert!(message.contains(expected), "{args:?}: {message}");
    }
}
