//! Reads a file whole; a user's, no further than its limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// `beyond` finishes the error for a file over the limit.
pub fn read_limited(path: &Path, megabytes: u64, beyond: &str) -> io::Result<Vec<u8>> {
    let limit = megabytes << 20;
    let bytes = read_just_past(path, limit)?;
    if bytes.len() as u64 > limit {
        let cause = format!("it is over {megabytes} MB, {beyond}");
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}

/// One byte more than `limit` at most, which is enough to tell that the file is too long.
pub(crate) fn read_just_past(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file that bpac or a tool has written.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(Error::io("read", path))
}

/// The same as text. Tools write paths in the system's encoding, so a stray byte is no error.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&read(path)?).into_owned())
}
