//! Place, route and pack, and the checks on clock, size and pins in the result.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Progress;
use super::constraints::{PinOut, Pld};
use super::runner::{Runner, read_json};
use super::synthesis::{NETLIST, Synthesis};
use bpac_host::error::{Error, Result};
use bpac_host::input::read;

pub(super) const BITSTREAM: &str = "bitstream";
pub(super) const REPORT: &str = "report.json";
pub(super) const ROUTED: &str = "routed.json";
/// What every nextpnr is told. The seed is fixed so that the bytes are, and at this clock rate
/// timing-driven placement would only cost time.
pub(super) const NEXTPNR_ARGS: [&str; 9] = [
    "--json",
    NETLIST,
    "--write",
    ROUTED,
    "--report",
    REPORT,
    "--seed",
    "1",
    "--no-tmdriv",
];

/// A bitstream that has passed every check.
pub struct Bitstream {
    pub bytes: Vec<u8>,
    pub luts: usize,
    pub max_mhz: f64,
    /// Where the tools left what was checked.
    pub(super) folder: PathBuf,
}

pub fn place_and_pack(
    runner: &Runner,
    synthesis: &Synthesis,
    part: &Pld,
    pins: &PinOut,
    progress: Progress,
) -> Result<Bitstream> {
    let Synthesis { source, target, .. } = synthesis;
    let plan = (target.plan)(part, pins, source.clock_mhz());
    let folder = runner.run(&plan.file(NETLIST, read(&synthesis.netlist)?), progress)?;

    let report: Report = read_json(&folder.join(REPORT))?;
    let max_mhz = report.max_mhz(source.clock_mhz())?;
    let luts = report.luts(target.cells.placed_lut, part)?;
    (target.read_back)(&folder, &Routed::read(&folder)?, pins)?;
    let bytes = read(&folder.join(BITSTREAM))?;
    Ok(Bitstream {
        bytes,
        luts,
        max_mhz,
        folder,
    })
}

#[derive(Deserialize)]
struct Report {
    fmax: BTreeMap<String, Clock>,
    utilization: BTreeMap<String, Resource>,
}

/// In MHz.
#[derive(Deserialize)]
struct Clock {
    achieved: f64,
    constraint: f64,
}

#[derive(Deserialize)]
struct Resource {
    used: usize,
}

impl Report {
    fn max_mhz(&self, clock_mhz: f64) -> Result<f64> {
        let fail = |cause| Err(Error::check_failed(format!("timing failed: {cause}")));
        let [
            Clock {
                achieved,
                constraint,
            },
        ] = self.fmax.values().collect::<Vec<_>>()[..]
        else {
            return fail(format!("nextpnr timed {} clocks, not one", self.fmax.len()));
        };
        // The report holds it in single precision.
        if (constraint / clock_mhz - 1.0).abs() > 1e-3 {
            return fail(format!(
                "the clock was timed at {constraint} MHz, not {clock_mhz} MHz"
            ));
        }
        if *achieved < clock_mhz {
            return fail(format!(
                "the logic reaches {achieved:.2} MHz, not {clock_mhz} MHz"
            ));
        }
        Ok(*achieved)
    }

    fn luts(&self, resource: &str, part: &Pld) -> Result<usize> {
        let Pld { device, luts, .. } = part;
        match self.utilization.get(resource) {
            Some(&Resource { used }) if used <= *luts => Ok(used),
            Some(Resource { used }) => Err(Error::check_failed(format!(
                "the logic needs {used} LUTs and the {device} has {luts}"
            ))),
            None => Err(Error::cannot_run(format!(
                "nextpnr's report does not count {resource}"
            ))),
        }
    }
}

/// The design as nextpnr placed it.
#[derive(Deserialize)]
pub(super) struct Routed {
    modules: BTreeMap<String, RoutedModule>,
}

#[derive(Deserialize)]
struct RoutedModule {
    cells: BTreeMap<String, Placed>,
    netnames: BTreeMap<String, RoutedNet>,
}

#[derive(Deserialize)]
struct RoutedNet {
    attributes: NetAttributes,
}

#[derive(Deserialize)]
struct NetAttributes {
    #[serde(rename = "ROUTING", default)]
    route: String,
}

#[derive(Deserialize)]
struct Connections {
    #[serde(rename = "LSR", default)]
    reset: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
pub(super) struct Placed {
    #[serde(rename = "type")]
    pub kind: String,
    connections: Connections,
    attributes: BTreeMap<String, String>,
    parameters: BTreeMap<String, String>,
}

impl Routed {
    pub fn read(folder: &Path) -> Result<Self> {
        read_json(&folder.join(ROUTED))
    }

    pub fn cells(&self) -> impl Iterator<Item = (&String, &Placed)> {
        self.modules.values().flat_map(|module| &module.cells)
    }

    /// The wires and switches of each net, with semicolons between them.
    pub fn routes(&self) -> impl Iterator<Item = &str> {
        let nets = self.modules.values().flat_map(|m| m.netnames.values());
        nets.map(|net| net.attributes.route.as_str())
    }

    /// The I/O cell of each port in `pins`: a cell of `kind`, named after the port with `suffix`.
    ///
    /// Fails if there is any other, or if the placer chose where one went.
    pub fn io_cells(&self, kind: &str, suffix: &str, pins: &PinOut) -> Result<Vec<&Placed>> {
        const FIXED_BY_USER: u32 = 6;
        let mut cells: BTreeMap<_, _> = self
            .cells()
            .filter(|(_, cell)| cell.kind == kind)
            .map(|(name, cell)| (name.trim_end_matches(suffix), cell))
            .collect();
        let is_fixed = |cell: &&Placed| {
            u32::from_str_radix(cell.setting("BEL_STRENGTH"), 2) == Ok(FIXED_BY_USER)
        };
        let found = pins.iter().map(|(port, pin)| {
            let cell = cells.remove(port.name.as_str()).filter(is_fixed);
            cell.ok_or_else(|| misplaced(&port.name, *pin))
        });
        let found = found.collect::<Result<_>>()?;
        match cells.keys().next() {
            Some(name) => Err(Error::check_failed(format!(
                "nextpnr placed `{name}`, which has no pin in the constraints"
            ))),
            None => Ok(found),
        }
    }
}

impl Placed {
    pub fn has_reset(&self) -> bool {
        !self.connections.reset.is_empty()
    }

    /// A parameter or attribute; empty if there is none.
    pub fn setting(&self, name: &str) -> &str {
        let value = self.parameters.get(name).or(self.attributes.get(name));
        value.map_or("", |value| value.trim())
    }
}

pub(super) fn misplaced(port: &str, pin: u16) -> Error {
    Error::check_failed(format!("nextpnr did not place `{port}` on pin {pin}"))
}
