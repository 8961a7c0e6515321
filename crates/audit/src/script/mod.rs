//! One stretch of a log as the module's inputs and the logged outputs, in order of time.

mod back_contacts;
mod blind_periods;
mod dips;
mod sources;

use bpac_hdl::terminals::InputSource;
use bpac_hdl::{Line, Timing};
use bpac_logs::signal::Signal;
use bpac_logs::time::Millis;

use super::layout::{CoilKind, Layout, bit, put};
use super::log::Log;
use super::stretches::Stretch;
pub use blind_periods::{BlindPeriod, is_the_logics_own};
pub use sources::{Source, Sources};

/// A button that is inferred from a relay's picking is held from this long before until as long after.
const PRESS: Millis = 300;

/// How the log has things at one moment.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct State {
    pub inputs: u64,
    pub neither: u64,
    pub coils: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Input(u8),
    Neither(u8),
    Coil(u8),
    Running,
}

#[derive(Clone, Copy)]
pub struct Cue {
    pub at: Millis,
    /// The row that it comes from, among the log's.
    pub row: u32,
    pub subject: Subject,
    pub up: bool,
}

pub struct Script {
    pub opening: State,
    pub is_running: bool,
    /// The coils whose levels the stretch's own rows show.
    pub shown: u64,
    pub cues: Vec<Cue>,
    /// In order of their starts.
    pub blind_periods: Vec<BlindPeriod>,
}

impl State {
    /// False if it was so already.
    pub fn apply(&mut self, cue: Cue) -> bool {
        let before = *self;
        match cue.subject {
            Subject::Input(input) => put(&mut self.inputs, input.into(), cue.up),
            Subject::Neither(input) => put(&mut self.neither, input.into(), cue.up),
            Subject::Coil(coil) => put(&mut self.coils, coil.into(), cue.up),
            Subject::Running => return true,
        }
        *self != before
    }
}

/// What a row of each signal moves, by the signal's index.
pub struct Scripter<'a> {
    log: &'a Log,
    layout: &'a Layout,
    sources: &'a Sources,
    moves: Vec<Vec<Subject>>,
    presses: Vec<Vec<u8>>,
}

impl<'a> Scripter<'a> {
    pub fn new(log: &'a Log, layout: &'a Layout, sources: &'a Sources) -> Self {
        let (mut moves, mut presses) = (
            vec![Vec::new(); Signal::MOST],
            vec![Vec::new(); Signal::MOST],
        );
        moves[Signal::RUNNING.index()].push(Subject::Running);
        for (place, (input, source)) in (0..).zip(layout.inputs.iter().zip(&sources.inputs)) {
            moves[input.neither.index()].push(Subject::Neither(place));
            match source {
                _ if matches!(
                    input.terminal.kind,
                    InputSource::Latch | InputSource::Signal
                ) => {}
                Source::Logged => moves[input.signal.index()].push(Subject::Input(place)),
                Source::Follows(relay) => moves[relay.index()].push(Subject::Input(place)),
                Source::PressedFor(relays) => {
                    relays.iter().for_each(|it| presses[it.index()].push(place))
                }
                Source::Assumed { .. } | Source::Fed { .. } => {}
            }
        }
        for (place, coil) in (0..).zip(&layout.coils) {
            if let Some(signal) = coil.signal {
                moves[signal.index()].push(Subject::Coil(place));
            }
        }
        Self {
            log,
            layout,
            sources,
            moves,
            presses,
        }
    }

    pub fn script(&self, stretch: &Stretch) -> Script {
        let layout = self.layout;
        let level = |signal: Signal| stretch.levels[signal.index()];
        let mut opening = State {
            coils: layout.signalled(|it| level(it) == Some(true)),
            ..State::default()
        };
        for (place, (input, source)) in layout.inputs.iter().zip(&self.sources.inputs).enumerate() {
            let up = match *source {
                Source::Follows(relay) => stretch.shown[relay.index()],
                Source::PressedFor(_) => Some(false),
                Source::Assumed { up } | Source::Fed { up } => Some(up),
                Source::Logged => level(input.signal),
            };
            let up = up.unwrap_or(layout.resting_up & bit(place) != 0);
            let rests_neither = layout.resting_neither & bit(place) != 0 && !up;
            put(&mut opening.inputs, place, up);
            opening.coils |= layout.signalled(|it| up && it == input.signal);
            put(
                &mut opening.neither,
                place,
                level(input.neither).unwrap_or(rests_neither),
            );
        }
        let mut cues = self.cues(stretch);
        cues.sort_by_key(|cue| cue.at);
        let mut blind_periods = Vec::new();
        if self.log.is_a_modules {
            blind_periods = blind_periods::of(self.log, layout, stretch, &cues);
            back_contacts::date(layout, &mut cues);
            cues.sort_by_key(|cue| cue.at);
        }
        match self.log.is_of_an_earlier_build {
            true => hold_back_consent(layout, opening, &mut cues),
            false => dips::mark(layout, opening, &mut cues),
        }
        cues.sort_by_key(|cue| cue.at);
        blind_periods.extend(blind_periods::close_steps(layout, &cues));
        blind_periods.sort_by_key(|period| period.from);
        let shown = layout.signalled(|it| stretch.shown[it.index()].is_some());
        let proved = self.start_lock_passed(stretch, shown);
        opening.coils |= proved;
        // A start with no stop before it follows a loss of power that left no other sign.
        let is_inner = |coil: u8| {
            matches!(
                layout.coils[usize::from(coil)].kind,
                CoilKind::Relay(_) | CoilKind::Output(_)
            )
        };
        let first_sign = cues.iter().find_map(|cue| match cue.subject {
            Subject::Running => Some(!cue.up),
            Subject::Coil(coil) => is_inner(coil).then_some(true),
            Subject::Input(_) | Subject::Neither(_) => None,
        });
        Script {
            is_running: first_sign.or(level(Signal::RUNNING)).unwrap_or(true),
            shown: shown | proved,
            opening,
            cues,
            blind_periods,
        }
    }

    /// FSPR, if it has no row but must have been up. Only a module has a start lock, which holds
    /// FAR-TGTZR down; and on double line nothing else shows it.
    fn start_lock_passed(&self, stretch: &Stretch, shown: u64) -> u64 {
        let (log, layout) = (self.log, self.layout);
        let may_show =
            layout.module.line == Line::Single && shown & layout.coil_set(&["far_tgtzr"]) == 0;
        let has_a_start = stretch.shown[Signal::RUNNING.index()].is_some();
        let may_hold = log.is_a_modules && !log.is_of_an_earlier_build && (may_show || has_a_start);
        (layout.coil_set(&["fspr"]) & !shown) * u64::from(!may_hold)
    }

    fn cues(&self, stretch: &Stretch) -> Vec<Cue> {
        let mut cues: Vec<Cue> = Vec::with_capacity(stretch.rows.len());
        // Each inferred button's last letting go, among the cues.
        let mut released = [None::<usize>; u64::BITS as usize];
        for (row, logged) in stretch
            .rows
            .clone()
            .zip(&self.log.rows[stretch.rows.clone()])
        {
            let (signal, row) = (logged.signal.index(), row as u32);
            let cue = |subject, at: Millis, up| Cue {
                at: at.max(stretch.start),
                row,
                subject,
                up,
            };
            cues.extend(
                self.moves[signal]
                    .iter()
                    .map(|&it| cue(it, logged.at, logged.up)),
            );
            // TGTXR is up for as long as the buttons ask.
            let is_held = logged.signal.name() == "TGTXR";
            for &button in self.presses[signal].iter().filter(|_| logged.up || is_held) {
                let (subject, release) =
                    (Subject::Input(button), &mut released[usize::from(button)]);
                let until = match (is_held, logged.up) {
                    (true, true) => stretch.end + PRESS,
                    (true, false) => logged.at,
                    (false, _) => logged.at + PRESS,
                };
                let from = logged.at - if is_held { 0 } else { PRESS };
                match release.filter(|&it| cues[it].at >= from) {
                    Some(it) if is_held => cues[it].at = until,
                    Some(it) => cues[it].at = cues[it].at.max(until),
                    None if logged.up => {
                        cues.extend([cue(subject, from, true), cue(subject, until, false)]);
                        *release = Some(cues.len() - 1);
                    }
                    None => {}
                }
            }
        }
        cues
    }
}

/// An earlier build's start is played with the start lock already waited out, which runs the
/// direction timer too. The far end's consent is in series with that, so it is made to wait instead.
fn hold_back_consent(layout: &Layout, mut state: State, cues: &mut Vec<Cue>) {
    let Some(input) = layout.input("dcpr") else {
        return;
    };
    let (subject, mut until) = (Subject::Input(input as u8), Millis::MIN);
    for cue in std::mem::take(cues) {
        state.apply(cue);
        if cue.subject == Subject::Running && cue.up {
            until = cue.at + Timing::DIRECTION_TIME.as_millis() as Millis;
            let standing = state.inputs & bit(input) != 0;
            let moves = [(cue.at, false), (until, standing)];
            cues.extend(moves.map(|(at, up)| Cue {
                at,
                subject,
                up,
                ..cue
            }));
        }
        let at = if cue.subject == subject {
            cue.at.max(until)
        } else {
            cue.at
        };
        cues.push(Cue { at, ..cue });
    }
}
