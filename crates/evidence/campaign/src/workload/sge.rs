//! The workload of the SGE instrument (SGE 6.09, SGE 6.14). Its cancellation has no timer.

use super::plan::{Moment, Movement, Step};

const PLUNGER: &[Step] = &[
    ("S tap PLUNGER", 1000, "R BELL ringing"),
    (
        "R SM-KEY in, R press PLUNGER",
        500,
        "R COMMUTATOR-LOCK free",
    ),
];
const LINE_CLEAR: &[Step] = &[
    ("R COMMUTATOR line-clear", 500, ""),
    ("R release PLUNGER", 1500, "S UPPER-NEEDLE line-clear"),
    ("S LSS-CONTROL reverse", 1500, "S LSS green"),
];
const DEPARTURE: &[Step] = &[
    ("S-R occupied", 2000, "S LSS red"),
    ("S LSS-CONTROL normal", 1000, ""),
];
const ARRIVAL: &[Step] = &[
    (
        "R COMMUTATOR train-on-line",
        500,
        "R COMMUTATOR-LOCK locked",
    ),
    ("R release PLUNGER", 1500, "S UPPER-NEEDLE train-on-line"),
    ("R HOME-CONTROL reverse", 1000, ""),
    ("R HSAT occupied", 1000, ""),
    ("S-R clear, R HSAT clear", 1000, "R TCFR up"),
    ("R HOME-CONTROL normal", 1000, "R TCFR down"),
];
const SIGNAL_BACK: &[Step] = &[("S LSS-CONTROL normal", 1000, "S LSS red")];
const LINE_CLOSED: &[Step] = &[
    ("R COMMUTATOR line-closed", 500, ""),
    (
        "R release PLUNGER, R SM-KEY out",
        2000,
        "R TCFR down, S UPPER-NEEDLE line-closed",
    ),
];

pub const MOMENTS: [Moment; 6] = [
    Moment::new("signal-off", 0, "S LSS-CONTROL reverse", 1007),
    Moment::new("train-sent", 0, "S-R occupied", 1511),
    Moment::new("giving-line-clear", 1, "R COMMUTATOR line-clear", 203),
    Moment::new("train-on-line", 1, "R COMMUTATOR train-on-line", 1021),
    Moment::new("train-arriving", 1, "R HSAT occupied", 513),
    Moment::new("cancelling", 2, "R COMMUTATOR line-closed", 317),
];

pub fn movements() -> [Movement; 4] {
    let train = [
        PLUNGER,
        LINE_CLEAR,
        DEPARTURE,
        PLUNGER,
        ARRIVAL,
        PLUNGER,
        LINE_CLOSED,
    ];
    let cancellation = [PLUNGER, LINE_CLEAR, SIGNAL_BACK, PLUNGER, LINE_CLOSED];
    [
        Movement::from_x(&train),
        Movement::from_y(&train),
        Movement::from_y(&cancellation),
        Movement::from_x(&cancellation),
    ]
}
