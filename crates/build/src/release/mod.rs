//! Releases (clause 24): the manifest that each build writes, and `bpac identify`.

pub mod identify;
mod manifest;
mod nearest;
#[cfg(test)]
mod tests;

pub use manifest::{Checksums, Entry, MANIFEST, Manifest, unusual_far_end, usercode};
