//! The symbols of a circuit sheet. Each sits on a wire, with its name above and a note below.

use bpac_hdl::schematic::{Contact, Load, Source};

use super::svg::{ALERT, Font, INK, PAPER, Point, Svg};

/// The room that a symbol and its words take above and below their wire.
pub const ABOVE: i32 = 26;
pub const BELOW: i32 = 26;
/// The room for one more line of words, on a live circuit.
pub const VERDICT: i32 = 13;

const NAME_BASELINE: i32 = -14;
const NOTE_BASELINE: i32 = 21;

/// What tells one contact from another of the same relay, besides front and back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Plain,
    /// Made whenever the opposite contact is not, and so in transit too.
    Inverted,
    Stick,
    LastCycle,
    Timer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Made,
    Open,
    /// Open, and a reason why the load is not fed.
    Blocking,
}

#[derive(Clone, Copy)]
pub struct ContactSymbol<'a> {
    pub name: &'a str,
    pub front: bool,
    pub kind: SymbolKind,
}

impl<'a> ContactSymbol<'a> {
    /// `circuit` is the stem of the circuit in which the contact stands.
    pub fn of(contact: &'a Contact, circuit: &str) -> Self {
        let kind = match &contact.source {
            Source::Outside(_) if !contact.made_when => SymbolKind::Inverted,
            Source::HeldCoil(stem) if stem == circuit && contact.front => SymbolKind::Stick,
            Source::HeldCoil(_) => SymbolKind::LastCycle,
            Source::Timer(_) => SymbolKind::Timer,
            _ => SymbolKind::Plain,
        };
        Self {
            name: &contact.relay,
            front: contact.front,
            kind,
        }
    }

    fn note(self) -> String {
        let (side, opposite) = if self.front { ("F", "B") } else { ("B", "F") };
        match self.kind {
            SymbolKind::Plain => side.to_owned(),
            SymbolKind::Inverted => format!("not {opposite}"),
            SymbolKind::Stick => format!("{side} stick"),
            SymbolKind::LastCycle => format!("{side} last cycle"),
            SymbolKind::Timer => format!("{side} timed"),
        }
    }

    pub fn width(self) -> i32 {
        let words = Font::NAME
            .width(self.name)
            .max(Font::NOTE.width(&self.note()));
        words.max(36) + 16
    }

    /// Draws the contact, and its leads, from `left` over its whole width.
    pub fn draw(self, svg: &mut Svg, (left, y): Point, position: Position) {
        let (x, right) = (left + self.width() / 2, left + self.width());
        if position == Position::Blocking {
            let size = (self.width() - 6, ABOVE + BELOW + VERDICT - 1);
            let frame = format!(r##"rx="4" fill="#fff0f0" stroke="{ALERT}" stroke-width="2""##);
            svg.rectangle((left + 3, y - ABOVE), size, &frame);
            svg.label((x, y + NOTE_BASELINE + VERDICT), Font::WARNING, "OPEN");
        }
        // The arm rises to a front contact and falls to a back one.
        let side = if self.front { -1 } else { 1 };
        let (base, fall) = (
            y + 9 * side,
            if position == Position::Made {
                0
            } else {
                -9 * side
            },
        );
        let fill = if self.kind == SymbolKind::Inverted {
            PAPER
        } else {
            INK
        };
        svg.wire(&[(left, y), (x - 14, y)]);
        svg.line((x - 14, y), (x + 9, y + fall), 2.2);
        svg.circle((x - 14, y), 2, PAPER);
        svg.polygon(&[(x + 4, y + side), (x, base), (x + 8, base)], fill);
        svg.wire(&[(x + 8, base), (x + 15, base), (x + 15, y), (right, y)]);
        svg.label((x, y + NAME_BASELINE), Font::NAME, self.name);
        svg.label((x, y + NOTE_BASELINE), Font::NOTE, &self.note());
    }
}

#[derive(Clone, Copy)]
pub struct LoadSymbol<'a> {
    name: &'a str,
    note: &'a str,
    load: Load,
}

impl<'a> LoadSymbol<'a> {
    /// A lamp's name ends with its colour, and a needle's with its position. That becomes the note.
    pub fn new(name: &'a str, load: Load) -> Self {
        let (name, note) = match load {
            Load::Lamp | Load::Needle => name.rsplit_once(' ').unwrap_or((name, "")),
            Load::SlowReleaseRelay => (name, "slow release"),
            Load::LatchCoil => (name, "latched"),
            Load::Output => (name, "output"),
            _ => (name, ""),
        };
        Self { name, note, load }
    }

    pub fn width(self) -> i32 {
        Font::NAME
            .width(self.name)
            .max(Font::NOTE.width(self.note))
            .max(40)
            + 14
    }

    /// Draws the load about its middle, with leads out to `left` and `right`.
    pub fn draw(self, svg: &mut Svg, (x, y): Point, left: i32, right: i32) {
        let reach = match self.load {
            Load::Lamp => lamp(svg, (x, y)),
            Load::Buzzer => buzzer(svg, (x, y)),
            Load::Needle => needle(svg, (x, y)),
            coil => self::coil(svg, (x, y), coil),
        };
        svg.wire(&[(left, y), (x - reach, y)]);
        svg.wire(&[(x + reach, y), (right, y)]);
        svg.label((x, y + NAME_BASELINE), Font::NAME, self.name);
        svg.label((x, y + NOTE_BASELINE), Font::NOTE, self.note);
    }

    pub fn verdict(svg: &mut Svg, (x, y): Point, fed: bool) {
        let (font, word) = if fed {
            (Font::NAME, "FED")
        } else {
            (Font::WARNING, "NOT FED")
        };
        svg.label((x, y + NOTE_BASELINE + VERDICT), font, word);
    }
}

// Each of these returns how far its terminals are from its middle.

fn coil(svg: &mut Svg, (x, y): Point, load: Load) -> i32 {
    svg.rectangle((x - 18, y - 9), (36, 18), r#"stroke-width="1.8""#);
    match load {
        Load::SlowReleaseRelay => {
            svg.rectangle((x - 18, y - 9), (9, 18), &format!(r#"fill="{INK}""#))
        }
        Load::LatchCoil => svg.line((x - 18, y + 9), (x + 18, y - 9), 1.2),
        Load::Output => svg.rectangle((x - 14, y - 5), (28, 10), ""),
        _ => {}
    }
    18
}

fn lamp(svg: &mut Svg, (x, y): Point) -> i32 {
    svg.circle((x, y), 9, PAPER);
    svg.line((x - 6, y - 6), (x + 6, y + 6), 1.2);
    svg.line((x - 6, y + 6), (x + 6, y - 6), 1.2);
    9
}

/// A meter: a dial with its pointer.
fn needle(svg: &mut Svg, (x, y): Point) -> i32 {
    svg.circle((x, y), 9, PAPER);
    svg.line((x - 5, y + 5), (x + 5, y - 5), 1.6);
    svg.line((x, y - 4), (x + 5, y - 5), 1.6);
    svg.line((x + 4, y), (x + 5, y - 5), 1.6);
    9
}

fn buzzer(svg: &mut Svg, (x, y): Point) -> i32 {
    let horn = [(-8, -4), (-1, -4), (8, -9), (8, 9), (-1, 4), (-8, 4)];
    svg.polygon(&horn.map(|(dx, dy)| (x + dx, y + dy)), PAPER);
    8
}
