//! `bpac verilog`: writes the Verilog of each channel.

use std::path::PathBuf;

use bpac_hdl::Channel;

use bpac_flows::settings::Settings;
use bpac_host::error::Result;
use bpac_host::output;

#[derive(clap::Args)]
pub struct Args {
    /// The folder for single_a.v, single_b.v and so on, named by line whatever the options
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write only the block logic and wiring that differ from the plain module's, for reading
    #[arg(long)]
    changes_only: bool,
    /// Leave out the history, as for a chip that has no memory or no room for it
    #[arg(long, conflicts_with = "changes_only")]
    no_history: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let mut files = Vec::new();
    for module in settings.modules() {
        for channel in Channel::ALL {
            let design = match args.no_history {
                true => module.generate_without_history(channel),
                false => module.generate(channel),
            };
            let text = match args.changes_only {
                true => module.changed_verilog(channel),
                false => design.verilog,
            };
            files.push((args.out.join(format!("{}.v", design.top)), text));
        }
    }
    output::write_files(
        files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes())),
    )?;
    let names: String = files
        .iter()
        .map(|(path, _)| format!("{}\n", path.display()))
        .collect();
    output::print(&names)
}
