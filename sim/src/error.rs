//! What can keep a simulation from running. A failed check is a [`crate::Failure`] instead.

use std::io;
use std::path::{Path, PathBuf};

use bpac_host::text::FileError;

/// Bad input, or a missing or failing tool.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or understood.
    #[error(transparent)]
    File(#[from] FileError),
    /// A sentence given to a [`crate::World`] could not be understood.
    #[error("{0}")]
    Sentence(String),
    /// Verilator or the C++ compiler is missing, or failed.
    #[error("{0}")]
    Tool(String),
    /// A file or folder could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
}

impl Error {
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write {
            path: path.to_owned(),
            cause,
        }
    }
}

/// This type's variants are public, so the cause ends here, in words.
impl From<bpac_host::error::Error> for Error {
    fn from(error: bpac_host::error::Error) -> Self {
        Self::Tool(error.to_string())
    }
}
