//! `bpac completions` and `bpac man`, both made from the command's own definition.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use bpac_host::error::{Error, Result};
use bpac_host::output;

#[derive(clap::Args)]
pub struct CompletionArgs {
    #[arg(ignore_case = true)]
    shell: Shell,
}

#[derive(clap::Args)]
pub struct ManArgs {
    /// Write bpac.1, and a page for each command, into this folder instead
    #[arg(long, value_name = "DIR")]
    out: Option<std::path::PathBuf>,
}

pub fn completions(args: &CompletionArgs, mut command: Command) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "bpac", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}

pub fn man(args: &ManArgs, command: Command) -> Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let page = |command: &Command| {
        let (man, mut text) = (Man::new(command.clone()), Vec::new());
        man.render(&mut text).map_err(Error::cannot_run)?;
        Ok((man.get_filename(), text))
    };
    let Some(folder) = &args.out else {
        return output::print(&String::from_utf8_lossy(&page(&command)?.1));
    };
    let pages = [&command]
        .into_iter()
        .chain(command.get_subcommands())
        .map(page);
    let pages: Vec<_> = pages
        .map(|page| page.map(|(name, text)| (folder.join(name), text)))
        .collect::<Result<_>>()?;
    output::write_files(
        pages
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_slice())),
    )
}
