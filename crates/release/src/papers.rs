//! What a release holds beside its results: the Verilog, the settings, and how to use it.
//! These are written afresh for every release, so the docs are in no key of its cache.

use std::path::Path;

use bpac_flows::release::Manifest;
use bpac_flows::settings::Settings;
use bpac_hdl::Channel;
use bpac_host::error::Result;
use bpac_host::output;
use bpac_review::pack;

use crate::{Request, SITE_TABLES};

const SAMPLED: &str = "SAMPLED RELEASE: NOT FOR SERVICE.

Only a sample of the evidence was run, to show that a release can be made.
Run `bpac release` without --sampled for a release that may be assessed or programmed.

";

/// Gives the release's name, which has the section and each module's kind and build.
pub fn write(
    settings: &Settings,
    request: &Request,
    cautions: &[String],
    folder: &Path,
) -> Result<String> {
    let mut name = format!("bpac-{}", Manifest::VERSION);
    let is_sampled = request.is_sampled;
    let warning = if is_sampled { SAMPLED } else { "" };
    let cautions: String = cautions
        .iter()
        .map(|it| format!("\nNote: {it}\n"))
        .collect();
    let mut files = vec![
        ("bpac.toml".to_owned(), settings_file(settings)),
        (
            "README.txt".to_owned(),
            warning.to_owned() + include_str!("README.txt") + &cautions,
        ),
        (
            "programming.md".to_owned(),
            warning.to_owned() + include_str!("../../../docs/guide/programming.md"),
        ),
    ];
    for (page, html) in pack::pages_quoting_the_docs(settings, folder, is_sampled)? {
        files.push((format!("review/{page}"), html));
    }
    name.extend(settings.section.iter().map(|it| format!("-{}", it.slug())));
    for module in settings.modules() {
        name += &format!("-{}-{:06X}", module.name(), module.identity());
        for channel in Channel::ALL {
            let designs = [
                ("verilog", module.generate(channel)),
                (
                    "verilog/no-history",
                    module.generate_without_history(channel),
                ),
            ];
            files
                .extend(designs.map(|(folder, it)| (format!("{folder}/{}.v", it.top), it.verilog)));
        }
    }
    if is_sampled {
        name += "-sampled";
        files.push(("NOT-FOR-SERVICE.txt".to_owned(), SAMPLED.to_owned()));
    }
    for (target, file) in &settings.constraints {
        files.push((format!("constraints/{target}.toml"), file.text().to_owned()));
    }
    for (table, file) in &settings.tables {
        files.push((format!("{SITE_TABLES}/{table}"), file.text().to_owned()));
    }
    let files: Vec<_> = files
        .into_iter()
        .map(|(name, text)| (folder.join(name), text))
        .collect();
    output::write_files(
        files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes())),
    )?;
    Ok(name)
}

/// Every choice is spelt out, so that it gives the same build if a default should change.
pub fn settings_file(settings: &Settings) -> String {
    let lines: Vec<_> = settings.lines.iter().map(|line| line.name()).collect();
    let targets: Vec<_> = settings.targets.iter().map(ToString::to_string).collect();
    let mut text = format!(
        "# The settings of this release.\nformat = 1\nline = {lines:?}\n{}targets = {targets:?}\n",
        settings.options.written()
    );
    if !settings.tables.is_empty() {
        text += &format!("tables = \"{SITE_TABLES}\"\n");
    }
    text.extend(
        settings
            .section
            .iter()
            .map(|it| format!("\n{}", it.written())),
    );
    text += "\n[timing]\n";
    for (key, time) in settings.timing.by_key() {
        text += &format!("{key} = \"{} s\"\n", time.as_secs_f64());
    }
    text += &format!("\n[railway]\n{}", settings.railway.written());
    text += "\n[constraints]\n";
    for target in settings.constraints.keys() {
        text += &format!("{target} = \"constraints/{target}.toml\"\n");
    }
    text.extend(
        settings
            .approved
            .iter()
            .map(|it| format!("\n{}", it.written())),
    );
    text
}
