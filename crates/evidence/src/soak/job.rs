//! A list of things that someone means to do, with the waits between them.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use bpac_sim::Station;
use bpac_sim::inside::{Ticks, millis};
use bpac_sim::railway::{Distance, LENGTHS, Speed, Survey};
use fastrand::Rng;

use super::hazards::Breach;
use super::railway::Railway;
use super::script::{Event, Movement};

/// Someone who is waiting for something looks this often.
const GLANCE: Ticks = millis(50);

enum Step {
    Do(Event),
    Pause(Ticks),
    /// Until this is so, or the patience has run out.
    Await(Box<dyn Fn(&Railway) -> bool>, Ticks),
}

/// Times are given in milliseconds.
pub struct Job {
    steps: VecDeque<Step>,
    pub rng: Rng,
    pub due: Ticks,
}

impl Job {
    pub fn new(rng: Rng, due: Ticks) -> Self {
        Self {
            steps: VecDeque::new(),
            rng,
            due,
        }
    }

    pub fn is_done(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    /// A time that is as likely to be in one tenfold range as in another.
    pub fn any_time(&mut self, range: RangeInclusive<u64>) -> u64 {
        let (least, most) = range.into_inner();
        let top = self.rng.u32(least.ilog2()..=most.ilog2());
        self.rng.u64(least.max(1 << top)..=most.min(2 << top))
    }

    /// The extremes come up often. No train is shorter than the site says (application condition 26).
    pub fn train_length(&mut self, survey: &Survey) -> Distance {
        let (shortest, longest) = (survey.shortest_train, *LENGTHS.end());
        match self.rng.u8(..8) {
            0..3 => shortest,
            3 => longest,
            _ => Distance::from_metres(self.any_time(2..=750) as f64).max(shortest),
        }
    }

    /// Often the top speed, and never a crawl.
    pub fn speed(&mut self, top: Speed) -> Speed {
        let any = Speed::from_kmh(self.rng.u32(40..=200).into());
        if self.chance(50) { top } else { any.min(top) }
    }

    pub fn crawl(&mut self, top: Speed) -> Speed {
        Speed::from_kmh(self.any_time(1..=30) as f64).min(top)
    }

    pub fn then(&mut self, event: Event) -> &mut Self {
        self.steps.push_back(Step::Do(event));
        self
    }

    pub fn say(&mut self, at: Station, words: &str) -> &mut Self {
        self.then(Event::Say(format!("{at} {words}")))
    }

    pub fn train(&mut self, from: Station, movement: Movement) -> &mut Self {
        self.then(Event::Train(from, movement))
    }

    pub fn pause(&mut self, time: u64) -> &mut Self {
        self.steps.push_back(Step::Pause(millis(time)));
        self
    }

    pub fn linger(&mut self, range: RangeInclusive<u64>) -> &mut Self {
        let time = self.any_time(range);
        self.pause(time)
    }

    pub fn until(&mut self, at: Station, device: usize, up: bool, patience: u64) -> &mut Self {
        self.until_so(patience, move |railway| railway.is_up(at, device) == up)
    }

    pub fn until_so(
        &mut self,
        patience: u64,
        is_so: impl Fn(&Railway) -> bool + 'static,
    ) -> &mut Self {
        self.steps
            .push_back(Step::Await(Box::new(is_so), millis(patience)));
        self
    }

    /// Forgets about this share of the steps, waits among them, and swaps as many with the next.
    pub fn bungle(&mut self, percent: u8) {
        let rng = &mut self.rng;
        self.steps.retain(|_| rng.u8(..100) >= percent);
        for index in 1..self.steps.len() {
            if self.chance(percent) {
                self.steps.swap(index - 1, index);
            }
        }
    }

    /// Does what is due, up to the next wait.
    pub fn proceed(&mut self, railway: &mut Railway) {
        self.due = railway.now;
        while self.due == railway.now {
            match self.steps.pop_front() {
                None => return,
                Some(Step::Do(event)) => railway.apply(&event),
                Some(Step::Pause(time)) => self.due += time,
                Some(Step::Await(is_so, patience)) => {
                    if patience > 0 && !is_so(railway) {
                        let patience = patience.saturating_sub(GLANCE);
                        self.steps.push_front(Step::Await(is_so, patience));
                        self.due += GLANCE;
                    }
                }
            }
        }
    }

    /// Does it all, with nobody else at work.
    pub fn finish(&mut self, railway: &mut Railway) -> Result<(), Breach> {
        Self::finish_together(std::slice::from_mut(self), railway)
    }

    pub fn finish_together(jobs: &mut [Self], railway: &mut Railway) -> Result<(), Breach> {
        loop {
            let now = railway.now;
            let busy = jobs
                .iter_mut()
                .filter(|job| !job.is_done() || job.due > now);
            let Some(job) = busy.min_by_key(|job| job.due) else {
                return Ok(());
            };
            railway.wait(job.due.saturating_sub(now))?;
            job.proceed(railway);
        }
    }
}
