//! Nothing is drawn over anything else, and everything fits an A4 page at a readable size.

use bpac_hdl::schematic::{self, Contact, Network};
use bpac_hdl::{Channel, Line, Module};

use super::shapes::{Area, Segment, Shapes};
use super::tracing::Traced;
use super::{distinct_circuits, sheet, single_line_circuit};
use crate::drawing::{legend, live_circuit};

const PRINTED_WIDTH_POINTS: f64 = 180.0 / 25.4 * 72.0;
const POINTS_A_PIXEL: f64 = 0.75;

pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .enumerate()
        .flat_map(move |(index, a)| items[..index].iter().map(move |b| (a, b)))
}

/// The faults that any drawing can have.
pub fn page_faults(shapes: &Shapes) -> Vec<String> {
    let mut faults = Vec::new();
    if f64::from(shapes.size.0) * POINTS_A_PIXEL > PRINTED_WIDTH_POINTS {
        faults.push("wider than 180 mm".to_owned());
    }
    let texts = shapes.texts.iter().map(|text| text.area);
    let wires = shapes.wires.iter().map(|wire| Area::round(wire));
    let areas = texts
        .chain(wires)
        .chain(shapes.boxes.iter().map(|(area, _)| *area));
    let page = Area::round(&[(0, 0), shapes.size]);
    faults.extend(
        areas
            .filter(|area| !page.holds(*area))
            .map(|area| format!("{area:?} is off the page")),
    );
    let small = shapes
        .texts
        .iter()
        .filter(|text| f64::from(text.size) * POINTS_A_PIXEL < 7.0);
    faults.extend(small.map(|text| format!("{} is under 7 pt", text.words)));
    let clashes = pairs(&shapes.texts).filter(|(a, b)| a.area.touches(b.area));
    faults.extend(clashes.map(|(a, b)| format!("{} is on {}", a.words, b.words)));
    for (text, (area, _)) in shapes
        .texts
        .iter()
        .flat_map(|t| shapes.boxes.iter().map(move |b| (t, b)))
    {
        if area.touches(text.area) && !area.holds(text.area) {
            faults.push(format!("{} is on the edge of a box", text.words));
        }
    }
    faults
}

fn sheet_faults(shapes: &Shapes) -> Vec<String> {
    let mut faults = page_faults(shapes);
    let wires = shapes.wire_segments();
    let coils = shapes
        .boxes
        .iter()
        .filter(|(_, outline)| *outline == 1.8)
        .map(|(area, _)| *area);
    let lamps = shapes
        .circles
        .iter()
        .filter(|circle| circle.1 > 5)
        .map(Area::of_circle);
    let polygons = shapes
        .polygons
        .iter()
        .map(|polygon| Area::round(&polygon.corners));
    let symbols: Vec<_> = polygons.chain(coils).chain(lamps).collect();
    for text in &shapes.texts {
        let area = text.area.grown(1.0);
        let mut strokes = wires.iter().chain(&shapes.lines);
        if strokes.any(|stroke| area.is_crossed_by(*stroke))
            || symbols.iter().any(|symbol| symbol.touches(area))
        {
            faults.push(format!("{} is on a wire or a symbol", text.words));
        }
    }
    let crossed = symbols.iter().filter(|symbol| {
        wires
            .iter()
            .any(|wire| symbol.grown(-0.5).is_crossed_by(*wire))
    });
    faults.extend(crossed.map(|symbol| format!("a wire runs through {symbol:?}")));
    let clashes = pairs(&symbols).filter(|(a, b)| a.touches(**b));
    faults.extend(clashes.map(|(a, b)| format!("{a:?} is on {b:?}")));
    let clashes = pairs(&wires).filter(|(a, b)| !are_apart_or_joined(**a, **b));
    faults.extend(clashes.map(|(a, b)| format!("wires {a:?} and {b:?} cross")));
    for &(end, _) in &wires {
        let meeting = wires.iter().filter(|wire| wire.0 == end || wire.1 == end);
        if meeting.count() > 2 && !shapes.circles.iter().any(|circle| circle.0 == end) {
            faults.push(format!("the junction at {end:?} has no dot"));
        }
    }
    faults
}

/// Wires run straight across or down, so each is its own area.
fn are_apart_or_joined(a: Segment, b: Segment) -> bool {
    let area = |wire: Segment| Area::round(&[wire.0, wire.1]);
    let has = |wire: Segment, point| area(wire).holds(Area::round(&[point]));
    let shared = [(a.0, a.1), (a.1, a.0)]
        .into_iter()
        .find(|(end, _)| [b.0, b.1].contains(end));
    match shared {
        Some((end, far)) => !has(b, far) && !has(a, if b.0 == end { b.1 } else { b.0 }),
        None => !area(a).touches(area(b)),
    }
}

fn assert_tidy(svg: &str) {
    assert_eq!(sheet_faults(&Shapes::of(svg)), [""; 0], "{svg}");
}

#[test]
fn every_sheet_and_the_legend_are_tidy() {
    let circuits = distinct_circuits();
    assert_tidy(&legend(&circuits));
    for circuit in circuits {
        assert_tidy(&sheet(&circuit));
        assert_tidy(&live_circuit(&circuit, &|_| false));
        assert_tidy(&live_circuit(&circuit, &|_| true));
    }
}

#[test]
fn an_untidy_sheet_is_caught() {
    let sound = Shapes::of(&sheet(&single_line_circuit("btsr")));
    let fault_after = |spoil: fn(&mut Shapes)| {
        let mut shapes = sound.clone();
        spoil(&mut shapes);
        sheet_faults(&shapes).join("\n")
    };
    assert!(fault_after(|s| s.size.0 += 1).contains("wider than 180 mm"));
    assert!(fault_after(|s| s.size.1 -= 20).contains("off the page"));
    assert!(fault_after(|s| s.texts[0].size = 9).contains("under 7 pt"));
    assert!(fault_after(|s| s.texts[0].area.right += 40.0).contains("CAR is on AZTR"));
    assert!(fault_after(|s| s.texts[0].area.bottom += 14.0).contains("AZTR is on a wire"));
    assert!(fault_after(|s| s.wires.push(vec![(400, 0), (400, 60)])).contains("cross"));
    assert!(fault_after(|s| s.circles.clear()).contains("no dot"));
}

fn random_network(random: &mut fastrand::Rng, contacts: &[&Contact], depth: u8) -> Network {
    if depth == 0 || (depth < 3 && random.u8(..3) > 0) {
        return Network::Contact(contacts[random.usize(..contacts.len())].clone());
    }
    let is_series = depth.is_multiple_of(2);
    let count = random.usize(2..if is_series { 9 } else { 4 });
    let parts = (0..count)
        .map(|_| random_network(random, contacts, depth - 1))
        .collect();
    if is_series {
        Network::Series(parts)
    } else {
        Network::Parallel(parts)
    }
}

#[test]
fn longer_and_deeper_circuits_than_any_in_use_are_tidy_and_true() {
    let module = Module::new(Line::Single);
    let (design, circuits) = (module.generate(Channel::A), schematic::circuits(&module));
    let contacts: Vec<_> = circuits
        .iter()
        .flat_map(|circuit| circuit.network.contacts())
        .collect();
    let mut random = fastrand::Rng::with_seed(5);
    let mut circuit = single_line_circuit("shunt_key_release");
    for round in 0..30 {
        circuit.network = random_network(&mut random, &contacts, 3 + round % 2);
        let svg = sheet(&circuit);
        assert_tidy(&svg);
        let traced = Traced::of(&Shapes::of(&svg), &design).unwrap();
        for _ in 0..20 {
            let high = circuit
                .network
                .contacts()
                .into_iter()
                .filter(|c| c.made_when != (random.u8(..4) == 0));
            let high: Vec<_> = high.map(|contact| contact.wire.as_str()).collect();
            let level = |wire: &str| high.contains(&wire);
            let fed = traced.is_fed(|_, contact| level(&contact.wire) == contact.made_when);
            assert_eq!(fed, circuit.network.conducts(&level), "{svg}");
        }
    }
}
