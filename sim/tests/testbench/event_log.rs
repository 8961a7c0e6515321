//! The event log, read from its pin by a 1200 baud receiver, and the fault lamp.

use std::collections::BTreeMap;

use bpac_hdl::event_log::Record;
use bpac_hdl::{Channel, Design, Line, Module, Role};
use bpac_sim::{Setup, Station, World};

use crate::workings::{further_kinds, mirrored, train};
use crate::{at_rest, powered_module, shows, work};

const START: &[(&str, u64)] = &[("", 2), ("X tap START; Y tap START", 3)];
/// A train each way and a cancellation each way, which work every relay, key and button at X.
const WORKING: &[(&str, u64)] = &[
    ("X SM-KEY in; Y SM-KEY in; X press BELL TGT", 3),
    ("X release BELL TGT; X LSS-CONTROL reverse", 2),
    ("X-Y occupied", 2),
    (
        "X LSS-CONTROL normal; Y HOME-CONTROL reverse; Y HSAT occupied",
        1,
    ),
    ("Y HSBT occupied; Y HSAT clear; X-Y clear", 1),
    ("Y HSBT clear; Y HOME-CONTROL normal", 4),
    ("Y press BELL TGT", 3),
    ("Y release BELL TGT; Y-X occupied", 2),
    ("X HOME-CONTROL reverse; X HSAT occupied", 1),
    ("X HSBT occupied; X HSAT clear; Y-X clear", 1),
    ("X HSBT clear; X HOME-CONTROL normal", 4),
    ("Y press BELL TGT", 3),
    ("Y release BELL TGT; Y press CO-OP; X tap CO-OP", 2),
    ("X press BELL CANCEL", 2),
    ("X release BELL CANCEL; Y release CO-OP", 128),
];
const SINGLE: &[(&str, u64)] = &[
    ("X tap ACKN; X SHUNT-RELEASE-KEY in", 1),
    ("X SHUNT-KEY out", 1),
    ("X SHUNT-KEY in; X SHUNT-RELEASE-KEY out", 4),
];
const DOUBLE: &[(&str, u64)] = &[
    ("X tap ACKN(D) ACKN(R); X LCB-KEY out", 1),
    ("X LCB-KEY in", 4),
];

/// The records sent by a channel of X since the last call, as names and values.
fn records(world: &mut World, design: &Design, channel: Channel) -> Vec<(String, bool)> {
    let bytes = world.take_event_log(Station::X, channel);
    // Listening may begin or end inside a record.
    let start = bytes.iter().position(|byte| byte & 0x80 != 0).unwrap_or(0);
    let decode = |bytes: &[u8; 4]| {
        Record::decode(*bytes).unwrap_or_else(|| panic!("bad record {bytes:02x?}"))
    };
    let records = bytes[start..].as_chunks().0.iter().map(decode);
    records
        .map(|record| (design.log_signals[record.signal].clone(), record.up))
        .collect()
}

/// Each contact and inner relay at X by its name in the log, seen without the log.
fn truth(world: &World, design: &Design) -> Vec<(String, bool)> {
    let fronts = design
        .ports
        .iter()
        .filter(|port| port.role == Role::Contact && port.name.ends_with("_front"));
    let contacts = fronts.map(|port| {
        let name = port.description.split(':').next().unwrap();
        (
            name.to_owned(),
            world.pin(Station::X, Channel::A, &port.name).unwrap(),
        )
    });
    // The flasher never rests, and would fill the log. 120EJ is the timer unit, which 120JPR repeats.
    let relays = design
        .relays
        .iter()
        .filter(|relay| !matches!(&*relay.name, "FR1" | "FR2" | "120EJ"));
    contacts
        .chain(relays.map(|relay| {
            (
                relay.name.clone(),
                shows(world, &format!("X {}", relay.name)) == "up",
            )
        }))
        .collect()
}

/// The working must move every signal but those `excused`.
fn every_change_is_logged(module: &Module, working: &[(&str, u64)], excused: &[String]) {
    let design = module.generate(Channel::A);
    let mut world = powered_module(module, &Setup::default());
    Channel::ALL
        .into_iter()
        .for_each(|channel| drop(world.take_event_log(Station::X, channel)));
    let mut changes: BTreeMap<String, Vec<bool>> = BTreeMap::new();
    for &(actions, seconds) in START.iter().chain(working) {
        work(&mut world, actions, 0);
        // Sooner than a logic cycle, and later than a bounce.
        for _ in 0..seconds * 64 {
            work(&mut world, "", 16);
            for (name, up) in truth(&world, &design) {
                let seen = changes.entry(name).or_default();
                if seen.last().is_some_and(|&last| last) != up {
                    seen.push(up);
                }
            }
        }
    }
    for channel in Channel::ALL {
        let mut log = records(&mut world, &design, channel);
        // At its centre the switch makes neither contact.
        log.retain(|(name, _)| name != "DIRECTION-SWITCH NEITHER");
        for (name, seen) in &changes {
            let logged: Vec<_> = log
                .iter()
                .filter(|record| record.0 == *name)
                .map(|record| record.1)
                .collect();
            assert!(
                !seen.is_empty() || excused.contains(name),
                "the working never moves {name}"
            );
            assert_eq!(&logged, seen, "{name} in channel {channel:?}");
        }
        assert!(
            !log.iter()
                .any(|(name, _)| name.ends_with("NEITHER") || name.starts_with("FAULT")),
            "{log:?}"
        );
    }
}

#[test]
fn every_change_on_single_line_is_logged() {
    every_change_is_logged(&Module::new(Line::Single), &[WORKING, SINGLE].concat(), &[]);
}

#[test]
fn every_change_on_double_line_is_logged() {
    every_change_is_logged(&Module::new(Line::Double), &[WORKING, DOUBLE].concat(), &[]);
}

/// A train each way. What an option shares with the plain single line need not move again.
#[test]
fn every_change_in_the_further_kinds_is_logged() {
    let plain = Module::new(Line::Single).generate(Channel::A).log_signals;
    for module in further_kinds() {
        // With an intermediate block, a key drawn at X would keep Y from sending for two minutes.
        let mut first = module.clone();
        first.options.siding_keys &= !module.options.intermediate_block;
        let out = train(&first);
        let back: Vec<_> = (train(&module).iter())
            .map(|step| (mirrored(step.0), step.1))
            .collect();
        let back = back.iter().map(|(actions, seconds)| (&**actions, *seconds));
        // A link failure after this end has been the receiver picks its approach lock.
        let last = [("link fail", 1), ("link ok", 4)];
        let working: Vec<_> = out.iter().copied().chain(back).chain(last).collect();
        let excused = if module.line == Line::Single {
            &plain[..]
        } else {
            &[]
        };
        every_change_is_logged(&module, &working, excused);
    }
}

/// At rest, with the start-up's records sent and a receiver on channel A.
fn listening() -> (World, Design) {
    let mut world = at_rest(Line::Single);
    work(&mut world, "", 2000);
    world.take_event_log(Station::X, Channel::A);
    (world, Module::new(Line::Single).generate(Channel::A))
}

#[test]
fn a_pair_that_stays_neither_is_named() {
    let (world, design) = listening();
    // A pair that had both contacts made is no longer trusted, so its repair does not clear it.
    for (contact, failure, is_cleared) in [
        ("AZTR.front", "open", true),
        ("AZTR.back", "short", false),
        ("SM-KEY.back", "open", true),
    ] {
        let mut world = world.clone();
        let name = format!("{} NEITHER", contact.split('.').next().unwrap());
        let repaired = is_cleared.then_some(false);
        for (state, record) in [(failure, Some(true)), ("ok", repaired)] {
            work(&mut world, &format!("X {contact} {state}"), 3000);
            let mut log = records(&mut world, &design, Channel::A);
            log.retain(|(name, _)| name.ends_with("NEITHER"));
            let expected = record.map(|named| (name.clone(), named));
            assert_eq!(log, expected.as_slice(), "{contact} {state}");
            let lit = Channel::ALL.map(|channel| world.pin(Station::X, channel, "fault_lamp"));
            assert_eq!(lit, [Some(record != Some(false)); 2], "{contact} {state}");
        }
    }
}

#[test]
fn a_fault_is_logged_and_flashed() {
    let (world, design) = listening();
    for (failure, repair, fault, code) in [
        (
            "X STRAP(A) LINE-1 open",
            "X STRAP(A) LINE-1 ok",
            "KEYING",
            1,
        ),
        ("X CLOCK(B) stopped", "X CLOCK(B) ok", "CLOCK", 2),
        ("X FRAME(B) corrupted", "", "FRAME", 3),
        (
            "X STRAP(B) SLOT-A short",
            "X STRAP(B) SLOT-A ok",
            "PARTNER STOPPED",
            5,
        ),
        (
            "X PIN(A) hsatpr_front low",
            "X PIN(A) hsatpr_front ok",
            "INPUT",
            7,
        ),
        ("X ASCR forced-up", "X ASCR free", "READ-BACK", 9),
        (
            "X PIN(B) tcfr_pick_pulse low; Y SM-KEY in; Y press BELL TGT",
            "X PIN(B) tcfr_pick_pulse ok",
            "LATCH",
            11,
        ),
    ] {
        let mut world = world.clone();
        let fault_records = |world: &mut World| {
            let mut log = records(world, &design, Channel::A);
            log.retain(|(name, _)| name.starts_with("FAULT"));
            // A clock that stops spoils the frame under way, a cycle before it is itself found out.
            log.retain(|(name, _)| fault != "CLOCK" || name != "FAULT FRAME");
            log
        };
        work(&mut world, failure, 3000);
        assert_eq!(
            fault_records(&mut world),
            [(format!("FAULT {fault}"), true)],
            "{failure}"
        );

        // The code repeats every 512 logic cycles, which are 8640 steps of the surroundings.
        let lamp = |_| {
            work(&mut world, "", 1);
            world.pin(Station::X, Channel::A, "fault_lamp").unwrap()
        };
        let lit: Vec<_> = (0..=8640).map(lamp).collect();
        assert_eq!(
            lit.windows(2).filter(|pair| pair == &[false, true]).count(),
            code,
            "{failure}"
        );

        work(&mut world, repair, 2000);
        work(&mut world, "X tap START", 2000);
        assert_eq!(
            fault_records(&mut world),
            [(format!("FAULT {fault}"), false)],
            "{failure}"
        );
    }
}
