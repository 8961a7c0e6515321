//! A stopped channel recalls what it logged before the stop.

use bpac_hdl::event_log::Recall;
use bpac_hdl::{Channel, Line, Module};
use bpac_logs::capture::history::{Extent, History};
use bpac_logs::capture::{Capture, Entry};
use bpac_sim::{Setup, Station, World};

use crate::{powered_module, work};

/// A name, a level, and the milliseconds before the last stop.
type Change = (&'static str, bool, i64);

const STOP: &str = "X FRAME(B) corrupted";

/// Just started, with a receiver on each of X's channels since power-up.
fn started(module: &Module) -> World {
    let mut world = powered_module(module, &Setup::default());
    logs(&mut world);
    work(&mut world, "", 2000);
    work(&mut world, "X tap START; Y tap START", 3000);
    world
}

fn logs(world: &mut World) -> [Vec<u8>; 2] {
    Channel::ALL.map(|it| world.take_event_log(Station::X, it))
}

fn beat(world: &mut World, beats: u64) {
    for beat in 0..beats {
        work(world, "X SM-KEY in", 200 + beat);
        work(world, "X SM-KEY out", 200);
    }
}

/// What a listener heard while the channel ran, with each stop's own cycle.
fn heard(log: &[u8]) -> Vec<Change> {
    let (mut changes, mut stop, mut is_running) = (Vec::new(), -1, false);
    for entry in Capture::of_file(log.to_vec()).unwrap().entries() {
        if let Entry::Change { signal, up, at } = entry {
            if signal.name() == "RUNNING" {
                (is_running, stop) = (up, at);
            }
            changes.push((signal.name(), up, at, is_running));
        }
    }
    let edges = Vec::from_iter(changes.iter().filter(|it| it.0 == "RUNNING").map(|it| it.2));
    changes.retain(|it| it.3 || edges.contains(&it.2));
    changes.iter().map(|it| (it.0, it.1, stop - it.2)).collect()
}

fn history(log: &[u8]) -> Option<History> {
    let capture = Capture::of_file(log.to_vec()).unwrap();
    capture.last_state().unwrap().history
}

/// Listens from well after the stop. Gives how many changes each channel recalls.
fn check_recall(world: &mut World) -> [usize; 2] {
    work(world, "", 17_000);
    let before = logs(world);
    work(world, "", 25_000);
    let after = logs(world);
    [0, 1].map(|channel| {
        let History { changes, extent } = history(&after[channel]).unwrap();
        assert_eq!(extent, Extent::Whole);
        let heard = heard(&before[channel]);
        assert_eq!(changes.len(), heard.len().min(Recall::PLACES));
        for (recalled, heard) in changes.iter().rev().zip(heard.iter().rev()) {
            assert_eq!((recalled.signal.name(), recalled.up), (heard.0, heard.1));
            // Each is rounded to a millisecond from its own start.
            assert!(recalled.before_stop.abs_diff(heard.2) <= 1, "{recalled:?}");
            assert!(!recalled.may_be_earlier);
        }
        changes.len()
    })
}

#[test]
fn every_build_recalls_its_changes_since_the_start() {
    for module in Module::builds() {
        let mut world = started(&module);
        beat(&mut world, 2);
        work(&mut world, "", 20_000);
        work(&mut world, STOP, 0);
        let counts = check_recall(&mut world);
        assert!(counts.iter().all(|it| (6..Recall::PLACES).contains(it)));
    }
}

#[test]
fn the_last_256_outlast_any_chatter_after_the_stop() {
    let mut world = started(&Module::new(Line::Single));
    beat(&mut world, 150);
    work(&mut world, STOP, 100);
    beat(&mut world, 150);
    assert_eq!(check_recall(&mut world), [256; 2]);
}

#[test]
fn a_start_during_the_recall_loses_no_record_and_keeps_the_earlier_stop() {
    let mut world = started(&Module::new(Line::Double));
    work(&mut world, STOP, 18_000);
    beat(&mut world, 5);
    work(&mut world, "X tap START", 3000);
    beat(&mut world, 2);
    work(&mut world, STOP, 0);
    for log in logs(&mut world.clone()) {
        let whole = log[..log.len() / 4 * 4].to_vec();
        let capture = Capture::of_file(whole).unwrap();
        assert!(!capture.entries().any(|it| matches!(it, Entry::Gap { .. })));
    }
    check_recall(&mut world);
}

#[test]
fn a_channel_that_has_never_run_or_still_runs_recalls_nothing() {
    let module = Module::new(Line::Single);
    let mut waiting = powered_module(&module, &Setup::default());
    logs(&mut waiting);
    for mut world in [waiting, started(&module)] {
        work(&mut world, "", 40_000);
        for log in logs(&mut world) {
            assert!(
                log.as_chunks()
                    .0
                    .iter()
                    .all(|it| Recall::decode(*it).is_none())
            );
        }
    }
}

#[test]
fn a_short_capture_and_a_faulty_memory_are_named_as_such() {
    let mut world = started(&Module::new(Line::Single));
    beat(&mut world, 150);
    work(&mut world, STOP, 17_000);
    logs(&mut world);
    work(&mut world, "", 25_000);
    let [mut log, _] = logs(&mut world);
    assert_eq!(history(&log[..1200]).unwrap().extent, Extent::Partial);

    // The bit that holds each change's value is stuck high.
    let first = log.iter().position(|it| it & 0x80 != 0).unwrap();
    for record in log[first..].as_chunks_mut().0 {
        if let Some(Recall::Change { up: false, .. }) = Recall::decode(*record) {
            (record[1], record[3]) = (record[1] ^ 0x40, record[3] ^ 0x40);
        }
    }
    let History { changes, extent } = history(&log).unwrap();
    assert_eq!((changes.len(), extent), (0, Extent::Unsound));
}
