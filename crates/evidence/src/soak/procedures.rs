//! The ordinary procedures for a train from one station to the other, as the standard's tables and
//! the block manuals give them. Each adds its steps to a job.

use bpac_sim::inside::Feed;
use bpac_sim::railway::{Motion, Speed, Which};
use bpac_sim::{Station, spoken};

use super::job::Job;
use super::layout::Layout;
use super::railway::Railway;
use super::script::{Event, Latch, Licence, Movement};

/// Patience for any journey, in milliseconds.
pub const UNTIL_IT_HAPPENS: u64 = 20 * 60 * 60 * 1000;

pub struct Procedures<'a> {
    pub layout: &'a Layout,
    pub from: Station,
    /// The longest that a word takes to cross the link and be acted on, in milliseconds.
    pub crossing: u64,
    rack_time: u64,
    /// How many trains had left this line when the job was planned.
    gone: u64,
}

impl<'a> Procedures<'a> {
    pub fn new(railway: &Railway<'a>, from: Station) -> Self {
        Self {
            layout: railway.layout,
            from,
            crossing: railway.crossing(),
            rack_time: railway.rack_time(),
            gone: railway.routes[from as usize].gone,
        }
    }

    fn relay(&self, name: &str) -> usize {
        self.layout.wiring.known(name)
    }

    /// Lets go of the buttons, and puts the keys and the controls of this line as they belong.
    pub fn tidy(&self, job: &mut Job, railway: &Railway) {
        let (from, to) = (self.from, self.from.other());
        for at in [from, to] {
            let devices = self.layout.wiring.devices.iter().enumerate();
            for (index, device) in devices.filter(|(_, device)| device.feed == Feed::Hand) {
                let name = spoken(device.button.as_ref().unwrap_or(&device.name));
                match (&device.button, railway.is_up(at, index), device.rests_up) {
                    (Some(_), true, _) => job.say(at, &format!("release {name}")),
                    (None, false, true) => job.say(at, &format!("{name} in")),
                    (None, true, false) if name != "SM-KEY" => job.say(at, &format!("{name} out")),
                    _ => job,
                };
            }
            if at == from || self.layout.is_single() {
                for signal in 0..self.layout.sections {
                    job.then(Event::Control(at, signal, false));
                }
            }
            if at == to || self.layout.is_single() {
                job.then(Event::Home(at, false));
            }
        }
    }

    /// An approach lock may try the patience.
    pub fn set_direction(&self, job: &mut Job, patience: u64) {
        let (from, to) = (self.from, self.from.other());
        job.say(from, "SM-KEY in").say(to, "SM-KEY in");
        job.say(to, "DIRECTION coming").say(from, "DIRECTION going");
        job.until(from, self.relay("dcpr"), true, patience);
        job.until(to, self.relay("dcpr"), false, 2 * self.crossing);
        let lamp = self.layout.wiring.output("direction_going_lamp");
        job.until_so(6000, move |it| {
            it.world.site(from).card.lamps.now & lamp != 0
        });
        job.linger(100..=2000);
    }

    pub fn turn_commutator(&self, job: &mut Job, position: &str) {
        let to = self.from.other();
        job.say(to, "SM-KEY in")
            .say(to, "press PLUNGER")
            .linger(150..=600);
        job.say(to, &format!("COMMUTATOR {position}"))
            .linger(400..=900);
        job.say(to, "release PLUNGER");
    }

    pub fn take_line_clear(&self, job: &mut Job) {
        let from = self.from;
        if self.layout.is_sge() {
            job.until(from, self.relay("lnpr"), true, self.crossing)
                .linger(100..=1000);
            self.turn_commutator(job, "line-clear");
            job.until(from, self.relay("lcpr"), true, self.crossing);
        } else {
            job.say(from, "SM-KEY in").say(from, "press BELL TGT");
            job.until(from, self.relay("tgtr"), true, 3 * self.crossing);
            job.linger(10..=1000).say(from, "release BELL TGT");
        }
    }

    pub fn clear_signal(&self, job: &mut Job, signal: usize) {
        job.then(Event::Control(self.from, signal, true));
        job.until(self.from, self.layout.signal_relays[signal], true, 1500);
    }

    /// Until the leading train has passed one of its signals, has stopped, or has left the line.
    pub fn await_passing(&self, job: &mut Job, signal: usize, patience: u64) {
        let (from, gone) = (self.from, self.gone);
        job.until_so(patience, move |railway| {
            let route = &railway.routes[from as usize];
            let train = route.trains.first().filter(|_| route.gone == gone);
            train.is_none_or(|it| it.signals_passed > signal || it.body.motion == Motion::Standing)
        });
    }

    /// Until it has stopped, or has left the line.
    pub fn await_train(&self, job: &mut Job, patience: u64) {
        self.await_passing(job, usize::MAX, patience);
    }

    fn go_on(&self, job: &mut Job, speed: Speed) {
        job.train(
            self.from,
            Movement::Go(Which::Leading, speed, Licence::Signal),
        );
    }

    /// From wherever the leading train is in the last section or beyond, until it is in the station.
    /// It runs through, or else it is held at the home signal, crawls in and may stop on the way.
    pub fn receive(&self, job: &mut Job, top_speed: Speed, patience: u64) {
        let (from, to) = (self.from, self.from.other());
        if self.layout.is_sge() {
            self.turn_commutator(job, "train-on-line");
        }
        let is_held = job.chance(35);
        if is_held {
            self.await_train(job, patience);
            job.linger(100..=5000);
        }
        job.then(Event::Home(to, true));
        if is_held {
            let crawl = job.crawl(top_speed);
            self.go_on(job.pause(500), crawl);
            job.linger(2000..=30_000);
            if job.chance(30) {
                job.train(from, Movement::Stop(Which::Leading))
                    .linger(500..=10_000);
            }
        }
        let speed = job.speed(top_speed);
        self.go_on(job, speed);
        self.await_train(job, patience);
        job.linger(1000..=3000).then(Event::Home(to, false));
    }

    /// Up to the start of the timer, if there is one.
    pub fn cancel(&self, job: &mut Job, railway: &Railway, meanwhile: impl FnOnce(&mut Job)) {
        let (from, to) = (self.from, self.from.other());
        if self.layout.is_sge() {
            meanwhile(job);
            return self.turn_commutator(job, "line-closed");
        }
        job.say(from, "SM-KEY in")
            .say(to, "SM-KEY in")
            .say(from, "press CO-OP");
        job.until(to, self.relay("tcfcr"), true, 2 * self.crossing);
        job.until(to, self.relay("asgncpr"), true, self.crossing);
        // After enquiries that have crossed, both station masters co-operate.
        let have_crossed = self.layout.is_single() && railway.is_latched(from, Latch::Tcfr);
        if have_crossed {
            job.say(to, "press CO-OP").pause(500);
        }
        job.say(to, "press BELL CANCEL");
        meanwhile(job);
        job.pause(self.rack_time)
            .linger(500..=1500)
            .say(to, "release BELL CANCEL")
            .say(from, "release CO-OP");
        if have_crossed {
            job.say(to, "release CO-OP");
        }
    }

    pub fn await_closing(&self, job: &mut Job, patience: u64) {
        job.until(self.from.other(), self.relay("tcfr"), false, patience);
        match self.layout.wiring.device("tgtr") {
            Some(tgtr) => job.until(self.from, tgtr, false, 2 * self.crossing),
            None => job.pause(500),
        };
    }
}
