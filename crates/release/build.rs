//! Compiles in a digest of the source that computes a release's evidence, for the keys of its cache.

#[path = "src/sources.rs"]
mod sources;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn main() {
    let variable = |name| env::var_os(name).expect("Cargo sets it");
    let own = variable("CARGO_MANIFEST_DIR");
    let root = Path::new(&own).ancestors().nth(2).expect("a workspace");
    let digests = sources::digests(root).expect("the source can be read");
    for path in digests.keys() {
        println!("cargo::rerun-if-changed={}", root.join(path).display());
    }
    let mut text = sources::listed(&digests);
    let compiler = Command::new(variable("RUSTC")).arg("-V").output();
    text += &String::from_utf8_lossy(&compiler.expect("rustc runs").stdout);
    fs::write(Path::new(&variable("OUT_DIR")).join("sources.txt"), text).expect("it is writable");
}
