//! Hands results to the user. A failure leaves earlier ones whole, and no result takes the place
//! of an input, of another result, or of a file of another kind.

mod destination;
mod kind;
mod unfinished;

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use destination::{Destination, is_one_file};
pub use unfinished::{heed_interruptions, ignore_interruptions, scratch_folder, write_aside};

thread_local! {
    /// Within [`despite_unwritten_files`], how the writing has gone so far.
    static WRITTEN: RefCell<Option<Result<()>>> = const { RefCell::new(None) };
}

/// Writes every file aside, and only then gives each its name.
pub fn write_files<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result<()> {
    let written = write_together(files.into_iter().collect());
    WRITTEN.with_borrow_mut(|so_far| match so_far.take() {
        Some(earlier) => {
            *so_far = Some(earlier.and(written));
            Ok(())
        }
        None => written,
    })
}

fn write_together(files: Vec<(&Path, &[u8])>) -> Result<()> {
    let paths: Vec<_> = files.iter().map(|&(path, _)| path).collect();
    check_paths(&paths, &[] as &[&Path])?;
    let (mut staged, mut streams) = (Vec::new(), Vec::new());
    for (path, content) in files {
        match Destination::of(path).map_err(Error::io("write", path))? {
            Destination::Stream(stream) => streams.push((path, stream, content)),
            Destination::File(real) => {
                let aside = destination::stage(&real, |file| file.write_all(content));
                staged.push((path, aside.map_err(Error::io("write", path))?, real));
            }
        }
    }
    for (path, mut stream, content) in streams {
        unless_reader_left(stream.write_all(content)).map_err(Error::io("write", path))?;
    }
    for (path, aside, real) in staged {
        aside
            .persist(real)
            .map_err(|failure| Error::io("write", path)(failure.error))?;
    }
    Ok(())
}

/// The same for one file that is too long to hold.
pub fn write_streamed(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    let written = Destination::of(path).and_then(|destination| match destination {
        Destination::Stream(mut stream) => unless_reader_left(write(&mut stream)),
        Destination::File(real) => {
            Ok(destination::stage(&real, write)?.persist(&real).map(drop)?)
        }
    });
    written.map_err(Error::io("write", path))
}

/// Never over a file that is there: that is an error of the kind `AlreadyExists`.
pub fn write_new(path: &Path, content: &[u8]) -> io::Result<()> {
    match Destination::of(path)? {
        Destination::Stream(mut stream) => unless_reader_left(stream.write_all(content)),
        Destination::File(real) => {
            let aside = write_aside(&real, content)?;
            Ok(aside.persist_noclobber(real).map(drop)?)
        }
    }
}

/// For a folder of results that are renamed together: the file, and the name that it is to take.
/// A link is followed, but only to a file of the same kind.
pub fn stage_result(path: &Path, content: &[u8]) -> io::Result<(NamedTempFile, PathBuf)> {
    let real = destination::file_at(path)?
        .ok_or_else(|| io::Error::other("it is a device or a pipe, and must be a file"))?;
    let aside = match path.is_symlink() {
        true => destination::stage(&real, |file| file.write_all(content))?,
        false => write_aside(&real, content)?,
    };
    Ok((aside, real))
}

/// For `work` that ends with [`write_files`]. Gives its result, which may have taken hours, and
/// beside it whether the files were written, so that the one can be printed before the other fails.
pub fn despite_unwritten_files<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, Result<()>)> {
    let outer = WRITTEN.replace(Some(Ok(())));
    let result = work();
    let written = WRITTEN.replace(outer).unwrap_or(Ok(()));
    Ok((result?, written))
}

/// A log may be the only record of an incident, so no result may take its place.
pub fn refuse_to_replace(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    check_paths(&[path], inputs)
}

/// Refuses an output that is one of the `inputs`, or another of the `outputs`, by whatever name.
pub fn check_paths(outputs: &[impl AsRef<Path>], inputs: &[impl AsRef<Path>]) -> Result<()> {
    let mut taken = Vec::new();
    for path in outputs.iter().map(AsRef::as_ref) {
        let refuse = |cause| Err(Error::io("write", path)(io::Error::other(cause)));
        let real = destination::file_at(path).map_err(Error::io("write", path))?;
        let file = real.as_deref().unwrap_or(path);
        if file.is_file() && inputs.iter().any(|it| is_one_file(it.as_ref(), file)) {
            return refuse("it is the file that is being read");
        }
        if let Some(real) = real {
            if taken.contains(&real) {
                return refuse("another output is to go there too");
            }
            taken.push(real);
        }
    }
    Ok(())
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

/// Prints a report.
pub fn print(report: &str) -> Result<()> {
    stream(|out| out.write_all(report.as_bytes()))
}

/// The same for a report that is too long to hold.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    unless_reader_left(write(&mut out).and_then(|()| out.flush()))
        .map_err(|cause| Error::cannot_run(format!("cannot write to standard output: {cause}")))
}

/// A reader that stops early, as `head` does, is no error.
fn unless_reader_left(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}
