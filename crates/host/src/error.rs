//! Why a command did not succeed, and the exit status that says so. An error keeps its facts and
//! its cause until it is printed.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub type Result<T, E = Error> = std::result::Result<T, E>;
/// Another error, or words.
type Cause = Box<dyn std::error::Error + Send + Sync>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The work was done and its result is wrong: exit status 1.
    #[error("{0}")]
    CheckFailed(#[source] Cause),
    /// The work could not be done, for bad input or a missing tool: exit status 2.
    #[error("{0}")]
    CannotRun(#[source] Cause),
    #[error("cannot {action} {}: {source}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        source: io::Error,
    },
    #[error("{subject}: {source}")]
    About { subject: String, source: Box<Error> },
    #[error("{source}{}{advice}", break_before_advice(source, advice))]
    Advised { source: Box<Error>, advice: String },
    #[error("{source}\nThe log is {}", log.display())]
    Logged { source: Box<Error>, log: PathBuf },
}

/// Advice runs on from a short cause, and stands apart from a tool's own lines.
fn break_before_advice(cause: &Error, advice: &str) -> &'static str {
    if cause.to_string().contains('\n') || advice.contains('\n') {
        "\n"
    } else {
        ". "
    }
}

impl Error {
    pub fn check_failed(cause: impl Into<Cause>) -> Self {
        Self::CheckFailed(cause.into())
    }

    pub fn cannot_run(cause: impl Into<Cause>) -> Self {
        Self::CannotRun(cause.into())
    }

    /// For `map_err`: "cannot `action` `path`: cause".
    pub fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io {
            action,
            path: path.to_owned(),
            source,
        }
    }

    /// Says what the error is about.
    pub fn about(self, subject: &str) -> Self {
        Self::About {
            subject: subject.to_owned(),
            source: self.into(),
        }
    }

    /// Says what the user can do about it.
    pub fn advising(self, advice: impl Into<String>) -> Self {
        Self::Advised {
            source: self.into(),
            advice: advice.into(),
        }
    }

    pub fn with_log(self, log: &Path) -> Self {
        Self::Logged {
            source: self.into(),
            log: log.to_owned(),
        }
    }

    pub fn without_advice(&self) -> &Self {
        match self {
            Self::Advised { source, .. } => source,
            other => other,
        }
    }

    pub fn is_check_failed(&self) -> bool {
        match self {
            Self::CheckFailed(_) => true,
            Self::CannotRun(_) | Self::Io { .. } => false,
            Self::About { source, .. }
            | Self::Advised { source, .. }
            | Self::Logged { source, .. } => source.is_check_failed(),
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if self.is_check_failed() { 1 } else { 2 })
    }
}
