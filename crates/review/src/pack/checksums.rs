//! Sizes and checksums (24): of the Verilog, and of each bitstream that was built from it.

use std::fs;
use std::path::Path;

use bpac_hdl::{Design, Module};
use serde::Serialize;

use bpac_flows::board::{board, pin_out_sha256};
use bpac_flows::release::{self, Entry, MANIFEST, Manifest};
use bpac_flows::settings::Settings;

#[derive(Default, Serialize)]
pub struct Checksums {
    verilog: Vec<(String, release::Checksums)>,
    pub bitstreams: Vec<Bitstream>,
    /// Files that a manifest lists and the pack does not vouch for, each with the reason.
    pub left_out: Vec<(String, &'static str)>,
    pub unread: Vec<String>,
}

#[derive(Serialize)]
pub struct Bitstream {
    name: String,
    version: String,
    pub entry: Entry,
}

impl Checksums {
    pub fn new(
        settings: &Settings,
        results: &Path,
        module: &Module,
        designs: &[Design; 2],
    ) -> Self {
        let of_verilog = |design: &Design| {
            (
                format!("{}.v", design.top),
                release::Checksums::of(design.verilog.as_bytes()),
            )
        };
        let mut checksums = Self {
            verilog: designs.iter().map(of_verilog).collect(),
            ..Self::default()
        };
        let mut folders: Vec<_> = fs::read_dir(results)
            .into_iter()
            .flatten()
            .flatten()
            .collect();
        folders.retain(|folder| folder.path().join(MANIFEST).exists());
        folders.sort_by_key(fs::DirEntry::file_name);
        for folder in folders {
            let Manifest { version, files, .. } =
                match Manifest::read(&folder.path().join(MANIFEST)) {
                    Ok(manifest) => manifest,
                    Err(cause) => {
                        checksums.unread.push(cause.to_string());
                        continue;
                    }
                };
            for entry in files
                .into_iter()
                .filter(|entry| entry.line == module.line.name())
            {
                let name = format!("{}/{}", folder.file_name().display(), entry.file);
                match objection(
                    settings,
                    module,
                    designs[0].identity,
                    &folder.path(),
                    &entry,
                ) {
                    Some(reason) => checksums.left_out.push((name, reason)),
                    None => checksums.bitstreams.push(Bitstream {
                        name,
                        version: version.clone(),
                        entry,
                    }),
                }
            }
        }
        checksums
    }
}

fn objection(
    settings: &Settings,
    module: &Module,
    identity: u32,
    folder: &Path,
    entry: &Entry,
) -> Option<&'static str> {
    if u32::from_str_radix(&entry.identity, 16) != Ok(identity) {
        return Some("it is of another build");
    }
    let has_these_pins = board(settings, &entry.target, module).is_ok_and(|(constraints, pins)| {
        pin_out_sha256(&constraints.part, &pins) == entry.pin_out_sha256
    });
    if !has_these_pins {
        return Some("it is for another part or pin-out than this pack's");
    }
    let path = folder.join(&entry.file);
    let is_whole = path
        .metadata()
        .is_ok_and(|file| file.is_file() && file.len() == entry.checksums.size as u64)
        && fs::read(&path).is_ok_and(|bytes| release::Checksums::of(&bytes) == entry.checksums);
    (!is_whole).then_some("the file is missing, or differs from its manifest")
}
