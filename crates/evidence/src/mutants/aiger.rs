//! Ties some inputs of Yosys's and-inverter graph to constants, so that one run of Yosys serves for
//! every mutant. A literal is twice its variable, plus one if it is inverted; 0 is false.

use crate::aig::{Aig, Ends};

pub struct Graph {
    inputs: usize,
    /// What each register takes next. All start at zero.
    registers: Vec<usize>,
    assertions: Vec<usize>,
    assumptions: Vec<usize>,
    gates: Vec<[usize; 2]>,
}

impl Graph {
    /// Reads ASCII AIGER whose variables are in the order of the binary form, as Yosys writes it.
    pub fn read(text: &str) -> Option<Self> {
        let numbers = |line: &str| -> Vec<usize> {
            line.split(' ').filter_map(|it| it.parse().ok()).collect()
        };
        let mut lines = text.lines().map(numbers);
        let mut header = lines.next()?;
        header.resize(9, 0);
        let &[_, inputs, registers, outputs, gates, bad, constraints, 0, 0] = &header[..] else {
            return None;
        };
        let mut section = |length: usize| {
            let rows: Vec<_> = lines.by_ref().take(length).collect();
            (rows.len() == length).then_some(rows)
        };
        let (input_rows, register_rows) = (section(inputs)?, section(registers)?);
        section(outputs)?;
        let (assertions, assumptions) = (section(bad)?.concat(), section(constraints)?.concat());
        let gate_rows = section(gates)?;
        let rows = input_rows.iter().chain(&register_rows).chain(&gate_rows);
        if !(1..)
            .zip(rows)
            .all(|(n, row)| row.first() == Some(&(2 * n)))
        {
            return None;
        }
        let register = |row: &Vec<usize>| match row[1..] {
            [next] | [next, 0] => Some(next),
            _ => None,
        };
        let gate = |row: &Vec<usize>| row[1..].try_into().ok();
        Some(Self {
            inputs,
            registers: register_rows.iter().map(register).collect::<Option<_>>()?,
            assertions,
            assumptions,
            gates: gate_rows.iter().map(gate).collect::<Option<_>>()?,
        })
    }

    pub fn is_input(&self, literal: usize) -> bool {
        literal.is_multiple_of(2) && (1..=self.inputs).contains(&(literal / 2))
    }

    /// Binary AIGER of what the assertions and assumptions depend on, with these inputs tied. So a
    /// tie that cannot affect them leaves the bytes as they were.
    pub fn tied(&self, ties: impl IntoIterator<Item = (usize, bool)>) -> Vec<u8> {
        let leaves = self.inputs + self.registers.len();
        let mut copy = Copier {
            graph: self,
            literals: vec![None; leaves + self.gates.len() + 1],
            aig: Aig::new(leaves),
            registers_met: Vec::new(),
        };
        copy.literals[0] = Some(0);
        for (input, level) in ties {
            copy.literals[input / 2] = Some(level.into());
        }
        let checks = self.assertions.iter().chain(&self.assumptions);
        let checks: Vec<_> = checks.map(|&literal| copy.literal(literal)).collect();
        let mut registers = vec![0; self.registers.len()];
        while let Some(register) = copy.registers_met.pop() {
            registers[register] = copy.literal(self.registers[register]);
        }

        let (assertions, assumptions) = checks.split_at(self.assertions.len());
        copy.aig.aiger(&Ends {
            next: &registers,
            outputs: &[],
            assertions,
            assumptions,
        })
    }
}

/// Inputs and registers keep their numbers, and gates are numbered as they are met.
struct Copier<'g> {
    graph: &'g Graph,
    /// What each old variable has become.
    literals: Vec<Option<usize>>,
    aig: Aig,
    registers_met: Vec<usize>,
}

impl Copier<'_> {
    fn literal(&mut self, old: usize) -> usize {
        let (variable, graph) = (old / 2, self.graph);
        let leaves = graph.inputs + graph.registers.len();
        let new = match self.literals[variable] {
            Some(new) => new,
            None if variable <= leaves => {
                self.registers_met
                    .extend(variable.checked_sub(graph.inputs + 1));
                2 * variable
            }
            None => {
                let [one, other] = graph.gates[variable - leaves - 1].map(|it| self.literal(it));
                self.aig.and(one, other)
            }
        };
        self.literals[variable] = Some(new);
        new ^ (old & 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Graph;

    /// Inputs 2, 4 and 6. A register takes `2 & 4`, and the assertion fails on it and `!2`.
    const GRAPH: &str = "aag 6 3 1 0 2 1 0\n2\n4\n6\n8 10\n12\n10 4 2\n12 8 3\n";

    #[test]
    fn a_tie_simplifies_what_it_reaches_and_nothing_else() {
        let graph = Graph::read(GRAPH).unwrap();
        let whole = graph.tied([]);
        assert_eq!(whole, b"aig 6 3 1 0 2 1 0\n12\n10\n\x02\x05\x08\x02");
        assert_eq!(graph.tied([(6, true)]), whole);
        assert_eq!(
            graph.tied([(4, true)]),
            b"aig 5 3 1 0 1 1 0\n2\n10\n\x02\x05"
        );
        assert_eq!(graph.tied([(2, false)]), b"aig 4 3 1 0 0 1 0\n0\n8\n");
    }

    #[test]
    fn a_graph_of_another_shape_is_refused() {
        assert!(Graph::read(&GRAPH.replace("8 10", "8 10 1")).is_none());
        assert!(Graph::read(&GRAPH.replace("12 8 3\n", "")).is_none());
        assert!(Graph::read(&GRAPH.replace("\n4\n6\n", "\n6\n4\n")).is_none());
    }
}
