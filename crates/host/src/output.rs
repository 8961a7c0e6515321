//! Hands results to the user, so that a failure leaves earlier ones whole.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;
use signal_hook::low_level::emulate_default_handler;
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

/// The same for one file that is too long to hold.
pub fn write_streamed(
    path: &Path,
    write: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> Result<()> {
    let written = write_aside(path, &[]).and_then(|mut aside| {
        write(aside.as_file_mut())?;
        aside.as_file().sync_all()?;
        Ok(aside.persist(path)?)
    });
    written.map(drop).map_err(Error::io("write", path))
}

/// A log may be the only record of an incident, so no result may take its place.
pub fn refuse_to_replace(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok();
    if real(path).is_some() && inputs.iter().any(|it| real(it.as_ref()) == real(path)) {
        let cause = io::Error::other("it is the file that is being read");
        return Err(Error::io("write", path)(cause));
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

static HEEDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static PUT_OFF: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// For the last renames of a delivery, which Ctrl-C would leave half done.
pub fn ignore_interruptions() -> Result<()> {
    HEEDING.store(false, SeqCst);
    for &signal in TERM_SIGNALS {
        flag::register_conditional_default(signal, Arc::clone(&HEEDING))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&PUT_OFF), signal as usize))
            .map_err(Error::cannot_run)?;
    }
    Ok(())
}

/// For a command that goes on after a delivery. One that came meanwhile takes effect now.
pub fn heed_interruptions() -> Result<()> {
    HEEDING.store(true, SeqCst);
    match PUT_OFF.load(SeqCst) {
        0 => Ok(()),
        signal => emulate_default_handler(signal as i32).map_err(Error::cannot_run),
    }
}

/// Prints a report. A reader that stops early, as `head` does, is no error.
pub fn print(report: &str) -> Result<()> {
    stream(|out| out.write_all(report.as_bytes()))
}

/// The same for a report that is too long to hold.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::cannot_run(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(()),
    }
}
