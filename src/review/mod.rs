//! `bpac review`: writes the review pack, static HTML from which a signal engineer approves the logic.

mod changes;
mod chart;
mod checksums;
mod circuits;
mod clauses;
mod compliance;
mod docs;
mod faults;
mod folder;
mod json;
mod pages;
mod proofs;
mod record;
mod section;
mod tables;
mod terminals;
#[cfg(test)]
mod tests;
mod working;

use std::path::PathBuf;
use std::time::Duration;

use bpac_hdl::Timing;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde_json::{Value, json};

use self::pages::Pages;
use self::record::Record;
use self::section::{Inputs, Section};
use crate::error::{Error, Result};
use crate::output;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// Scenario files of your own, to go in with the built-in tables
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder for the pack: a new or empty one, or one with an earlier pack
    #[arg(long, value_name = "DIR", default_value = "build/review")]
    out: PathBuf,
    /// Mark the circuits that differ from those of this earlier pack
    #[arg(long, value_name = "OLD_PACK")]
    since: Option<PathBuf>,
    /// Where `bpac prove`, `bpac faults` and `bpac bitstream` left their results [default: build]
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    /// Replay only the built-in tables whose names contain this, for a draft; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let old = args.since.as_deref().map(Record::of_pack).transpose()?;
    folder::check(&args.out)?;
    if let Some(results) = &args.results {
        results.read_dir().map_err(Error::io("read", results))?;
    }
    let tables = tables::choose(settings, &args.files, &args.only)?;

    // Drawn on standard error, and only if that is a terminal.
    let style = ProgressStyle::with_template("{spinner} {pos}/{len} tables replayed, {elapsed}");
    let wanted = tables.iter().filter(|table| table.is_wanted).count();
    let bar = ProgressBar::new(wanted as u64).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(120));
    let pages = Pages::new();
    let inputs = Inputs {
        settings,
        results: args.results.as_deref().unwrap_or("build".as_ref()),
        old: old.as_ref(),
        tables: &tables,
        pages: &pages,
        bar: &bar,
    };
    let modules = settings.modules().into_par_iter();
    let sections: Result<Vec<_>> = modules
        .map(|module| Section::new(&module, &inputs))
        .collect();
    bar.finish_and_clear();
    let mut sections = sections?;

    let mut files = pages.front(settings, &sections, old.as_ref());
    files.extend(
        sections
            .iter_mut()
            .flat_map(|section| std::mem::take(&mut section.files)),
    );
    let modules = sections.iter().map(|section| section.record.clone());
    let record = Record::new(modules.collect(), &files);
    folder::deliver(&args.out, &record, &files)?;
    report(args, settings, &sections)
}

fn report(args: &Args, settings: &Settings, sections: &[Section]) -> Result<()> {
    let mut warnings: Vec<_> = sections.iter().flat_map(Section::unread).collect();
    warnings.sort();
    warnings.dedup();
    warnings
        .iter()
        .for_each(|cause| eprintln!("warning: not read: {cause}"));

    let failures: Vec<_> = sections.iter().flat_map(Section::failures).collect();
    let index = args.out.join("index.html");
    output::print(&if args.json {
        let modules: Vec<Value> = sections.iter().map(Section::json).collect();
        let index = index.to_string_lossy();
        format!(
            "{:#}\n",
            json!({ "passed": failures.is_empty(), "index": index, "modules": modules })
        )
    } else {
        let modules: String = sections.iter().map(Section::text).collect();
        format!("{modules}{}\n", index.display())
    })?;
    if failures.is_empty() {
        return Ok(());
    }
    if settings.timing != Timing::default() {
        eprintln!("The built-in tables expect the default times, and the settings have others.");
    }
    Err(Error::check_failed(format!(
        "the pack shows failures: {}",
        failures.join("; ")
    )))
}
