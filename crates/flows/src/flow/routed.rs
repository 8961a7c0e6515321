//! The design as nextpnr placed and routed it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::placement::ROUTED;
use super::runner::read_json;
use super::{Pin, PinOut};
use bpac_host::error::{Error, Result};

#[derive(Deserialize)]
pub struct Routed {
    modules: BTreeMap<String, RoutedModule>,
}

#[derive(Deserialize)]
struct RoutedModule {
    cells: BTreeMap<String, Placed>,
    netnames: BTreeMap<String, RoutedNet>,
}

#[derive(Deserialize)]
struct RoutedNet {
    bits: Vec<u32>,
    attributes: NetAttributes,
}

#[derive(Deserialize)]
struct NetAttributes {
    #[serde(rename = "ROUTING", default)]
    route: String,
}

#[derive(Deserialize)]
pub struct Placed {
    #[serde(rename = "type")]
    pub kind: String,
    connections: BTreeMap<String, Vec<u32>>,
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

    /// The name of each net, by its number.
    pub fn net_names(&self) -> BTreeMap<u32, &str> {
        let nets = self.modules.values().flat_map(|module| &module.netnames);
        nets.filter_map(|(name, net)| Some((*net.bits.first()?, name.as_str())))
            .collect()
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
    /// The number of the net on `port`.
    pub fn net(&self, port: &str) -> Option<u32> {
        self.connections.get(port)?.first().copied()
    }

    pub fn connected_ports(&self) -> impl Iterator<Item = &str> {
        let ports = self.connections.iter().filter(|(_, nets)| !nets.is_empty());
        ports.map(|(port, _)| port.as_str())
    }

    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.parameters.iter()).map(|(name, value)| (name.as_str(), value.trim()))
    }

    /// A parameter or attribute; empty if there is none.
    pub fn setting(&self, name: &str) -> &str {
        let value = self.parameters.get(name).or(self.attributes.get(name));
        value.map_or("", |value| value.trim())
    }
}

pub fn misplaced(port: &str, pin: Pin) -> Error {
    Error::check_failed(format!("nextpnr did not place `{port}` on pin {pin}"))
}
