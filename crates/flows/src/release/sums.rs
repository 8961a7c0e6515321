//! `SHA256SUMS`: a list of files and their checksums, as `sha256sum -c` reads it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use bpac_host::error::{Error, Result};
use bpac_host::text::{FileError, TextFile};
use sha2::{Digest, Sha256};

pub const SUMS: &str = "SHA256SUMS";

pub struct Sums {
    /// Of the list itself. Its names count from its folder.
    pub path: PathBuf,
    /// Each name and checksum.
    pub files: Vec<(String, String)>,
}

pub fn sha256_of(path: &Path) -> io::Result<String> {
    // A device or a pipe might never end.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let mut hash = Sha256::new();
    io::copy(&mut File::open(path)?, &mut hash)?;
    Ok(format!("{:x}", hash.finalize()))
}

/// The names of all that is in `folder` and below, in order, but for hidden files and its own list.
pub fn names_in(folder: &Path) -> Result<Vec<String>> {
    let (mut names, mut waiting) = (Vec::new(), vec![String::new()]);
    while let Some(within) = waiting.pop() {
        for entry in fs::read_dir(folder.join(&within)).map_err(Error::io("read", folder))? {
            let entry = entry.map_err(Error::io("read", folder))?;
            let name = format!("{within}{}", entry.file_name().display());
            match entry.path().is_dir() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") || name == SUMS => {}
                true => waiting.push(name + "/"),
                false => names.push(name),
            }
        }
    }
    names.sort();
    Ok(names)
}

impl Sums {
    /// Of a folder that bpac has filled, whose names need no escapes.
    pub fn of_folder(folder: &Path) -> Result<Self> {
        let entry = |name: String| {
            let path = folder.join(&name);
            Ok((name, sha256_of(&path).map_err(Error::io("read", &path))?))
        };
        Ok(Self {
            path: folder.join(SUMS),
            files: names_in(folder)?
                .into_iter()
                .map(entry)
                .collect::<Result<_>>()?,
        })
    }

    pub fn text(&self) -> String {
        let line = |(name, sum): &(String, String)| format!("{sum}  {name}\n");
        self.files.iter().map(line).collect()
    }

    pub fn parse(file: &TextFile) -> Result<Self, FileError> {
        let (mut files, mut at) = (Vec::new(), 0);
        for whole in file.text().split_inclusive('\n') {
            let line = whole.trim();
            if !line.is_empty() && !line.starts_with('#') {
                let cause = "expected 64 hexadecimal digits and then a file's name";
                files.push(entry(line).ok_or_else(|| file.error_at(at, cause))?);
            }
            at += whole.len();
        }
        Ok(Self {
            path: file.path().to_owned(),
            files,
        })
    }

    /// What it lists for the file at this place, whatever the file now holds.
    pub fn listed_for(&self, file: &Path) -> Option<&(String, String)> {
        let file = file.canonicalize().ok()?;
        let is_there = |name: &str| {
            self.path
                .with_file_name(name)
                .canonicalize()
                .is_ok_and(|it| it == file)
        };
        let named_alike = |name: &str| Path::new(name).file_name() == file.file_name();
        self.files
            .iter()
            .find(|(name, _)| named_alike(name) && is_there(name))
    }
}

/// A star before the name marks a binary file.
fn entry(line: &str) -> Option<(String, String)> {
    let (sum, name) = line.split_once(char::is_whitespace)?;
    let name = name.trim_start().trim_start_matches('*').replace('\\', "/");
    let is_sum = sum.len() == 64 && sum.chars().all(|c| c.is_ascii_hexdigit());
    (is_sum && !name.is_empty()).then(|| (name, sum.to_ascii_lowercase()))
}
