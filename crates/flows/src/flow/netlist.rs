//! A design as Yosys writes it in JSON.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

#[derive(Deserialize)]
pub struct Netlist {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
pub struct Module {
    attributes: BTreeMap<String, String>,
    pub ports: BTreeMap<String, Net>,
    pub cells: BTreeMap<String, Cell>,
    #[serde(rename = "netnames")]
    pub nets: BTreeMap<String, Net>,
    #[serde(default)]
    pub memories: BTreeMap<String, IgnoredAny>,
}

#[derive(Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub parameters: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
pub struct Net {
    /// Least significant first.
    pub bits: Vec<Bit>,
    #[serde(default)]
    pub attributes: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Hash)]
#[serde(untagged)]
pub enum Bit {
    Wire(u32),
    /// `0`, `1`, `x` or `z`.
    Constant(char),
}

impl Netlist {
    /// The design's own modules, without the library of cells.
    pub fn modules(&self) -> impl Iterator<Item = (&str, &Module)> {
        let named = self
            .modules
            .iter()
            .map(|(name, module)| (name.as_str(), module));
        named.filter(|(_, module)| module.is_own())
    }

    pub fn module(&self, name: &str) -> Option<&Module> {
        self.modules.get(name).filter(|module| module.is_own())
    }

    /// Counts the cells of the kinds that are `wanted`, in `module` and in every instance below.
    pub fn count(&self, module: &str, wanted: &dyn Fn(&str) -> bool) -> usize {
        let cells = self
            .module(module)
            .into_iter()
            .flat_map(|module| module.cells.values());
        cells
            .map(|cell| usize::from(wanted(&cell.kind)) + self.count(&cell.kind, wanted))
            .sum()
    }
}

impl Module {
    fn is_own(&self) -> bool {
        !["blackbox", "whitebox"]
            .iter()
            .any(|&mark| self.attributes.contains_key(mark))
    }

    /// The name that the Verilog gives to `bit`.
    pub fn name_of(&self, bit: Bit) -> &str {
        let mut nets = self.nets.iter();
        nets.find(|(name, net)| !name.starts_with('$') && net.bits.contains(&bit))
            .map_or("an unnamed net", |(name, _)| name)
    }
}

impl Cell {
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }
}
