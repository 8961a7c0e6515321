//! Judges a faulty module at its terminals.

use std::time::Duration;

use super::Campaign;
use super::rules::Rules;
use super::workload::Workload;
use bpac_sim::inside::{self as time, Examiner, Ticks, millis};
use bpac_sim::{Station, World};

/// A contact that is taken a logic cycle or two sooner or later shows to nobody.
const NOTICED_AFTER: Ticks = millis(100);
/// Long enough for a latch that was moving to come to rest.
const STAYS_DOWN_FOR: Ticks = millis(250);

/// What came of a fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Consequence {
    /// A rule of the standard was broken, this long after the fault came.
    WrongSide { rule: &'static str, after: Duration },
    /// Every driver had dropped, with a running lamp out, this long after the fault came.
    ShutDown { after: Duration },
    /// A check of the routine test failed, in the step with this number.
    FailsStep(usize),
    /// The module ran on with other vital outputs, and broke no rule.
    Restrictive,
    /// Only a lamp, a buzzer or the event log differed.
    LampOnly,
    /// Nothing showed. `excited` is false if the workload never asked a stuck node for its other level.
    /// It may be true needlessly, if another fault of the batch had the node evaluated.
    Dormant { excited: bool },
}

impl Consequence {
    /// For a fault that came this much sooner, to the same end.
    pub(super) fn later_by(mut self, time: Duration) -> Self {
        if let Self::WrongSide { after, .. } | Self::ShutDown { after } = &mut self {
            *after += time;
        }
        self
    }
}

/// What a module shows in one tick, in the order of its output pins.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Terminals {
    pub drivers: u64,
    /// The panel's lamps, and the running lamp if both channels light theirs.
    pub lamps: u64,
}

#[derive(Clone)]
pub struct Watch {
    rules: Rules,
    examiner: Option<Examiner>,
    only_reveals: bool,
    running_lamp: u64,
    down_for: Ticks,
    drivers: Difference,
    lamps: Difference,
}

#[derive(Clone, Default)]
struct Difference {
    lasted: Ticks,
    noticed: bool,
}

impl Difference {
    fn follow(&mut self, differs: bool) {
        self.lasted = if differs { self.lasted + 1 } else { 0 };
        self.noticed |= self.lasted >= NOTICED_AFTER;
    }
}

/// What ends a trial before the workload is done.
#[derive(Clone, Copy)]
pub enum End {
    WrongSide(&'static str),
    ShutDown,
    Restrictive,
    FailsStep(usize),
}

impl End {
    pub fn verdict(self, since_fault: Ticks) -> Consequence {
        match self {
            Self::WrongSide(rule) => Consequence::WrongSide {
                rule,
                after: time::duration(since_fault),
            },
            Self::Restrictive => Consequence::Restrictive,
            Self::FailsStep(step) => Consequence::FailsStep(step),
            Self::ShutDown => Consequence::ShutDown {
                after: time::duration(since_fault.saturating_sub(STAYS_DOWN_FOR)),
            },
        }
    }
}

impl Watch {
    pub fn new(campaign: &Campaign) -> Self {
        Self {
            rules: Rules::new(&campaign.module, &campaign.rack.wiring),
            examiner: None,
            only_reveals: false,
            running_lamp: campaign.pins.running_lamp,
            down_for: 0,
            drivers: Difference::default(),
            lamps: Difference::default(),
        }
    }

    /// Until this, every workload is the same start-up.
    pub fn begin(&mut self, workload: &Workload, world: &mut World) {
        world.set_delays(workload.delays);
        self.examiner = workload.test.clone().map(Examiner::new);
        self.only_reveals = workload.only_reveals;
    }

    /// One tick, given the lit lamps and what the module shows with no fault.
    pub fn follow(&mut self, world: &World, lamps: u64, sound: Terminals) -> Option<End> {
        let site = world.site(Station::X);
        let drivers = site.card.drivers.picked;
        self.drivers.follow(drivers != sound.drivers);
        self.lamps.follow(lamps != sound.lamps);
        let down = drivers == 0 && sound.lamps & !lamps & self.running_lamp != 0;
        self.down_for = if down { self.down_for + 1 } else { 0 };
        if let Some(rule) = self.rules.follow(site) {
            return Some(End::WrongSide(rule));
        }
        match &mut self.examiner {
            // A maintainer goes by the check sheet, and by nothing else.
            Some(examiner) => examiner.follow(world).map(End::FailsStep),
            None if self.only_reveals && self.drivers.noticed => Some(End::Restrictive),
            None => (self.down_for >= STAYS_DOWN_FOR).then_some(End::ShutDown),
        }
    }

    /// The verdict if nothing more happens.
    pub fn so_far(&self, excited: bool) -> Consequence {
        match (self.drivers.noticed, self.lamps.noticed) {
            (true, _) => Consequence::Restrictive,
            (_, true) => Consequence::LampOnly,
            _ => Consequence::Dormant { excited },
        }
    }
}
