//! `bpac audit --far` on made-up logs of two relay racks.

use serde_json::Value;

use crate::audit::{SENT, export, rows, run, sentences};

/// The train of `SENT`, at the other end of a line that takes 0.6 s.
const RECEIVED: &str = ".803 TCFXR+ 1.103 TCFR+ 2.521 TCFXR- 20.928 ASGNCPR- 109.484 RAZTR- 109.54 BTSR- \
    128.771 ASGNCPR+ 480 HSGNCR- 508 HSATPR- 508.14 TAR1+ 511 HSBTPR- 514 HSATPR+ 514.14 TAR2+ 514.5 TAR1- \
    515.89 RAZTR+ 518 HSBTPR+ 539.07 HSGNCR+ 539.243 TCFR- 539.29 TAR2- 539.41 BTSR+";

/// The far clock is `ahead` by so many milliseconds.
fn logs(near: &[&str], far: &[&str], ahead: i64) -> [String; 2] {
    let mut far = rows(far);
    far.iter_mut()
        .for_each(|row| row.0 = row.0.checked_add_signed(ahead).unwrap());
    [export(&rows(near)), export(&far).replace("ABC_RR", "XYZ")]
}

#[track_caller]
fn both([near, far]: [String; 2], arguments: &[&str]) -> Value {
    let arguments = [&["--far", "far.csv", "--json"], arguments].concat();
    let run = run(&[("log.csv", &near), ("far.csv", &far)], &arguments);
    let report: Value = serde_json::from_str(&run.out).expect(&run.error);
    assert_eq!(
        report["finding"],
        ["agrees", "differs", "", "incomplete"][run.status as usize]
    );
    report
}

#[test]
fn healthy_logs_agree_and_the_offset_is_found() {
    for ahead in [0, 47_300, -1_500_000] {
        let report = both(logs(&[SENT; 2], &[RECEIVED; 2], ahead), &[]);
        assert_eq!(report["finding"], "agrees", "{report:#}");
        let found = report["far_ahead_ms"].as_i64().unwrap();
        assert!((found - ahead).abs() < 100, "{found}");
    }
    let [near, far] = logs(&[SENT], &[RECEIVED], 5000);
    let one_file = run(
        &[("log.csv", &(near + &far))],
        &["--station", "ABC", "--far-station", "XYZ"],
    );
    assert!(
        one_file.status == 0 && one_file.out.contains("XYZ is 5.0 s ahead of"),
        "{}",
        one_file.out
    );
}

#[test]
fn a_clock_that_drifts_is_followed() {
    let mut far = rows(&[RECEIVED; 36]);
    let start = far[0].0;
    far.iter_mut()
        .for_each(|row| row.0 += (row.0 - start) / 4000);
    let report = both(
        [
            export(&rows(&[SENT; 36])),
            export(&far).replace("ABC_RR", "XYZ"),
        ],
        &[],
    );
    assert_eq!(report["finding"], "agrees", "{}", report["differences"]);
}

#[test]
fn what_neither_log_shows_alone_is_a_difference() {
    let unseen_train = SENT
        .replace("515.89 DAZTR+", "515.89 DAZTR+ 520 DAZTR- 560 DAZTR+")
        .replace("540.015", "560.2");
    for (near, said) in [
        (
            format!("{SENT} 570 TGTYR+ 570.2 TGTYR-"),
            "TGTYR was up at ABC_RR for 0.2 s from 14:24:30.000, but XYZ was not sending it",
        ),
        (
            format!(
                "{SENT} 570 BPNR+ 570.05 TGTNR+ 570.2 TGTXR+ 585 BPNR- 585 TGTNR- 585.05 TGTXR-"
            ),
            "TCFXR was down at XYZ",
        ),
        (
            unseen_train,
            "The block was closed over a train: TCFR dropped at XYZ at 14:24:29.243, while AZTR(D) was down at ABC_RR.",
        ),
    ] {
        let report = both(logs(&[SENT, &near, SENT], &[RECEIVED; 3], 30_000), &[]);
        let found = sentences(&report["differences"]);
        assert!(found.len() == 1 && found[0].starts_with(said), "{found:?}");
        assert!(
            [0, 1]
                .iter()
                .all(|&end| report["stations"][end]["agrees"] == true),
            "{report:#}"
        );
    }
}

#[test]
fn an_sge_instrument_freed_over_a_train_is_a_difference() {
    let found = |counted_out: &str| {
        let near = format!("1 LCPR+ 20 DAZTR- 25 LCPR- {counted_out} DAZTR+ 200 LNPR+");
        let far = "0.5 TCFR+ 20 RAZTR- 100 RAZTR+ 110 TCFR- 200 BPNR+";
        let arguments = ["--line", "sge", "--far-ahead", "0"];
        let report = both(logs(&[&near], &[far], 0), &arguments);
        let found = sentences(&report["differences"]);
        found.iter().any(|it| it.contains("closed over a train"))
    };
    assert!(found("150") && !found("100"));
}

#[test]
fn opposing_signals_are_a_difference_on_single_line_only() {
    let opposing = |line, near: &str, far: &str| {
        let report = both(
            logs(&[near], &[far], 0),
            &["--line", line, "--far-ahead", "0"],
        );
        sentences(&report["differences"])
            .iter()
            .any(|it| it.starts_with("Opposing signals were off"))
    };
    let single = SENT.replace("DAZTR", "AZTR");
    assert!(opposing(
        "single",
        &single,
        &single.replace("20.5 ", "20.6 ")
    ));
    assert!(!opposing("double", SENT, &SENT.replace("20.5 ", "20.6 ")));
}

#[test]
fn logs_that_cannot_be_matched_throughout_do_not_agree() {
    for (logs, why) in [
        (logs(&[SENT; 2], &[RECEIVED], 0), "lie outside the time"),
        (
            logs(&[SENT], &[RECEIVED], 7_200_000),
            "--far-ahead=7200.0 if that is so",
        ),
        (
            logs(&[SENT], &["0 HSGNCR- 9 HSGNCR+"], 0),
            "too few of their moves match",
        ),
    ] {
        let report = both(logs, &[]);
        assert_eq!(report["finding"], "incomplete");
        assert!(
            sentences(&report["unchecked"])[0].contains(why),
            "{}",
            report["unchecked"]
        );
    }
    let told = both(
        logs(&[SENT], &[RECEIVED], 7_200_000),
        &["--far-ahead", "7200"],
    );
    assert_eq!(told["finding"], "agrees");
}
