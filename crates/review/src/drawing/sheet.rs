//! One circuit, from the supply through its contacts and its load to the return.

use bpac_hdl::schematic::{Circuit, Contact, Network};

use super::ladder::{Ladder, Planner};
use super::svg::{Font, INK, PAGE_WIDTH, PAPER, Point, Svg};
use super::symbols::{ABOVE, BELOW, ContactSymbol, LoadSymbol, Position, SymbolKind, VERDICT};

const MARGIN: i32 = 6;
const SUPPLY: Point = (36, MARGIN + ABOVE);
const FIRST_CONTACT: Point = (SUPPLY.0 + 6, SUPPLY.1);
/// The loads of all sheets stand in one column.
const LOAD_X: i32 = PAGE_WIDTH - 76;
const RETURN_X: i32 = PAGE_WIDTH - SUPPLY.0;

type Level<'a> = &'a dyn Fn(&str) -> bool;
type Link<'a> = &'a dyn Fn(&Contact) -> Option<String>;

/// The circuit with every contact drawn made. `link` gives the address of a contact's coil.
pub fn circuit(circuit: &Circuit, link: Link) -> String {
    draw(circuit, link, None)
}

/// The circuit as it stands, given the level of each wire, with what stops the current marked.
pub fn live_circuit(circuit: &Circuit, level: Level) -> String {
    draw(circuit, &|_| None, Some(level))
}

fn draw(circuit: &Circuit, link: Link, level: Option<Level>) -> String {
    let load = LoadSymbol::new(&circuit.name, circuit.load);
    let below = if level.is_some() {
        BELOW + VERDICT
    } else {
        BELOW
    };
    let planner = Planner {
        circuit: &circuit.stem,
        below,
    };
    let room = LOAD_X - load.width() / 2 - FIRST_CONTACT.0;
    let mut ladder = Ladder::default();
    let (end, y) = ladder.add(planner.place(&circuit.network, room), FIRST_CONTACT);

    let mut svg = Svg::default();
    svg.wire(&[SUPPLY, FIRST_CONTACT]);
    ladder.wires.iter().for_each(|wire| svg.wire(wire));
    let blocking = level.map_or(Vec::new(), |level| {
        blocking(&circuit.network, &circuit.stem, level)
    });
    for &(at, contact) in &ladder.contacts {
        let position = match level {
            _ if blocking.iter().any(|other| std::ptr::eq(*other, contact)) => Position::Blocking,
            Some(level) if level(&contact.wire) != contact.made_when => Position::Open,
            _ => Position::Made,
        };
        let (symbol, link) = (ContactSymbol::of(contact, &circuit.stem), link(contact));
        let tooltip = format!(
            "{}{}",
            if contact.made_when { "" } else { "~" },
            contact.wire
        );
        svg.group(&tooltip, link.as_deref(), |svg| {
            if link.is_some() {
                let size = (symbol.width(), ABOVE + BELOW);
                svg.rectangle(
                    (at.0, at.1 - ABOVE),
                    size,
                    r#"stroke="none" pointer-events="all""#,
                );
            }
            symbol.draw(svg, at, position);
        });
    }
    ladder
        .junctions
        .iter()
        .for_each(|at| svg.circle(*at, 2, INK));
    load.draw(&mut svg, (LOAD_X, y), end, RETURN_X);
    for (name, (x, y), side) in [("B24", SUPPLY, -1), ("N24", (RETURN_X, y), 1)] {
        svg.circle((x, y), 3, PAPER);
        svg.label((x + 18 * side, y + 4), Font::NAME, name);
    }
    let mut description = format!("Circuit of {}", circuit.name);
    if let Some(level) = level {
        let fed = circuit.network.conducts(&level);
        LoadSymbol::verdict(&mut svg, (LOAD_X, y), fed);
        description += if fed { ", fed" } else { ", not fed" };
    }
    svg.finish((PAGE_WIDTH, ladder.bottom + MARGIN), &description)
}

/// The open contacts that no other path bypasses. A stick path whose relay is down is left out:
/// it could never pick the relay, so it is not the reason.
fn blocking<'a>(network: &'a Network, circuit: &str, level: Level) -> Vec<&'a Contact> {
    let is_open_stick = |part: &Network| match part {
        Network::Contact(contact) => {
            ContactSymbol::of(contact, circuit).kind == SymbolKind::Stick && !part.conducts(&level)
        }
        _ => false,
    };
    let parts = match network {
        _ if network.conducts(&level) || is_open_stick(network) => return Vec::new(),
        Network::Series(parts) if parts.iter().any(is_open_stick) => return Vec::new(),
        Network::Contact(contact) => return vec![contact],
        Network::Series(parts) | Network::Parallel(parts) => parts,
    };
    parts
        .iter()
        .flat_map(|part| blocking(part, circuit, level))
        .collect()
}
