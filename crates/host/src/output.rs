//! Hands results to the user, so that a failure leaves earlier ones whole.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;

use signal_hook::consts::TERM_SIGNALS;
use tempfile::{Builder, NamedTempFile};

use crate::error::{Error, Result};

/// Writes every file aside, and only then gives each its name.
pub fn write_files<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result<()> {
    let mut staged = Vec::new();
    for (path, content) in files {
        staged.push((
            path,
            write_aside(path, content).map_err(Error::io("write", path))?,
        ));
    }
    for (path, aside) in staged {
        aside
            .persist(path)
            .map_err(|failure| Error::io("write", path)(failure.error))?;
    }
    Ok(())
}

pub fn write_aside(path: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    // Else the rename would fail, with other files already replaced.
    if path.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made like any other file: a temporary one would be private to its owner.
    let mut aside = Builder::new()
        .prefix(".unfinished-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    aside.write_all(content)?;
    aside.as_file().sync_all()?;
    Ok(aside)
}

/// Writes a tool's inputs into the folder where it will run.
pub fn write_into<N: AsRef<Path>, C: AsRef<[u8]>>(
    folder: &Path,
    files: impl IntoIterator<Item = (N, C)>,
) -> Result<()> {
    files.into_iter().try_for_each(|(name, content)| {
        let path = folder.join(name);
        fs::write(&path, content).map_err(Error::io("write", &path))
    })
}

/// For the last renames of a delivery, which Ctrl-C would leave half done.
pub fn ignore_interruptions() -> Result<()> {
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::default()).map_err(Error::cannot_run)?;
    }
    Ok(())
}

/// Prints a report. A reader that stops early, as `head` does, is no error.
pub fn print(report: &str) -> Result<()> {
    match io::stdout().write_all(report.as_bytes()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::cannot_run(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(()),
    }
}
