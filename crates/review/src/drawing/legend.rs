//! The key to the circuit sheets, drawn with the sheets' own symbols.

use bpac_hdl::schematic::{Circuit, Load};

use super::svg::{Font, PAGE_WIDTH, Svg};
use super::symbols::{ABOVE, BELOW, ContactSymbol, LoadSymbol, Position, SymbolKind};

const CONTACTS: &[(&str, bool, SymbolKind, &str)] = &[
    (
        "AZTR",
        true,
        SymbolKind::Plain,
        "Front contact: made while the relay is up, the key in or the button pressed.",
    ),
    (
        "TGTR",
        false,
        SymbolKind::Plain,
        "Back contact: made while the relay is down. An outside relay in transit makes neither F nor B.",
    ),
    (
        "AZTR",
        false,
        SymbolKind::Inverted,
        "Made unless the front contact is: relay down, in transit, or wire broken.",
    ),
    (
        "HSATPR",
        true,
        SymbolKind::Inverted,
        "Made unless the back contact is: relay up, in transit, or wire broken.",
    ),
    (
        "BTSR",
        true,
        SymbolKind::Stick,
        "Stick contact: made if this circuit's own coil was fed in the last cycle.",
    ),
    (
        "CAR",
        false,
        SymbolKind::LastCycle,
        "As the coil's feed stood one logic cycle ago. Without these words, as it has just been worked out.",
    ),
    (
        "120EJ",
        true,
        SymbolKind::Timer,
        "Timer: F makes and B breaks when the time has run. FLASHER makes each in turn.",
    ),
];

const LOADS: &[(&str, Load, &str)] = &[
    (
        "CAR",
        Load::Relay,
        "Relay inside the module. It has no transit: either F or B is made.",
    ),
    (
        "TAR1",
        Load::SlowReleaseRelay,
        "Slow to release. The timer contact in its stick path is the whole delay.",
    ),
    (
        "TGTR-PICK",
        Load::LatchCoil,
        "Pick-up or release coil of a latched relay outside. A contact with the coil's name follows its feed.",
    ),
    (
        "ASCR-FEED",
        Load::Output,
        "Other coil outside, or UFSBI input. A contact with this name follows the feed.",
    ),
    ("TGT green", Load::Lamp, "Panel lamp."),
    ("BUZZER", Load::Buzzer, "Panel buzzer."),
    (
        "UPPER-NEEDLE line-clear",
        Load::Needle,
        "One of a needle's two coils. With neither fed, it hangs at Line Closed.",
    ),
];

const FOOTNOTE: &str = "Every contact is drawn made, not in its normal position. Wires join at dots and \
    never cross; a long chain goes back to the left on a bare wire. B24 and N24 stand for supply and return: \
    the circuits are logic in channel A, worked out in order once a cycle. An outside contact counts as made \
    only if both channels see it made and its opposite not. A coil outside is fed only while channel B agrees.";

const ROW: i32 = ABOVE + BELOW + 6;
const LINE: i32 = 13;
const MARGIN: i32 = 8;
/// The width of a column's symbols; their meanings take the rest.
const SYMBOLS: i32 = 100;

/// It has a needle only if one of the circuits does.
pub fn legend(circuits: &[Circuit]) -> String {
    let has_needle = circuits.iter().any(|it| it.load == Load::Needle);
    let loads = LOADS.iter().filter(|it| has_needle || it.1 != Load::Needle);
    let mut svg = Svg::default();
    let column = PAGE_WIDTH / 2;
    let wire_of = |row: usize| MARGIN + ABOVE + row as i32 * ROW;
    let explain = |svg: &mut Svg, left: i32, y: i32, meaning: &str| {
        let lines = wrap(meaning, column - SYMBOLS - MARGIN);
        let first = y + 3 - (lines.len() as i32 - 1) * LINE / 2;
        paragraph(svg, left + SYMBOLS, first, &lines);
    };
    for (row, &(name, front, kind, meaning)) in CONTACTS.iter().enumerate() {
        let symbol = ContactSymbol { name, front, kind };
        symbol.draw(
            &mut svg,
            ((SYMBOLS - symbol.width()) / 2, wire_of(row)),
            Position::Made,
        );
        explain(&mut svg, 0, wire_of(row), meaning);
    }
    for (row, &(name, load, meaning)) in loads.enumerate() {
        let x = column + SYMBOLS / 2;
        LoadSymbol::new(name, load).draw(&mut svg, (x, wire_of(row)), x - 30, x + 30);
        explain(&mut svg, column, wire_of(row), meaning);
    }
    let top = wire_of(CONTACTS.len().max(LOADS.len())) - LINE;
    let footnote = wrap(FOOTNOTE, PAGE_WIDTH - 2 * MARGIN);
    paragraph(&mut svg, MARGIN, top, &footnote);
    svg.finish(
        (PAGE_WIDTH, top + footnote.len() as i32 * LINE),
        "Legend of the circuit sheets",
    )
}

fn paragraph(svg: &mut Svg, left: i32, first_baseline: i32, lines: &[String]) {
    for (index, line) in (0..).zip(lines) {
        svg.sentence((left, first_baseline + index * LINE), Font::NOTE, line);
    }
}

fn wrap(text: &str, width: i32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if Font::NOTE.width(&format!("{line} {word}")) <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
