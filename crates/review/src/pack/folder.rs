//! Puts a pack in its folder, in place of an earlier pack and of nothing else.
//!
//! The whole pack is written aside first. Then only a few renames are left.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::pages::Files;
use super::record::{PackRecord, RECORD};
use bpac_host::error::{Error, Result};

const ASIDE: &str = ".unfinished-pack";
const INDEX: &str = "index.html";
/// What a file manager leaves in any folder that it has shown.
const LITTER: [&str; 4] = [".DS_Store", "Thumbs.db", "desktop.ini", ".directory"];

/// Refuses a folder with anything in it but a pack.
pub fn check(folder: &Path) -> Result<()> {
    // Another run may be in the middle of its renames.
    let _lock = match lock(folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
        lock => lock.map_err(Error::io("use", folder))?,
    };
    holds_only_a_pack(folder)
}

pub fn deliver(folder: &Path, record: &PackRecord, files: &Files) -> Result<()> {
    fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    let _lock = lock(folder).map_err(Error::io("use", folder))?;
    holds_only_a_pack(folder)?;
    // The command is moments from its end, and stopping now would leave half of a pack.
    bpac_host::output::ignore_interruptions()?;
    let aside = folder.join(ASIDE);
    let delivered = write_aside(&aside, record, files).and_then(|()| exchange(folder, &aside));
    // If this fails, the next run removes it.
    let _ = fs::remove_dir_all(&aside);
    delivered.map_err(Error::io("write the pack in", folder))
}

fn lock(folder: &Path) -> io::Result<File> {
    folder.read_dir()?;
    let handle = File::open(folder)?;
    // Some network file systems cannot lock a folder.
    let _ = handle.lock();
    Ok(handle)
}

fn holds_only_a_pack(folder: &Path) -> Result<()> {
    let record = folder.join(RECORD);
    let mut listed = Vec::new();
    if record.exists() {
        let subject = format!("{} is left as it is", folder.display());
        listed = PackRecord::read(&record)
            .map_err(|error| error.about(&subject))?
            .files;
        listed.push(RECORD.into());
    }
    let own = listed.iter().flat_map(|file| Path::new(file).ancestors());
    match stranger(folder, "".as_ref(), &own.collect()).map_err(Error::io("read", folder))? {
        None => Ok(()),
        Some(name) => Err(Error::cannot_run(format!(
            "{} holds `{}`, which is no part of a review pack; move it, or give --out a folder of its own",
            folder.display(),
            name.display()
        ))),
    }
}

/// The first thing under `folder/within` that is not among a pack's `own` files and folders.
fn stranger(folder: &Path, within: &Path, own: &HashSet<&Path>) -> io::Result<Option<PathBuf>> {
    for entry in fs::read_dir(folder.join(within))? {
        let entry = entry?;
        let (name, is_folder) = (within.join(entry.file_name()), entry.file_type()?.is_dir());
        if name == Path::new(ASIDE) || (!is_folder && is_litter(&name)) {
            continue;
        }
        if !own.contains(name.as_path()) {
            return Ok(Some(name));
        }
        if is_folder && let Some(name) = stranger(folder, &name, own)? {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

fn is_litter(path: &Path) -> bool {
    LITTER.iter().any(|litter| path.ends_with(litter))
}

fn write_aside(aside: &Path, record: &PackRecord, files: &Files) -> io::Result<()> {
    if aside.exists() {
        fs::remove_dir_all(aside)?;
    }
    fs::create_dir_all(aside.join("old"))?;
    for (name, text) in files {
        let path = aside.join("new").join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, text)?;
    }
    fs::write(aside.join(RECORD), record.json())
}

/// The index goes first and comes last, and the record changes between the two packs. So even a crash
/// leaves no mixture of packs, and nothing that the next run would take for somebody else's.
fn exchange(folder: &Path, aside: &Path) -> io::Result<()> {
    let moves = |from: &Path, to: &Path| -> io::Result<Vec<_>> {
        let mut names = fs::read_dir(from)?
            .map(|entry| Ok(entry?.file_name()))
            .collect::<io::Result<Vec<_>>>()?;
        names.retain(|name| name != ASIDE && name != RECORD && !is_litter(name.as_ref()));
        names.sort_by_key(|name| name != INDEX);
        Ok(names
            .iter()
            .map(|name| (from.join(name), to.join(name)))
            .collect())
    };
    let (old, record) = (aside.join("old"), folder.join(RECORD));
    let mut plan = moves(folder, &old)?;
    plan.extend(record.exists().then(|| (record.clone(), old.join(RECORD))));
    plan.push((aside.join(RECORD), record));
    plan.extend(moves(&aside.join("new"), folder)?.into_iter().rev());
    for (done, (from, to)) in plan.iter().enumerate() {
        if let Err(cause) = fs::rename(from, to) {
            for (from, to) in plan[..done].iter().rev() {
                fs::rename(to, from)?;
            }
            return Err(cause);
        }
    }
    Ok(())
}
