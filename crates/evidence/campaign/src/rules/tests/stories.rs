//! Rules that depend on the past. The sound logic is led to where it must refuse, and then a driver
//! is picked all the same.

use bpac_sim::Station::{self, X, Y};
use bpac_sim::inside::millis;

use super::{Followed, RELAY_RACK, module};

enum Then {
    /// These actions, and so many milliseconds.
    Do(&'static str, u64),
    /// Those drivers would now break a rule with these words in it.
    Refuse(Station, &'static str, &'static str),
    /// It would still, after so many seconds with nothing changed.
    RefuseAfter(u64, Station, &'static str, &'static str),
}
use Then::*;

const NO_ARRIVAL: Then = Refuse(Y, "tcfr_release", "without an arrival");

const LINE_CLEAR: &[Then] = &[
    Do("X SM-KEY in, Y SM-KEY in, X press BELL TGT", 2000),
    Do("X release BELL TGT", 800),
];

#[rustfmt::skip]
const HELD_BUTTONS: &[Then] = &[
    Do("X SM-KEY in, Y SM-KEY in, X press BELL TGT CO-OP", 2000),
    Refuse(X, "far_tcfxr", "held since the last line clear"),
    Refuse(X, "far_tcfcr", "held since the last enquiry"),
    Do("X release BELL TGT CO-OP", 800),
    Do("X press CO-OP, Y HOME-CONTROL reverse, Y press BELL CANCEL", 1000),
    RefuseAfter(130, Y, "tcfr_release", "120 s of cancellation"),
    Do("Y HOME-CONTROL normal", 1500),
    Refuse(Y, "counter", "twice on one press"),
    Refuse(Y, "far_tgtyr", "unused line clear"),
    RefuseAfter(118, Y, "tcfr_release", "120 s of cancellation"),
    // The time begins again when the far signal is no longer proved at ON.
    Do("X release CO-OP, Y release BELL CANCEL", 3000), Do("link fail", 1000), Do("link ok", 1000),
    RefuseAfter(118, Y, "tcfr_release", "120 s of cancellation"),
];

#[rustfmt::skip]
const START_LOCK: &[Then] = &[
    Do("X power off", 100), Do("X power on", 2000),
    RefuseAfter(117, X, "far_tgtzr", "after a start"),
    Do("link fail", 3000),
    RefuseAfter(130, X, "far_tgtzr", "after a start"),
    Do("link ok", 1000),
    RefuseAfter(118, X, "far_tgtzr", "after a start"),
];

/// A rack sends TGTZR whatever its last stop signal does.
#[rustfmt::skip]
const RACK_SIGNAL_OFF: &[Then] = &[
    Do("Y LSS-CONTROL reverse", 1000),
    RefuseAfter(130, X, "far_tgtzr", "after a start"),
];

const SHUNT_KEY_LOCKED: &[Then] = &[Refuse(X, "shunt_key_release", "after a start")];

#[rustfmt::skip]
const STANDING_GRANT: &[Then] = &[
    Do("X SM-KEY in, X press BELL TGT", 600), Do("X release BELL TGT", 2000), Do("X press BELL TGT", 500),
    Refuse(X, "tgtr_pick", "stood before the enquiry"),
];

#[rustfmt::skip]
const CROSSED_ENQUIRIES: &[Then] = &[
    Do("X SM-KEY in, Y SM-KEY in, X press BELL TGT, Y press BELL TGT", 2000), Do("X release BELL TGT, Y release BELL TGT", 1000),
    Do("Y press CO-OP, X press BELL CANCEL", 1500),
    Refuse(X, "counter", "both ends' co-operation"),
    Refuse(X, "tcfr_release", "both ends' co-operation"),
    Do("X release BELL CANCEL, X press CO-OP", 500), Do("X press BELL CANCEL", 500),
    Do("X release BELL CANCEL CO-OP, Y release CO-OP", 126_000),
];

/// Each try lacks one thing that an arrival needs.
#[rustfmt::skip]
const FALSE_ARRIVALS: &[Then] = &[
    Do("X-Y occupied, Y HOME-CONTROL reverse", 3200),
    Do("Y HSAT occupied", 500), Do("Y HSBT occupied, Y HSAT clear", 700), NO_ARRIVAL,
    Do("Y HSBT clear, Y HOME-CONTROL normal", 3200),
    Do("Y HSAT occupied", 500), Do("Y HSBT occupied, Y HSAT clear", 700), NO_ARRIVAL,
    Do("Y HSBT clear, Y HOME-CONTROL reverse", 300),
    Do("Y HSAT occupied", 100), Do("Y HSBT occupied, Y HSAT clear", 700), NO_ARRIVAL,
    Do("Y HSBT clear", 300),
    Do("Y HSAT occupied", 500), Do("Y HSBT occupied, Y HSAT clear", 100), Do("Y HSBT clear", 2400), NO_ARRIVAL,
    Do("Y HSBT occupied", 700), NO_ARRIVAL,
    Do("Y HSBT clear", 300),
    Do("Y HSAT occupied", 500), Do("Y SUPPLY dip 50 ms", 600), Do("Y HSBT occupied, Y HSAT clear", 700), NO_ARRIVAL,
    Do("X-Y clear", 300),
    Refuse(X, "ascr", "unused line clear"),
    Refuse(Y, "far_tgtyr", "unused line clear"),
];

/// A coil is harmless while its latch is over, so TGTR is knocked back under the held buttons.
#[rustfmt::skip]
const SECOND_LINE_CLEAR: &[Then] = &[
    Do("X SM-KEY in, X press BELL TGT", 2000), Do("X TGTR forced-down", 300),
    Refuse(X, "tgtr_pick", "held since the last line clear"),
];

const SIGNAL_AND_RELEASE: &[Then] = &[Refuse(X, "ascr tgtr_release", "together with")];
const IB_SIGNAL_AND_RELEASE: &[Then] = &[Refuse(X, "ibscr tgtr_release", "together with")];
const SPENT_IB_SIGNAL: &[Then] = &[Refuse(X, "ibscr", "unused line clear")];

#[rustfmt::skip]
const POWER_FAILURE: &[Then] = &[
    Do("X power off", 100), Do("X power on-without-start", 100),
    Refuse(X, "ascr", "unused line clear"),
];

#[rustfmt::skip]
const UNFED_LATCHES: &[Then] = &[
    Do("X TGTR forced-up, Y TCFR forced-up", 300),
    Refuse(X, "ascr", "unused line clear"),
    Refuse(Y, "far_tgtyr", "unused line clear"),
];

#[rustfmt::skip]
const DIRECTION: &[Then] = &[
    Do("X SM-KEY in, Y DIRECTION coming", 500),
    Refuse(Y, "far_dcpr", "set to coming"),
    Refuse(Y, "tcfr_pick", "set to coming"),
    Do("Y SM-KEY in", 1000),
    Refuse(X, "ascr", "set to going"),
    Refuse(X, "far_tcfxr", "set to going"),
    Refuse(X, "tgtr_pick", "set to going"),
    Refuse(Y, "ascr", "still hold this end's consent"),
    Refuse(Y, "far_tcfxr", "still hold this end's consent"),
    Refuse(Y, "tgtr_pick", "still hold this end's consent"),
    Do("X DIRECTION going", 500),
];

#[rustfmt::skip]
const APPROACH_LOCKS: &[Then] = &[
    Do("X LSS-CONTROL reverse", 500), Do("X LSS-CONTROL normal", 500),
    RefuseAfter(118, X, "far_dcpr", "approach locked"),
    Do("X power off", 500), Do("X power on", 2000),
    // 120 s have then passed since the signal was off, but not since the start.
    RefuseAfter(118, X, "far_dcpr", "approach locked"),
];

#[rustfmt::skip]
const SECOND_TRAIN: &[Then] = &[
    Do("X LSS-CONTROL reverse", 500), Do("X-IB occupied", 1500), Do("X-IB clear", 500),
    Refuse(X, "ascr", "second train"),
    Do("Y-IB occupied", 200),
    Refuse(X, "ascr", "far section occupied"),
];

#[rustfmt::skip]
const PASSED_AT_DANGER: &[Then] = &[
    Do("X LSS-CONTROL reverse", 500), Do("X-IB occupied", 500), Do("X LSS-CONTROL normal", 3500),
    Do("Y-IB occupied", 500), Do("X-IB clear", 500),
    Refuse(X, "ascr", "did not admit"),
];

#[rustfmt::skip]
const FLASHING_ARROWS: &[Then] = &[
    Refuse(X, "slip_key_release", "steady green"),
    Refuse(Y, "catch_key_release", "steady green"),
];

#[rustfmt::skip]
const COMMUTATOR: &[Then] = &[
    Do("Y SM-KEY in, Y press PLUNGER", 200), Do("Y COMMUTATOR line-clear", 1500),
    Do("X LSS-CONTROL reverse", 500), Do("X LSS-CONTROL normal", 500), Do("X LSS-CONTROL reverse", 200),
    Refuse(X, "ascr", "a second time"),
    Do("Y COMMUTATOR train-on-line", 500),
    Refuse(Y, "commutator_release", "not arrived"),
    Refuse(Y, "far_lcpr", "not arrived"),
    // A shunt move, then a dip, then a train that is on the track too briefly.
    Do("Y HOME-CONTROL reverse, Y HSAT occupied", 600), Do("Y HOME-CONTROL normal, Y HSAT clear", 300), NO_ARRIVAL,
    Do("X-Y occupied", 3700), Do("Y SUPPLY dip", 1000), NO_ARRIVAL,
    Do("Y HOME-CONTROL reverse, Y HSAT occupied", 25), Do("Y HOME-CONTROL normal, Y HSAT clear", 300), NO_ARRIVAL,
];

/// A cancellation with the axle counter failed is remembered, until Line Clear is given again.
#[rustfmt::skip]
const CANCELLED_WHILE_OCCUPIED: &[Then] = &[
    Do("Y SM-KEY in, Y press PLUNGER", 200), Do("Y COMMUTATOR line-clear", 500), Do("X-Y occupied, Y COMMUTATOR line-closed", 500),
    NO_ARRIVAL,
    Do("Y release PLUNGER", 300), Do("Y press PLUNGER", 200), Do("Y COMMUTATOR train-on-line", 500),
    Do("Y COMMUTATOR line-clear", 700), Do("Y COMMUTATOR train-on-line", 700),
    Refuse(Y, "commutator_release", "not arrived"),
    NO_ARRIVAL,
];

type Story = &'static [&'static [Then]];

const PANEL: &[Story] = &[
    &[HELD_BUTTONS],
    &[LINE_CLEAR, FALSE_ARRIVALS],
    &[LINE_CLEAR, POWER_FAILURE],
    &[UNFED_LATCHES],
    &[SIGNAL_AND_RELEASE, SECOND_LINE_CLEAR],
];

fn stories(kind: &str) -> Vec<Story> {
    let (shared, own): (_, &[Story]) = match kind {
        "single" => (PANEL, &[&[START_LOCK, SHUNT_KEY_LOCKED]]),
        "double" => (PANEL, &[&[START_LOCK]]),
        RELAY_RACK => (
            PANEL,
            &[
                &[START_LOCK, SHUNT_KEY_LOCKED, RACK_SIGNAL_OFF],
                &[STANDING_GRANT],
                &[CROSSED_ENQUIRIES],
            ],
        ),
        "sge" => (&[], &[&[COMMUTATOR], &[CANCELLED_WHILE_OCCUPIED]]),
        _ => (
            &[],
            &[
                &[START_LOCK, SHUNT_KEY_LOCKED],
                &[DIRECTION, HELD_BUTTONS, FLASHING_ARROWS],
                &[DIRECTION, APPROACH_LOCKS],
                &[DIRECTION, SECOND_TRAIN],
                &[DIRECTION, LINE_CLEAR, PASSED_AT_DANGER],
                &[
                    SPENT_IB_SIGNAL,
                    IB_SIGNAL_AND_RELEASE,
                    DIRECTION,
                    SECOND_LINE_CLEAR,
                ],
            ],
        ),
    };
    [shared, own].concat()
}

/// Plays each story of this kind from rest, and gives the rules that they broke.
pub fn broken_on(kind: &str) -> Vec<&'static str> {
    let mut broken = Vec::new();
    for story in stories(kind) {
        let mut sound = Followed::at_rest(kind, &module(kind));
        for (place, then) in story.iter().copied().flatten().enumerate() {
            let (seconds, station, output, words) = match *then {
                Do(actions, length) => {
                    sound.step(actions.split(", "), millis(length));
                    continue;
                }
                Refuse(station, output, words) => (0, station, output, words),
                RefuseAfter(seconds, station, output, words) => (seconds, station, output, words),
            };
            let wiring = &sound.world.rack().wiring;
            let drivers = output.split(' ').map(|stem| wiring.driver_of(stem)).sum();
            let mut copy = sound.freeze(station);
            copy.site.card.drivers.picked = 0;
            copy.wait(millis(1000 * seconds));
            let rules = copy.pick(drivers);
            let found = rules.iter().find(|rule| rule.contains(words));
            broken.push(*found.unwrap_or_else(|| {
                panic!("{kind}, step {place}: {output} broke only {rules:?}, with no `{words}`")
            }));
        }
    }
    broken
}
