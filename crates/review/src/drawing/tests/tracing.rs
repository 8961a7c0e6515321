//! Traces a circuit sheet with the legend in hand: wires join where their points meet, and the
//! shape and words of a contact say which wire of the Verilog it stands for.

use std::collections::BTreeMap;

use bpac_hdl::{Design, Role};

use super::shapes::{Area, Shapes};
use crate::drawing::svg::Point;

const TIMERS: [(&str, &str); 9] = [
    ("120EJ", "cancel_time_done"),
    ("OCCUPATION-TIMER", "occupation_time_done"),
    ("STEP-TIMER", "step_time_done"),
    ("PASSAGE-TIMER", "passage_time_done"),
    ("LOCK-TIMER", "approach_lock_time_done"),
    ("HOLD-TIMER", "tar1_hold_done"),
    ("PULSE-TIMER", "counter_pulse_done"),
    ("DIRECTION-TIMER", "direction_time_done"),
    ("FLASHER", "flash"),
];

pub struct DrawnContact {
    pub name: String,
    pub wire: String,
    pub made_when: bool,
    /// The arm touches the fixed contact.
    pub drawn_made: bool,
    pub marked_open: bool,
    ends: [usize; 2],
}

pub struct Traced {
    pub feed: String,
    pub contacts: Vec<DrawnContact>,
    pub verdict: Option<String>,
    supply: usize,
    /// The load's terminals, of which the second must be on the return.
    load: [usize; 2],
    back: usize,
    nets: usize,
}

impl Traced {
    /// Fails on a symbol that the legend does not have.
    pub fn of(shapes: &Shapes, design: &Design) -> Result<Self, String> {
        let mut nets = Nets::of(shapes);
        let (middle, reach) = load(shapes).ok_or("no load")?;
        let name = shapes
            .words_at(middle, -20..-9)
            .ok_or("the load has no name")?;
        let stem = load_stem(design, name, shapes.words_at(middle, 10..25))?;
        let mut contacts = Vec::new();
        for triangle in shapes.polygons.iter().filter(|p| p.corners.len() == 3) {
            let (tip, base) = (triangle.corners[0], triangle.corners[2]);
            let is_its_arm = |arm: &&(Point, Point)| {
                (arm.0.0..arm.1.0).contains(&tip.0) && (arm.0.1 - tip.1).abs() == 1
            };
            let &(pivot, end) = shapes
                .lines
                .iter()
                .find(is_its_arm)
                .ok_or("a contact has no arm")?;
            let words = shapes.texts.iter().find(|text| {
                (pivot.0..end.0).contains(&text.at.0) && (-20..-9).contains(&(text.at.1 - pivot.1))
            });
            let words = words.ok_or("a contact has no name")?;
            let middle = (words.at.0, pivot.1);
            let note = shapes
                .words_at(middle, 10..25)
                .ok_or("a contact has no note")?;
            let symbol = (base.1 < pivot.1, triangle.solid);
            let (wire, made_when) =
                meaning(design, &words.words, note, symbol, &stem).ok_or_else(|| {
                    format!("{} with the note {note} is not in the legend", words.words)
                })?;
            contacts.push(DrawnContact {
                name: words.words.clone(),
                wire,
                made_when,
                drawn_made: end.1 == pivot.1,
                marked_open: shapes.words_at(middle, 25..38) == Some("OPEN"),
                ends: [nets.at(pivot), nets.at(base)],
            });
        }
        let terminal = |name: &str| {
            let label = shapes.texts.iter().find(|text| text.words == name)?;
            let beside = |circle: &&(Point, i32)| {
                circle.1 == 3 && label.area.grown(8.0).touches(Area::of_circle(circle))
            };
            Some(shapes.circles.iter().find(beside)?.0)
        };
        Ok(Self {
            feed: format!("{stem}_feed"),
            contacts,
            verdict: shapes.words_at(middle, 25..38).map(str::to_owned),
            supply: nets.at(terminal("B24").ok_or("no supply")?),
            back: nets.at(terminal("N24").ok_or("no return")?),
            load: [-reach, reach].map(|dx| nets.at((middle.0 + dx, middle.1))),
            nets: nets.count,
        })
    }

    /// Current may cross a made contact either way, so a sneak path counts.
    pub fn is_fed(&self, is_made: impl Fn(usize, &DrawnContact) -> bool) -> bool {
        let mut live = vec![false; self.nets];
        live[self.supply] = true;
        let mut spreading = true;
        while std::mem::take(&mut spreading) {
            for (index, contact) in self.contacts.iter().enumerate() {
                let [a, b] = contact.ends;
                if live[a] != live[b] && is_made(index, contact) {
                    (live[a], live[b], spreading) = (true, true, true);
                }
            }
        }
        live[self.load[0]] && self.load[1] == self.back && !live[self.back]
    }
}

struct Nets {
    of_point: BTreeMap<Point, usize>,
    count: usize,
}

impl Nets {
    fn of(shapes: &Shapes) -> Self {
        let mut nets = Self {
            of_point: BTreeMap::new(),
            count: 0,
        };
        for (from, to) in shapes.wire_segments() {
            let (kept, merged) = (nets.at(from), nets.at(to));
            nets.of_point
                .values_mut()
                .filter(|net| **net == merged)
                .for_each(|net| *net = kept);
        }
        nets
    }

    fn at(&mut self, point: Point) -> usize {
        *self.of_point.entry(point).or_insert_with(|| {
            self.count += 1;
            self.count - 1
        })
    }
}

/// The middle of the coil, lamp or buzzer, and how far from it the terminals are.
fn load(shapes: &Shapes) -> Option<(Point, i32)> {
    let coils = shapes
        .boxes
        .iter()
        .map(|(area, _)| *area)
        .filter(|area| area.bottom - area.top < 20.0);
    let lamps = shapes
        .circles
        .iter()
        .filter(|circle| circle.1 > 5)
        .map(Area::of_circle);
    let buzzers = shapes
        .polygons
        .iter()
        .filter(|p| p.corners.len() > 3)
        .map(|p| Area::round(&p.corners));
    let width = |area: &Area| (area.right - area.left) as i32;
    let area = coils.chain(lamps).chain(buzzers).max_by_key(width)?;
    let middle = (
        (area.left + area.right) as i32 / 2,
        (area.top + area.bottom) as i32 / 2,
    );
    Some((middle, width(&area) / 2))
}

fn load_stem(design: &Design, name: &str, note: Option<&str>) -> Result<String, String> {
    let described = format!("{name} {}", note.unwrap_or("sounding"));
    let lamp = design
        .ports
        .iter()
        .find(|port| port.role == Role::Lamp && port.description == described);
    let lamp = lamp.map(|port| port.name.clone());
    let stem = match note {
        Some("output" | "latched") => output(design, name),
        _ => lamp.or_else(|| inner_relay(design, name)),
    };
    stem.ok_or_else(|| format!("no load is called {name}"))
}

fn inner_relay(design: &Design, name: &str) -> Option<String> {
    design
        .relays
        .iter()
        .find(|relay| relay.name == name)
        .map(|relay| relay.wire.clone())
}

fn output(design: &Design, name: &str) -> Option<String> {
    let stem = name
        .trim_end_matches("-FEED")
        .to_lowercase()
        .replace('-', "_");
    design
        .ports
        .iter()
        .any(|port| port.name == format!("{stem}_pulse"))
        .then_some(stem)
}

fn input<'a>(design: &'a Design, name: &str) -> Option<&'a str> {
    let named = design
        .ports
        .iter()
        .filter(|port| port.description.starts_with(&format!("{name}: ")));
    named
        .filter_map(|port| port.name.strip_suffix("_front"))
        .next()
}

/// The wire of a contact and the level that makes it, if its shape and its note agree.
fn meaning(
    design: &Design,
    name: &str,
    note: &str,
    (above, solid): (bool, bool),
    own: &str,
) -> Option<(String, bool)> {
    let (side, opposite) = if above { ("F", "B") } else { ("B", "F") };
    if let Some(stem) = input(design, name) {
        let expected = if solid {
            side.to_owned()
        } else {
            format!("not {opposite}")
        };
        let wire = format!("{stem}_{}", if note.ends_with('F') { "up" } else { "down" });
        return (note == expected).then_some((wire, solid));
    }
    let coil = || match inner_relay(design, name) {
        Some(stem) => Some((stem.clone(), stem)),
        None => output(design, name).map(|stem| (format!("{stem}_demand"), stem)),
    };
    let wire = match note.strip_prefix(side).filter(|_| solid)? {
        " timed" => TIMERS.iter().find(|timer| timer.0 == name)?.1.to_owned(),
        " stick" => coil().filter(|(_, stem)| stem == own)?.0,
        " last cycle" => coil()?.0,
        "" => format!("{}_feed", coil()?.1),
        _ => return None,
    };
    Some((wire, above))
}
