//! The one way to run a program: with a time limit and a log, and never outliving bpac.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use tempfile::TempPath;
use wait_timeout::ChildExt;

use crate::error::{Error, Result};
use crate::input::read_text;

/// Many times what the slowest tool needs, so that only one that hangs meets it.
const TIME_LIMIT: Duration = Duration::from_secs(60 * 60);

pub struct Run {
    name: String,
    command: Command,
    limit: Duration,
    log: Option<PathBuf>,
    output: Option<PathBuf>,
}

/// What came of a run.
pub struct Ended {
    name: String,
    limit: Duration,
    /// None if its time ran out.
    pub status: Option<ExitStatus>,
    /// What is in its log.
    pub printed: String,
    log: PathBuf,
    /// A log of no folder is kept only if an error names it.
    passing_log: Option<TempPath>,
}

impl Run {
    pub fn new(program: &Path) -> Self {
        let mut command = Command::new(program);
        // The user's own Python and YoWASP settings must not redirect a tool.
        for variable in ["PYTHONHOME", "PYTHONPATH", "YOWASP_MOUNT"] {
            command.env_remove(variable);
        }
        Self {
            name: program.display().to_string(),
            command,
            limit: TIME_LIMIT,
            log: None,
            output: None,
        }
    }

    /// What errors call it.
    pub fn called(mut self, name: &str) -> Self {
        name.clone_into(&mut self.name);
        self
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, variable: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(variable, value);
        self
    }

    pub fn in_folder(mut self, folder: &Path) -> Self {
        self.command.current_dir(folder);
        self
    }

    pub fn within(self, limit: Duration) -> Self {
        Self { limit, ..self }
    }

    pub fn logging_to(self, log: PathBuf) -> Self {
        Self {
            log: Some(log),
            ..self
        }
    }

    /// Keeps its standard output apart from the log.
    pub fn printing_to(self, output: PathBuf) -> Self {
        Self {
            output: Some(output),
            ..self
        }
    }

    /// Its standard output alone, if it succeeds.
    pub fn answer(self) -> Result<String> {
        let output = temporary()?;
        self.printing_to(output.to_path_buf()).finish()?.success()?;
        read_text(&output)
    }

    /// An error only if it could not be started.
    pub fn finish(mut self) -> Result<Ended> {
        let (log, passing_log) = match self.log.take() {
            Some(log) => (log, None),
            None => temporary().map(|log| (log.to_path_buf(), Some(log)))?,
        };
        let create = |path: &Path| File::create(path).map_err(Error::io("write", path));
        let errors = create(&log)?;
        let output = match &self.output {
            Some(output) => create(output)?,
            None => errors.try_clone().map_err(Error::io("write", &log))?,
        };
        self.command
            .stdin(Stdio::null())
            .stdout(output)
            .stderr(errors);
        let program = PathBuf::from(self.command.get_program());
        let status = self.wait().map_err(Error::io("run", &program))?;
        Ok(Ended {
            name: self.name,
            limit: self.limit,
            status,
            printed: read_text(&log)?,
            log,
            passing_log,
        })
    }

    fn wait(&mut self) -> io::Result<Option<ExitStatus>> {
        let group = Group::new()?;
        let mut child = self
            .command
            .process_group(group.0.id().cast_signed())
            .spawn()?;
        let status = child.wait_timeout(self.limit);
        drop(group);
        child.wait()?;
        status
    }
}

/// A process group that is killed when its leader's input closes. That happens when this is
/// dropped, and also when bpac ends in any way at all, which no signal handler could promise.
struct Group(Child);

impl Group {
    fn new() -> io::Result<Self> {
        let mut leader = Command::new("/bin/sh");
        leader
            .args(["-c", "read line; kill -s KILL 0"])
            .process_group(0);
        leader
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        leader.spawn().map(Self)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.0.wait();
    }
}

fn temporary() -> Result<TempPath> {
    let file = tempfile::Builder::new()
        .prefix("bpac-")
        .suffix(".log")
        .tempfile();
    Ok(file
        .map_err(Error::io("write in", &std::env::temp_dir()))?
        .into_temp_path())
}

impl Ended {
    pub fn succeeded(&self) -> bool {
        self.status.is_some_and(|status| status.success())
    }

    pub fn success(self) -> Result<Self> {
        if self.succeeded() {
            Ok(self)
        } else {
            Err(self.failure())
        }
    }

    /// Says how it ended, with its last words and its log.
    pub fn failure(self) -> Error {
        let ending = match self.status {
            Some(status) => format!("ended with {status}"),
            None => format!("was stopped after {} s", self.limit.as_secs()),
        };
        let words = format!("{} {ending}{}", self.name, last_lines(&self.printed));
        self.blame(Error::cannot_run(words))
    }

    /// The error, with this run's log.
    pub fn blame(self, error: Error) -> Error {
        match self.passing_log.map(TempPath::keep) {
            Some(Err(_)) => error,
            _ => error.with_log(&self.log),
        }
    }
}

/// The last few lines of what a program printed, indented for an error message.
pub fn last_lines(text: &str) -> String {
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    let last = &lines[lines.len().saturating_sub(5)..];
    last.iter().map(|line| format!("\n  {line}")).collect()
}
