//! Builds an and-inverter graph, and writes it in the binary AIGER format that ABC reads.

use std::collections::HashMap;

/// Twice the number of a node, plus one if it is inverted. Node 0 is the constant 0. Then come
/// the inputs, the flip-flops and the gates.
pub type Signal = usize;

pub struct Aig {
    /// How many inputs and flip-flops there are.
    sources: usize,
    gates: Vec<[Signal; 2]>,
    known: HashMap<[Signal; 2], Signal>,
}

/// What a file says of the graph's signals.
#[derive(Default)]
pub struct Ends<'a> {
    /// What each flip-flop takes next. They are the last of the sources, and start at 0.
    pub next: &'a [Signal],
    pub outputs: &'a [Signal],
    /// Each is high when its assertion fails.
    pub assertions: &'a [Signal],
    pub assumptions: &'a [Signal],
}

impl Aig {
    pub fn new(sources: usize) -> Self {
        Self {
            sources,
            gates: Vec::new(),
            known: HashMap::new(),
        }
    }

    /// Adds no gate if the result is a constant, an input of the gate, or a gate that exists.
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (high, low) = (a.max(b), a.min(b));
        match low {
            _ if low == 0 || low == high ^ 1 => 0,
            _ if low == 1 || low == high => high,
            _ => *self.known.entry([high, low]).or_insert_with(|| {
                self.gates.push([high, low]);
                2 * (self.sources + self.gates.len())
            }),
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (both, either) = (self.and(a, b), self.or(a, b));
        self.and(both ^ 1, either)
    }

    /// A look-up table of up to four inputs. The first input is bit 0 of a row's number.
    pub fn lut(&mut self, inputs: &[Signal], table: u16) -> Signal {
        let Some((&last, rest)) = inputs.split_last() else {
            return usize::from(table & 1);
        };
        let (low, high) = (
            self.lut(rest, table),
            self.lut(rest, table >> (1 << rest.len())),
        );
        if low == high {
            return low;
        }
        let (low, high) = (self.and(last ^ 1, low), self.and(last, high));
        self.or(low, high)
    }

    /// Whether each of `signals` is high for any of 16,384 random values of the sources.
    pub fn are_ever_high(&self, signals: &[Signal]) -> Vec<bool> {
        let (mut rng, mut seen) = (fastrand::Rng::with_seed(0), vec![false; signals.len()]);
        let level =
            |nodes: &[u64], signal: Signal| nodes[signal / 2] ^ (u64::MAX * (signal as u64 % 2));
        for _ in 0..256 {
            let mut nodes = vec![0];
            nodes.extend((0..self.sources).map(|_| rng.u64(..)));
            for &[a, b] in &self.gates {
                nodes.push(level(&nodes, a) & level(&nodes, b));
            }
            for (seen, &signal) in seen.iter_mut().zip(signals) {
                *seen |= level(&nodes, signal) != 0;
            }
        }
        seen
    }

    pub fn aiger(&self, ends: &Ends) -> Vec<u8> {
        let lists = [ends.next, ends.outputs, ends.assertions, ends.assumptions];
        let [flip_flops, outputs, assertions, assumptions] = lists.map(<[_]>::len);
        let (inputs, gates) = (self.sources - flip_flops, self.gates.len());
        let nodes = self.sources + gates;
        let mut text = format!("aig {nodes} {inputs} {flip_flops} {outputs} {gates}");
        if assertions + assumptions > 0 {
            text += &format!(" {assertions} {assumptions}");
        }
        text.extend(lists.concat().iter().map(|signal| format!("\n{signal}")));
        let mut bytes = (text + "\n").into_bytes();
        for (node, [high, low]) in (self.sources + 1..).zip(&self.gates) {
            // Seven bits a byte, the lowest first. The top bit says that more follow.
            for mut difference in [2 * node - high, high - low] {
                while difference >= 0x80 {
                    bytes.push(difference as u8 | 0x80);
                    difference >>= 7;
                }
                bytes.push(difference as u8);
            }
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lut_with_constant_inputs_gives_the_bit_of_that_row() {
        for table in [0x0001, 0x8000, 0x6996, 0x1234, 0xcafe] {
            for row in 0..16 {
                let inputs = [0, 1, 2, 3].map(|bit| row >> bit & 1);
                assert_eq!(
                    Aig::new(0).lut(&inputs, table),
                    usize::from(table >> row & 1)
                );
            }
        }
    }
}
