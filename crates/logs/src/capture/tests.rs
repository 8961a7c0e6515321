use super::*;

const RUNNING: u8 = 0;

fn record(signal: u8, up: bool, time: u16) -> [u8; 4] {
    record_of(1, signal, up, time)
}

/// Built from the format in docs/reference/event-log.md.
fn record_of(kind: u8, signal: u8, up: bool, time: u16) -> [u8; 4] {
    let [value, low] = [
        u8::from(up) << 6 | kind << 3 | (time >> 7) as u8,
        time as u8 & 0x7f,
    ];
    [0x80 | signal, value, low, !(signal ^ value ^ low) & 0x7f]
}

fn running(up: bool, at: Millis) -> Entry {
    let signal = Signal::RUNNING;
    Entry::Change { signal, up, at }
}

fn decode(capture: &[u8]) -> Vec<Entry> {
    Capture::new(capture.to_vec()).entries().collect()
}

/// The numbers of the kinds are those of docs/reference/event-log.md.
#[test]
fn each_kind_of_module_is_read_with_its_own_names() {
    let telling = ["AZTR", "LCB-KEY", "LCPR", "DCPR", "SLIP-KEY"];
    for (kind, expected) in [
        (0, &[][..]),
        (1, &["AZTR"]),
        (2, &["LCB-KEY"]),
        (3, &["LCPR"]),
        (4, &["DCPR"]),
        (5, &["AZTR", "SLIP-KEY"]),
        (6, &["DCPR", "SLIP-KEY"]),
        (7, &[]),
    ] {
        let records = (0..128).flat_map(|signal| record_of(kind, signal, true, 0));
        let entries = decode(&records.collect::<Vec<_>>());
        let is_named = |name: &&str| {
            let names = |entry: &Entry| matches!(entry, Entry::Change { signal, .. } if signal.name() == *name);
            entries.iter().any(names)
        };
        let found: Vec<_> = telling.into_iter().filter(is_named).collect();
        assert_eq!(found, expected, "kind {kind}");
    }
}

#[test]
fn time_carries_over_its_wrap() {
    let capture = [record(RUNNING, true, 1000), record(RUNNING, false, 40)].concat();
    assert_eq!(decode(&capture), [running(true, 0), running(false, 1054)]);
}

#[test]
fn any_one_damaged_byte_costs_one_record_and_is_reported() {
    let clean = [
        record(RUNNING, true, 0),
        record(RUNNING, false, 1),
        record(RUNNING, true, 64),
    ]
    .concat();
    for (at, damage) in (4..8).flat_map(|at| [0x01, 0x40, 0x80, 0xff].map(|damage| (at, damage))) {
        let mut capture = clean.clone();
        capture[at] ^= damage;
        let gap = Entry::Gap {
            offset: 4,
            cause: Gap::Damage(4),
        };
        assert_eq!(
            decode(&capture),
            [running(true, 0), gap, running(true, 1054)]
        );
    }
}

#[test]
fn a_whole_record_lost_shows_as_a_break() {
    let capture = [record(RUNNING, true, 0), record(RUNNING, true, 64)].concat();
    assert_eq!(
        decode(&capture),
        [
            running(true, 0),
            Entry::Gap {
                offset: 4,
                cause: Gap::Break
            },
            running(true, 1054)
        ]
    );
}

#[test]
fn noise_never_panics_and_every_byte_is_accounted_for() {
    let mut rng = fastrand::Rng::with_seed(1200);
    let noise: Vec<u8> = (0..100_000).map(|_| rng.u8(..)).collect();
    let size = |entry: &Entry| match entry {
        Entry::Gap { cause, .. } => cause.bytes(),
        _ => 0,
    };
    let skipped: usize = decode(&noise).iter().map(size).sum();
    // One offset in 2048 has the marker bits and the check byte of a record.
    assert!(skipped > 99_800 && (noise.len() - skipped).is_multiple_of(records::BYTES));
}

/// TGTXR and then SHKR in one cycle, with SHKR in TGTXR's circuit. Then TCFZR, two cycles before
/// the front contact of TCFR, whose back contact feeds it.
fn with_heartbeat(pick: fn(&[usize]) -> usize) -> Vec<(&'static str, Millis)> {
    let names = records::module(1)
        .unwrap()
        .generate(bpac_hdl::Channel::A)
        .log_signals;
    let numbers = |name| Vec::from_iter((0..names.len()).filter(|&it| names[it] == name));
    let changes = [
        ("HEARTBEAT", true, 0),
        ("TGTXR", false, 10),
        ("SHKR", false, 10),
        ("TCFZR", false, 20),
        ("TCFR", true, 22),
    ];
    let bytes = changes.map(|(name, up, time)| record(pick(&numbers(name)) as u8, up, time));
    let row = |entry| match entry {
        Entry::Change { signal, at, .. } => Some((signal.name(), at)),
        _ => None,
    };
    decode(&bytes.concat())
        .into_iter()
        .filter_map(row)
        .collect()
}

#[test]
fn causes_come_first_in_a_build_that_dates_its_changes() {
    let rows = with_heartbeat(|numbers| *numbers.last().unwrap());
    assert_eq!(
        rows,
        [("SHKR", 164), ("TGTXR", 164), ("TCFR", 329), ("TCFZR", 329)]
    );
}

#[test]
fn records_that_were_dated_as_they_were_sent_are_left_as_they_came() {
    let rows = with_heartbeat(|numbers| numbers[0]);
    assert_eq!(
        rows,
        [("TGTXR", 164), ("SHKR", 164), ("TCFZR", 329), ("TCFR", 362)]
    );
}

/// TASR drops as HSGNCR's back contact opens, three cycles before its front contact makes.
#[test]
fn the_home_control_is_dated_with_tasr_only_in_a_build_whose_tasr_it_holds() {
    let names = records::module(1).unwrap().terminals().log_signals();
    let number = |name| names.iter().rposition(|it| it == name).unwrap() as u8;
    for (cleared, first) in [(10, "HSGNCR"), (103, "AZTR")] {
        let mut changes = [
            ("HEARTBEAT", true, 0),
            ("AZTR", true, cleared),
            ("TASR", false, 100),
            ("HSGNCR", true, 103),
        ];
        changes.sort_by_key(|it| it.2);
        let bytes = changes.map(|(name, up, time)| record(number(name), up, time));
        let with_tasr = |entry| match entry {
            Entry::Change { signal, at, .. } if at == records::millis(100) => Some(signal.name()),
            _ => None,
        };
        let rows = decode(&bytes.concat()).into_iter().filter_map(with_tasr);
        assert_eq!(Vec::from_iter(rows), [first, "TASR"]);
    }
}
