//! A netlist arranged for simulation: who reads each node, and what each clock edge needs.

use std::collections::BTreeMap;

use super::gates::{Gates, NodeKind};
use bpac_sim::inside::{Inputs, Wiring};

/// Three times what the part can hold. Tables of this fixed size need no bounds checks.
pub const MAX_NODES: usize = 8192;

/// A set of nodes as the words of a bit map that are not zero, each with its place.
pub type Nodes = Vec<(usize, u64)>;

#[inline(always)]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

/// A node that reads another, and the bit of its table's row that this gives.
#[derive(Clone, Copy)]
pub struct Reader {
    pub node: u16,
    pub place: u8,
}

/// The flip-flops that share an enable and a clear.
pub struct Bank {
    pub enable: usize,
    pub clear: usize,
    pub table: u16,
    pub flip_flops: Nodes,
    /// The logic that gives their data.
    pub data: Nodes,
}

pub struct Layout {
    pub inputs: Vec<[usize; 4]>,
    /// A flip-flop counts as reading only its data.
    pub readers: Box<[Box<[Reader]>; MAX_NODES]>,
    pub banks: Vec<Bank>,
    /// The logic that gives the banks' enables and clears.
    pub controls: Nodes,
    /// The logic between the flip-flops and the output pins.
    pub outputs: Nodes,
    /// The output pins of each node, and the node of each pin.
    pub pins: Vec<u64>,
    pub pin_nodes: [usize; 64],
    /// The rack's bit for each input, and its node.
    pub input_nodes: Vec<(Inputs, usize)>,
    pub frame_in: usize,
    pub vital: u64,
    /// The output pins that are simulated.
    pub shown: u64,
}

/// A table with these first entries, and defaults after them.
pub fn per_node<T: Default>(first: impl Iterator<Item = T>) -> Box<[T; MAX_NODES]> {
    let mut all: Vec<_> = first.collect();
    assert!(all.len() <= MAX_NODES, "the netlist has too many nodes");
    all.resize_with(MAX_NODES, T::default);
    all.try_into().ok().expect("it has just been resized")
}

fn packed(nodes: impl IntoIterator<Item = usize>) -> Nodes {
    let mut words = BTreeMap::new();
    for node in nodes {
        *words.entry(node / 64).or_default() |= 1 << (node % 64);
    }
    words.into_iter().collect()
}

impl Layout {
    /// Leaves out whatever has no path to one of the `shown` output pins.
    pub fn new(gates: &Gates, wiring: &Wiring, shown: u64) -> Self {
        let (count, kept) = (gates.nodes.len(), gates.feeding(wiring, shown));
        let logic_for = |nodes: Vec<usize>| {
            let reached = gates.upstream(nodes, &|node| gates.nodes[node].kind != NodeKind::Logic);
            packed((0..count).filter(|&node| reached[node]))
        };
        let mut readers = vec![Vec::new(); MAX_NODES];
        let mut banks: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut input_nodes = Vec::new();
        for (index, node) in gates
            .nodes
            .iter()
            .enumerate()
            .filter(|&(index, _)| kept[index])
        {
            let read = match node.kind {
                NodeKind::Input => {
                    input_nodes.push((wiring.find_input(&node.name).unwrap_or(0), index));
                    0
                }
                NodeKind::FlipFlop => {
                    banks
                        .entry((node.inputs[1], node.inputs[2], node.table))
                        .or_default()
                        .push(index);
                    1
                }
                NodeKind::Logic => 4,
            };
            for (place, &input) in node.inputs[..read].iter().enumerate() {
                readers[input].push(Reader {
                    node: index as u16,
                    place: 1 << place,
                });
            }
        }
        let (mut pins, mut pin_nodes) = (vec![0; count], [0; 64]);
        for (name, node) in &gates.outputs {
            pins[*node] |= wiring.output(name) & shown;
            bits(wiring.output(name)).for_each(|pin| pin_nodes[pin] = *node);
        }
        let bank = |(&(enable, clear, table), flip_flops): (_, &Vec<usize>)| Bank {
            enable,
            clear,
            table,
            flip_flops: packed(flip_flops.iter().copied()),
            data: logic_for(
                flip_flops
                    .iter()
                    .map(|&node| gates.nodes[node].inputs[0])
                    .collect(),
            ),
        };
        let frame_in = input_nodes
            .iter()
            .find(|&&(pin, _)| pin == wiring.input("frame_in"));
        Self {
            inputs: gates.nodes.iter().map(|node| node.inputs).collect(),
            readers: per_node(readers.into_iter().map(Vec::into_boxed_slice)),
            controls: logic_for(
                banks
                    .keys()
                    .flat_map(|&(enable, clear, _)| [enable, clear])
                    .collect(),
            ),
            outputs: logic_for((0..count).filter(|&node| pins[node] != 0).collect()),
            banks: banks.iter().map(bank).collect(),
            frame_in: frame_in.expect("a channel hears its partner").1,
            vital: wiring.vital,
            shown,
            pins,
            pin_nodes,
            input_nodes,
        }
    }
}
