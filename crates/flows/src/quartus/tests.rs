//! Quoting, and the report readers. `tests/commands/quartus.rs` has the projects and the driver.

use super::reports::{Fit, checksum, fit, registers, worst_slack};
use crate::tcl::word;

const FIT: &str = "Fitter Status : Successful - Mon Dec 21 10:15:00 2026\n\
                   Total logic elements : 1,018 / 1,270 ( 80 % )\n";
const TIMING: &str = "------\nTiming Analyzer Summary\n------\n\n\
    Type  : Slow 1200mV 85C Model Setup 'clk'\nSlack : 30501.250\nTNS   : 0.000\n\n\
    Type  : Slow 1200mV 85C Model Hold 'clk'\nSlack : 0.341\nTNS   : 0.000\n\n\
    Type  : Fast 1200mV 0C Model Hold 'clk'\nSlack : 0.148\nTNS   : 0.000\n";
const ASSEMBLER: &str = "\
    ; Assembler Device Options: output_files/a.sof ;\n\
    ; JTAG usercode ; 0x0062BC00 ;\n; Checksum ; 0x00000001 ;\n\
    ; Assembler Device Options: output_files/a.pof ;\n\
    ; JTAG usercode   ; 0x0062BC00     ;\n; Checksum        ; 0x0062BC22     ;\n";
const USERCODE: u32 = 0x0062_BC00;

#[test]
fn any_text_reaches_tcl_as_one_word() {
    let tclsh = which::which("tclsh").expect("install Tcl (Debian: `sudo apt-get install tcl`)");
    let texts = ["", "a b", "\"$x\" [y] {z; \\", "two\nlines", "रेल"];
    let lines = texts.map(|text| format!("puts {}\n", word(text))).concat();
    let mut command = assert_cmd::Command::new(tclsh);
    command.write_stdin(format!("fconfigure stdout -encoding utf-8\n{lines}"));
    command.assert().stdout(texts.join("\n") + "\n").stderr("");
}

#[test]
fn reports_read_alike_with_any_line_end_and_padding() {
    for (old, new) in [("\n", "\n"), ("\n", "\r\n"), (" :", " \t :  ")] {
        let expected = Fit {
            logic_elements: 1018,
            available: 1270,
        };
        assert_eq!(fit(&FIT.replace(old, new)).unwrap(), expected);
        assert_eq!(worst_slack(&TIMING.replace(old, new)).unwrap(), 0.148);
        let found = checksum(&ASSEMBLER.replace(old, new), USERCODE);
        assert_eq!(found.unwrap().unwrap(), "0x0062BC22");
    }
    let small = fit(&FIT.replace("1,018", "5").replace("80 %", "< 1 %"));
    assert_eq!(small.unwrap().logic_elements, 5);
}

#[test]
fn a_sofs_checksum_is_never_given_as_the_pofs() {
    let (sof_only, _) = ASSEMBLER.rsplit_once("; Assembler Device").unwrap();
    for folder in ["output_files", "my.pof.files"] {
        let report = sof_only.replace("output_files", folder);
        assert_eq!(checksum(&report, USERCODE).unwrap(), None);
    }
}

#[test]
fn one_register_too_few_fails_in_each_familys_layout() {
    for row in [
        "; Total registers     ; 1,018 / 1,270 ( 80 % ) ;",
        "; Total registers ; 1018 ;\r\n",
        "; Total registers*  ; 1,018 / 8,542 ( 12 % ) ;",
    ] {
        assert_eq!(registers(row, 1018).unwrap(), 1018);
        assert!(registers(row, 1019).unwrap_err().is_check_failed());
    }
    assert!(registers("; Total registers ; N/A ;", 0).is_err());
}

#[test]
fn a_miss_at_any_corner_or_an_untimed_clock_fails() {
    let pulse_only = "Type : Minimum Pulse Width 'clk'\nSlack : 3.0\n";
    for (summary, cause) in [
        (&*TIMING.replace("0.148", "-0.020"), "Fast 1200mV 0C"),
        (&TIMING.replace("0.341", "-0.000"), "85C Model Hold"),
        ("", "no clock"),
        (pulse_only, "no clock"),
    ] {
        let error = worst_slack(summary).unwrap_err();
        assert!(error.is_check_failed() && error.to_string().contains(cause));
    }
}

#[test]
fn an_unreadable_figure_or_another_usercode_is_no_pass() {
    for slack in ["NaN", "inf", "N/A", ""] {
        assert!(worst_slack(&TIMING.replace("0.341", slack)).is_err());
    }
    assert!(worst_slack(&TIMING.replace("Slack : 0.148\n", "")).is_err());
    assert!(fit(&FIT.replace("Successful", "Failed")).is_err());
    assert!(fit(&FIT.replace("/ 1,270", "")).is_err());
    assert!(checksum(&ASSEMBLER.replace("0x0062BC22", ""), USERCODE).is_err());
    assert!(checksum(ASSEMBLER, USERCODE + 1).is_err());
}

#[test]
fn damaged_reports_never_panic_or_pass_with_negative_slack() {
    let mut random = fastrand::Rng::with_seed(105);
    let marks = b":;/(-,\r\n 0x\xff\xe0";
    for _ in 0..3000 {
        let mut bytes = [FIT, TIMING, ASSEMBLER].concat().into_bytes();
        for _ in 0..random.usize(1..20) {
            let at = random.usize(..bytes.len());
            bytes[at] = marks[random.usize(..marks.len())];
        }
        bytes.truncate(random.usize(..=bytes.len()));
        let text = String::from_utf8_lossy(&bytes);
        let _ = (fit(&text), checksum(&text, USERCODE));
        assert!(worst_slack(&text).ok().is_none_or(|slack| slack >= 0.0));
    }
}
