//! Brings a module to the state that a log shows. Nothing is written into its registers: it is
//! worked through each history that a block can have, and those that end like the log are kept.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::sync::{LazyLock, Mutex, PoisonError};

use bpac_hdl::Module;
use bpac_host::error::Result;
use bpac_sim::inside::millis;

use super::Pace;
use super::machine::{Machine, SETTLING};
use crate::layout::{Layout, put};
use crate::script::State;

/// Inputs to move, up with `+`, and the milliseconds that follow. A kind passes over those it lacks.
type Step = (&'static str, u64);

const TAKE: &[Step] = &[
    ("+direction_switch +dcpr", 4200),
    ("+sm_key +bell_button +tgt_button", 100),
    ("+tgtyr -tgtzr", 400),
    ("-bell_button -tgt_button", 100),
];
const LEAVE: &[Step] = &[("-aztr -aztr_d", 100)];
const CLEAR_SIGNALS: &[Step] = &[("-asgncr", 400)];
/// The shortest running time is added.
const PASS_LAST_STOP: &[Step] = &[("-aztr_n", 200)];
const PASS_IB_SIGNAL: &[Step] = &[("-aztr_f", 500), ("+aztr_n +asgncr", 100)];
const GRANT: &[Step] = &[("+tcfxr", 400), ("-tcfxr", 100)];
/// The shortest running time is added.
const ENTER: &[Step] = &[("-aztr -aztr_r -aztr_f", 200)];
const FIRST_STEP: &[Step] = &[("-hsgncr -hsatpr", 500)];
const SECOND_STEP: &[Step] = &[("+hsatpr -hsbtpr", 500)];
/// TAR1's slow release is added.
const DRAW_IN: &[Step] = &[("+hsbtpr", 200)];
const CANCEL: &[Step] = &[
    ("+sm_key +tcfcr +bell_button +cancel_button", 300),
    ("-tcfcr -bell_button -cancel_button", 100),
];

/// Each with its story. The plainest come first, since the first that fits is the one reported.
const SENDING: [(&str, &[&[Step]]); 4] = [
    ("", &[]),
    ("the line clear that it had taken was unused", &[TAKE]),
    (
        "a train had used the line clear that it had taken",
        &[TAKE, LEAVE],
    ),
    (
        "a train had passed the IB signal at off",
        &[TAKE, CLEAR_SIGNALS, PASS_LAST_STOP, PASS_IB_SIGNAL],
    ),
];
const RECEIVING: [(&str, &[&[Step]]); 7] = [
    ("", &[]),
    ("the line clear that it had granted was unused", &[GRANT]),
    (
        "a train had entered on the line clear that it had granted",
        &[GRANT, ENTER],
    ),
    ("a train had begun to arrive", &[GRANT, ENTER, FIRST_STEP]),
    (
        "an arrival had been proved",
        &[GRANT, ENTER, FIRST_STEP, SECOND_STEP, DRAW_IN],
    ),
    (
        "an arrival had just been proved",
        &[GRANT, ENTER, FIRST_STEP, SECOND_STEP],
    ),
    ("a cancellation was running", &[GRANT, CANCEL]),
];

pub struct Histories {
    powered: Machine,
    at_rest: Machine,
    /// Most logs begin at Line Closed and agree, and never need these.
    worked: OnceCell<Vec<(String, Machine)>>,
}

fn rest(layout: &Layout) -> State {
    State {
        inputs: layout.resting_up,
        neither: layout.resting_neither,
        coils: 0,
    }
}

/// Long after its start. That is minutes of railway time, so it is done once for each module.
fn in_service(layout: &Layout, powered: &Machine, pace: Pace) -> Machine {
    static MACHINES: LazyLock<Mutex<HashMap<(Module, Pace), Machine>>> =
        LazyLock::new(Mutex::default);
    let mut machines = MACHINES.lock().unwrap_or_else(PoisonError::into_inner);
    let machine = machines
        .entry((layout.module.clone(), pace))
        .or_insert_with(|| {
            let mut machine = powered.started(layout, rest(layout), 0);
            machine.pass_start_lock(layout, rest(layout), 0);
            machine.card.mark();
            machine
        });
    machine.clone()
}

impl Histories {
    pub fn new(layout: &Layout, pace: Pace) -> Result<Self> {
        let powered = Machine::powered(layout, pace)?;
        Ok(Self {
            at_rest: in_service(layout, &powered, pace),
            worked: OnceCell::new(),
            powered,
        })
    }

    fn work_all(&self, layout: &Layout) -> Vec<(String, Machine)> {
        let mut worked: Vec<(String, Machine)> = Vec::new();
        for (sent, steps) in SENDING {
            let (mut sender, mut state) = (self.at_rest.clone(), rest(layout));
            work(layout, &mut sender, &mut state, steps);
            let memory = |it: &Machine| it.coils & layout.memory;
            if worked.iter().any(|(_, it)| memory(it) == memory(&sender)) {
                continue;
            }
            for (received, steps) in RECEIVING {
                let mut machine = sender.clone();
                work(layout, &mut machine, &mut { state }, steps);
                if worked
                    .iter()
                    .all(|(_, other)| memory(other) != memory(&machine))
                {
                    let parts = [sent, received].into_iter().filter(|it| !it.is_empty());
                    worked.push((Vec::from_iter(parts).join(", and "), machine));
                }
            }
        }
        worked
    }

    pub fn restarted(&self, layout: &Layout, state: State, logged: u64) -> Machine {
        self.powered.started(layout, state, logged)
    }

    /// Those that have the `logged` coils most nearly as `state` does, once they have its inputs.
    pub fn fitting(&self, layout: &Layout, state: State, logged: u64) -> Vec<(&str, Machine)> {
        let mut fitting = Vec::new();
        let mut histories = vec![("", &self.at_rest)];
        if state.coils & layout.latches != 0 {
            let worked = self.worked.get_or_init(|| self.work_all(layout));
            histories.extend(
                worked
                    .iter()
                    .map(|(story, machine)| (story.as_str(), machine)),
            );
        }
        for (story, before) in histories {
            let wrong = |it: &Machine| (it.coils ^ state.coils) & logged;
            if (before.coils ^ state.coils) & layout.latches == 0 {
                let mut machine = before.clone();
                machine.run(layout, state, logged, SETTLING);
                // The log's relays may have yet to follow the inputs.
                fitting.push((
                    misfit(layout, wrong(before) & wrong(&machine)),
                    story,
                    machine,
                ));
            }
        }
        let restarted = self.restarted(layout, state, logged);
        let wrong = (restarted.coils ^ state.coils) & logged;
        fitting.push((misfit(layout, wrong), "it had been restarted", restarted));
        let (least, mut seen) = (fitting.iter().map(|it| it.0).min(), HashSet::new());
        fitting.retain(|(misfit, _, it)| Some(*misfit) == least && seen.insert(it.coils));
        fitting
            .into_iter()
            .map(|(_, story, it)| (story, it))
            .collect()
    }
}

/// How many of the `wrong` coils are latches or stick relays. A latch counts for more than them all.
pub fn misfit(layout: &Layout, wrong: u64) -> (u32, u32) {
    (
        (wrong & layout.latches).count_ones(),
        (wrong & layout.memory).count_ones(),
    )
}

fn work(layout: &Layout, machine: &mut Machine, state: &mut State, parts: &[&[Step]]) {
    for &part in parts {
        for &(moves, time) in part {
            let known =
                |word: &'static str| Some((layout.input(&word[1..])?, word.starts_with('+')));
            let moves: Vec<_> = moves.split(' ').filter_map(known).collect();
            for &(input, up) in &moves {
                put(&mut state.inputs, input, up);
                put(&mut state.neither, input, false);
            }
            let added = match part {
                ENTER | PASS_LAST_STOP => layout.time_of("tasr"),
                DRAW_IN => layout.time_of("tar1_hold"),
                _ => 0,
            };
            machine.run(
                layout,
                *state,
                0,
                (millis(time) + added) * u64::from(!moves.is_empty()),
            );
        }
    }
}
