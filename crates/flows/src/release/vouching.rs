//! What a release's checksum list says of a file, and of the manifest that lists it.

use std::path::{Path, PathBuf};

use bpac_host::error::{Error, Result};
use bpac_host::text::{TextFile, excerpt};
use serde_json::{Value, json};

use super::sums::{SUMS, Sums, sha256_of};

/// The deepest file of a release is a page of the pack, two folders below the list.
const FOLDERS_UP: usize = 2;

/// A file against its line in a list.
pub struct Vouched {
    list: PathBuf,
    name: String,
    sha256: String,
    pub matches: bool,
}

/// By the nearest list above `file` that has a line for it.
pub fn vouched(file: &Path) -> Result<Option<Vouched>> {
    let mut folder = file.parent().unwrap_or(Path::new("")).to_owned();
    let own_name = file.file_name().unwrap_or_default().to_string_lossy();
    for _ in 0..=FOLDERS_UP {
        // Other programs have lists of that name too, which need not be in this form.
        let text = TextFile::read(&folder.join(SUMS)).ok();
        if let Some(text) = text.filter(|it| it.text().contains(&*own_name)) {
            let sums = Sums::parse(&text).map_err(Error::cannot_run)?;
            if let Some((name, listed)) = sums.listed_for(file) {
                let sha256 = sha256_of(file).map_err(Error::io("read", file))?;
                return Ok(Some(Vouched {
                    list: sums.path.clone(),
                    name: name.clone(),
                    matches: sha256 == *listed,
                    sha256,
                }));
            }
        }
        if folder.file_name().is_none() || !folder.pop() {
            folder.push("..");
        }
    }
    Ok(None)
}

impl Vouched {
    pub fn place(&self) -> String {
        format!("{} in {}", excerpt(&self.name), self.list.display())
    }

    pub fn text(&self, file: &Path) -> String {
        let verdict = if self.matches {
            "the same as"
        } else {
            "DIFFERS from"
        };
        format!(
            "{}: {verdict} {}\n  SHA-256 {}\n",
            file.display(),
            self.place(),
            self.sha256
        )
    }

    pub fn json(&self, file: &Path) -> Value {
        json!({
            "file": file.to_string_lossy(),
            "matches": self.matches,
            "sha256": self.sha256,
            "checksum_list": self.list.to_string_lossy(),
        })
    }
}
