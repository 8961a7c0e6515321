//! The workload on the Verilog: once with no fault, and then with faults outside the netlists.

use super::watch::{Consequence, End, Terminals, Watch};
use super::{Campaign, Duty, Error};
use bpac_sim::inside::{Action, Inputs, Local, Span, TICKS_PER_SECOND, Ticks};
use bpac_sim::{Station, World};

/// One tick at X.
#[derive(Clone, Copy)]
pub struct Tick {
    pub terminals: Terminals,
    inputs: [Inputs; 2],
    outputs: [Span; 2],
}

/// The workload with no fault.
#[derive(Default)]
pub struct SoundRun {
    pub ticks: Vec<Tick>,
    /// One for each second of the workload.
    snapshots: Vec<(World, Watch)>,
}

impl Campaign {
    pub(super) fn run_sound(&self) -> Result<SoundRun, Error> {
        let (mut world, mut watch) = (self.switched_off.clone(), Watch::new(self));
        let mut record = SoundRun::default();
        for now in 0..self.workload.ends {
            if now == self.workload.begins {
                watch.begin(&self.workload, &mut world);
            }
            let worked = now.checked_sub(self.workload.begins);
            if worked.is_some_and(|it| it.is_multiple_of(TICKS_PER_SECOND)) {
                record.snapshots.push((world.clone(), watch.clone()));
            }
            let tick = self.tick(&mut world, now, &[]);
            self.workload
                .check(&world, now + 1)
                .map_err(|cause| self.unsound(now, &cause))?;
            match watch.follow(&world, tick.terminals.lamps, tick.terminals) {
                Some(End::WrongSide(rule)) => return Err(self.unsound(now, rule)),
                Some(End::ShutDown | End::Restrictive) => {
                    return Err(self.unsound(now, "the module shut down"));
                }
                Some(End::FailsStep(step)) => {
                    return Err(
                        self.unsound(now, &format!("step {step} of the routine test failed"))
                    );
                }
                None => record.ticks.push(tick),
            }
        }
        Ok(record)
    }

    /// Tries faults given as actions of the scenario language, together, from the start of the workload.
    pub fn try_actions(&self, sentences: &[String], duty: Duty) -> Result<Consequence, Error> {
        let mut actions = Vec::new();
        for sentence in sentences {
            actions.extend(self.rack.actions(sentence)?);
        }
        let (ticks, begins) = (&self.record.ticks, self.workload.begins);
        let is_felt = |tick: &Tick| actions.iter().any(|&action| self.changes(action, tick));
        let Some(felt_at) = ticks[begins as usize..].iter().position(is_felt) else {
            return Ok(Consequence::Dormant { excited: false });
        };
        let second = felt_at as Ticks / TICKS_PER_SECOND;
        let (mut world, mut watch) = self.record.snapshots[second as usize].clone();
        actions.iter().for_each(|&action| world.apply(action));
        actions.retain(|it| {
            matches!(
                it,
                Action::At(
                    _,
                    Local::Contact { .. } | Local::Hum { .. } | Local::Pin { .. }
                )
            )
        });
        for now in begins + second * TICKS_PER_SECOND..self.workload.ends {
            let (shown, sound) = (self.tick(&mut world, now, &actions), &ticks[now as usize]);
            if let Some(end) = watch.follow(&world, shown.terminals.lamps, sound.terminals) {
                return Ok(end.verdict(now + 1 - begins));
            }
            // No channel reads back a lamp's pin or the log's, so nothing worse can follow.
            let seen = |tick: &Tick| {
                (
                    tick.terminals.lamps,
                    tick.outputs.map(|pins| pins.now & self.pins.reporting),
                )
            };
            if matches!(duty, Duty::Lamp | Duty::Reporting) && seen(&shown) != seen(sound) {
                return Ok(Consequence::LampOnly);
            }
        }
        Ok(watch.so_far(true))
    }

    /// False only if the action holds a pin at the level that it has throughout this tick anyway.
    fn changes(&self, action: Action, tick: &Tick) -> bool {
        let differs =
            |pins: u64, span: Span, high| pins & if high { !span.all } else { span.any } != 0;
        let moves =
            |pins: Inputs, levels: Inputs, high| pins & if high { !levels } else { levels } != 0;
        match action {
            Action::At(
                _,
                Local::Contact {
                    input,
                    made: Some(high),
                },
            ) => (tick.inputs.iter()).any(|&inputs| moves(input, inputs, high)),
            Action::At(
                _,
                Local::Pin {
                    channel,
                    input,
                    output,
                    level: Some(high),
                },
            ) => {
                input & self.pins.frame_in != 0
                    || moves(input, tick.inputs[channel], high)
                    || differs(output, tick.outputs[channel], high)
            }
            _ => true,
        }
    }

    /// A test that mends a contact or a pin does not mend the `lasting` faults.
    fn tick(&self, world: &mut World, now: Ticks, lasting: &[Action]) -> Tick {
        for action in self.workload.actions_at(now) {
            world.apply(action);
            lasting.iter().for_each(|&fault| world.apply(fault));
        }
        world.tick();
        let site = world.site(Station::X);
        Tick {
            terminals: Terminals {
                drivers: site.card.drivers.picked,
                lamps: site.card.lamps.now & self.pins.lamps,
            },
            inputs: site.inputs(),
            outputs: site.card.sockets.each_ref().map(|socket| socket.outputs),
        }
    }
}
