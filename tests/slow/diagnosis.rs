//! How often `bpac diagnose` names the true cause of a failure, from logs that begin after it.

use std::time::Duration;

use bpac_hdl::terminals::{InputSource, OutputLoad};
use bpac_hdl::{Channel, Line, Module};
use bpac_logs::capture::Capture;
use bpac_sim::{Station, World};
use rayon::prelude::*;

const SAMPLE: usize = 100;

/// A train each way, a cancellation, and co-operation in one, as in the fault campaign.
const WORKLOAD: &[(&str, u64)] = &[
    ("X SM-KEY in; Y SM-KEY in", 3),
    ("X press BELL TGT", 3),
    ("X release BELL TGT; X LSS-CONTROL reverse", 3),
    ("X-Y occupied", 4),
    (
        "X LSS-CONTROL normal; Y HOME-CONTROL reverse; Y HSAT occupied",
        3,
    ),
    ("Y HSBT occupied; Y HSAT clear; X-Y clear", 3),
    ("Y HSBT clear; Y HOME-CONTROL normal", 4),
    ("Y press BELL TGT", 3),
    ("Y release BELL TGT; Y-X occupied", 4),
    ("X HOME-CONTROL reverse; X HSAT occupied", 3),
    ("X HSBT occupied; X HSAT clear; Y-X clear", 3),
    ("X HSBT clear; X HOME-CONTROL normal", 4),
    ("Y press BELL TGT", 3),
    ("Y release BELL TGT; Y press CO-OP", 2),
    ("X press BELL CANCEL", 3),
    ("X release BELL CANCEL; Y release CO-OP", 128),
    ("X press BELL TGT", 3),
    ("X release BELL TGT; X press CO-OP", 3),
];

/// Each fault as an action, with the part that a diagnosis must name. A lamp's pin shows itself, so none is here.
fn faults(module: &Module) -> Vec<(String, &'static str)> {
    let (terminals, mut faults) = (module.terminals(), Vec::new());
    let mut pins = Vec::new();
    for input in &terminals.inputs {
        let (name, word) = (input.name, input.name.replace("-BUTTON", ""));
        for (side, pin) in [("front", input.front()), ("back", input.back())] {
            faults
                .extend(["open", "short", "hum"].map(|it| (format!("X {word}.{side} {it}"), name)));
            pins.push((pin, name));
        }
        if matches!(input.kind, InputSource::Latch | InputSource::Signal) {
            faults.extend(["up", "down"].map(|it| (format!("X {name} forced-{it}"), name)));
        }
    }
    for output in &terminals.vital {
        let relay = match output.kind {
            OutputLoad::Pick { latch } | OutputLoad::Release { latch } => terminals.input(latch),
            OutputLoad::SignalRelay => terminals.input(output.wire),
            _ => None,
        };
        pins.push((output.pin(), relay.map_or(output.name, |it| it.name)));
    }
    for port in module.generate(Channel::A).ports {
        pins.extend(match &port.name {
            name if name.starts_with("strap") => Some((port.name, "STRAPS")),
            name if name.starts_with("frame") => Some((port.name, "FRAME WIRES")),
            _ => None,
        });
    }
    for (pin, part) in pins {
        for channel in ["A", "B"] {
            faults.extend(["high", "low"].map(|it| (format!("X PIN({channel}) {pin} {it}"), part)));
        }
    }
    faults
}

/// What would bring a maintainer, if it were not as on a sound section.
fn seen(world: &World) -> [String; 7] {
    let names = [
        "X MODULE",
        "X FAULT-LAMP",
        "X TGTR",
        "X TCFR",
        "X ASCR",
        "Y TGTR",
        "Y TCFR",
    ];
    names.map(|it| world.shows(it).unwrap())
}

fn work(world: &mut World, (actions, seconds): (&str, u64)) {
    actions.split(';').for_each(|it| world.act(it).unwrap());
    world.advance(Duration::from_secs(seconds));
}

/// The first three parts that both channels' logs name, and that channel A's alone does. None if the fault never shows.
fn named(mut world: World, module: &Module, sound: &[[String; 7]]) -> Option<[Vec<String>; 2]> {
    WORKLOAD.iter().zip(sound).find(|(step, sound)| {
        work(&mut world, **step);
        seen(&world) != **sound
    })?;
    // Nobody holds a button at a dark panel. At a live one, the Station Master shows what will not work.
    if world.shows("X MODULE").unwrap() == "stopped" {
        work(
            &mut world,
            (
                "X release BELL TGT CANCEL CO-OP; Y release BELL TGT CO-OP",
                0,
            ),
        );
    }
    let [_, logs] = [17, 25].map(|seconds| {
        world.advance(Duration::from_secs(seconds));
        Channel::ALL.map(|it| world.take_event_log(Station::X, it))
    });
    let states = logs.map(|log| Capture::of_file(log).unwrap().last_state().unwrap());
    Some([&states[..], &states[..1]].map(|states| {
        let diagnosis = bpac_diagnosis::diagnose(states, std::slice::from_ref(module)).unwrap();
        diagnosis
            .look_at
            .into_iter()
            .take(3)
            .map(|it| it.part)
            .collect()
    }))
}

#[test]
fn the_true_cause_is_among_the_first_three_in_nine_cases_of_ten() {
    for line in [Line::Single, Line::Double] {
        let module = Module::new(line);
        let (rest, mut faults) = (World::at_rest(&module).unwrap(), faults(&module));
        let mut world = rest.clone();
        let sound = Vec::from_iter(WORKLOAD.iter().map(|&step| {
            work(&mut world, step);
            seen(&world)
        }));
        fastrand::Rng::with_seed(105).shuffle(&mut faults);
        let worlds = Vec::from_iter(faults[..SAMPLE].iter().map(|it| (rest.clone(), it)));
        let tried = worlds
            .into_par_iter()
            .filter_map(|(mut world, (fault, part))| {
                world.act(fault).unwrap();
                let named = named(world, &module, &sound)?;
                let found = [0, 1].map(|logs| named[logs].iter().any(|it| it == part));
                if !found[0] {
                    println!("{fault}: named {:?}", named[0]);
                }
                Some(found)
            });
        let shown: Vec<_> = tried.collect();
        let [both, one] = [0, 1].map(|logs| shown.iter().filter(|it| it[logs]).count());
        let (name, shown) = (line.name(), shown.len());
        println!(
            "{name}: {shown} of {SAMPLE} faults show. Both logs name {both}, and channel A's alone {one}"
        );
        assert!(2 * shown > SAMPLE && 10 * both >= 9 * shown);
    }
}

#[test]
fn the_history_times_a_long_pause_and_says_when_one_was_too_long() {
    let mut world = World::at_rest(&Module::new(Line::Single)).unwrap();
    for step in [
        ("X SM-KEY in", 4400),
        ("X SM-KEY out", 4200),
        ("X FRAME(B) corrupted", 17),
    ] {
        work(&mut world, step);
    }
    let [_, log] = [0, 25].map(|seconds| {
        world.advance(Duration::from_secs(seconds));
        world.take_event_log(Station::X, Channel::A)
    });
    let state = Capture::of_file(log).unwrap().last_state().unwrap();
    let changes = state.history.unwrap().changes;
    let key = |up| {
        changes
            .iter()
            .rfind(|it| (it.signal.name(), it.up) == ("SM-KEY", up))
            .unwrap()
    };
    assert!(key(false).before_stop.abs_diff(4_200_000) < 300 && !key(false).may_be_earlier);
    assert!((8_500_000..8_600_000).contains(&key(true).before_stop) && key(true).may_be_earlier);
}
