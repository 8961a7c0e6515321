//! The nets of a design, joined up through its hierarchy.

use std::collections::HashMap;

use bpac_flows::flow::{Bit, Cell, Module, Netlist};

/// The nets, and the nodes, of the constants.
pub const LOW: usize = 0;
pub const HIGH: usize = 1;

/// A library cell in one instance of a module.
pub struct Placed<'a> {
    pub cell: &'a Cell,
    instance: usize,
}

pub struct Nets<'a> {
    pub cells: Vec<Placed<'a>>,
    /// Each name that the Verilog has for a net, such as `cycle_clock.slot.3`.
    names: Vec<(String, Wire)>,
    /// For each instance, the net of each wire.
    instances: Vec<HashMap<Bit, usize>>,
    /// For each net, a lower one that it is joined to, or itself.
    joined: Vec<usize>,
}

/// An instance, and a bit in it.
type Wire = (usize, Bit);

impl<'a> Nets<'a> {
    pub fn new(netlist: &'a Netlist, top: &str) -> Self {
        let mut nets = Self {
            cells: Vec::new(),
            names: Vec::new(),
            instances: Vec::new(),
            joined: vec![LOW, HIGH],
        };
        nets.add(
            netlist,
            netlist
                .module(top)
                .expect("synthesis has checked the top module"),
            "",
        );
        nets
    }

    /// The nets at a cell's port.
    pub fn at(&self, placed: &Placed<'a>, port: &str) -> impl Iterator<Item = usize> {
        placed
            .cell
            .bits(port)
            .iter()
            .map(|&bit| self.net((placed.instance, bit)))
    }

    /// Every name, with its net.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.names
            .iter()
            .map(|(name, wire)| (name.as_str(), self.net(*wire)))
    }

    /// Before synthesis: for every name of a register's output, its name where it is declared.
    pub fn registers(&self) -> HashMap<&str, &str> {
        let mut local: HashMap<Wire, &str> = HashMap::new();
        for (name, wire) in &self.names {
            local.entry(*wire).or_insert(name);
        }
        let outputs = self.cells.iter().flat_map(|placed| {
            placed
                .cell
                .bits("Q")
                .iter()
                .map(|&bit| (placed.instance, bit))
        });
        let declared: HashMap<_, _> = outputs
            .filter_map(|wire| Some((self.net(wire), *local.get(&wire)?)))
            .collect();
        self.names()
            .filter_map(|(name, net)| Some((name, *declared.get(&net)?)))
            .collect()
    }

    fn net(&self, (instance, bit): Wire) -> usize {
        let mut net = self.instances[instance][&bit];
        while self.joined[net] != net {
            net = self.joined[net];
        }
        net
    }

    fn add(&mut self, netlist: &'a Netlist, module: &'a Module, path: &str) -> usize {
        let instance = self.instances.len();
        let mut wires = HashMap::from([(Bit::Constant('1'), HIGH)]);
        wires.extend(['0', 'x', 'z'].map(|level| (Bit::Constant(level), LOW)));
        // A register may have a second name in its module, which has no initial value.
        let mut named: Vec<_> = module.nets.iter().collect();
        named.sort_by_key(|(_, net)| !net.attributes.contains_key("init"));
        for (name, net) in named {
            for (index, &bit) in net.bits.iter().enumerate() {
                wires.entry(bit).or_insert_with(|| {
                    self.joined.push(self.joined.len());
                    self.joined.len() - 1
                });
                let name = match net.bits.len() {
                    _ if name.starts_with('$') => continue,
                    1 => format!("{path}{name}"),
                    _ => format!("{path}{name}.{index}"),
                };
                self.names.push((name, (instance, bit)));
            }
        }
        self.instances.push(wires);
        for (name, cell) in &module.cells {
            let Some(inner) = netlist.module(&cell.kind) else {
                self.cells.push(Placed { cell, instance });
                continue;
            };
            let inner_instance = self.add(netlist, inner, &format!("{path}{name}."));
            for (port, net) in &inner.ports {
                for (&inside, &outside) in net.bits.iter().zip(cell.bits(port)) {
                    let (a, b) = (
                        self.net((inner_instance, inside)),
                        self.net((instance, outside)),
                    );
                    self.joined[a.max(b)] = a.min(b);
                }
            }
        }
        instance
    }
}
