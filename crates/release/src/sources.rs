//! Finds all that is compiled into the crates that a release uses. It runs in the build script.
//!
//! Nothing is listed by hand: crates are found through their manifests, and data through the relative
//! paths in their source. So a new crate, file or folder of data counts as an input at once.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Result;
use std::path::{Path, PathBuf};

/// A source file that says this takes text from outside its crate that no cached piece holds.
const EXEMPTION: &str = "written afresh for every release";

/// A digest of each input, by its path within the workspace at `root`.
pub fn digests(root: &Path) -> Result<BTreeMap<PathBuf, u64>> {
    let root = root.canonicalize()?;
    let workspace = fs::read_to_string(root.join("Cargo.toml"))?;
    let mut inputs = vec![root.join("Cargo.toml"), root.join("Cargo.lock")];
    for folder in crates_used_by("bpac-release", &root, &workspace)? {
        for entry in entries(&folder)? {
            // A crate within a crate counts only if it is used.
            if !entry.ends_with("tests") && !entry.join("Cargo.toml").exists() {
                for file in files(&entry)? {
                    inputs.extend(data_named_in(&file, &folder)?);
                }
                inputs.push(entry);
            }
        }
    }
    let mut digests = BTreeMap::new();
    for input in inputs {
        let mut hash = DefaultHasher::new();
        for file in files(&input)? {
            (file.strip_prefix(&input).ok(), fs::read(&file)?).hash(&mut hash);
        }
        let name = input.strip_prefix(&root).unwrap_or(&input);
        digests.insert(name.to_owned(), hash.finish());
    }
    Ok(digests)
}

/// A line for each input.
pub fn listed(digests: &BTreeMap<PathBuf, u64>) -> String {
    let line = |(path, digest): (&PathBuf, _)| format!("{digest:016x} {}\n", path.display());
    digests.iter().map(line).collect()
}

/// The folder of a crate, and of each crate of the workspace that it needs.
fn crates_used_by(name: &str, root: &Path, workspace: &str) -> Result<Vec<PathBuf>> {
    let folder_of = |name: &str| {
        let start = format!("{name} = {{ path = \"");
        let rest = workspace.lines().find_map(|it| it.strip_prefix(&start))?;
        Some(root.join(rest.split('"').next()?))
    };
    let (mut wanted, mut found) = (vec![name.to_owned()], Vec::new());
    while let Some(name) = wanted.pop() {
        let folder =
            folder_of(&name).unwrap_or_else(|| panic!("Cargo.toml has no path for {name}"));
        if !found.contains(&folder) {
            let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
            let tables = manifest.split("\n[");
            let lines = (tables.filter(|it| !it.starts_with("dev-"))).flat_map(str::lines);
            let names = lines.filter_map(|line| line.split(['.', ' ']).next());
            wanted.extend(names.filter(|it| it.starts_with("bpac-")).map(Into::into));
            found.push(folder);
        }
    }
    Ok(found)
}

/// The files and folders outside its crate that a source file names in a relative path.
fn data_named_in(file: &Path, own_crate: &Path) -> Result<Vec<PathBuf>> {
    let mut within = file.strip_prefix(own_crate).unwrap_or(file).iter();
    let is_test = within.any(|it| it == "tests" || it == "tests.rs");
    if is_test || file.extension().is_none_or(|it| it != "rs") {
        return Ok(Vec::new());
    }
    let source = fs::read_to_string(file)?;
    let path = |text: &str| match text.trim_start_matches("$CARGO_MANIFEST_DIR") {
        text if text.starts_with("/../") => Some(own_crate.join(&text[1..])),
        text => (text.starts_with("../")).then(|| file.with_file_name(text)),
    };
    let paths = source.split('"').filter_map(path);
    let paths = paths.filter_map(|it| it.canonicalize().ok());
    let is_exempt = source.contains(EXEMPTION);
    let is_data = |it: &PathBuf| !it.starts_with(own_crate) && !own_crate.starts_with(it);
    Ok(paths.filter(|it| !is_exempt && is_data(it)).collect())
}

/// In order, and without an editor's hidden files.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        entries.extend((!is_hidden).then(|| entry.path()));
    }
    entries.sort();
    Ok(entries)
}

fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let within: Result<Vec<_>> = entries(path)?.iter().map(|it| files(it)).collect();
    Ok(within?.concat())
}
