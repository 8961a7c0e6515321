//! The time and memory that `bpac audit` and `bpac log` take on long files, which are made up here.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use bpac_logs::time::{DAY, DateOrder, Form, Millis};
use rust_xlsxwriter::Workbook;

/// 1 March 2026.
const START: Millis = 1_772_323_200_000;
const ROWS_A_MONTH: usize = 1_000_000;
/// A train each way in this time makes 120 a day each way.
const HEADWAY: Millis = 720_000;
/// Milliseconds, a relay, and + for up: a train sent and a train received, on double line (10.1).
const TRAINS: &str = "0 BPNR+ 46 TGTNR+ 203 TGTXR+ 1703 TGTYR+ 1703 TGTZR- 1875 TGTR+ 1921 TGTXR- 2968 BPNR- \
    2984 TGTNR- 20328 ASGNCR- 20500 ASCR+ 109484 DAZTR- 109531 ASCR- 110140 TGTYR- 128171 ASGNCR+ 200000 TCFXR+ \
    200171 TCFR+ 201500 TCFXR- 220000 ASGNCPR- 260000 RAZTR- 260046 BTSR- 270000 ASGNCPR+ 300000 HSGNCR- \
    320000 HSATPR- 320140 TAR1+ 323000 HSBTPR- 326000 HSATPR+ 326140 TAR2+ 326500 TAR1- 327000 RAZTR+ \
    330000 HSBTPR+ 340000 HSGNCR+ 340171 TCFR- 340218 TAR2- 340343 BTSR+ 515890 DAZTR+ 539843 TGTZR+ 540015 TGTR-";

fn export(path: &Path, months: Millis) {
    let words: Vec<_> = TRAINS.split_whitespace().collect();
    let turns = 30 * DAY / HEADWAY;
    let others = ROWS_A_MONTH.div_ceil(turns as usize) - words.len() / 2;
    let (mut file, mut rng) = (
        BufWriter::new(File::create(path).unwrap()),
        fastrand::Rng::with_seed(105),
    );
    writeln!(file, "STATION NAME,SIGNAL NAME,SIGNAL STATUS,SIGNAL TIME").unwrap();
    for turn in 0..months * turns {
        let start = START + turn * HEADWAY + rng.i64(0..60_000);
        let block = words
            .chunks(2)
            .map(|it| (it[0].parse().unwrap(), it[1].to_owned()));
        let yard = (0..others).map(|_| (rng.i64(0..600_000), format!("{}TPR+", rng.u8(..))));
        let mut rows: Vec<(Millis, String)> = block.chain(yard).collect();
        rows.sort_by_key(|row| row.0);
        for (after, relay) in rows {
            let (name, state) = relay.split_at(relay.len() - 1);
            let state = if state == "+" { "UP" } else { "DOWN" };
            let time = Form::Loggers(DateOrder::DayFirst).write(start + after);
            writeln!(file, "ABC_RR,{name},{state},{time}").unwrap();
        }
    }
}

/// With its texts shared, as Excel saves them.
fn as_workbook(csv: &Path, path: &Path) {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet_with_low_memory().unwrap();
    for (row, line) in (0..).zip(fs::read_to_string(csv).unwrap().lines()) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
    workbook.save(path).unwrap();
}

/// Records of a double line's 95 signals, in turn and four logic cycles apart.
fn capture(path: &Path, megabytes: usize) {
    let record = |count: usize| {
        let (signal, up, time) = (
            (count % 95 + 2) as u8 % 96,
            (count / 95).is_multiple_of(2),
            count * 4 % 1024,
        );
        let value = u8::from(up) << 6 | 2 << 3 | (time >> 7) as u8;
        let low = time as u8 & 0x7f;
        [0x80 | signal, value, low, !(signal ^ value ^ low) & 0x7f]
    };
    fs::write(path, Vec::from_iter((0..megabytes << 18).flat_map(record))).unwrap();
}

fn measure(what: &str, folder: &Path, arguments: &[&str]) {
    let mut command = Command::new("time");
    command.args(["--format", "%e s, %M kB", env!("CARGO_BIN_EXE_bpac")]);
    let run = command
        .args(arguments)
        .current_dir(folder)
        .stdout(Stdio::null())
        .output();
    let run = run.expect("GNU time is needed: sudo apt-get install time");
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{what}: {said}");
    println!("{what}: {}", said.trim());
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    capture(&folder.join("long.bin"), 15);
    measure(
        "A capture of 15 MB, to CSV",
        folder,
        &["log", "long.bin", "--csv"],
    );
    capture(&folder.join("short.bin"), 4);
    let to_workbook = [
        "log",
        "short.bin",
        "--start",
        "21/03/2026",
        "--export",
        "short.xlsx",
    ];
    measure(
        "A capture of a million rows, to a workbook",
        folder,
        &to_workbook,
    );
    export(&folder.join("month.csv"), 1);
    as_workbook(&folder.join("month.csv"), &folder.join("month.xlsx"));
    export(&folder.join("ten.csv"), 10);
    // The month is timed on both sides of the long run, since a machine's speed drifts.
    for (what, file) in [
        ("A month of a million rows, as a workbook", "month.xlsx"),
        ("The same as CSV", "month.csv"),
        ("Ten months, as CSV", "ten.csv"),
        ("The month again", "month.csv"),
    ] {
        measure(what, folder, &["audit", file, "--html", "log.html"]);
    }
}
