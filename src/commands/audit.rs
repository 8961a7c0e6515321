//! `bpac audit`: plays a station's log through the logic, and says where the two differ.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bpac_audit::{Audit, Finding, Log, Pace, Request};
use bpac_flows::settings::Settings;
use bpac_hdl::Line;
use bpac_host::error::{Error, Result};
use bpac_host::output;
use bpac_logs::export::Wanted;
use bpac_logs::time::{DateOrder, Millis};
use bpac_logs::typed_time;

use super::log::Order;

/// The exit status when no difference was found, but some rows were not checked.
const INCOMPLETE: u8 = 3;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("far_end").multiple(true))]
pub struct Args {
    /// A data logger's export (CSV, TSV or a workbook), or a capture of a module's event log
    file: PathBuf,
    /// single, double or sge [default: what the relays' names and the settings show]
    #[arg(long, value_parser = super::line)]
    line: Option<Line>,
    /// The station, if the file has more than one
    #[arg(long, value_name = "NAME")]
    station: Option<String>,
    /// The block section, if the station has more than one: what follows its relays' names in brackets
    #[arg(long, value_name = "NAME")]
    section: Option<String>,
    /// The far station's log, to audit the two together
    #[arg(long, value_name = "FILE", group = "far_end")]
    far: Option<PathBuf>,
    /// The far station, in that file or else in the first
    #[arg(long, value_name = "NAME", group = "far_end")]
    far_station: Option<String>,
    /// The block section, as the far station's log names it
    #[arg(long, value_name = "NAME", requires = "far_end")]
    far_section: Option<String>,
    /// The far station's settings, if it has other names for its relays
    #[arg(long, value_name = "FILE", requires = "far_end")]
    far_config: Option<PathBuf>,
    /// How far the far station's clock is ahead [default: worked out from the logs]
    #[arg(long, value_name = "SECONDS", requires = "far_end", allow_negative_numbers = true, value_parser = seconds)]
    far_ahead: Option<Millis>,
    /// The order of a date such as 01/03/2026, if the file does not settle it
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER")]
    date_order: Option<Order>,
    /// When a capture's first record came [default: times count from it]
    #[arg(long, value_name = "TIME")]
    start: Option<String>,
    /// Go on without the rows of block relays that cannot be read. They are still named
    #[arg(long)]
    skip_unreadable: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also write the report as a page, with a timing chart and the circuits of each difference
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write a waveform of the log and the logic
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Where the waveform begins, such as "14:05" or "21/03/2026 14:05"
    #[arg(long, value_name = "TIME", requires = "vcd")]
    from: Option<String>,
    /// Where it ends
    #[arg(long, value_name = "TIME", requires = "vcd")]
    to: Option<String>,
    /// Simulate every clock cycle, in quiet periods too. That takes minutes for each day, and changes no result
    #[arg(long)]
    every_cycle: bool,
}

fn seconds(typed: &str) -> Result<Millis, &'static str> {
    let seconds = typed
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|it| it.abs() < 1e11);
    seconds
        .map(|it| (it * 1000.0).round() as Millis)
        .ok_or("give a number of seconds, such as -42.5")
}

pub fn run(args: &Args, settings: &Settings) -> Result<ExitCode> {
    let date_order = args.date_order.map(DateOrder::from);
    let typed_order = date_order.unwrap_or(DateOrder::DayFirst);
    let start = args
        .start
        .as_ref()
        .map(|it| typed_time::read_option("--start", it, typed_order));
    let request = Request {
        wanted: Wanted {
            station: args.station.as_deref(),
            section: args.section.as_deref(),
            date_order,
            skip_unreadable: args.skip_unreadable,
        },
        line: args.line,
        start: start.transpose().map_err(Error::cannot_run)?,
    };
    let log = Log::read(&args.file, request, settings)?;
    let stretch = log.stretch([args.from.as_deref(), args.to.as_deref()], typed_order)?;
    let pace = if args.every_cycle {
        Pace::EveryCycle
    } else {
        Pace::PassOver
    };
    if args.far.is_none() && args.far_station.is_none() {
        let audit = bpac_audit::audit(log, pace)?;
        let report = &audit.report;
        warn_of_unreadable_rows(&args.file, &audit);
        let printed = if args.json {
            report.json()
        } else {
            report.text()
        };
        let files = || write_files(args, &audit, stretch, || audit.html());
        return conclude(args, &printed, report.finding, &report.verdict, files);
    }

    let far_settings = args
        .far_config
        .as_deref()
        .map(|it| crate::settings::load(Some(it)));
    let far_settings = far_settings.transpose()?;
    let far_request = Request {
        wanted: Wanted {
            station: args.far_station.as_deref(),
            section: args.far_section.as_deref(),
            ..request.wanted
        },
        line: Some(log.line()),
        start: None,
    };
    let far_file = args.far.as_ref().unwrap_or(&args.file);
    let far = Log::read(
        far_file,
        far_request,
        far_settings.as_ref().unwrap_or(settings),
    )?;
    let both = bpac_audit::audit_both_ends([log, far], args.far_ahead, pace)?;
    warn_of_unreadable_rows(&args.file, &both.audits[0]);
    if let Some(file) = &args.far {
        warn_of_unreadable_rows(file, &both.audits[1]);
    }
    let printed = if args.json { both.json() } else { both.text() };
    let files = || write_files(args, &both.audits[0], stretch, || both.html());
    conclude(args, &printed, both.finding, &both.verdict, files)
}

fn warn_of_unreadable_rows(file: &Path, audit: &Audit) {
    for row in audit.report.unreadable_rows() {
        eprintln!("warning: {}: {row}", file.display());
    }
}

/// Each is tried, whatever becomes of the other.
fn write_files(
    args: &Args,
    audit: &Audit,
    stretch: [Millis; 2],
    page: impl Fn() -> String,
) -> Vec<Error> {
    let inputs: Vec<_> = [&args.file].into_iter().chain(&args.far).collect();
    let html = args.html.as_deref().map(|path| {
        output::refuse_to_replace(path, &inputs)?;
        output::write_files([(path, page().as_bytes())])
    });
    let vcd = args.vcd.as_deref().map(|path| {
        let taken: Vec<_> = inputs.iter().copied().chain(&args.html).collect();
        output::refuse_to_replace(path, &taken)?;
        output::write_streamed(path, |file| audit.waveform(stretch, file))
    });
    html.into_iter()
        .chain(vcd)
        .filter_map(Result::err)
        .collect()
}

/// The result is printed first, so that a file that cannot be written does not cost it.
fn conclude(
    args: &Args,
    report: &str,
    finding: Finding,
    verdict: &str,
    write_files: impl Fn() -> Vec<Error>,
) -> Result<ExitCode> {
    output::print(&match (args.json, finding) {
        (true, _) => report.to_owned(),
        (false, Finding::Differs) => format!("{report}\n"),
        (false, _) => format!("{report}\n{verdict}\n"),
    })?;
    let mut errors = write_files();
    if finding == Finding::Differs {
        errors.insert(0, Error::check_failed(verdict.to_owned()));
    }
    let last = errors.pop();
    errors.iter().for_each(|error| eprintln!("error: {error}"));
    match (last, finding) {
        (Some(error), _) => Err(error),
        (None, Finding::Incomplete) => Ok(INCOMPLETE.into()),
        (None, _) => Ok(ExitCode::SUCCESS),
    }
}
