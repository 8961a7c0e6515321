//! The steps of a module's workload, still in words.

use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, Line, Module, Timing};

use super::{Moments, intermediate_block, panel, sge};

/// The actions, how many milliseconds follow, and what a sound pair of modules then shows.
/// `S` is the sending station and `R` the receiving one.
pub type Step = (&'static str, u64, &'static str);

/// One line clear, with what comes of it.
pub struct Movement {
    /// The sender, and the receiver.
    pub stations: [&'static str; 2],
    pub steps: Vec<Step>,
}

impl Movement {
    pub fn from_x(parts: &[&[Step]]) -> Self {
        Self {
            stations: ["X", "Y"],
            steps: parts.concat(),
        }
    }

    pub fn from_y(parts: &[&[Step]]) -> Self {
        Self {
            stations: ["Y", "X"],
            steps: parts.concat(),
        }
    }
}

/// So many milliseconds after an action of a movement. The odd times fall at different places in the frame.
#[derive(Clone, Copy)]
pub struct Moment {
    name: &'static str,
    movement: usize,
    action: &'static str,
    after: u64,
}

impl Moment {
    pub const fn new(
        name: &'static str,
        movement: usize,
        action: &'static str,
        after: u64,
    ) -> Self {
        Self {
            name,
            movement,
            action,
            after,
        }
    }
}

pub struct Plan {
    /// A train each way, and then a cancellation each way.
    pub movements: [Movement; 4],
    moments: [Moment; 6],
}

impl Plan {
    pub fn of(module: &Module) -> Self {
        let keys = if module.options.siding_keys {
            panel::SIDING_KEYS
        } else {
            &[]
        };
        let (movements, moments) = if module.line == Line::Sge {
            (sge::movements(), sge::MOMENTS)
        } else if module.options.intermediate_block {
            let movements = intermediate_block::movements(keys);
            (movements, intermediate_block::MOMENTS)
        } else {
            (panel::movements(keys), panel::MOMENTS)
        };
        let mut plan = Self { movements, moments };
        plan.follow(&module.timing);
        plan
    }

    /// The steps are written for the default times, and a site's may be longer.
    fn follow(&mut self, timing: &Timing) {
        let usual = Timing::default();
        let cycles = u64::from(timing.cancel_cycles() - usual.cancel_cycles());
        let longer_wait = cycles * u64::from(CYCLE_CLOCKS) * 1000 / u64::from(CLOCK_HZ);
        let longer_train = timing.occupation_time.saturating_sub(usual.occupation_time);
        for step in self.movements.iter_mut().flat_map(|it| &mut it.steps) {
            if *step == panel::TIMER[0] {
                step.1 += longer_wait;
            } else if step.0.ends_with("-R occupied") || step.0.ends_with("-IB occupied") {
                step.1 += longer_train.as_millis() as u64;
            }
        }
        for moment in self
            .moments
            .iter_mut()
            .filter(|it| it.name == panel::TIMER_ENDING)
        {
            moment.after += longer_wait;
        }
    }

    pub fn trains(&self) -> &[Movement] {
        &self.movements[..2]
    }

    pub fn moments(&self) -> Moments {
        self.moments.map(|moment| {
            let (earlier, rest) = self.movements.split_at(moment.movement);
            let own = &rest[0].steps;
            let place = own.iter().position(|step| step.0.contains(moment.action));
            let before = &own[..place.expect("a moment follows an action of its movement")];
            let steps = earlier.iter().flat_map(|it| &it.steps).chain(before);
            let start: u64 = steps.map(|&(_, length, _)| length).sum();
            (moment.name, start + moment.after)
        })
    }
}
