//! The programs of the open flows, and what identifies the copy in use.

use std::path::PathBuf;

use bpac_host::error::Result;
use bpac_host::input::read;
use bpac_host::run::Run;
use bpac_host::tool::{Origin, Tool};
use sha2::{Digest, Sha256};

pub const YOSYS: Tool = pinned("yosys", "BPAC_YOSYS", &["-V"], "Yosys ");

/// The pinned build is `yowasp-` and its name.
pub(crate) const fn pinned(
    name: &'static str,
    variable: &'static str,
    probe: &'static [&'static str],
    banner: &'static str,
) -> Tool {
    Tool {
        name,
        variable,
        probe,
        origin: Origin::Pinned(banner),
    }
}

/// A tool, found.
pub struct Program {
    pub path: PathBuf,
    /// Where a pinned tool keeps its compiled form.
    pub compiled: Option<PathBuf>,
    /// Changes whenever the program's results might.
    pub identity: String,
    /// For a manifest, so with nothing of this machine in it.
    pub version: String,
}

impl Program {
    /// The user's or the system's copy of `tool`.
    pub fn at(tool: Tool, path: PathBuf) -> Result<Self> {
        let hash = Sha256::digest(read(&path)?);
        // A wrapper script stays the same when the tool behind it changes, so ask it as well.
        // Some packers end their answer with a failing status.
        let asked = Run::new(&path).args(tool.probe).finish();
        let answer = asked.map_err(|error| error.about(tool.variable))?.printed;
        // Some begin the line with their own path, and some have no version to tell.
        let mut lines = answer.lines();
        let line = lines.find(|line| line.contains("Version ") || line.starts_with("Yosys "));
        let words = line.unwrap_or_default().split_whitespace();
        let words: String = words
            .filter(|word| !word.contains('/'))
            .flat_map(|word| [word, " "])
            .collect();
        Ok(Self {
            path,
            compiled: None,
            identity: format!("{hash:x} {answer}"),
            version: format!("{words}sha256:{hash:x}"),
        })
    }

    pub fn run(&self) -> Run {
        match &self.compiled {
            Some(folder) => Run::new(&self.path).env("YOWASP_CACHE_DIR", folder),
            None => Run::new(&self.path),
        }
    }
}
