//! The work that every fault is tried on. The fault is at X, which plays each part once.

use bpac_hdl::Line;

use bpac_sim::inside::Action;
use bpac_sim::inside::{Ticks, millis};
use bpac_sim::{Error, Rack, World};

/// The actions, how many milliseconds follow, and what a sound pair of modules then shows.
/// `S` is the sending station and `R` the receiving one.
type Step = (&'static str, u64, &'static str);

const LINE_CLEAR: &[Step] = &[
    (
        "S SM-KEY in, S press BELL TGT",
        3000,
        "S TGT green, R TCF green",
    ),
    ("S release BELL TGT", 500, ""),
    ("S LSS-CONTROL reverse", 1500, "S LSS green"),
];
const TRAIN: &[Step] = &[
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
const CANCELLATION: &[Step] = &[
    ("S LSS-CONTROL normal", 1500, "S LSS red"),
    ("S press CO-OP, R SM-KEY in", 1500, "R CO-OP yellow"),
    ("R press BELL CANCEL", 1500, "R COUNTER 1"),
    (
        "S release CO-OP, R release BELL CANCEL",
        1500,
        "R TCFR up, S TGTYR down",
    ),
];
const TIMER: &[Step] = &[
    ("", 116_000, "R TCFR up"),
    ("R SM-KEY out", 5500, "R TCFR down, S TGTR down"),
];

/// When flip-flops are flipped, in milliseconds into the work: at different places in the frame.
pub const MOMENTS: [(&str, u64); 6] = [
    ("asking", 903),
    ("signal-off", 4507),
    ("train-sent", 6511),
    ("train-arriving", 30_013),
    ("cancelling", 45_517),
    ("timer-ending", 160_021),
];

pub struct Work {
    /// In the order of their times, which count from the start of the work.
    actions: Vec<(Ticks, Action)>,
    sights: Vec<(Ticks, String)>,
    pub length: Ticks,
}

impl Work {
    pub fn new(rack: &Rack, line: Line) -> Result<Self, Error> {
        let movements: [([&str; 2], &[&[Step]]); 4] = [
            (["X", "Y"], &[LINE_CLEAR, TRAIN]),
            (["Y", "X"], &[LINE_CLEAR, TRAIN]),
            (["Y", "X"], &[LINE_CLEAR, CANCELLATION, TIMER]),
            // The sender closes after a cancellation as it does after a train, so Y's timer is not awaited.
            (["X", "Y"], &[LINE_CLEAR, CANCELLATION]),
        ];
        let mut work = Self {
            actions: Vec::new(),
            sights: Vec::new(),
            length: 0,
        };
        for (stations, parts) in movements {
            for &(actions, length, sights) in parts.iter().copied().flatten() {
                for sentence in sentences(actions, stations, line) {
                    let actions = rack.actions(&sentence)?;
                    work.actions
                        .extend(actions.into_iter().map(|action| (work.length, action)));
                }
                work.length += millis(length);
                work.sights
                    .extend(sentences(sights, stations, line).map(|sight| (work.length, sight)));
            }
        }
        Ok(work)
    }

    pub fn actions_at(&self, now: Ticks) -> impl Iterator<Item = Action> + Clone {
        let first = self.actions.partition_point(|&(due, _)| due < now);
        let due = self.actions[first..]
            .iter()
            .take_while(move |&&(due, _)| due == now);
        due.map(|&(_, action)| action)
    }

    /// Fails unless the work is going as the standard has it.
    pub fn check(&self, world: &World, now: Ticks) -> Result<(), String> {
        for (_, sight) in self.sights.iter().filter(|&&(due, _)| due == now) {
            let (name, state) = sight.rsplit_once(' ').expect("a sight ends in a state");
            let shown = world.shows(name).map_err(|error| error.to_string())?;
            if shown != state {
                return Err(format!("expected {sight}, but it showed {shown}"));
            }
        }
        Ok(())
    }
}

fn sentences(
    list: &str,
    [sender, receiver]: [&str; 2],
    line: Line,
) -> impl Iterator<Item = String> {
    let parted = list
        .split(", ")
        .filter_map(|sentence| sentence.split_once(' '));
    parted.map(move |(station, rest)| {
        let station = station.replace('S', sender).replace('R', receiver);
        match line {
            Line::Single => format!("{station} {}", rest.replace("(D)", "").replace("(R)", "")),
            _ => format!("{station} {rest}"),
        }
    })
}
