//! Lengths and speeds as people type them, and the keys of the line's geometry, which the settings
//! and a scenario's heading share.

use std::fmt::Display;
use std::ops::RangeInclusive;

use bpac_host::text::{FileError, TextFile, is_dash};

use super::values::Value;
use super::words::{Refusal, Words};
use crate::world::geometry::Geometry;
use crate::world::measures::{Distance, Speed};
use crate::world::survey::Survey;

#[rustfmt::skip]
const METRES: [(&str, f64); 8] = [
    ("m", 1.0), ("km", 1000.0), ("metre", 1.0), ("metres", 1.0), ("meter", 1.0), ("meters", 1.0),
    ("mtr", 1.0), ("mtrs", 1.0),
];
const KMH: [&str; 5] = ["km/h", "kmph", "kph", "kmh", "km/hr"];

/// In metres, in the order of the keys. No gap between axles straddles the shortest track.
const LIMITS: [(f64, f64); 4] = [
    (200.0, 100_000.0),
    (13.0, 1000.0),
    (13.0, 1000.0),
    (-100.0, 1000.0),
];

pub(super) fn distance(words: &mut Words) -> Result<Distance, Refusal> {
    let missing = || "a length is a number and m or km, such as 26 m".to_owned();
    let figure: f64 = words.number().ok_or_else(missing)?;
    let unit = words.pick("a unit", &METRES).map_err(|_| missing())?;
    Ok(Distance::from_metres(figure * unit))
}

pub(super) fn speed(words: &mut Words) -> Result<Speed, Refusal> {
    let missing = || "a speed is a number and km/h, such as 160 km/h".to_owned();
    let figure = words.number().ok_or_else(missing)?;
    let units = KMH.map(|unit| (unit, ()));
    words.pick("a unit", &units).map_err(|_| missing())?;
    Ok(Speed::from_kmh(figure))
}

pub(super) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    limits: &RangeInclusive<T>,
) -> Result<T, String> {
    let (least, most) = (limits.start(), limits.end());
    let refusal = || format!("{name} must be from {least} to {most}");
    limits.contains(&value).then_some(value).ok_or_else(refusal)
}

/// Reads a key's value, such as `"26 m"` or `"-20 m"`.
pub fn read_distance(
    file: &TextFile,
    key: &str,
    value: &Value,
    limits: &RangeInclusive<Distance>,
) -> Result<Distance, FileError> {
    let signed = |text: &str| {
        let unsigned = text.strip_prefix(is_dash);
        let digits = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
        let metres = whole(digits, distance)?.metres();
        Some(Distance::from_metres(unsigned.map_or(metres, |_| -metres)))
    };
    read(file, key, value, limits, signed, "(m or km)", "26 m")
}

pub fn read_speed(
    file: &TextFile,
    key: &str,
    value: &Value,
    limits: &RangeInclusive<Speed>,
) -> Result<Speed, FileError> {
    let parse = |text: &str| whole(text, speed);
    read(file, key, value, limits, parse, "(km/h)", "160 km/h")
}

fn whole<T>(text: &str, take: fn(&mut Words) -> Result<T, Refusal>) -> Option<T> {
    let mut words = Words::new(text.trim_end_matches('.'));
    take(&mut words).ok().filter(|_| words.at_end())
}

fn read<T: PartialOrd + Display>(
    file: &TextFile,
    key: &str,
    value: &Value,
    limits: &RangeInclusive<T>,
    parse: impl Fn(&str) -> Option<T>,
    units: &str,
    example: &str,
) -> Result<T, FileError> {
    let parsed = value.get_ref().as_str().map(str::trim).and_then(parse);
    parsed
        .ok_or_else(|| {
            format!("`{key}` needs a number and a unit {units} in quotes, such as \"{example}\"")
        })
        .and_then(|parsed| within(&format!("`{key}`"), parsed, limits))
        .map_err(|cause| file.error_at(value.span().start, cause))
}

/// As much of the geometry as a file gives.
#[derive(Debug, Clone, Copy, Default)]
pub struct GivenGeometry([Option<Distance>; 4]);

impl GivenGeometry {
    pub const KEYS: [&'static str; 4] = [
        "section_length",
        "hsat_length",
        "hsbt_length",
        "counting_head",
    ];

    /// `values` are in the order of [`Self::KEYS`].
    pub fn read(file: &TextFile, values: [Option<&Value>; 4]) -> Result<Self, FileError> {
        let mut given = Self::default();
        for (index, value) in values.into_iter().enumerate() {
            let (least, most) = LIMITS[index];
            let limits = Distance::from_metres(least)..=Distance::from_metres(most);
            let read = |value| read_distance(file, Self::KEYS[index], value, &limits);
            given.0[index] = value.map(read).transpose()?;
        }
        Ok(given)
    }

    /// With the rest from `base`.
    pub fn over(self, base: Geometry) -> Geometry {
        let [section, hsat, hsbt, head] = self.0;
        Geometry {
            section_length: section.unwrap_or(base.section_length),
            hsat_length: hsat.unwrap_or(base.hsat_length),
            hsbt_length: hsbt.unwrap_or(base.hsbt_length),
            counting_head: head.unwrap_or(base.counting_head),
        }
    }

    /// The lines of TOML that give a whole geometry.
    pub fn written(geometry: Geometry) -> String {
        let values = [
            geometry.section_length,
            geometry.hsat_length,
            geometry.hsbt_length,
            geometry.counting_head,
        ];
        let lines = Self::KEYS.into_iter().zip(values);
        lines
            .map(|(key, value)| format!("{key} = \"{value}\"\n"))
            .collect()
    }
}

impl Survey {
    /// The lines of a settings file's `[railway]` that give it.
    pub fn written(&self) -> String {
        let [pick, drop] = [self.relay_pick, self.relay_drop].map(|time| time.as_secs_f64());
        format!(
            "{}fastest_train = \"{}\"\nshortest_train = \"{}\"\n\
             relay_pick = \"{pick} s\"\nrelay_drop = \"{drop} s\"\n",
            GivenGeometry::written(self.geometry),
            self.fastest_train,
            self.shortest_train
        )
    }
}
