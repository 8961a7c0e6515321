//! Makes a failing script as short as it can while the same hazard still comes about.

use bpac_sim::World;
use bpac_sim::inside::{Ticks, millis};

use super::hazards::{Breach, Hazard};
use super::layout::Layout;
use super::railway::Railway;
use super::restoration;
use super::script::{Event, Script, Slowness};

/// Of simulated time, so that the result does not depend on the machine.
const BUDGET: Ticks = millis(4 * 60 * 60 * 1000);
/// A change may put the hazard off by this much.
const SLACK: Ticks = millis(3000);
const ROUND_TIMES: [Ticks; 5] = [0, millis(500), millis(2000), millis(5000), millis(30_000)];

/// A railway at the moment of a breach.
pub type Failed<'a> = (Railway<'a>, Breach);

struct Shrinker<'a> {
    layout: &'a Layout,
    at_rest: &'a World,
    best: Failed<'a>,
    spent: Ticks,
}

/// None if the script does not fail in this way.
pub fn replay<'a>(
    layout: &'a Layout,
    at_rest: &World,
    script: &Script,
    hazard: Hazard,
) -> Option<Failed<'a>> {
    let mut railway = Railway::new(layout, at_rest, script.setting);
    let breach = finish(&mut railway, &script.events, hazard)?;
    Some((railway, breach))
}

/// None if the script does not fail in this way when it is played again.
pub fn shrink<'a>(
    layout: &'a Layout,
    at_rest: &'a World,
    script: &Script,
    hazard: Hazard,
) -> Option<Failed<'a>> {
    let mut shrinker = Shrinker {
        layout,
        at_rest,
        best: replay(layout, at_rest, script, hazard)?,
        spent: 0,
    };
    shrinker.drop_the_beginning();
    loop {
        let size = shrinker.size();
        shrinker.drop_events();
        shrinker.shorten_waits();
        shrinker.use_usual_times();
        if shrinker.size() >= size {
            return Some(shrinker.best);
        }
    }
}

fn play(railway: &mut Railway, events: &[(Event, Ticks)]) -> Result<(), Breach> {
    events.iter().try_for_each(|(event, gap)| {
        railway.apply(event);
        railway.wait(*gap)
    })
}

fn finish(railway: &mut Railway, events: &[(Event, Ticks)], hazard: Hazard) -> Option<Breach> {
    let played = play(railway, events).and_then(|()| match hazard.is_a_lock_up() {
        true => restoration::end_run(railway),
        false => railway.wait(SLACK),
    });
    played.err().filter(|breach| breach.hazard == hazard)
}

impl<'a> Shrinker<'a> {
    fn events(&self) -> &[(Event, Ticks)] {
        &self.best.0.script.events
    }

    fn size(&self) -> usize {
        self.events().len()
    }

    fn start(&self) -> Railway<'a> {
        Railway::new(self.layout, self.at_rest, self.best.0.script.setting)
    }

    /// Keeps these events, played on from there, if they fail.
    fn attempt(&mut self, mut railway: Railway<'a>, events: &[(Event, Ticks)]) -> bool {
        if self.spent > BUDGET {
            return false;
        }
        let began = railway.now;
        let breach = finish(&mut railway, events, self.best.1.hazard);
        self.spent += railway.now - began;
        breach.map(|breach| self.best = (railway, breach)).is_some()
    }

    /// Most hazards grow from the last few events, and those are the cheapest to try.
    fn drop_the_beginning(&mut self) {
        let (events, mut kept) = (self.events().to_vec(), 8);
        while kept < events.len() && !self.attempt(self.start(), &events[events.len() - kept..]) {
            kept += kept / 2;
        }
    }

    /// Leaves out ever smaller groups of events, with their time or else without it.
    fn drop_events(&mut self) {
        let mut run = self.size();
        while run > 1 {
            run = run.div_ceil(2);
            self.sweep(run, |shrinker, before, rest| {
                let (dropped, after) = rest.split_at(run.min(rest.len()));
                let time = dropped.iter().map(|(_, gap)| gap).sum();
                let mut later = before.clone();
                shrinker.attempt(before.clone(), after)
                    || (time > 0
                        && later.now > 0
                        && later.wait(time).is_ok()
                        && shrinker.attempt(later, after))
            });
        }
    }

    fn shorten_waits(&mut self) {
        self.sweep(1, |shrinker, before, rest| {
            let (mut rest, gap) = (rest.to_vec(), rest[0].1);
            for time in ROUND_TIMES.into_iter().filter(|&time| time < gap) {
                rest[0].1 = time;
                if shrinker.attempt(before.clone(), &rest) {
                    break;
                }
            }
            false
        });
    }

    /// Offers `change` the railway before every `stride`th event, and the events from there on.
    /// It is offered the same place again for as long as it gives true.
    fn sweep(
        &mut self,
        stride: usize,
        change: impl Fn(&mut Self, &Railway<'a>, &[(Event, Ticks)]) -> bool,
    ) {
        let (mut before, mut place) = (self.start(), 0);
        while place < self.size() && self.spent <= BUDGET {
            let rest = self.events()[place..].to_vec();
            let changed = change(self, &before, &rest);
            let next = if changed { place } else { place + stride };
            if next >= self.size() {
                return;
            }
            // The time of events that were left out belongs to the one before them.
            let due: Ticks = self.events()[..place].iter().map(|(_, gap)| gap).sum();
            let caught_up = before.wait(due.saturating_sub(before.now));
            if caught_up
                .and_then(|()| play(&mut before, &self.events()[place..next]))
                .is_err()
            {
                return;
            }
            place = next;
        }
    }

    fn use_usual_times(&mut self) {
        for (index, usual) in Slowness::USUAL.0.into_iter().enumerate() {
            let Script {
                mut setting,
                events,
            } = self.best.0.script.clone();
            if std::mem::replace(&mut setting.slowness.0[index], usual) != usual {
                self.attempt(Railway::new(self.layout, self.at_rest, setting), &events);
            }
        }
    }
}
