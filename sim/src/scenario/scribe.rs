//! A world that writes down what is done to it, and what it showed, as a scenario.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Module};

use super::Vocabulary;
use super::judge::Witness;
use super::subjects::{State, Subject};
use super::vocabulary::Check;
use super::{SEE_WINDOW, SHORTEST_WINDOWED_STEP};
use crate::time::{self, Ticks, millis};
use crate::world::gauge::Gauge;
use crate::world::socket::Span;
use crate::{Error, Station, World};
use bpac_host::text::parse_duration;

/// A wait is looked at this often, and a change begins a new step.
const LOOK: Ticks = millis(5000);
/// A step too short to judge flashing checks only what has been steady for longer than a flash.
const STEADY: Ticks = millis(800);
/// This long after the cancellation time, the longest timer, nothing more happens by itself.
const SETTLING: Duration = Duration::from_secs(30);

/// Inside the reader's limits, with room for the title and the last steps.
const MAX_BYTES: usize = 1_000_000;
const MAX_TIME: Ticks = millis(23 * 60 * 60 * 1000);
const MAX_ACTIONS_AT_ONCE: usize = 100;
const LINE_WIDTH: usize = 110;

#[derive(Clone)]
pub struct Scribe {
    world: World,
    watches: Vec<Watch>,
    /// The finished steps, and their length.
    steps: String,
    recorded: Ticks,
    /// The step under way.
    actions: Vec<String>,
    length: Ticks,
    since_action: Ticks,
    longest_wait: Ticks,
    /// The world at the end of the longest wait. The next action goes on from there, so that hours of
    /// idling neither fill the recording nor make it differ from what was played.
    parked: Option<Box<World>>,
    full: bool,
}

/// One thing on a panel.
#[derive(Clone)]
struct Watch {
    station: Station,
    subject: Arc<Subject>,
    recent: VecDeque<Span>,
    at_last_look: Option<State>,
    written: Option<State>,
}

impl Watch {
    fn read(&self, world: &World) -> Span {
        let reading = world.site(self.station).read(&self.subject.gauge);
        reading.expect("the Verilog shows all that is on a panel")
    }

    /// The state that a `see` would find at the end of a step of this length, by the player's own judge.
    fn state(&self, length: Ticks) -> Option<State> {
        let windowed = length >= SHORTEST_WINDOWED_STEP;
        let window = if windowed { SEE_WINDOW } else { STEADY };
        let count = State::Number(self.recent.back()?.now);
        let count = Some(count).filter(|_| self.subject.gauge == Gauge::Counter);
        let named = self.subject.states.iter().map(|&(_, state)| state);
        named.chain(count).find(|&state| {
            if state == State::Sounding || matches!(state, State::Flashing(_)) && !windowed {
                return false;
            }
            let mut witness = Witness::default();
            let before = self.recent.len().saturating_sub(window as usize);
            for &span in self.recent.range(before..) {
                witness.follow(state, span, 0);
            }
            witness.verdict(&self.subject, state, 0).is_none()
        })
    }
}

impl Scribe {
    /// Begins as a scenario does.
    pub fn at_rest(module: &Module) -> Result<Self, Error> {
        let world = World::at_rest(module)?;
        let on_panel = |subject: &&Arc<Subject>| match subject.gauge {
            Gauge::Device(_) | Gauge::Inner(_) | Gauge::Drivers(_) => false,
            Gauge::Fault { channels, .. } => channels[0] == channels[1],
            _ => true,
        };
        let mut watches = Vec::new();
        for station in [Station::X, Station::Y] {
            let subjects = Vocabulary::of(&world.rack().module)
                .subjects()
                .filter(on_panel);
            watches.extend(subjects.map(|subject| Watch {
                station,
                subject: subject.clone(),
                recent: VecDeque::new(),
                at_last_look: None,
                written: None,
            }));
        }
        let cycle = Duration::from_secs(CYCLE_CLOCKS.into()) / CLOCK_HZ;
        let cancel_time = cycle * module.timing.cancel_cycles();
        Ok(Self {
            world,
            watches,
            steps: String::new(),
            recorded: 0,
            actions: Vec::new(),
            length: 0,
            since_action: 0,
            longest_wait: time::ticks(cancel_time + SETTLING).next_multiple_of(LOOK),
            parked: None,
            full: false,
        })
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// Whether a scenario file can hold no more. The world goes on, unrecorded.
    pub fn is_full(&self) -> bool {
        self.full
    }

    /// Each thing on the panels, such as `X TGT`, with what it shows at this instant.
    pub fn shown(&self) -> impl Iterator<Item = (String, String)> {
        self.watches.iter().map(|watch| {
            let name = format!("{} {}", watch.station, watch.subject.name);
            (name, watch.subject.describe(watch.read(&self.world).now))
        })
    }

    pub fn act(&mut self, sentence: &str) -> Result<(), Error> {
        let actions = Vocabulary::of(&self.world.rack().module).actions(sentence);
        let actions = actions.map_err(Error::Sentence)?;
        if let Some(parked) = self.parked.take() {
            self.world = *parked;
        }
        if self.actions.len() == MAX_ACTIONS_AT_ONCE && self.length == 0 {
            self.advance(time::duration(1));
        }
        if self.length > 0 && !self.full {
            self.end_step();
        }
        if !self.full {
            self.actions.push(sentence.to_owned());
        }
        self.since_action = 0;
        actions
            .into_iter()
            .for_each(|action| self.world.apply(action));
        Ok(())
    }

    pub fn advance(&mut self, time: Duration) {
        for _ in 0..time::ticks(time) {
            self.world.tick();
            if self.parked.is_none() && !self.full {
                self.follow();
            }
        }
    }

    /// The scenario so far. Its last step checks everything, as it will be 3 s from now if left alone.
    pub fn scenario(&self, title: &str) -> String {
        let mut last = self.clone();
        if let Some(parked) = last.parked.take() {
            last.world = *parked;
        }
        if !last.full {
            for _ in 0..SHORTEST_WINDOWED_STEP {
                last.world.tick();
                last.remember();
            }
            last.watches
                .iter_mut()
                .for_each(|watch| watch.written = None);
            last.end_step();
        }
        let module = &self.world.rack().module;
        let (line, options) = (module.line.name(), module.options.written());
        let title = toml::Value::from(title);
        format!(
            "title = {title}\nline = \"{line}\"\n{options}{}",
            last.steps
        )
    }

    fn remember(&mut self) {
        self.length += 1;
        for watch in &mut self.watches {
            if watch.recent.len() as Ticks == SEE_WINDOW {
                watch.recent.pop_front();
            }
            watch.recent.push_back(watch.read(&self.world));
        }
    }

    fn follow(&mut self) {
        self.remember();
        self.since_action += 1;
        if self.since_action.is_multiple_of(LOOK) {
            self.look();
        }
        if self.since_action == self.longest_wait && !self.full {
            self.parked = Some(Box::new(self.world.clone()));
        }
    }

    /// If anything has changed, ends the wait at the look before, with a check that it had not changed by then.
    fn look(&mut self) {
        let mut changed = false;
        let states = self.states();
        for (watch, &state) in self.watches.iter_mut().zip(&states) {
            if self.length > LOOK && state != watch.at_last_look {
                (changed, watch.written) = (true, None);
            }
        }
        if changed {
            self.length -= LOOK;
            self.write_step(self.watches.iter().map(|w| w.at_last_look).collect());
            self.length = LOOK;
        }
        for (watch, state) in self.watches.iter_mut().zip(states) {
            watch.at_last_look = state;
        }
    }

    fn states(&self) -> Vec<Option<State>> {
        let states = self.watches.iter().map(|watch| watch.state(self.length));
        states.collect()
    }

    fn end_step(&mut self) {
        self.write_step(self.states());
    }

    /// Checks what differs from the last check of it.
    fn write_step(&mut self, states: Vec<Option<State>>) {
        let mut checks = Vec::new();
        for (watch, state) in self.watches.iter_mut().zip(states) {
            if let Some(state) = state.filter(|_| state != watch.written) {
                watch.written = Some(state);
                let check = Check {
                    station: watch.station,
                    subject: watch.subject.clone(),
                    state,
                };
                checks.push(check.to_string());
            }
        }
        self.steps += &format!(
            "\n[[step]]\n{}for = \"{}\"\n{}",
            list("do", &std::mem::take(&mut self.actions)),
            exact_time(self.length),
            list("see", &checks)
        );
        self.recorded += std::mem::take(&mut self.length);
        self.full = self.steps.len() > MAX_BYTES || self.recorded > MAX_TIME;
    }
}

/// The shortest time in seconds that is read back as the same number of ticks.
pub fn exact_time(length: Ticks) -> String {
    let seconds = time::duration(length).as_secs_f64();
    let mut times = (0..=4).map(|digits| format!("{seconds:.digits$} s"));
    let exact = times.find(|text| parse_duration(text).map(time::ticks) == Some(length));
    exact.expect("0.1 ms is finer than a tick")
}

/// A key of a step with its sentences, or nothing if there are none.
pub fn list(key: &str, sentences: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for sentence in sentences {
        let quoted = toml::Value::from(sentence.as_str()).to_string();
        match lines.last_mut() {
            Some(line) if line.len() + quoted.len() < LINE_WIDTH => *line += &format!(", {quoted}"),
            _ => lines.push(quoted),
        }
    }
    match lines.as_slice() {
        [] => String::new(),
        [line] => format!("{key} = [{line}]\n"),
        _ => format!("{key} = [\n    {},\n]\n", lines.join(",\n    ")),
    }
}
