//! Keeps each piece of evidence that has passed, and gathers the pieces of one release.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use bpac_flows::release::sums::{SUMS, Sums, names_in};
use bpac_host::error::{Error, Result};
use bpac_host::{cache, output};

pub struct Store {
    folder: PathBuf,
    contents: PathBuf,
    _lock: File,
}

impl Store {
    /// Runs with the same `release` take turns.
    pub fn open(release: &str) -> Result<Self> {
        Self::within(cache::folder()?.join("release"), release)
    }

    pub fn within(folder: PathBuf, release: &str) -> Result<Self> {
        let contents = folder.join(format!("contents-{}", cache::key([release])));
        let lock = cache::lock(&contents)?;
        cache::remake_folder(&contents)?;
        Ok(Self {
            folder,
            contents,
            _lock: lock,
        })
    }

    /// The folder that becomes the archive.
    pub fn contents(&self) -> &Path {
        &self.contents
    }

    /// Adds the files that `run` leaves in an empty folder, and says whether an earlier run's were
    /// reused. `key` must hold all that decides them.
    pub fn add(&self, name: &str, key: &str, run: &dyn Fn(&Path) -> Result<()>) -> Result<bool> {
        let entry = self.folder.join(format!("{name}-{key}"));
        let is_whole = |folder: &Path| {
            let listed = fs::read_to_string(folder.join(SUMS));
            Sums::of_folder(folder).is_ok_and(|found| listed.is_ok_and(|it| it == found.text()))
        };
        let mut reused = true;
        cache::get_or_make(&entry, is_whole, |folder| {
            reused = false;
            run(folder)?;
            output::write_into(folder, [(SUMS, Sums::of_folder(folder)?.text())])
        })?;
        for name in names_in(&entry)? {
            let to = self.contents.join(&name);
            fs::create_dir_all(to.with_file_name(""))
                .and_then(|()| fs::copy(entry.join(name), &to))
                .map_err(Error::io("write", &to))?;
        }
        Ok(reused)
    }

    pub fn close(self) -> Result<()> {
        cache::remove_folder(&self.contents)
    }
}
