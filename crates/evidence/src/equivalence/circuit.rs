//! A design as AND gates, inverters and flip-flops, read from the binary AIGER format.

use std::collections::HashMap;

use bpac_flows::flow::logic::Logic;
use bpac_host::error::{Error, Result};

use crate::aig::Signal;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Circuit {
    pub(super) inputs: Vec<String>,
    pub(super) flip_flops: Vec<FlipFlop>,
    pub(super) outputs: Vec<(String, Signal)>,
    pub(super) gates: Vec<[Signal; 2]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FlipFlop {
    /// Only a hint at which flip-flop of another circuit does the same job.
    pub names: Vec<String>,
    pub next: Signal,
    /// At power-up; `None` if it is undefined.
    pub start: Option<bool>,
}

impl Circuit {
    pub(super) fn read(logic: &Logic) -> Result<Self> {
        let mut circuit = Reader(&logic.aiger)
            .circuit()
            .ok_or_else(|| Error::cannot_run("Yosys wrote an AIGER file that cannot be read"))?;
        for FlipFlop { names, .. } in &mut circuit.flip_flops {
            let hints = names.iter().filter_map(|name| logic.hints.get(name));
            if let Some(hint) = hints.min() {
                *names = vec![hint.clone()];
            }
        }
        Ok(circuit)
    }

    /// For each flip-flop, the one of `other` that shares a name with it. None is given twice.
    pub(super) fn partners_in(&self, other: &Self) -> Vec<Option<usize>> {
        let mut by_name = HashMap::new();
        for (number, flip_flop) in other.flip_flops.iter().enumerate() {
            by_name.extend(flip_flop.names.iter().map(|name| (name, number)));
        }
        let mut is_taken = vec![false; other.flip_flops.len()];
        let partner = |flip_flop: &FlipFlop| {
            let mut named = flip_flop.names.iter().filter_map(|name| by_name.get(name));
            let partner = *named.find(|&&number| !is_taken[number])?;
            is_taken[partner] = true;
            Some(partner)
        };
        self.flip_flops.iter().map(partner).collect()
    }

    /// nextpnr keeps one name of each net, and only the netlist knows what the Verilog calls it.
    pub(super) fn take_names_from(&mut self, netlist: &Self) {
        let partners = self.partners_in(netlist);
        for (flip_flop, partner) in self.flip_flops.iter_mut().zip(partners) {
            if let Some(partner) = partner {
                flip_flop
                    .names
                    .clone_from(&netlist.flip_flops[partner].names);
            }
        }
    }
}

impl FlipFlop {
    /// Its names without their bit numbers.
    pub fn registers(&self) -> impl Iterator<Item = &str> {
        self.names.iter().filter_map(|name| name.split('[').next())
    }

    /// Synthesis makes up names that hold those of its cells, in capitals.
    pub fn name(&self) -> &str {
        let rank = |name: &&String| (name.contains(char::is_uppercase), name.len());
        self.names
            .iter()
            .min_by_key(rank)
            .map_or("an unnamed flip-flop", |name| name)
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn circuit(mut self) -> Option<Circuit> {
        let [_, inputs, flip_flops, outputs, gates] =
            numbers(self.line()?.strip_prefix("aig ")?)?[..]
        else {
            return None;
        };
        let mut circuit = Circuit {
            inputs: vec![String::new(); inputs],
            flip_flops: Vec::new(),
            outputs: Vec::new(),
            gates: Vec::new(),
        };
        for _ in 0..flip_flops {
            let (next, start) = match numbers(self.line()?)?[..] {
                [next] => (next, Some(false)),
                [next, start] => (next, (start < 2).then_some(start == 1)),
                _ => return None,
            };
            let names = Vec::new();
            circuit.flip_flops.push(FlipFlop { names, next, start });
        }
        for _ in 0..outputs {
            circuit
                .outputs
                .push((String::new(), self.line()?.parse().ok()?));
        }
        for gate in 0..gates {
            let first = (2 * (1 + inputs + flip_flops + gate)).checked_sub(self.difference()?)?;
            circuit
                .gates
                .push([first, first.checked_sub(self.difference()?)?]);
        }
        // A line such as `l7 count[3] full`. The comment that ends the file has no space in its head.
        while let Some((symbol, names)) = self.line().and_then(|line| line.split_once(' ')) {
            let (kind, number) = symbol.split_at_checked(1)?;
            let number: usize = number.parse().ok()?;
            match kind {
                "i" => *circuit.inputs.get_mut(number)? = names.to_owned(),
                "o" => circuit.outputs.get_mut(number)?.0 = names.to_owned(),
                "l" => {
                    let names = names.split(' ').map(str::to_owned);
                    circuit.flip_flops.get_mut(number)?.names.extend(names);
                }
                _ => return None,
            }
        }
        let mut ports = (circuit.inputs.iter()).chain(circuit.outputs.iter().map(|port| &port.0));
        ports.all(|name| !name.is_empty()).then_some(circuit)
    }

    fn line(&mut self) -> Option<&'a str> {
        let end = self.0.iter().position(|&byte| byte == b'\n')?;
        let line = str::from_utf8(&self.0[..end]).ok();
        self.0 = &self.0[end + 1..];
        line
    }

    /// Seven bits a byte, the lowest first, until a byte whose top bit is 0.
    fn difference(&mut self) -> Option<usize> {
        let last = self.0.iter().position(|&byte| byte < 0x80)?;
        let (bytes, rest) = self.0.split_at(last + 1);
        self.0 = rest;
        let bytes = bytes.iter().rev();
        Some(bytes.fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f)))
    }
}

fn numbers(line: &str) -> Option<Vec<usize>> {
    line.split(' ').map(|word| word.parse().ok()).collect()
}
