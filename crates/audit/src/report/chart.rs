//! The timing chart round one difference, to scale.

use std::fmt::Write;

use bpac_logs::time::Millis;
use serde::Serialize;

use super::differences::Difference;
use crate::Audit;
use crate::layout::{bit, places, set_of};
use crate::replay::Sample;
use crate::script::Source;

/// It shows this long before and after.
const BEFORE: Millis = 6000;
const AFTER: Millis = 4000;
/// In the SVG's units.
const PER_SECOND: f64 = 64.0;
const UP: i32 = -11;

#[derive(Serialize)]
pub struct Chart {
    width: f64,
    /// Where the difference is.
    mark: f64,
    ticks: Vec<Tick>,
    traces: Vec<Trace>,
}

#[derive(Serialize)]
struct Tick {
    x: f64,
    label: String,
}

#[derive(Serialize)]
struct Trace {
    name: &'static str,
    /// `input`, `log` or `logic`.
    source: &'static str,
    is_subject: bool,
    paths: [String; 2],
}

impl Chart {
    pub fn of(audit: &Audit, difference: &Difference) -> Self {
        let (from, to) = (difference.at - BEFORE, difference.at + AFTER);
        let x = |time: Millis| (time.clamp(from, to) - from) as f64 * PER_SECOND / 1000.0;
        let samples = audit.samples(from, to);
        let trace = |name, source, level: &dyn Fn(&Sample) -> Option<bool>| Trace {
            name,
            source,
            is_subject: name == difference.relay,
            paths: paths(samples, level, &x, x(audit.log.end)),
        };
        let (inputs, coils) = worth_showing(audit, difference, samples);
        let mut traces = Vec::new();
        for input in places(inputs) {
            let name = audit.layout.inputs[input].signal.name();
            traces.push(trace(name, "input", &|it| {
                Some(it.log.inputs & bit(input) != 0)
            }));
        }
        let subject = difference.coil.map_or(0, bit);
        for coil in places(coils & !subject).chain(difference.coil) {
            let name = audit.layout.coils[coil].name;
            if audit.sources.compared & bit(coil) != 0 {
                traces.push(trace(name, "log", &|it| {
                    Some(it.log.coils & bit(coil) != 0)
                }));
            }
            traces.push(trace(name, "logic", &|it| Some(it.logic? & bit(coil) != 0)));
        }
        let seconds = (from.div_euclid(1000) + 1..=to.div_euclid(1000)).map(|second| second * 1000);
        let tick = |time: Millis| Tick {
            x: x(time),
            label: audit.log.times.clock(time).replace(".000", ""),
        };
        Self {
            width: x(to),
            mark: x(difference.at),
            ticks: seconds.filter(|&time| time >= 0).map(tick).collect(),
            traces,
        }
    }
}

/// The inputs and the coils that move, that explain the difference, or that are in its circuit.
fn worth_showing(audit: &Audit, difference: &Difference, samples: &[Sample]) -> (u64, u64) {
    let (layout, sources) = (&audit.layout, &audit.sources);
    let moving = |word: fn(&Sample) -> u64| {
        (samples.windows(2)).fold(0, |all, it| all | (word(&it[0]) ^ word(&it[1])))
    };
    let is_named = |name: &str| difference.contacts.iter().any(|it| it == name);
    let circuits = difference
        .coil
        .into_iter()
        .flat_map(|coil| [true, false].map(|up| layout.circuit_of(coil, up)));
    let behind = circuits.fold(0, |all, it| all | layout.inputs_of(it));
    let inputs = moving(|it| it.log.inputs)
        | behind & set_of(&sources.inputs, |it| *it == Source::Logged)
        | set_of(&layout.inputs, |it| is_named(it.terminal.name));
    let outside = set_of(&layout.inputs, |input| {
        layout
            .coils
            .iter()
            .any(|it| it.signal == Some(input.signal))
    });
    let coils = moving(|it| it.log.coils) | moving(|it| it.logic.unwrap_or(it.log.coils));
    (
        inputs & !outside,
        coils & sources.compared | set_of(&layout.coils, |it| is_named(it.name)),
    )
}

/// The trace, which is high while the relay is up and broken where its level is not known; and the
/// shading under it.
fn paths(
    samples: &[Sample],
    level: &dyn Fn(&Sample) -> Option<bool>,
    x: &dyn Fn(Millis) -> f64,
    end: f64,
) -> [String; 2] {
    let periods: Vec<_> = samples
        .chunk_by(|a, b| level(a) == level(b))
        .map(|it| (x(it[0].at), level(&it[0])))
        .collect();
    let (mut trace, mut shade, mut is_joined) = (String::new(), String::new(), false);
    for (place, &(from, level)) in periods.iter().enumerate() {
        let to = periods.get(place + 1).map_or(end, |next| next.0);
        let y = if level == Some(true) { UP } else { 0 };
        let _ = match (std::mem::replace(&mut is_joined, level.is_some()), level) {
            (_, None) => continue,
            (true, _) => write!(trace, "V{y}H{to:.1}"),
            (false, _) => write!(trace, "M{from:.1} {y}H{to:.1}"),
        };
        if y == UP {
            let _ = write!(shade, "M{from:.1} 0V{UP}H{to:.1}V0Z");
        }
    }
    [trace, shade]
}
