//! `bpac log`: decodes a capture of a channel's event log into a data logger's rows.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Duration;

use jiff::civil::DateTime;
use serde_json::json;

use bpac_evidence::event_log::decoder::{self, Entry};
use bpac_evidence::event_log::hex;
use bpac_host::error::{Error, Result};
use bpac_host::{input, output};

/// Several months of a busy station.
const LARGEST_CAPTURE_MB: u64 = 16;
const HEADINGS: [&str; 4] = [
    "STATION NAME",
    "SIGNAL NAME",
    "SIGNAL STATUS",
    "SIGNAL TIME",
];

#[derive(clap::Args)]
pub struct Args {
    /// The bytes from the serial port, raw or in hexadecimal
    file: PathBuf,
    /// The station's name in each row [default: the file's name]
    #[arg(long, value_name = "NAME")]
    station: Option<String>,
    /// When the first record came, such as "2026-03-01 14:05:00" [default: times count from it]
    #[arg(long, value_name = "TIME")]
    start: Option<DateTime>,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let name = args.file.display();
    let capture = input::read_limited(&args.file, LARGEST_CAPTURE_MB, "the limit; split it")
        .map_err(Error::io("read", &args.file))?;
    let capture = hex::bytes(&capture).unwrap_or(capture);
    let entries = decoder::decode(&capture);
    let skipped = |entry: &Entry| {
        if let Entry::Gap { bytes, .. } = entry {
            *bytes
        } else {
            0
        }
    };
    // One run of four bytes in a few thousand passes for a record by chance.
    if entries.iter().map(skipped).sum::<usize>() * 100 >= capture.len() * 99 {
        return Err(Error::cannot_run(format!(
            "{name} holds no event log. It must be the bytes from the port (1200 baud, 8N1), raw or in hexadecimal"
        )));
    }
    let stem = args.file.file_stem().unwrap_or_default().to_string_lossy();
    let station = args
        .station
        .as_deref()
        .unwrap_or(&stem)
        .replace(char::is_control, " ");

    let (mut rows, mut gaps) = (Vec::new(), Vec::new());
    for entry in entries {
        let (offset, bytes, words) = match entry {
            Entry::Change { signal, up, at } => {
                let status = if up { "UP" } else { "DOWN" };
                rows.push([
                    station.clone(),
                    signal,
                    status.to_owned(),
                    time(args.start, at)?,
                ]);
                continue;
            }
            Entry::Gap { offset, bytes } => (
                offset,
                bytes,
                format!("gap of {bytes} bytes that are no whole record"),
            ),
            Entry::Break { offset } => (
                offset,
                0,
                "gap: records were lost, or the module lost power".to_owned(),
            ),
        };
        eprintln!("{name}: byte {offset}, after row {}: {words}", rows.len());
        gaps.push(
            json!({ "after_row": rows.len(), "offset": offset, "bytes": bytes, "meaning": words }),
        );
    }
    output::print(&if args.json {
        let row = |[station, signal, status, time]: &[String; 4]| json!({ "station": station, "signal": signal, "status": status, "time": time });
        format!(
            "{:#}\n",
            json!({ "rows": rows.iter().map(row).collect::<Vec<_>>(), "gaps": gaps })
        )
    } else if args.csv {
        csv(&rows)?
    } else {
        table(&rows)
    })
}

fn time(start: Option<DateTime>, since: Duration) -> Result<String> {
    let Some(start) = start else {
        let seconds = since.as_secs();
        return Ok(format!(
            "{:02}:{:02}:{:02}.{:03}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            since.subsec_millis()
        ));
    };
    let time = start
        .checked_add(since)
        .map_err(|cause| Error::cannot_run(format!("--start: {cause}")))?;
    Ok(time.strftime("%Y-%m-%d %H:%M:%S%.3f").to_string())
}

fn csv(rows: &[[String; 4]]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(HEADINGS).map_err(Error::cannot_run)?;
    for row in rows {
        // A spreadsheet would run a name that starts like a formula.
        let as_text = |cell: &String| {
            if cell.trim_start().starts_with(['=', '+', '-', '@']) {
                format!("'{cell}")
            } else {
                cell.clone()
            }
        };
        writer
            .write_record(row.iter().map(as_text))
            .map_err(Error::cannot_run)?;
    }
    let bytes = writer.into_inner().map_err(Error::cannot_run)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A fault's meaning follows its row, so that it does not widen the column.
fn table(rows: &[[String; 4]]) -> String {
    let width = rows
        .first()
        .map_or(0, |row| row[0].chars().count())
        .max(HEADINGS[0].len());
    let mut text = String::new();
    for [station, signal, status, time] in [HEADINGS.map(String::from)].iter().chain(rows) {
        let (signal, meaning) = signal.split_once(": ").unwrap_or((signal, ""));
        let line = format!("{station:width$}  {signal:25}  {status:13}  {time}  {meaning}");
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text
}
