//! The event log, read from its pin by a 1200 baud receiver, and the fault lamp.

use bpac_hdl::event_log::{Recall, Record, Repeat};
use bpac_hdl::{Channel, Design, Line, Module};
use bpac_sim::{Station, World};

use crate::{at_rest, work};

/// The records sent by a channel of X since the last call, as names and values.
fn records(world: &mut World, design: &Design, channel: Channel) -> Vec<(String, bool)> {
    let bytes = world.take_event_log(Station::X, channel);
    // Listening may begin or end inside a record.
    let start = bytes.iter().position(|byte| byte & 0x80 != 0).unwrap_or(0);
    let decode = |bytes: &[u8; 4]| {
        let record = Record::decode(*bytes);
        let is_other = Repeat::decode(*bytes).is_some() || Recall::decode(*bytes).is_some();
        assert!(record.is_some() != is_other, "{bytes:02x?}");
        record
    };
    let records = bytes[start..].as_chunks().0.iter().filter_map(decode);
    records
        .map(|record| (design.log_signals[record.signal].clone(), record.up))
        .collect()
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
            // A clock that stops corrupts the frame under way, a cycle before it is itself found out.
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
