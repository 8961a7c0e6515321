//! What a release holds beside its results: the Verilog, the settings, and how to use it.

use std::path::Path;

use bpac_build::release::Manifest;
use bpac_build::settings::Settings;
use bpac_hdl::Channel;
use bpac_host::error::Result;
use bpac_host::output;

/// Gives the release's name, which has each module's kind and build.
pub fn write(settings: &Settings, folder: &Path) -> Result<String> {
    let mut name = format!("bpac-{}", Manifest::VERSION);
    let mut files = vec![
        ("bpac.toml".to_owned(), settings_file(settings)),
        (
            "README.txt".to_owned(),
            include_str!("README.txt").to_owned(),
        ),
        (
            "programming.md".to_owned(),
            include_str!("../../../docs/guide/programming.md").to_owned(),
        ),
    ];
    for module in settings.modules() {
        let designs = Channel::ALL.map(|channel| module.generate(channel));
        name += &format!("-{}-{:06X}", module.name(), designs[0].identity);
        files.extend(designs.map(|it| (format!("verilog/{}.v", it.top), it.verilog)));
    }
    for (target, file) in &settings.constraints {
        files.push((format!("constraints/{target}.toml"), file.text().to_owned()));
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
        "# The settings of this release.\nformat = 1\nline = {lines:?}\n{}targets = {targets:?}\n\n[timing]\n",
        settings.options.written()
    );
    for (key, time) in settings.timing.by_key() {
        text += &format!("{key} = \"{} s\"\n", time.as_secs_f64());
    }
    text += &format!("\n[railway]\n{}", settings.railway.written());
    text += "\n[constraints]\n";
    for target in settings.constraints.keys() {
        text += &format!("{target} = \"constraints/{target}.toml\"\n");
    }
    text
}
