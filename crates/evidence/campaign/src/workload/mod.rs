//! The workload that every fault is tried on: a fixed sequence of normal working for each kind of module.
//! The fault is at X, which plays each part once.

mod intermediate_block;
mod panel;
mod plan;
mod sge;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use bpac_hdl::{Line, Module};
use bpac_sim::inside::{Action, Delays, Local, Power, START_UP, Ticks, millis, start_lock, ticks};
use bpac_sim::{Error, Rack, Scenario, Station, World};

use plan::{Movement, Plan};

/// The rules must see X without power first, so that they take what follows for a start.
const POWER_ON: (Ticks, Action) = (1, Action::At(Station::X, Local::Power(Power::On)));
/// Beyond the longest timer's whole time, for the alarm of its self-test to act.
const IDLE_MARGIN: Ticks = millis(5000);

/// When flip-flops are flipped: each moment's name, and its milliseconds into the workload.
pub type Moments = [(&'static str, u64); 6];

/// The moments of a module's workload. Nothing is generated or simulated.
pub fn moments(module: &Module) -> Moments {
    Plan::of(module).moments()
}

pub struct Workload {
    /// In the order of their times, which all count from power-up.
    actions: Vec<(Ticks, Action)>,
    sights: Vec<(Ticks, String)>,
    /// When the faults come, but for those that are there at power-up.
    pub begins: Ticks,
    pub ends: Ticks,
    pub delays: Delays,
    /// The table whose checks a faulty module must pass.
    pub test: Option<Arc<Scenario>>,
    /// Whether a trial ends once a fault has restricted the module.
    pub only_reveals: bool,
    /// Whether faults in the event log are judged on it.
    pub tries_event_log: bool,
}

impl Workload {
    fn empty(begins: Duration) -> Self {
        Self {
            actions: vec![POWER_ON],
            sights: Vec::new(),
            begins: ticks(begins),
            ends: ticks(begins),
            delays: Delays::default(),
            test: None,
            only_reveals: false,
            tries_event_log: false,
        }
    }

    fn after_start_lock(module: &Module) -> Self {
        Self::empty(START_UP + start_lock(module))
    }

    /// It begins as soon as X has started. X's first line clear ends its start lock.
    pub fn new(rack: &Rack, module: &Module) -> Result<Self, Error> {
        let workload = Self {
            tries_event_log: true,
            ..Self::empty(START_UP)
        };
        workload.with(rack, module, &Plan::of(module).movements)
    }

    pub fn trains_alone(rack: &Rack, module: &Module) -> Result<Self, Error> {
        let mut workload =
            Self::after_start_lock(module).with(rack, module, Plan::of(module).trains())?;
        workload.ends += ticks(start_lock(module).max(module.timing.occupation_time)) + IDLE_MARGIN;
        workload.only_reveals = true;
        Ok(workload)
    }

    fn with(mut self, rack: &Rack, module: &Module, movements: &[Movement]) -> Result<Self, Error> {
        for Movement { stations, steps } in movements {
            for &(actions, length, sights) in steps {
                for sentence in sentences(actions, *stations, module.line) {
                    self.add(&rack.actions(&sentence)?);
                }
                self.ends += millis(length);
                let sights = sentences(sights, *stations, module.line);
                self.sights.extend(sights.map(|sight| (self.ends, sight)));
            }
        }
        Ok(self)
    }

    pub fn actions_of(module: &Module, table: &Scenario) -> Self {
        let mut workload = Self::after_start_lock(module);
        workload.delays = table.delays();
        for (actions, length) in table.actions() {
            workload.add(actions);
            workload.ends += length;
        }
        workload
    }

    pub fn examining(module: &Module, test: &Scenario) -> Self {
        Self {
            test: Some(Arc::new(test.clone())),
            ..Self::actions_of(module, test)
        }
    }

    fn add(&mut self, actions: &[Action]) {
        let timed = actions.iter().map(|&action| (self.ends, action));
        self.actions.extend(timed);
    }

    pub fn actions_at(&self, now: Ticks) -> impl Iterator<Item = Action> + Clone {
        let first = self.actions.partition_point(|&(due, _)| due < now);
        let due = self.actions[first..]
            .iter()
            .take_while(move |&&(due, _)| due == now);
        due.map(|&(_, action)| action)
    }

    /// Fails unless the workload is going as the standard has it.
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
