//! The chip families. Each has a file or folder that holds all that bpac knows of it.

pub(crate) mod ecp5;
pub(crate) mod ice40;
pub(crate) mod machxo2;
pub(crate) mod max10;
pub(crate) mod max5;

use std::path::Path;

use bpac_hdl::{Channel, Design, Module};
use bpac_host::error::{Error, Result};
use bpac_host::text::TextFile;

use crate::flow::{Constraints, Mapping, Target};
use crate::quartus::Assignments;

pub const FAMILIES: &[&Family] = &[
    &machxo2::FAMILY,
    &ice40::FAMILY,
    &max5::FAMILY,
    &max10::FAMILY,
    &ecp5::FAMILY,
];

pub struct Family {
    /// As in `--target`.
    pub name: &'static str,
    /// Whether it is built when the settings name no target.
    pub is_default: bool,
    /// Of a programming file.
    pub extension: &'static str,
    /// What a user should know before programming the part.
    pub caution: &'static str,
    /// The text of the released constraints file.
    pub released: &'static str,
    /// Whether the part has the memory, and the logic to spare, for this module's history.
    pub(crate) keeps_history: fn(&Module) -> bool,
    pub(crate) devices: Devices,
    pub(crate) programmer: Programmer,
    pub flow: Flow,
}

#[derive(Clone, Copy)]
pub enum Flow {
    /// Yosys, nextpnr and a packer, all pinned.
    Open(&'static Target),
    Quartus(&'static Assignments),
}

/// What a user's constraints file may name.
pub(crate) struct Devices {
    pub names: DeviceNames,
    /// The start of the name of each device that has the released part's pins, whatever its grade.
    pub released_die: &'static str,
}

pub(crate) enum DeviceNames {
    /// Full part numbers, which include the package's pin count.
    Beginning(&'static str),
    /// A stem and one of these sizes, in any package.
    Listed(&'static str, &'static [&'static str]),
}

pub(crate) struct Programmer {
    /// The command, up to its last argument.
    pub command: &'static str,
    /// What goes before the file's path in that argument.
    pub file_prefix: &'static str,
    /// Lines that say what the command's exit status does not.
    pub note: &'static str,
}

impl Family {
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = FAMILIES.iter().copied().find(|family| family.name == name);
        found.ok_or_else(|| Error::cannot_run(format!("unknown target `{name}`")))
    }

    /// The user's `own` pin-out, or else the released one.
    pub fn constraints(&'static self, own: Option<&TextFile>) -> Result<Constraints> {
        Constraints::load(self, own)
    }

    /// A channel as it is built for this family.
    pub fn design(&self, module: &Module, channel: Channel) -> Design {
        match (self.keeps_history)(module) {
            true => module.generate(channel),
            false => module.generate_without_history(channel),
        }
    }

    /// `None` if Yosys cannot map a design to the family.
    pub fn mapping(&self) -> Option<Mapping> {
        match self.flow {
            Flow::Open(target) => Some(target.mapping),
            Flow::Quartus(assignments) => assignments.yosys_mapping,
        }
    }

    /// The shell command that writes `file` to the part's flash.
    pub fn programming_command(&self, file: &Path) -> String {
        let file = file.display().to_string();
        // Otherwise the path would be read as an option.
        let folder = if file.starts_with('-') { "./" } else { "" };
        let word = format!("{}{folder}{file}", self.programmer.file_prefix);
        let word = shlex::try_quote(&word).expect("a path that was written to has no NUL");
        format!("{} {word}", self.programmer.command)
    }
}
