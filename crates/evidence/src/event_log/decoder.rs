//! From the bytes of a capture to events, with the places where the capture is broken.

use std::collections::HashMap;
use std::time::Duration;

use bpac_hdl::event_log::Record;
use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Channel, Fault, Module};

const RECORD_BYTES: usize = 4;
const TIME_WRAP: u64 = 1024;

#[derive(Debug, PartialEq)]
pub enum Entry {
    /// `at` counts from the first record.
    Change {
        signal: String,
        up: bool,
        at: Duration,
    },
    /// Bytes that belong to no whole record.
    Gap { offset: usize, bytes: usize },
    /// A signal was reported twice the same way: records were lost, or the module lost power.
    Break { offset: usize },
}

pub fn decode(capture: &[u8]) -> Vec<Entry> {
    let mut names = HashMap::new();
    let (mut entries, mut states) = (Vec::new(), HashMap::new());
    let (mut offset, mut gap_start, mut clock) = (0, 0, None);
    while let Some(&bytes) = capture[offset..].first_chunk::<RECORD_BYTES>() {
        let named = Record::decode(bytes).and_then(|record| {
            let names: &Vec<String> = names
                .entry(record.kind)
                .or_insert_with(|| signal_names(record.kind));
            Some((record, names.get(record.signal)?.clone()))
        });
        let Some((record, signal)) = named else {
            offset += 1;
            continue;
        };
        if gap_start < offset {
            entries.push(Entry::Gap {
                offset: gap_start,
                bytes: offset - gap_start,
            });
            states.clear();
        }
        if states.insert(record.signal, record.up) == Some(record.up) {
            entries.push(Entry::Break { offset });
            states.retain(|&signal, _| signal == record.signal);
        }
        let time = u64::from(record.time);
        let cycles = clock.map_or(0, |(cycles, before)| {
            cycles + (time + TIME_WRAP - before) % TIME_WRAP
        });
        clock = Some((cycles, time));
        // It is there only to keep the time.
        if signal != "HEARTBEAT" {
            let at = Duration::from_millis(
                cycles * u64::from(CYCLE_CLOCKS) * 1000 / u64::from(CLOCK_HZ),
            );
            entries.push(Entry::Change {
                signal,
                up: record.up,
                at,
            });
        }
        offset += RECORD_BYTES;
        gap_start = offset;
    }
    if gap_start < capture.len() {
        entries.push(Entry::Gap {
            offset: gap_start,
            bytes: capture.len() - gap_start,
        });
    }
    entries
}

/// Empty for a kind of module that this release does not know.
fn signal_names(kind: u8) -> Vec<String> {
    let Some(module) = Module::kinds().into_iter().find(|it| it.code() == kind) else {
        return Vec::new();
    };
    let in_words = |name: String| {
        let fault = Fault::ALL
            .iter()
            .find(|fault| name == format!("FAULT {}", fault.name()));
        fault.map_or(name, |fault| {
            format!(
                "FAULT {} {}: {}",
                fault.code(),
                fault.name(),
                fault.meaning()
            )
        })
    };
    module
        .generate(Channel::A)
        .log_signals
        .into_iter()
        .map(in_words)
        .collect()
}

#[cfg(test)]
mod tests {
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

    fn running(up: bool, milliseconds: u64) -> Entry {
        Entry::Change {
            signal: "RUNNING".into(),
            up,
            at: Duration::from_millis(milliseconds),
        }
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
                let names =
                    |entry: &Entry| matches!(entry, Entry::Change { signal, .. } if signal == name);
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
        for (at, damage) in
            (4..8).flat_map(|at| [0x01, 0x40, 0x80, 0xff].map(|damage| (at, damage)))
        {
            let mut capture = clean.clone();
            capture[at] ^= damage;
            let gap = Entry::Gap {
                offset: 4,
                bytes: 4,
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
                Entry::Break { offset: 4 },
                running(true, 1054)
            ]
        );
    }

    #[test]
    fn noise_never_panics_and_every_byte_is_accounted_for() {
        let mut rng = fastrand::Rng::with_seed(1200);
        let noise: Vec<u8> = (0..100_000).map(|_| rng.u8(..)).collect();
        let size = |entry: &Entry| match entry {
            Entry::Gap { bytes, .. } => *bytes,
            _ => 0,
        };
        let skipped: usize = decode(&noise).iter().map(size).sum();
        // One offset in 2048 has the marker bits and the check byte of a record.
        assert!(skipped > 99_800 && (noise.len() - skipped).is_multiple_of(RECORD_BYTES));
    }
}
