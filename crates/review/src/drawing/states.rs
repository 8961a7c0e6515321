//! A state machine as a ring of states, with a numbered arrow for each move.

use std::f64::consts::PI;

use bpac_hdl::Module;
use bpac_hdl::schematic::{self, Machine};

use super::svg::{Font, INK, PAPER, Point, Svg};

const MARGIN: i32 = 8;
const HALF_HEIGHT: i32 = 20;
const BADGE_RADIUS: i32 = 8;
/// Each arrow keeps this far to its own side, clear of the number on the one that comes back.
const LANE: f64 = 7.0;

/// Arrow 1 of the drawing is the machine's first move, and so on.
pub struct StateDiagram {
    pub machine: Machine,
    pub svg: String,
}

pub fn state_diagrams(module: &Module) -> Vec<StateDiagram> {
    let diagram = |machine: Machine| {
        let states: Vec<_> = machine
            .states
            .iter()
            .map(|s| (s.name.as_str(), s.code.as_str()))
            .collect();
        let moves: Vec<_> = machine.moves.iter().map(|m| (m.from, m.to)).collect();
        let svg = draw(&machine.name, &states, machine.start, &moves);
        StateDiagram { machine, svg }
    };
    schematic::machines(module)
        .into_iter()
        .map(diagram)
        .collect()
}

/// `states` are names with their codes, and `moves` are pairs of places in that list.
pub(super) fn draw(
    name: &str,
    states: &[(&str, &str)],
    start: usize,
    moves: &[(usize, usize)],
) -> String {
    let longest = states.iter().map(|state| Font::NAME.width(state.0)).max();
    let half = (longest.unwrap_or(0).max(68) / 2 + 10, HALF_HEIGHT);
    let centres = ring(states.len(), half);
    let mut svg = Svg::default();
    for (index, (&(x, y), (name, code))) in centres.iter().zip(states).enumerate() {
        let (outline, code) = match index == start {
            true => (3.0, format!("{code} start")),
            false => (1.2, (*code).to_owned()),
        };
        let attributes = format!(r##"rx="6" fill="#f2f4f7" stroke-width="{outline}""##);
        svg.rectangle(
            (x - half.0, y - half.1),
            (2 * half.0, 2 * half.1),
            &attributes,
        );
        svg.label((x, y - 2), Font::NAME, name);
        svg.label((x, y + 12), Font::NOTE, &code);
    }
    let arrows: Vec<_> = moves
        .iter()
        .map(|&(from, to)| Arrow::between(centres[from], centres[to], half))
        .collect();
    arrows.iter().for_each(|arrow| arrow.draw(&mut svg));
    let mut badges = Vec::new();
    for index in 0..arrows.len() {
        let (x, y) = badge_place(index, &arrows, &badges);
        svg.circle((x, y), BADGE_RADIUS, PAPER);
        svg.label((x, y + 4), Font::NOTE, &(index + 1).to_string());
        badges.push((x, y));
    }
    let far = centres
        .iter()
        .fold((0, 0), |far, at| (far.0.max(at.0), far.1.max(at.1)));
    svg.finish(
        (far.0 + half.0 + MARGIN, far.1 + half.1 + MARGIN),
        &format!("States and moves of {name}"),
    )
}

/// Clockwise from the top left. On a ring, no straight arrow has a third state in its way.
fn ring(count: usize, half: Point) -> Vec<Point> {
    let (across, down) = match count {
        ..=3 => (120.0, 85.0),
        4 => (160.0, 115.0),
        _ => (f64::from(330 - MARGIN - half.0), 40.0 * count as f64),
    };
    let place = |index: usize| {
        let angle = PI * (2.0 * index as f64 - 1.0) / count as f64;
        rounded((across * angle.sin(), -down * angle.cos()))
    };
    let places: Vec<_> = (0..count).map(place).collect();
    let near = places.iter().fold((i32::MAX, i32::MAX), |near, at| {
        (near.0.min(at.0), near.1.min(at.1))
    });
    places
        .iter()
        .map(|at| {
            (
                at.0 - near.0 + half.0 + MARGIN,
                at.1 - near.1 + half.1 + MARGIN,
            )
        })
        .collect()
}

struct Arrow {
    tail: (f64, f64),
    /// Of length 1.
    direction: (f64, f64),
    length: f64,
}

impl Arrow {
    /// From the edge of one state's box to the edge of the other's.
    fn between(from: Point, to: Point, half: Point) -> Self {
        let (dx, dy) = (f64::from(to.0 - from.0), f64::from(to.1 - from.1));
        let length = dx.hypot(dy);
        let direction = (dx / length, dy / length);
        let centre_line = Self {
            tail: (from.0.into(), from.1.into()),
            direction,
            length,
        };
        let is_outside = |along: &f64, centre: Point| {
            let (x, y) = rounded(centre_line.at(*along, LANE));
            (x - centre.0).abs() > half.0 + 1 || (y - centre.1).abs() > half.1 + 1
        };
        let steps = || (0..length as i32).map(f64::from);
        let first = steps().find(|along| is_outside(along, from)).unwrap_or(0.0);
        let last = steps()
            .rfind(|along| is_outside(along, to))
            .unwrap_or(length);
        Self {
            tail: centre_line.at(first, LANE),
            direction,
            length: last - first,
        }
    }

    fn at(&self, along: f64, left: f64) -> (f64, f64) {
        let (dx, dy) = self.direction;
        (
            self.tail.0 + along * dx + left * dy,
            self.tail.1 + along * dy - left * dx,
        )
    }

    fn distance(&self, (x, y): Point) -> f64 {
        let (x, y) = (f64::from(x), f64::from(y));
        let along = (x - self.tail.0) * self.direction.0 + (y - self.tail.1) * self.direction.1;
        let nearest = self.at(along.clamp(0.0, self.length), 0.0);
        (x - nearest.0).hypot(y - nearest.1)
    }

    fn draw(&self, svg: &mut Svg) {
        let head = [(0.0, 0.0), (9.0, 3.5), (9.0, -3.5)];
        let head = head.map(|(back, left)| rounded(self.at(self.length - back, left)));
        svg.wire(&[rounded(self.tail), head[0]]);
        svg.polygon(&head, INK);
    }
}

/// The first place along an arrow that is well clear of the other arrows and numbers, or else
/// the clearest.
fn badge_place(index: usize, arrows: &[Arrow], badges: &[Point]) -> Point {
    let clearance = |at: &Point| {
        let others = arrows
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index);
        let to_badge = |badge: &Point| {
            f64::from(badge.0 - at.0).hypot(f64::from(badge.1 - at.1)) - f64::from(BADGE_RADIUS + 2)
        };
        let distances = others
            .map(|(_, arrow)| arrow.distance(*at))
            .chain(badges.iter().map(to_badge));
        distances.fold(2.0 * LANE - 2.0, f64::min)
    };
    let arrow = &arrows[index];
    let places = (24..=(arrow.length as i32 - 24).max(24)).rev();
    let places = places.map(|along| rounded(arrow.at(along.into(), 0.0)));
    places
        .max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
        .expect("the range is never empty")
}

fn rounded((x, y): (f64, f64)) -> Point {
    (x.round() as i32, y.round() as i32)
}
