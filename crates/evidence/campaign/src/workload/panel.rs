//! The workload of a block panel on single or double line, and what siding keys add to it.

use super::plan::{Moment, Movement, Step};

pub const LINE_CLEAR: &[Step] = &[
    (
        "S SM-KEY in, S press BELL TGT",
        3000,
        "S TGT green, R TCF green",
    ),
    ("S release BELL TGT", 500, ""),
    ("S LSS-CONTROL reverse", 1500, "S LSS green"),
];
pub const TRAIN: &[Step] = &[
    ("S-R occupied", 2000, "S LSS red, S TGT red, R TCF red"),
    (
        "S tap ACKN(D), R tap ACKN(R), S LSS-CONTROL normal",
        1500,
        "",
    ),
    ("R HOME-CONTROL reverse", 1500, ""),
    ("R HSAT occupied", 1000, ""),
    ("R HSBT occupied", 1000, ""),
    ("R HSAT clear", 1000, ""),
    ("S-R clear, R HSBT clear", 1500, ""),
    ("S tap ACKN(D), R tap ACKN(R)", 1000, ""),
    (
        "R HOME-CONTROL normal, S SM-KEY out",
        3000,
        "S TGTR down, R TCFR down",
    ),
];
pub const CANCELLATION: &[Step] = &[
    ("S LSS-CONTROL normal", 1500, "S LSS red"),
    ("S press CO-OP, R SM-KEY in", 1500, "R CO-OP yellow"),
    ("R press BELL CANCEL", 1500, "R COUNTER 1"),
    (
        "S release CO-OP, R release BELL CANCEL",
        1500,
        "R TCFR up, S TGTYR down",
    ),
];
pub const TIMER: &[Step] = &[
    ("", 116_000, "R TCFR up"),
    ("R SM-KEY out", 5500, "R TCFR down"),
];

/// Each end draws the key that its arrow frees, and puts it back.
pub const SIDING_KEYS: &[Step] = &[
    ("R SM-KEY in, S press SCK, R press SCK", 500, ""),
    ("S SLIP-KEY out, R CATCH-KEY out", 500, ""),
    (
        "S release SCK, R release SCK",
        1000,
        "S SLIP-KEY red, R CATCH-KEY red",
    ),
    (
        "S SLIP-KEY in, R CATCH-KEY in",
        1000,
        "S SLIP-KEY green, R CATCH-KEY green",
    ),
];

pub const TIMER_ENDING: &str = "timer-ending";
pub const MOMENTS: [Moment; 6] = [
    Moment::new("asking", 0, "S press BELL TGT", 903),
    Moment::new("signal-off", 0, "S LSS-CONTROL reverse", 1007),
    Moment::new("train-sent", 0, "S-R occupied", 1511),
    Moment::new("train-arriving", 1, "R HSBT occupied", 513),
    Moment::new("cancelling", 2, "R press BELL CANCEL", 517),
    Moment::new(TIMER_ENDING, 2, "R release BELL CANCEL", 113_521),
];

/// `keys` is what is done with siding keys before each train.
pub fn movements(keys: &'static [Step]) -> [Movement; 4] {
    [
        Movement::from_x(&[LINE_CLEAR, keys, TRAIN]),
        Movement::from_y(&[LINE_CLEAR, keys, TRAIN]),
        Movement::from_y(&[LINE_CLEAR, CANCELLATION, TIMER]),
        // The sender closes after a cancellation as it does after a train, so Y's timer is not awaited.
        Movement::from_x(&[LINE_CLEAR, CANCELLATION]),
    ]
}
