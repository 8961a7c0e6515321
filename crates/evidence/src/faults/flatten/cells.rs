//! The cells of a MachXO2 as truth tables, after Yosys's simulation models of them.

use std::collections::HashMap;

use bpac_campaign::NodeKind;

use super::nets::{HIGH, LOW, Nets, Placed};
use bpac_flows::flow::Cell;
use bpac_host::error::{Error, Result};

/// A cell's output, with nets for inputs.
#[derive(Clone)]
pub struct Driver {
    pub kind: NodeKind,
    pub inputs: [usize; 4],
    pub table: u16,
}

struct Mapper {
    drivers: HashMap<usize, Driver>,
}

/// What drives each net.
pub fn drivers(nets: &Nets) -> Result<HashMap<usize, Driver>> {
    let mut mapper = Mapper {
        drivers: HashMap::new(),
    };
    for placed in &nets.cells {
        let Placed { cell, .. } = placed;
        mapper.add_cell(cell, &|port| nets.at(placed, port).next())?;
    }
    Ok(mapper.drivers)
}

fn table(row: impl Fn([bool; 4]) -> bool) -> u16 {
    let rows = (0..16).filter(|index| row([0, 1, 2, 3].map(|bit| index >> bit & 1 == 1)));
    rows.fold(0, |table, index| table | 1 << index)
}

fn unknown(cell: &Cell) -> Error {
    Error::cannot_run(format!(
        "cannot simulate a {} cell with {:?}",
        cell.kind, cell.parameters
    ))
}

impl Mapper {
    fn add_cell(&mut self, cell: &Cell, net: &dyn Fn(&str) -> Option<usize>) -> Result<()> {
        let input = |port: &str| net(port).unwrap_or(LOW);
        let setting = |name: &str| cell.parameters.get(name).map(|value| value.trim());
        match cell.kind.as_str() {
            "$scopeinfo" => {}
            "LUT4" => {
                let table = setting("INIT").and_then(|bits| u16::from_str_radix(bits, 2).ok());
                let lut = Driver {
                    kind: NodeKind::Logic,
                    inputs: ["A", "B", "C", "D"].map(input),
                    table: table.ok_or_else(|| unknown(cell))?,
                };
                self.drivers
                    .insert(net("Z").ok_or_else(|| unknown(cell))?, lut);
            }
            "TRELLIS_FF"
                if setting("REGSET") == Some("RESET")
                    && setting("CLKMUX") == Some("CLK")
                    && setting("SRMODE") != Some("ASYNC") =>
            {
                let (enabled_by, cleared_by) = (
                    setting("CEMUX") != Some("INV"),
                    setting("LSRMUX") != Some("INV"),
                );
                let table = table(|[data, enable, clear, held]| {
                    clear != cleared_by && if enable == enabled_by { data } else { held }
                });
                let inputs = [
                    input("DI"),
                    net("CE").unwrap_or(HIGH),
                    input("LSR"),
                    input("Q"),
                ];
                self.drivers.insert(
                    input("Q"),
                    Driver {
                        kind: NodeKind::FlipFlop,
                        inputs,
                        table,
                    },
                );
            }
            // The history's memory reads as zeros. No rule looks at the pin that it feeds.
            "DP8KC" => {
                let ports = (0..9).flat_map(|bit| [format!("DOA{bit}"), format!("DOB{bit}")]);
                let blank = Driver {
                    kind: NodeKind::Logic,
                    inputs: [LOW; 4],
                    table: 0,
                };
                let outputs = ports.filter_map(|port| net(&port));
                self.drivers.extend(outputs.map(|it| (it, blank.clone())));
            }
            _ => return Err(unknown(cell)),
        }
        Ok(())
    }
}
