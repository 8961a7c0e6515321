//! How a rule is written, and the rules of one module with their names looked up in its rack.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use bpac_hdl::terminals::OutputLoad;
use bpac_hdl::{FarEnd, Line, Module};
use bpac_sim::inside::{Ticks, Wiring, millis, ticks};

use super::positions::device;
use super::{REACTION, double, intermediate_block, panel, relay_rack, sge, siding_keys, single};

/// A latch's coil stays fed until the relay has finished its travel, but for no longer than this.
const LONGEST_TRAVEL: Ticks = millis(1000);

/// A vital output's stem, and what has been done when its driver picks.
#[derive(Clone, Copy)]
pub struct Act(pub &'static str, pub &'static str);

/// One condition of an act. A name that the rack lacks is a panic, so no rule passes in silence.
#[derive(Clone, Copy)]
pub enum Need {
    Up(&'static str),
    Down(&'static str),
    /// This act's driver is not picked.
    Not(Act),
    Has(Fact),
}

/// What a record knows of the past. A fact that no record of this kind keeps is never true.
#[derive(Clone, Copy)]
pub enum Fact {
    UnusedLineClear,
    UnusedGrant,
    ArrivedOrTimedOut,
    FreshEnquiry,
    FreshCoOperation,
    FirstCount,
    NoLineClearLost,
    GrantAnswersEnquiry,
    FarHomeNormalOrBothCoOperate,
    Going,
    Coming,
    ConsentHasLapsed,
    NearSectionUnused,
    FarSectionClearOrAdmitted,
    ApproachLockRun,
    TgtShowing,
    TcfShowing,
    SignalUnused,
    NotLockedAtTrainOnLine,
    ArrivedOrTurnedBack,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Facts(u64);

impl Facts {
    pub fn with(self, fact: Fact, is_true: bool) -> Self {
        Self(self.0 | u64::from(is_true) << fact as u32)
    }

    pub fn has(self, fact: Fact) -> bool {
        self.0 >> fact as u32 & 1 == 1
    }
}

/// How things stand at one tick: a bit for each device, driver and fact.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Moment {
    pub up: u64,
    pub down: u64,
    pub drivers: u64,
    pub facts: Facts,
}

/// Needs that must all be met.
#[derive(Clone, Copy, Default)]
pub struct Condition {
    up: u64,
    down: u64,
    dropped_drivers: u64,
    facts: Facts,
}

impl Condition {
    pub fn new(wiring: &Wiring, needs: &[Need]) -> Self {
        let mut all = Self::default();
        for &need in needs {
            match need {
                Need::Up(name) => all.up |= device(wiring, name),
                Need::Down(name) => all.down |= device(wiring, name),
                Need::Not(Act(output, _)) => all.dropped_drivers |= wiring.driver_of(output),
                Need::Has(fact) => all.facts = all.facts.with(fact, true),
            }
        }
        all
    }

    pub fn holds(&self, at: &Moment) -> bool {
        let lacking = (self.up & !at.up) | (self.down & !at.down) | (self.facts.0 & !at.facts.0);
        lacking | (self.dropped_drivers & at.drivers) == 0
    }
}

pub struct Rule {
    pub driver: u64,
    condition: Condition,
    /// A latch that is already where a coil would put it takes no harm from that coil.
    harmless: Option<Condition>,
    /// How long the driver may outlast the condition.
    grace: Ticks,
    /// How long a feed that rightly began may run on.
    stroke: Ticks,
    pub breach: String,
}

impl Rule {
    pub fn allows(&self, at: &Moment) -> bool {
        self.condition.holds(at) || self.harmless.is_some_and(|harmless| harmless.holds(at))
    }

    /// The last tick at which the driver may still be picked.
    pub fn deadline(&self, lapsed_at: Ticks, picked_at: Ticks) -> Ticks {
        let reacted = lapsed_at + self.grace;
        if picked_at <= reacted {
            reacted.max(picked_at + self.stroke)
        } else {
            reacted
        }
    }
}

pub struct Book {
    pub rules: Vec<Rule>,
}

impl Book {
    /// It is made once in a process, so that every world's rules can share it.
    pub fn of(module: &Module, wiring: &Wiring) -> &'static Self {
        static BOOKS: LazyLock<Mutex<HashMap<Module, &Book>>> = LazyLock::new(Mutex::default);
        let mut books = BOOKS.lock().unwrap_or_else(PoisonError::into_inner);
        let book = books.entry(module.clone());
        book.or_insert_with(|| Box::leak(Box::new(Self::new(module, wiring))))
    }

    fn new(module: &Module, wiring: &Wiring) -> Self {
        let mut writer = Writer {
            module,
            wiring,
            rules: Vec::new(),
        };
        match module.line {
            Line::Single => {
                panel::write(&mut writer);
                single::write(&mut writer);
            }
            Line::Double => {
                panel::write(&mut writer);
                double::write(&mut writer);
            }
            Line::Sge => sge::write(&mut writer),
            line => panic!("{} line has no rules", line.name()),
        }
        if module.options.far_end == FarEnd::RelayRack {
            relay_rack::write(&mut writer);
        }
        if module.options.intermediate_block {
            intermediate_block::write(&mut writer);
        }
        if module.options.siding_keys {
            siding_keys::write(&mut writer);
        }
        let rules = writer.rules;
        let ruled = rules.iter().fold(0, |all, rule| all | rule.driver);
        assert_eq!(ruled, wiring.vital, "every vital output has a rule");
        Self { rules }
    }

    /// All that the rules ask of the relays and keys before this driver picks.
    pub fn positions_for(&self, driver: u64) -> Condition {
        let mut all = Condition::default();
        for rule in self.rules.iter().filter(|rule| rule.driver == driver) {
            all.up |= rule.condition.up;
            all.down |= rule.condition.down;
        }
        all
    }
}

pub struct Writer<'a> {
    pub module: &'a Module,
    wiring: &'a Wiring,
    rules: Vec<Rule>,
}

impl Writer<'_> {
    /// Each of the acts needs all of this. `lack` ends the sentence that reports a breach.
    pub fn rule(&mut self, acts: &[Act], needs: &[Need], lack: &str) {
        for &act in acts {
            self.rules.push(self.resolve(act, needs, lack));
        }
    }

    /// A rule that the module needs no time to obey.
    pub fn rule_without_grace(&mut self, act: Act, needs: &[Need], lack: &str) {
        let mut rule = self.resolve(act, needs, lack);
        (rule.grace, rule.stroke) = (0, 0);
        self.rules.push(rule);
    }

    fn resolve(&self, Act(output, done): Act, needs: &[Need], lack: &str) -> Rule {
        let driver = self.wiring.driver_of(output);
        let mut outputs = self.wiring.terminals.vital.iter();
        let load = outputs.find(|it| it.wire == output).map(|it| it.kind);
        let (harmless, stroke) = match load {
            Some(OutputLoad::Pick { latch }) => (Some(Need::Up(latch)), LONGEST_TRAVEL),
            Some(OutputLoad::Release { latch }) => (Some(Need::Down(latch)), LONGEST_TRAVEL),
            Some(OutputLoad::Counter) => (None, ticks(self.module.timing.counter_pulse)),
            _ => (None, 0),
        };
        Rule {
            driver,
            condition: Condition::new(self.wiring, needs),
            harmless: harmless.map(|need| Condition::new(self.wiring, &[need])),
            grace: REACTION,
            stroke: if stroke == 0 { 0 } else { stroke + REACTION },
            breach: format!("{done} {lack}"),
        }
    }
}
