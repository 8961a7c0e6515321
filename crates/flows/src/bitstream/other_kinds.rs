//! Files are named by line alone, so another target's folder may hold the same names with other options.

use std::fs;
use std::path::Path;

use serde::Serialize;

use crate::release::{MANIFEST, Manifest};
use crate::settings::Settings;

/// The fields' names are those of `--json`.
#[derive(Serialize)]
pub struct OtherKind {
    folder: String,
    module: &'static str,
    #[serde(skip)]
    title: &'static str,
}

/// The folders in `out` that were built for a line of the settings, but for another kind of it.
pub fn find(out: &Path, settings: &Settings) -> Vec<OtherKind> {
    let entries = fs::read_dir(out).into_iter().flatten().flatten();
    let mut folders: Vec<_> = entries.map(|entry| entry.path()).collect();
    folders.sort();
    let other_kind = |folder: &Path| {
        let built = Manifest::read(&folder.join(MANIFEST)).ok()?.kinds();
        let other = built.into_iter().find(|kind| {
            settings.lines.contains(&kind.line) && kind.name() != settings.module(kind.line).name()
        })?;
        Some(OtherKind {
            folder: folder.display().to_string(),
            module: other.name(),
            title: other.title(),
        })
    };
    folders.iter().filter_map(|it| other_kind(it)).collect()
}

impl OtherKind {
    pub fn text(&self) -> String {
        format!(
            "Note: {} was not built this time, and is still for the {} module\n",
            self.folder, self.title
        )
    }
}
