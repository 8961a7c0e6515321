//! Plays the model checker's inputs into the model, to learn the value of every named wire.

use std::collections::BTreeMap;
use std::io;

use vcd::{TimescaleUnit, Writer};

/// Each wire's bits in one clock, least significant first.
pub type Moment = BTreeMap<String, Vec<bool>>;

pub struct Trace(pub Vec<Moment>);

impl Trace {
    /// `model` is ASCII AIGER, `map` is Yosys's list of its wires, and `witness` is ABC's counterexample.
    pub fn replay(model: &str, map: &str, witness: &str) -> Option<Self> {
        let numbers = |line: &str| {
            line.split(' ')
                .filter_map(|word| word.parse().ok())
                .collect::<Vec<usize>>()
        };
        let mut lines = model.lines().map(numbers);
        let header = lines.next()?;
        let &[
            variables,
            inputs,
            registers,
            outputs,
            gates,
            ref checks @ ..,
        ] = header.as_slice()
        else {
            return None;
        };
        let mut section = |length: usize| lines.by_ref().take(length).collect::<Vec<_>>();
        let (inputs, registers) = (section(inputs), section(registers));
        section(outputs + checks.iter().sum::<usize>());
        let gates = section(gates);
        let wires: Vec<_> = map.lines().filter_map(named_bit).collect();

        // A literal is twice its variable, plus one if it is inverted.
        let mut values = vec![false; variables + 1];
        let level = |values: &[bool], literal: usize| values[literal / 2] ^ (literal % 2 == 1);
        let mut moments = Vec::new();
        // The witness's first line is the registers, which all start at zero.
        for line in witness
            .lines()
            .skip(1)
            .filter(|line| line.starts_with(['0', '1']))
        {
            for (input, bit) in inputs.iter().zip(line.chars()) {
                values[input[0] / 2] = bit == '1';
            }
            for gate in &gates {
                values[gate[0] / 2] = level(&values, gate[1]) && level(&values, gate[2]);
            }
            let mut moment = Moment::new();
            for &(name, bit, literal) in &wires {
                let bits = moment.entry(name.to_owned()).or_default();
                bits.resize(bits.len().max(bit + 1), false);
                bits[bit] = level(&values, literal);
            }
            moments.push(moment);
            let next: Vec<_> = registers
                .iter()
                .map(|register| level(&values, register[1]))
                .collect();
            for (register, next) in registers.iter().zip(next) {
                values[register[0] / 2] = next;
            }
        }
        (!moments.is_empty()).then_some(Self(moments))
    }

    /// A waveform with one step of the proof to each millisecond.
    pub fn vcd(&self) -> String {
        let mut text = Vec::new();
        self.write_vcd(&mut Writer::new(&mut text))
            .expect("writing to memory cannot fail");
        String::from_utf8_lossy(&text).into_owned()
    }

    fn write_vcd(&self, vcd: &mut Writer<&mut Vec<u8>>) -> io::Result<()> {
        vcd.timescale(1, TimescaleUnit::MS)?;
        vcd.add_module("bench")?;
        let ids = self.0[0]
            .iter()
            .map(|(name, bits)| vcd.add_wire(bits.len() as u32, name));
        let ids = ids.collect::<io::Result<Vec<_>>>()?;
        vcd.upscope()?;
        vcd.enddefinitions()?;
        for (step, moment) in self.0.iter().enumerate() {
            vcd.timestamp(step as u64)?;
            for (id, (name, bits)) in ids.iter().zip(moment) {
                if step == 0 || self.0[step - 1][name] != *bits {
                    vcd.change_vector(*id, bits.iter().rev().map(|&bit| bit.into()))?;
                }
            }
        }
        vcd.timestamp(self.0.len() as u64)
    }
}

/// A line of the map reads `wire LITERAL BIT NAME`.
fn named_bit(line: &str) -> Option<(&str, usize, usize)> {
    let mut words = line.strip_prefix("wire ")?.split(' ');
    let (literal, bit, name) = (
        words.next()?.parse().ok()?,
        words.next()?.parse().ok()?,
        words.next()?,
    );
    (!name.contains('$')).then_some((name, bit, literal))
}
