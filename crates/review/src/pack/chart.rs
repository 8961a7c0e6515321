//! The timing chart of a table's relays, in strips that each fit the page.
//!
//! A table has relays that move 16 ms apart and waits of two minutes, so the time axis gives each gap
//! between two moves a width within limits. The order of the moves is exact.

use std::fmt::Write;
use std::time::Duration;

use bpac_sim::record::{RecordedStep, Trace};
use minijinja::{Value, context};

use super::tables::{STATIONS, seconds};

/// In the SVG's units. The names stand to the left of 0.
const WIDTH: f64 = 590.0;
const NARROWEST_STEP: f64 = 36.0;
const PER_SECOND: f64 = 40.0;
const GAP: std::ops::RangeInclusive<f64> = 2.0..=10.0;
/// A short strip is stretched by at most this.
const STRETCH: f64 = 3.0;
const UP: f64 = -8.0;

/// A step on the time axis.
struct Span<'a> {
    number: usize,
    step: &'a RecordedStep,
    /// Its start, each move in it, and its end, each with its distance from the start.
    marks: Vec<(Duration, f64)>,
}

impl<'a> Span<'a> {
    fn new(number: usize, step: &'a RecordedStep, relays: &[Trace]) -> Self {
        let mut times: Vec<_> = relays
            .iter()
            .flat_map(|relay| moves(relay, step.start, step.end))
            .map(|period| period.0)
            .collect();
        times.push(step.end);
        times.sort();
        times.dedup();
        let mut marks = vec![(step.start, 0.0)];
        for time in times {
            let (before, x) = marks[marks.len() - 1];
            let gap = (time - before).as_secs_f64() * PER_SECOND;
            marks.push((time, x + gap.clamp(*GAP.start(), *GAP.end())));
        }
        let end = marks.len() - 1;
        marks[end].1 = marks[end].1.max(NARROWEST_STEP);
        Self {
            number,
            step,
            marks,
        }
    }

    fn width(&self) -> f64 {
        self.marks[self.marks.len() - 1].1
    }
}

/// The periods that begin after `start`, and by `end`.
fn moves(relay: &Trace, start: Duration, end: Duration) -> &[(Duration, String)] {
    let begun = |time| relay.periods.partition_point(|period| period.0 <= time);
    &relay.periods[begun(start)..begun(end)]
}

pub fn strips(steps: &[RecordedStep], relays: &[Trace]) -> Value {
    let mut strips: Vec<Vec<Span>> = Vec::new();
    for (number, step) in (1..).zip(steps) {
        let span = Span::new(number, step, relays);
        match strips.last_mut() {
            Some(strip) if strip.iter().map(Span::width).sum::<f64>() + span.width() <= WIDTH => {
                strip.push(span)
            }
            _ => strips.push(vec![span]),
        }
    }
    Value::from_iter(strips.iter().map(|spans| strip(spans, relays)))
}

fn strip(spans: &[Span], relays: &[Trace]) -> Value {
    let scale = STRETCH.min(WIDTH / spans.iter().map(Span::width).sum::<f64>());
    let (mut axis, mut steps, mut left) = (Vec::new(), Vec::new(), 0.0);
    for span in spans {
        let width = span.width() * scale;
        axis.extend(span.marks.iter().map(|&(time, x)| (time, left + x * scale)));
        let start = seconds(span.step.start);
        steps.push(context! { number => span.number, start, x => left.round(), width => (left + width).round() - left.round() });
        left += width;
    }
    let (start, end) = (axis[0].0, axis[axis.len() - 1].0);
    let stations = STATIONS.map(|station| {
        let moving = relays
            .iter()
            .filter(|relay| relay.station == station && !moves(relay, start, end).is_empty());
        let rows = moving.map(|relay| context! { name => relay.name, path => path(relay, &axis) });
        context! { name => station.to_string(), rows => Value::from_iter(rows) }
    });
    context! { steps, stations, width => left.round() }
}

/// An SVG path that is high while the relay is up, half-way in transit, and a zigzag while it toggles.
fn path(relay: &Trace, axis: &[(Duration, f64)]) -> String {
    let (start, end) = (axis[0].0, axis[axis.len() - 1].0);
    let x_of = |time| axis[axis.partition_point(|mark| mark.0 < time)].1;
    let (mut path, mut from, mut state) = ("M0 0".to_owned(), 0.0, relay.at(start));
    let next = moves(relay, start, end)
        .iter()
        .map(|(time, state)| (*time, state.as_str()));
    for (time, next) in next.chain([(end, "")]) {
        let to = x_of(time);
        let _ = match state {
            "up" => write!(path, "V{UP}H{to:.1}"),
            "down" => write!(path, "V0H{to:.1}"),
            "toggling" => {
                let teeth = ((to - from) / 4.0).ceil();
                let half = (to - from) / teeth.max(1.0) / 2.0;
                let tooth = format!("l{half:.2} {UP}l{half:.2} {}", -UP);
                write!(path, "V0{}H{to:.1}", tooth.repeat(teeth as usize))
            }
            _ => write!(path, "V{}H{to:.1}", UP / 2.0),
        };
        (from, state) = (to, next);
    }
    path + "V0"
}

#[cfg(test)]
mod tests {
    use bpac_sim::Station;

    use super::*;

    #[test]
    fn a_long_wait_is_cut_short_and_the_order_is_kept() {
        let at = Duration::from_millis;
        let relay = |periods: &[(u64, &str)]| Trace {
            station: Station::X,
            name: String::new(),
            periods: periods
                .iter()
                .map(|&(time, state)| (at(time), state.into()))
                .collect(),
        };
        let relays = [
            relay(&[(0, "down"), (100, "up"), (120_000, "down")]),
            relay(&[(0, "up"), (116, "in transit"), (266, "down")]),
        ];
        let step = RecordedStep {
            row: None,
            note: None,
            start: at(0),
            end: at(125_000),
            actions: vec![],
            checks: vec![],
        };
        let axis = Span::new(1, &step, &relays).marks;
        assert_eq!(path(&relays[0], &axis), "M0 0V0H4.0V-8H22.0V0H36.0V0");
        assert_eq!(path(&relays[1], &axis), "M0 0V-8H6.0V-4H12.0V0H36.0V0");
    }
}
