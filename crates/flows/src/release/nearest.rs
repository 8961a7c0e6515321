//! Which entry of a manifest a damaged file most likely was.

use std::path::Path;

use super::identify::{Listed, read_limited};
use super::manifest::Checksums;

/// The best of the evidence, strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// Against a good copy beside the manifest.
    Bytes {
        differing: usize,
        first: usize,
    },
    Usercode,
    Name,
    Size {
        apart: usize,
        is_in_place: bool,
    },
}

/// The entry, and why it was chosen.
pub fn nearest<'l>(
    path: &Path,
    bytes: &[u8],
    listed: &'l [Listed],
) -> Option<(&'l Listed, String)> {
    let rated = listed
        .iter()
        .map(|listed| (listed, likeness(path, bytes, listed)));
    let (listed, likeness) = rated.min_by_key(|&(_, likeness)| likeness)?;
    let reason = match likeness {
        Likeness::Bytes {
            differing: 1,
            first,
        } => format!("1 byte differs, at offset {first}"),
        Likeness::Bytes { differing, first } => {
            format!("{differing} bytes differ, from offset {first}")
        }
        Likeness::Usercode => "it holds the same USERCODE".into(),
        Likeness::Name => "it has the same name".into(),
        Likeness::Size { .. } => "going by size alone".into(),
    };
    Some((listed, reason))
}

fn likeness(path: &Path, bytes: &[u8], listed: &Listed) -> Likeness {
    let entry = &listed.entry;
    let good = read_limited(&listed.manifest.with_file_name(&entry.file)).ok();
    let good = good.filter(|good| Checksums::of(good) == entry.checksums);
    if let Some(good) = &good {
        let common = good.len().min(bytes.len());
        let differs = |at: &usize| good[*at] != bytes[*at];
        let changed = (0..common).filter(differs).count();
        // Any two bitstreams for a part are mostly the same zeros, so only a close copy counts.
        if changed * 100 < common {
            return Likeness::Bytes {
                differing: changed + good.len().abs_diff(bytes.len()),
                first: (0..common).find(differs).unwrap_or(common),
            };
        }
    }
    let usercode = entry
        .usercode
        .as_ref()
        .and_then(|code| u32::from_str_radix(code, 16).ok());
    if usercode.is_some_and(|code| bytes.windows(4).any(|word| word == code.to_be_bytes())) {
        Likeness::Usercode
    } else if path.file_name() == Some(entry.file.as_ref()) {
        Likeness::Name
    } else {
        Likeness::Size {
            apart: entry.checksums.size.abs_diff(bytes.len()),
            is_in_place: good.is_some(),
        }
    }
}
