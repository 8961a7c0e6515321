//! Puts a build in its folders. A folder never holds a partial file, or a manifest of other files.
//!
//! Every file is first written under a temporary name, so a full disk cannot stop a delivery halfway.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use bpac_hdl::{Channel, Line};
use tempfile::NamedTempFile;

use super::job::{Job, Outcome};
use crate::families::Family;
use crate::release::{Checksums, Entry, MANIFEST, Manifest};
use crate::settings::{Pair, Settings};
use bpac_host::error::{Error, Result};
use bpac_host::output::stage_result;

const LOCK: &str = ".bpac.lock";
/// What a maker's tool makes from a project, and how many folders down iCEcube2 puts it.
const PROGRAMMING_FILES: [&str; 5] = ["pof", "sof", "jed", "bit", "bin"];
const DEEPEST_OUTPUT: usize = 5;

/// The changes to one target's folder.
struct Delivery {
    folder: PathBuf,
    files: Vec<(NamedTempFile, PathBuf)>,
    /// Earlier results that this build outdates and does not make again, and where each goes.
    superseded: Vec<(PathBuf, PathBuf)>,
    manifest: Option<(NamedTempFile, PathBuf)>,
}

/// Gives the folders to which outdated files were moved.
pub fn deliver(
    out: &Path,
    settings: &Settings,
    pairs: &[Pair],
    done: &[(Job, Outcome)],
) -> Result<Vec<PathBuf>> {
    let path = out.join(LOCK);
    let lock = File::create(&path).map_err(Error::io("create", &path))?;
    lock.lock().map_err(Error::io("lock", &path))?;

    let mut deliveries = Vec::new();
    let mut archives = Vec::new();
    for &pair in pairs {
        let done: Vec<_> = done.iter().filter(|(job, _)| job.pair == pair).collect();
        let mut delivery = Delivery {
            folder: out.join(pair.to_string()),
            files: Vec::new(),
            superseded: Vec::new(),
            manifest: None,
        };
        archives.extend(delivery.prepare(settings, pair, &done)?);
        deliveries.push(delivery);
    }
    // The command is moments from its end, and stopping now would leave half of a pair.
    bpac_host::output::ignore_interruptions()?;
    deliveries.into_iter().try_for_each(Delivery::commit)?;
    Ok(archives)
}

impl Delivery {
    fn prepare(
        &mut self,
        settings: &Settings,
        pair: Pair,
        done: &[&(Job, Outcome)],
    ) -> Result<Option<PathBuf>> {
        let leftovers = files_in(&self.folder, 1).into_iter().filter(|path| {
            path.file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b".unfinished-"))
        });
        for path in leftovers {
            fs::remove_file(&path).map_err(Error::io("remove", &path))?;
        }

        let manifest_path = self.folder.join(MANIFEST);
        let earlier = Manifest::read(&manifest_path).ok();
        let (mut entries, mut outdated) = (Vec::new(), Vec::new());
        for (job, outcome) in done {
            if let Some(project) = &outcome.project {
                let (folder, unchanged) = (self.folder.join(job.stem()), self.files.len());
                for (name, content) in &project.files {
                    self.stage(folder.join(name), content)?;
                }
                // What the user compiled from the project as it was.
                if self.files.len() > unchanged {
                    outdated.extend(
                        files_in(&folder, DEEPEST_OUTPUT)
                            .into_iter()
                            .filter(|path| {
                                path.extension().is_some_and(|kind| {
                                    PROGRAMMING_FILES.iter().any(|it| kind == *it)
                                })
                            }),
                    );
                }
            }
            if let Some(built) = &outcome.built {
                self.stage(self.folder.join(job.file_name()), &built.bytes)?;
                outdated.extend(earlier.as_ref().and_then(|it| self.of_other_kind(it, job)));
                entries.push(job.entry(built));
            } else if let Some(earlier) = &earlier {
                entries.extend(self.still_current(earlier, job, outcome.identity).cloned());
            }
        }
        for line in Line::KNOWN {
            for channel in Channel::ALL {
                let extension = Family::named(pair.target(channel))?.extension;
                let stem = format!("{}-{}", line.name(), channel.name());
                let name = format!("{stem}.{extension}");
                if !entries.iter().any(|entry| entry.file == name) {
                    outdated.push(self.folder.join(name));
                }
                if !settings.lines.contains(line) {
                    outdated.push(self.folder.join(stem));
                }
            }
        }
        outdated.retain(|path| path.exists());
        let archive = self.supersede(outdated)?;

        let manifest = Manifest::new(settings, pair, entries).json();
        if !self.files.is_empty()
            || archive.is_some()
            || !holds(&manifest_path, manifest.as_bytes())
        {
            let aside = stage_result(&manifest_path, manifest.as_bytes());
            self.manifest = Some(aside.map_err(Error::io("write", &manifest_path))?);
        }
        Ok(archive)
    }

    fn stage(&mut self, path: PathBuf, content: &[u8]) -> Result<()> {
        if !holds(&path, content) {
            let staged = stage_result(&path, content).map_err(Error::io("write", &path))?;
            self.files.push(staged);
        }
        Ok(())
    }

    /// A file that was not built this time may stay if it is whole, and of this logic and board.
    fn still_current<'m>(
        &self,
        earlier: &'m Manifest,
        job: &Job,
        identity: u32,
    ) -> Option<&'m Entry> {
        let entry = self.whole(earlier, job)?;
        let is_current = earlier.version == Manifest::VERSION
            && entry.identity == format!("{identity:06X}")
            && entry.pin_out_sha256 == job.pin_out_sha256()
            && (entry.usercode.iter()).all(|it| *it == format!("{:08X}", job.usercode(identity)));
        is_current.then_some(entry)
    }

    /// A file with other options has the job's name, but is for another card and is worth keeping.
    fn of_other_kind(&self, earlier: &Manifest, job: &Job) -> Option<PathBuf> {
        let entry = self.whole(earlier, job)?;
        (entry.module_name() != job.module.name()).then(|| self.folder.join(&entry.file))
    }

    /// The entry of the file that has the job's name, if the file is still as listed.
    fn whole<'m>(&self, earlier: &'m Manifest, job: &Job) -> Option<&'m Entry> {
        let name = job.file_name();
        let entry = earlier.files.iter().find(|entry| entry.file == name)?;
        let bytes = fs::read(self.folder.join(name)).ok()?;
        (entry.checksums == Checksums::of(&bytes)).then_some(entry)
    }

    /// Plans to move `outdated` to a new folder, with a copy of the manifest that listed them.
    fn supersede(&mut self, outdated: Vec<PathBuf>) -> Result<Option<PathBuf>> {
        if outdated.is_empty() {
            return Ok(None);
        }
        let archives = (1..).map(|number| self.folder.join(format!("superseded-{number}")));
        let archive = archives
            .into_iter()
            .find(|archive| !archive.exists())
            .expect("the numbers do not end");
        if let Ok(manifest) = fs::read(self.folder.join(MANIFEST)) {
            self.stage(archive.join(MANIFEST), &manifest)?;
        }
        for from in outdated {
            let to = archive.join(from.strip_prefix(&self.folder).unwrap_or(&from));
            let parent = to.parent().unwrap_or(&archive);
            fs::create_dir_all(parent).map_err(Error::io("create", parent))?;
            self.superseded.push((from, to));
        }
        Ok(Some(archive))
    }

    /// The manifest goes first and comes back last, so even a crash leaves none that is wrong.
    fn commit(self) -> Result<()> {
        let Some((manifest, manifest_path)) = self.manifest else {
            return Ok(());
        };
        if manifest_path.exists() {
            fs::remove_file(&manifest_path).map_err(Error::io("replace", &manifest_path))?;
        }
        for (from, to) in self.superseded {
            fs::rename(&from, to).map_err(Error::io("move", &from))?;
        }
        for (aside, path) in self.files.into_iter().chain([(manifest, manifest_path)]) {
            aside
                .persist(&path)
                .map_err(|failure| Error::io("write", &path)(failure.error))?;
        }
        Ok(())
    }
}

fn holds(path: &Path, content: &[u8]) -> bool {
    path.is_file() && fs::read(path).is_ok_and(|found| found == content)
}

/// The files in `folder`, and in its folders to `depth`.
fn files_in(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            true if depth > 0 => files.extend(files_in(&entry.path(), depth - 1)),
            true => {}
            false => files.push(entry.path()),
        }
    }
    files
}
