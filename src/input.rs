//! Reads a user's binary file, but no further than its limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// `beyond` finishes the error for a file over the limit.
pub fn read_limited(path: &Path, megabytes: u64, beyond: &str) -> io::Result<Vec<u8>> {
    let (limit, mut bytes) = (megabytes << 20, Vec::new());
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        let cause = format!("it is over {megabytes} MB, {beyond}");
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}
