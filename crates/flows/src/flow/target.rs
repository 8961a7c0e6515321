//! A family's open flow, as data.

use std::path::Path;

use bpac_host::error::Result;
use bpac_host::text::TextFile;
use bpac_host::tool::Tool;

use super::logic::{PlacedVerilog, Placement};
use super::placement::Bitstream;
use super::plan::Plan;
use super::project::Templates;
use super::routed::Routed;
use super::{Constraints, OnStage, PinOut, Pld, Runner};
use crate::families::{FAMILIES, Family, Flow};
use crate::settings::Settings;

pub struct Target {
    pub name: &'static str,
    pub tools: &'static [Tool],
    /// The package that holds those tools, apart from Yosys.
    pub(crate) package: Package,
    pub(crate) mapping: Mapping,
    /// nextpnr's name for the resource that holds one LUT.
    pub(crate) placed_lut: &'static str,
    /// Plans the steps from `netlist.json` to `routed.json`, `report.json` and `bitstream`.
    pub(crate) plan: fn(&Pld, &PinOut, clock_mhz: f64) -> Plan,
    /// Checks the results in the folder where that plan was run.
    pub(crate) check: fn(&Path, &Routed, &PinOut) -> Result<()>,
    /// `None` if the part has no USERCODE.
    pub(crate) set_usercode: Option<SetUsercode>,
    /// The system's tools that turn a bitstream into Verilog. With none, the routed design is proved.
    pub bitstream_readers: &'static [Tool],
    pub(crate) to_verilog: fn(&Runner, Placement, &Routed, OnStage) -> Result<PlacedVerilog>,
    /// The project for the maker's own tool, if bpac writes one.
    pub(crate) project: Option<Templates>,
}

type SetUsercode = fn(&Runner, &Bitstream, u32, OnStage) -> Result<Vec<u8>>;

/// A package on PyPI.
#[derive(Clone, Copy)]
pub(crate) enum Package {
    /// Its name. `requirements.txt` pins it, and it is installed with Yosys.
    Shared(&'static str),
    /// Its name and exact version. It is installed by itself, when its target is first built.
    Apart(&'static str),
}

/// How Yosys maps a design to a part. A part may have this and no open flow beyond it.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub name: &'static str,
    /// The Yosys command.
    pub(crate) synthesis: &'static str,
    pub(crate) room_saver: Option<RoomSaver>,
    pub(crate) cells: Cells,
    /// The Verilog file that says what each cell does.
    pub(crate) cell_models: &'static str,
    /// The text of that file, if it does not come with Yosys.
    pub(crate) own_models: Option<&'static str>,
}

impl Mapping {
    pub fn named(target: &str) -> Option<Self> {
        Family::named(target).ok()?.mapping()
    }
}

/// The only kinds of cell that a netlist may hold, by the names that Yosys gives them.
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    pub lut: Lut,
    /// The start of the name of every kind of flip-flop.
    pub flip_flop: &'static str,
    /// A block of RAM.
    pub memory: &'static str,
    /// Carry chains and inverters.
    pub other: &'static [&'static str],
}

/// Yosys commands that leave the placer more room.
#[derive(Clone, Copy)]
pub(crate) struct RoomSaver {
    pub before_flip_flops: &'static str,
    /// Takes the place of the synthesis command's own mapping to LUTs.
    pub lut_mapping: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct Lut {
    pub kind: &'static str,
    /// Least significant first.
    pub inputs: [&'static str; 4],
    pub output: &'static str,
    /// The parameter that holds its truth table.
    pub table: &'static str,
}

impl Target {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter().filter_map(|family| match family.flow {
            Flow::Open(target) => Some(target),
            Flow::Quartus(_) => None,
        })
    }

    /// The default targets, and any other that `settings` builds. The evidence covers these.
    pub fn covered(settings: &Settings) -> Vec<&'static Self> {
        let is_covered = |it: &&Self| it.family().is_default || settings.builds_for(it.name);
        Self::all().filter(is_covered).collect()
    }

    pub fn defaults() -> Vec<&'static Self> {
        Self::covered(&Settings::default())
    }

    pub fn family(&self) -> &'static Family {
        Family::named(self.name).expect("each target is in the list of families")
    }

    /// The user's own pin-out, or else the released one.
    pub fn constraints(&self, own: Option<&TextFile>) -> Result<Constraints> {
        self.family().constraints(own)
    }
}
