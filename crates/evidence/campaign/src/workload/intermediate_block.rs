//! The workload of a single line with an intermediate block (IBS 3.5).

use super::panel::{self, TIMER};
use super::plan::{Moment, Movement, Step};

const DIRECTION: &[Step] = &[
    (
        "S SM-KEY in, R SM-KEY in, S DIRECTION centre, R DIRECTION coming",
        1500,
        "R DIRECTION-COMING green",
    ),
    // An end that was receiving must wait 3.75 s.
    ("S DIRECTION going", 3500, "S DIRECTION-GOING green"),
];
const LINE_CLEAR: &[Step] = panel::LINE_CLEAR.split_at(2).0;
const TRAIN: &[Step] = &[
    ("S LSS-CONTROL reverse", 1500, "S LSS green"),
    ("S-IB occupied", 2000, "S LSS red, S TGT green"),
    ("S LSS-CONTROL normal", 1000, ""),
    ("S IBS-CONTROL reverse", 1500, "S IBS green, S LSS red"),
    ("R-IB occupied", 2000, "S IBS red, S TGT red, R TCF red"),
    (
        "S tap ACKN, R tap ACKN, S IBS-CONTROL normal, S-IB clear",
        1500,
        "",
    ),
    ("R HOME-CONTROL reverse", 1500, ""),
    ("R HSAT occupied", 1000, ""),
    ("R HSBT occupied", 1000, ""),
    ("R HSAT clear", 1000, ""),
    ("R-IB clear, R HSBT clear", 1500, ""),
    ("S tap ACKN, R tap ACKN", 1000, ""),
    (
        "R HOME-CONTROL normal, S SM-KEY out",
        3000,
        "S TGTR down, R TCFR down",
    ),
];
/// Putting the signal back unused starts the sender's approach lock, which ends before the timer does.
const SIGNAL_OFF: &[Step] = &[("S LSS-CONTROL reverse", 1500, "S LSS green")];
/// The direction cannot change until both ends have closed.
const SENDER_CLOSES: &[Step] = &[("", 1500, "S TGTR down")];

pub const MOMENTS: [Moment; 6] = {
    let mut moments = panel::MOMENTS;
    moments[2] = Moment::new("train-sent", 0, "R-IB occupied", 1511);
    moments
};

/// `keys` is what is done with siding keys.
pub fn movements(keys: &'static [Step]) -> [Movement; 4] {
    [
        Movement::from_x(&[DIRECTION, LINE_CLEAR, keys, TRAIN]),
        Movement::from_y(&[DIRECTION, LINE_CLEAR, keys, TRAIN]),
        Movement::from_y(&[
            LINE_CLEAR,
            SIGNAL_OFF,
            panel::CANCELLATION,
            TIMER,
            SENDER_CLOSES,
        ]),
        Movement::from_x(&[DIRECTION, LINE_CLEAR, SIGNAL_OFF, panel::CANCELLATION]),
    ]
}
