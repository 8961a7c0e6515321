//! Writes a routed design as Verilog. It refuses a cell, setting or connection that it does not
//! know, and a connection that differs from its route.

use std::collections::{HashMap, HashSet};

use super::routes::{Routes, refusal};
use super::{Die, SliceSite};
use crate::flow::logic::PlacedVerilog;
use crate::flow::routed::{Placed, Routed, misplaced};
use crate::flow::{PinOut, PortKind};
use bpac_host::error::{Error, Result};

/// Each setting that a cell may have, with its values. A LUT's table is read apart.
const SETTINGS: [(&str, &[&str]); 13] = [
    ("MODE", &["LOGIC"]),
    ("REGMODE", &["FF"]),
    ("CLKMUX", &["CLK"]),
    ("CEMUX", &["1", "CE", "INV"]),
    ("LSRMUX", &["LSR", "INV"]),
    ("LSRMODE", &["LSR"]),
    ("SRMODE", &["LSR_OVER_CE"]),
    ("REGSET", &["RESET", "SET"]),
    ("SD", &["0", "1"]),
    ("GSR", &["DISABLED"]),
    ("DIR", &["INPUT", "OUTPUT"]),
    ("DATAMUX_ODDR", &["PADDO"]),
    ("DATAMUX_MDDR", &["PADDO"]),
];
const LUT_INPUTS: [&str; 4] = ["A", "B", "C", "D"];

/// A cell of the kind `memory` is left out, and so nothing drives the nets that it feeds.
pub fn write(
    die: &Die,
    routed: &Routed,
    top: &str,
    pins: &PinOut,
    memory: &str,
) -> Result<PlacedVerilog> {
    let mut cells = Vec::new();
    for (name, placed) in routed.cells() {
        match placed.kind == memory {
            true => cells.extend(Cell::outputs_of_memory(name, placed)),
            false => cells.push(Cell::new(die, name, placed)?),
        }
    }
    check_routes(die, &cells, &Routes::of(die, routed)?)?;

    let (mut ports, mut wires, mut body) = (Vec::new(), String::new(), String::new());
    let io_cells = routed.io_cells("TRELLIS_IO", "$tr_io", pins)?;
    for ((port, pin), placed) in pins.iter().zip(io_cells) {
        let (name, cell) = (&port.name, Cell::new(die, &port.name, placed)?);
        if placed.setting("LOC") != pin.to_string() {
            return Err(misplaced(name, *pin));
        }
        match (port.kind, placed.setting("DIR")) {
            (PortKind::Output, "OUTPUT") => {
                ports.push(format!("output {name}"));
                body += &format!("assign {name} = {};\n", cell.net("I")?);
            }
            (PortKind::Clock | PortKind::Input, "INPUT") => {
                ports.push(format!("input {name}"));
                body.extend(cell.net("O").map(|net| format!("assign {net} = {name};\n")));
            }
            _ => return Err(cell.refusal("has the wrong direction")),
        }
    }

    let (names, mut hints) = (routed.net_names(), HashMap::new());
    for cell in &cells {
        let Some(number) = cell.placed.net(cell.output.0) else {
            continue;
        };
        let (net, kind) = (cell.net(cell.output.0)?, cell.placed.kind.as_str());
        wires += &format!("wire {net};\n");
        body += &match kind {
            "TRELLIS_COMB" => format!("assign {net} = {};\n", cell.lut()?),
            "DCCA" => format!("assign {net} = {};\n", cell.net("CLKI")?),
            "TRELLIS_FF" => cell.flip_flop(&net)?,
            _ => String::new(),
        };
        hints.extend(names.get(&number).map(|&name| (net, name.to_owned())));
    }
    let text = format!(
        "module {top} ({});\n{wires}{body}endmodule\n",
        ports.join(", ")
    );
    Ok(PlacedVerilog { text, hints })
}

/// The bitstream is made of the routes, and the Verilog of the connections.
fn check_routes(die: &Die, cells: &[Cell], routes: &Routes) -> Result<()> {
    let (mut drivers, mut outputs) = (HashMap::new(), HashSet::new());
    for cell in cells {
        let (port, wire) = &cell.output;
        let net = cell.placed.net(port);
        if net.is_some_and(|net| drivers.insert(net, wire.as_str()).is_some()) {
            return Err(cell.refusal("drives a net that has another driver"));
        }
        if !outputs.insert(wire) {
            return Err(cell.refusal(&format!("is not the only cell that drives {wire}")));
        }
    }
    for cell in cells {
        for (port, wire) in &cell.inputs {
            let driver = |net| drivers.get(&net).copied().unwrap_or("no cell");
            let wanted = cell.placed.net(port).map(driver);
            let found = routes.start(wire)?.map(die.route_source);
            if found != wanted {
                let [wanted, found] = [wanted, found].map(|wire| wire.unwrap_or("nothing"));
                return Err(cell.refusal(&format!(
                    "has {port} connected to {wanted}, but routed from {found}"
                )));
            }
        }
    }
    Ok(())
}

struct Cell<'a> {
    name: &'a str,
    placed: &'a Placed,
    /// A port, and its wire in the part.
    output: (&'a str, String),
    inputs: Vec<(&'static str, String)>,
}

impl<'a> Cell<'a> {
    fn new(die: &Die, name: &'a str, placed: &'a Placed) -> Result<Self> {
        let (kind, bel) = (&placed.kind, placed.setting("NEXTPNR_BEL"));
        let mut inputs = wires(die, kind, bel)
            .ok_or_else(|| refusal(format!("`{name}` is a {kind} at `{bel}`, which is unknown")))?;
        let output = inputs.remove(0);
        let cell = Self {
            name,
            placed,
            output,
            inputs,
        };

        let is_known = |port: &str| {
            let is_pad = kind == "TRELLIS_IO" && port == "B";
            is_pad || port == cell.output.0 || cell.inputs.iter().any(|input| input.0 == port)
        };
        if let Some(port) = placed.connected_ports().find(|port| !is_known(port)) {
            return Err(cell.refusal(&format!("uses its port {port}")));
        }
        for (setting, value) in placed.parameters().filter(|(name, _)| *name != "INITVAL") {
            let mut known = SETTINGS.iter();
            if !known.any(|(name, values)| *name == setting && values.contains(&value)) {
                return Err(cell.refusal(&format!("has {setting} {value}")));
            }
        }
        Ok(cell)
    }

    /// One for each.
    fn outputs_of_memory(name: &'a str, placed: &'a Placed) -> impl Iterator<Item = Self> {
        let bel = placed.setting("NEXTPNR_BEL");
        let position = bel.rsplit_once('/').map_or(bel, |it| it.0);
        let outputs = placed.connected_ports().filter(|it| it.starts_with("DO"));
        outputs.map(move |port| Self {
            name,
            placed,
            output: (port, format!("{position}/J{port}_EBR")),
            inputs: Vec::new(),
        })
    }

    fn refusal(&self, cause: &str) -> Error {
        refusal(format!("`{}` {cause}", self.name))
    }

    /// Nothing is assumed of the level of an open input.
    fn net(&self, port: &str) -> Result<String> {
        let net = self.placed.net(port).map(|net| format!("net_{net}"));
        net.ok_or_else(|| self.refusal(&format!("depends on {port}, which is not connected")))
    }

    fn lut(&self) -> Result<String> {
        let table = u16::from_str_radix(self.placed.setting("INITVAL"), 2);
        let table = table.map_err(|_| self.refusal("has no truth table"))?;
        self.rows(table.into(), LUT_INPUTS.len())
    }

    /// The function of the first `inputs` inputs that has this `table`.
    fn rows(&self, table: u32, inputs: usize) -> Result<String> {
        let Some(last) = inputs.checked_sub(1) else {
            return Ok(format!("1'b{table}"));
        };
        let half = 1 << last;
        let (high, low) = (table >> half, table & ((1 << half) - 1));
        if high == low {
            return self.rows(low, last);
        }
        let (high, low) = (self.rows(high, last)?, self.rows(low, last)?);
        Ok(format!(
            "({} ? {high} : {low})",
            self.net(LUT_INPUTS[last])?
        ))
    }

    fn flip_flop(&self, net: &str) -> Result<String> {
        let choose = |setting: &str, choices: &[(&str, &'static str)]| {
            let mut choices = choices.iter();
            let choice = choices.find(|(value, _)| *value == self.placed.setting(setting));
            choice
                .map(|it| it.1)
                .ok_or_else(|| self.refusal(&format!("lacks {setting}")))
        };
        let control = |setting: &str, port: &str| {
            let sense = choose(setting, &[(port, ""), ("INV", "!")])?;
            self.net(port).map(|net| format!("{sense}{net}"))
        };
        // One setting gives the level both at power-up and on a reset.
        let start = choose("REGSET", &[("RESET", "1'b0"), ("SET", "1'b1")])?;
        let data = self.net(choose("SD", &[("0", "M"), ("1", "DI")])?)?;
        // An enable that is set to 1 must have no route, which a MachXO2 would obey.
        let enable = match (self.placed.setting("CEMUX"), self.placed.net("CE")) {
            ("1", None) => "1'b1".to_owned(),
            _ => control("CEMUX", "CE")?,
        };
        let reset = match (self.placed.setting("LSRMUX"), self.placed.net("LSR")) {
            ("LSR", None) => "1'b0".to_owned(),
            _ => control("LSRMUX", "LSR")?,
        };
        let clock = self.net("CLK")?;
        Ok(format!(
            "reg {net}_q = {start};\n\
             assign {net} = {net}_q;\n\
             always @(posedge {clock}) {net}_q <= {reset} ? {start} : {enable} ? {data} : {net}_q;\n"
        ))
    }
}

/// The ports of a cell of `kind` at `bel`, each with its wire in the part. The output comes first.
fn wires(die: &Die, kind: &str, bel: &str) -> Option<Vec<(&'static str, String)>> {
    let (position, place) = bel.rsplit_once('/')?;
    let in_slice = |own: &[&'static str], shared: &[&'static str]| {
        let site = SliceSite::of(die, bel)?;
        let own = own
            .iter()
            .map(|&port| (port, 2 * site.slice_number + site.half));
        let ports = own.chain(shared.iter().map(|&port| (port, site.slice_number)));
        let wire = |(port, number)| (port, format!("{position}/{port}{number}_SLICE"));
        Some(ports.map(wire).collect())
    };
    match kind {
        "TRELLIS_COMB" => in_slice(&["F", "A", "B", "C", "D"], &[]),
        "TRELLIS_FF" => in_slice(&["Q", "DI", "M"], &["CLK", "CE", "LSR"]),
        "TRELLIS_IO" => {
            let pad = place.strip_prefix("PIO")?;
            Some(vec![
                ("O", format!("{position}/JPADDI{pad}_PIO")),
                ("I", format!("{position}/PADDO{pad}_PIO")),
            ])
        }
        "DCCA" => {
            let [output, input] = (die.clock_buffer)(position, place)?;
            Some(vec![("CLKO", output), ("CLKI", input)])
        }
        _ => None,
    }
}
