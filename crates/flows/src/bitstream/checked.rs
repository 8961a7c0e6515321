//! Keeps bitstreams that have passed every check, so that an unchanged build need not read
//! their netlists again.

use std::fs;

use bpac_host::cache;
use bpac_host::error::{Error, Result};
use bpac_host::output::write_into;
use sha2::{Digest, Sha256};

use super::job::{Built, Figures};

const RECORD: &str = "bitstream";

pub struct Checked {
    /// Without one, nothing is kept.
    program: Option<String>,
}

impl Checked {
    pub fn open() -> Self {
        Self {
            program: cache::program_key(),
        }
    }

    /// `key` must hold all else that decides the result.
    pub fn get_or(&self, key: &str, build: impl FnOnce() -> Result<Built>) -> Result<Built> {
        let Some(program) = &self.program else {
            return build();
        };
        let entry = cache::folder()?
            .join("checked")
            .join(cache::key([program, key]));
        let kept = |folder: &std::path::Path| decode(&fs::read(folder.join(RECORD)).ok()?);
        let make = |folder: &_| write_into(folder, [(RECORD, encode(&build()?))]);
        cache::get_or_make(&entry, |folder| kept(folder).is_some(), make)?;
        kept(&entry).ok_or_else(|| Error::cannot_run(format!("{} is damaged", entry.display())))
    }
}

/// A hash of the rest, a line of JSON, and the bitstream.
fn encode(built: &Built) -> Vec<u8> {
    let figures = serde_json::to_vec(&built.figures).expect("every key is text");
    let rest = [&figures[..], b"\n", &built.bytes].concat();
    [&Sha256::digest(&rest)[..], &rest].concat()
}

fn decode(record: &[u8]) -> Option<Built> {
    let (hash, rest) = record.split_at_checked(Sha256::output_size())?;
    if Sha256::digest(rest)[..] != *hash {
        return None;
    }
    let end = rest.iter().position(|&byte| byte == b'\n')?;
    let figures: Figures = serde_json::from_slice(&rest[..end]).ok()?;
    let bytes = rest[end + 1..].to_vec();
    Some(Built { figures, bytes })
}
