//! Compares an unpacked bitstream with the routed design, cell by cell.
//!
//! This shows that the file holds what nextpnr decided. It does not show what the file does.

use std::collections::{HashMap, HashSet};

use super::{Die, place};
use crate::flow::routed::{Placed, Routed};
use bpac_host::error::{Error, Result};

/// What Trellis leaves out of the text, as an erased part has it.
const EMPTY_LUT: &str = "1111111111111111";

/// The text form of a bitstream.
pub struct Config<'a> {
    /// Each `enum:` and `word:` line, by tile and name.
    settings: HashMap<(&'a str, &'a str), &'a str>,
    /// The switches of the logic tiles: tile, the wire driven, and its source.
    arcs: HashSet<[&'a str; 3]>,
}

impl<'a> Config<'a> {
    pub fn parse(die: &Die, text: &'a str) -> Self {
        let (mut settings, mut arcs) = (HashMap::new(), HashSet::new());
        let (mut tile, mut kind) = ("", "");
        for (keyword, rest) in text.lines().filter_map(|line| line.split_once(' ')) {
            match (keyword, rest.split_once(' ')) {
                (".tile", _) => (tile, kind) = rest.split_once(':').unwrap_or((rest, "")),
                ("enum:" | "word:", Some((name, value))) => {
                    settings.insert((tile, name), value);
                }
                ("arc:", Some((sink, source)))
                    if kind == die.logic_tile && (die.has_bits)(sink, source) =>
                {
                    arcs.insert([tile, sink, source]);
                }
                _ => {}
            }
        }
        Self { settings, arcs }
    }

    pub fn setting(&self, tile: &str, name: &str) -> Option<&str> {
        self.settings.get(&(tile, name)).copied()
    }

    /// The wire that a switch connects to `sink`.
    pub fn source(&self, tile: &str, sink: &str) -> Option<&'a str> {
        let arc = self.arcs.iter().find(|arc| arc[..2] == [tile, sink]);
        arc.map(|arc| arc[2])
    }
}

/// `wanted` is the text that nextpnr wrote beside `routed`.
pub fn check(die: &Die, unpacked: &Config, routed: &Routed, wanted: &Config) -> Result<()> {
    let swaps = input_swaps(routed);
    let mut placed_luts = HashSet::new();
    for (name, cell) in routed.cells() {
        if !matches!(&*cell.kind, "TRELLIS_COMB" | "TRELLIS_FF") {
            continue;
        }
        let bel = cell.setting("NEXTPNR_BEL");
        let site = SliceSite::of(die, bel).ok_or_else(|| {
            Error::check_failed(format!(
                "nextpnr placed `{name}` at `{bel}`, which is no slice"
            ))
        })?;
        let settings = if cell.kind == "TRELLIS_FF" {
            let register = format!("{}.REG{}", site.slice, site.half);
            let mut settings = vec![
                setting(cell, &register, "REGSET", "SET"),
                setting(cell, &register, "SD", "1"),
                setting(cell, site.slice, "GSR", "ENABLED"),
            ];
            settings.extend((die.flip_flop_settings)(cell, &site, unpacked));
            settings
        } else {
            let settings = lut_settings(die, cell, &site, &swaps);
            placed_luts.insert((site.tile.clone(), settings[0].0.clone()));
            settings
        };
        for (setting, value, erased) in settings {
            let found = unpacked.setting(&site.tile, &setting).unwrap_or(&erased);
            if found != value {
                return Err(Error::check_failed(format!(
                    "in the bitstream {} has {setting} {found}, where the routed `{name}` needs {value}",
                    site.tile
                )));
            }
        }
    }

    let stray_lut = unpacked.settings.keys().filter(|(tile, name)| {
        name.ends_with(".INIT") && !placed_luts.contains(&(tile.to_string(), name.to_string()))
    });
    if let Some((tile, name)) = stray_lut.min() {
        return Err(Error::check_failed(format!(
            "in the bitstream {tile} sets {name}, where the routed design has no LUT"
        )));
    }
    match unpacked.arcs.symmetric_difference(&wanted.arcs).min() {
        Some([tile, sink, source]) => Err(Error::check_failed(format!(
            "the bitstream and the routed design differ in the switch from {source} to {sink} in {tile}"
        ))),
        None => Ok(()),
    }
}

/// A place such as `X4/Y5/SLICEB.K0`.
pub struct SliceSite<'a> {
    /// `X4/Y5`
    position: &'a str,
    /// `R5C5`
    pub tile: String,
    /// `SLICEB`
    pub slice: &'a str,
    /// Among the four of the tile.
    pub slice_number: u8,
    /// Which of the slice's two LUTs or flip-flops.
    pub half: u8,
}

impl<'a> SliceSite<'a> {
    pub fn of(die: &Die, bel: &'a str) -> Option<Self> {
        let ((position, _), (x, y, cell)) = (bel.rsplit_once('/')?, place(bel)?);
        let (slice, part) = cell.split_once('.')?;
        Some(Self {
            position,
            tile: format!("R{y}C{}", x + die.first_column),
            slice,
            slice_number: slice.bytes().last()?.checked_sub(b'A')?,
            half: part.bytes().last()?.checked_sub(b'0')?,
        })
    }
}

/// A setting's name, the value that it must have, and its value in an erased part.
pub type Setting = (String, String, String);

/// The setting `name` of `owner`, which must have the value that `cell` gives it.
pub fn setting(cell: &Placed, owner: &str, name: &str, erased: &str) -> Setting {
    let value = Some(cell.setting(name)).filter(|value| !value.is_empty());
    (
        format!("{owner}.{name}"),
        value.unwrap_or(erased).into(),
        erased.into(),
    )
}

/// The truth table comes first.
fn lut_settings(die: &Die, cell: &Placed, site: &SliceSite, swaps: &Swaps) -> Vec<Setting> {
    let (slice, half) = (site.slice, site.half);
    let lut = 2 * site.slice_number + half;
    let pins = [0, 1, 2, 3].map(|input| swaps.get(&(site.position, lut, input)).copied());
    let written = u16::from_str_radix(cell.setting("INITVAL"), 2).unwrap_or(0);
    let table = (0..16).rev().map(|levels: u8| {
        let level = |input: u8| match pins[usize::from(input)] {
            Some(pin) => levels >> pin & 1,
            None => 0,
        };
        let row: u8 = (0..4).map(|input| level(input) << input).sum();
        if written >> row & 1 == 1 { '1' } else { '0' }
    });
    let mut settings = vec![
        (
            format!("{slice}.K{half}.INIT"),
            table.collect(),
            EMPTY_LUT.into(),
        ),
        setting(cell, slice, "MODE", "LOGIC"),
    ];
    for (pin, name) in (0..4).zip('A'..) {
        settings.extend((die.open_input_setting)(
            site,
            name,
            !pins.contains(&Some(pin)),
        ));
    }
    settings
}

/// The pin that the router chose for each LUT input, by position, LUT and input. A is 0.
type Swaps<'a> = HashMap<(&'a str, u8, u8), u8>;

/// Reads steps of a route such as `X4/Y5/4_5_B2->4_5_D2_SLICE`: pin B of LUT 2 serves its input D.
fn input_swaps(routed: &Routed) -> Swaps<'_> {
    fn swap(step: &str) -> Option<((&str, u8, u8), u8)> {
        let (from, to) = step.strip_suffix("_SLICE")?.split_once('>')?;
        let [.., b'_', pin @ b'A'..=b'D', _, b'-'] = *from.as_bytes() else {
            return None;
        };
        let [.., b'_', input @ b'A'..=b'D', lut @ b'0'..=b'7'] = *to.as_bytes() else {
            return None;
        };
        let position = from.rsplit_once('/')?.0;
        Some(((position, lut - b'0', input - b'A'), pin - b'A'))
    }
    let steps = routed.routes().flat_map(|route| route.split(';'));
    steps.filter_map(swap).collect()
}
