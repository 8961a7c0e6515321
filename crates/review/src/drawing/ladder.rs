//! Places a network's contacts and wires within a width. Current always passes a contact from
//! left to right: a chain that is too long goes back, on a bare wire, to a new row.

use bpac_hdl::schematic::{Contact, Network};

use super::svg::Point;
use super::symbols::{ABOVE, ContactSymbol};

/// Between a vertical wire and whatever is beside it.
const GAP: i32 = 8;
/// Keeps the start of a new row well away from the wire that feeds the branch.
const INDENT: i32 = 16;

/// Part of a circuit. Current enters at (0, 0), and leaves at (`width`, `exit`).
#[derive(Default)]
pub struct Ladder<'a> {
    pub width: i32,
    pub exit: i32,
    /// The lowest edge of its words.
    pub bottom: i32,
    /// Each by its left end.
    pub contacts: Vec<(Point, &'a Contact)>,
    pub wires: Vec<Vec<Point>>,
    pub junctions: Vec<Point>,
}

impl<'a> Ladder<'a> {
    /// Takes in another at `(x, y)`, and says where current leaves it.
    pub fn add(&mut self, other: Self, (x, y): Point) -> Point {
        let shift = |point: Point| (point.0 + x, point.1 + y);
        let contacts = other.contacts.into_iter();
        self.contacts
            .extend(contacts.map(|(at, contact)| (shift(at), contact)));
        let wires = other.wires.into_iter();
        self.wires
            .extend(wires.map(|wire| wire.into_iter().map(shift).collect()));
        self.junctions
            .extend(other.junctions.into_iter().map(shift));
        self.width = self.width.max(x + other.width);
        self.bottom = self.bottom.max(y + other.bottom);
        shift((other.width, other.exit))
    }
}

pub struct Planner<'a> {
    /// The stem of the circuit being drawn.
    pub circuit: &'a str,
    /// The room that a contact needs below its wire.
    pub below: i32,
}

impl Planner<'_> {
    pub fn place<'a>(&self, network: &'a Network, room: i32) -> Ladder<'a> {
        match network {
            Network::Contact(contact) => Ladder {
                width: ContactSymbol::of(contact, self.circuit).width(),
                bottom: self.below,
                contacts: vec![((0, 0), contact)],
                ..Ladder::default()
            },
            Network::Series(parts) => self.series(parts, room),
            Network::Parallel(branches) => self.parallel(branches, room),
        }
    }

    fn series<'a>(&self, parts: &'a [Network], room: i32) -> Ladder<'a> {
        let (mut ladder, mut at) = (Ladder::default(), (0, 0));
        for (index, part) in parts.iter().enumerate() {
            // Any part but the last may have the turn to a new row after it.
            let end = if index + 1 == parts.len() {
                room
            } else {
                room - GAP
            };
            let here = self.place(part, end - at.0);
            let below = self.place(part, end - INDENT);
            let new_row = ladder.bottom + GAP + ABOVE;
            let stay = at.0 + here.width <= end && at.1 + here.bottom <= new_row + below.bottom;
            if stay || index == 0 {
                at = ladder.add(here, at);
                continue;
            }
            let (turn, back) = (ladder.width, ladder.bottom + GAP / 2);
            ladder.wires.push(vec![
                at,
                (turn + GAP / 2, at.1),
                (turn + GAP / 2, back),
                (INDENT, back),
                (INDENT, new_row),
            ]);
            ladder.width = turn + GAP;
            at = ladder.add(below, (INDENT, new_row));
        }
        ladder.wires.push(vec![at, (ladder.width, at.1)]);
        ladder.exit = at.1;
        ladder
    }

    fn parallel<'a>(&self, branches: &'a [Network], room: i32) -> Ladder<'a> {
        let mut ladder = Ladder::default();
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for branch in branches {
            let y = if entries.is_empty() {
                0
            } else {
                ladder.bottom + GAP + ABOVE
            };
            entries.push((GAP, y));
            exits.push(ladder.add(self.place(branch, room - 2 * GAP), (GAP, y)));
        }
        let right = ladder.width;
        let joins: Vec<_> = exits.iter().map(|exit| (right, exit.1)).collect();
        (ladder.width, ladder.exit) = (right + GAP, joins[0].1);
        ladder.wires.extend(
            exits
                .iter()
                .zip(&joins)
                .map(|(exit, join)| vec![*exit, *join]),
        );
        for (end, bar) in [((0, 0), entries), ((ladder.width, ladder.exit), joins)] {
            // The last branch leaves each bar at a corner, which needs no dot.
            ladder.junctions.extend(&bar[..bar.len() - 1]);
            ladder.wires.push([vec![end], bar].concat());
        }
        ladder
    }
}
