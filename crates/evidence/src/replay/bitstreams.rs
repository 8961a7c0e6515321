//! `--bitstreams`: the user's own iCE40 files.

use std::path::{Path, PathBuf};

use bpac_hdl::{Channel, Module};

use bpac_flows::flow::read_back;
use bpac_flows::release::{Checksums, MANIFEST, Manifest, unusual_far_end};
use bpac_host::error::{Error, Result};
use bpac_host::input;

/// An iCE40 bitstream is a seventh of this.
const LARGEST_MB: u64 = 1;

pub fn path(folder: &Path, module: &Module, channel: Channel) -> PathBuf {
    let (line, extension) = (module.line.name(), read_back::TARGET.family().extension);
    folder.join(format!("{line}-{}.{extension}", channel.name()))
}

/// Reading one back takes a while, so say first if any is missing, or is known to be of another kind.
pub fn check(folder: &Path, modules: &[Module]) -> Result<()> {
    for module in modules {
        for channel in Channel::ALL {
            check_file(folder, module, channel)?;
        }
    }
    Ok(())
}

pub fn check_file(folder: &Path, module: &Module, channel: Channel) -> Result<()> {
    let listed = Manifest::read(&folder.join(MANIFEST)).map_or(Vec::new(), |it| it.files);
    let path = path(folder, module, channel);
    let checksums = Checksums::of(&read(&path)?);
    let entry = listed.iter().find(|entry| entry.checksums == checksums);
    match entry.filter(|entry| {
        entry.module_name() != module.name() || entry.far_end != unusual_far_end(module.options)
    }) {
        Some(other) => Err(Error::cannot_run(format!(
            "by its manifest {} is of the {} module, and the {} module is wanted",
            path.display(),
            other.title(),
            module.title()
        ))),
        None => Ok(()),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    const PREAMBLE: [u8; 4] = [0x7e, 0xaa, 0x99, 0x7e];
    let bytes = input::read_limited(path, LARGEST_MB, "so it is not an iCE40 bitstream")
        .map_err(Error::io("read", path))?;
    if !bytes.windows(4).any(|word| word == PREAMBLE) {
        return Err(Error::cannot_run(format!(
            "{} is not an iCE40 bitstream",
            path.display()
        )));
    }
    Ok(bytes)
}
