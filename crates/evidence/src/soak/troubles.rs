//! What goes wrong: each kind comes at random times, lasts a while, and goes.

use bpac_sim::inside::Feed;
use bpac_sim::railway::Which;
use bpac_sim::{Station, spoken};

use super::job::Job;
use super::layout::{Layout, STATIONS};
use super::procedures::Procedures;
use super::railway::Railway;
use super::script::{Event, Licence, Movement, Relay};
use super::station_masters;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    Meddling,
    /// The other end tries to send a train too.
    Rivalry,
    /// An enquiry is given up, and made again later.
    BriefEnquiry,
    /// One end sets the direction unasked, while a contact of the other's switch is shorted.
    DirectionShort,
    Driving,
    Shunting,
    StrayDrop,
    Dip,
    Link,
    Power,
    Contact,
    Hum,
    Sticking,
}

impl Trouble {
    pub const ALL: [Self; 13] = [
        Self::Meddling,
        Self::Rivalry,
        Self::BriefEnquiry,
        Self::DirectionShort,
        Self::Driving,
        Self::Shunting,
        Self::StrayDrop,
        Self::Dip,
        Self::Link,
        Self::Power,
        Self::Contact,
        Self::Hum,
        Self::Sticking,
    ];

    /// The usual time between two, in seconds, in a run that has them often.
    pub fn interval(self) -> u64 {
        match self {
            Self::Meddling => 4,
            Self::Contact | Self::Sticking => 8,
            Self::Dip | Self::Driving | Self::Hum => 12,
            Self::Rivalry | Self::Shunting | Self::StrayDrop | Self::Link => 20,
            Self::BriefEnquiry | Self::DirectionShort | Self::Power => 40,
        }
    }

    pub fn plan(self, job: &mut Job, railway: &Railway) {
        let (layout, at) = (railway.layout, STATIONS[job.rng.usize(..2)]);
        match self {
            Self::Meddling => meddle(job, railway, at),
            Self::Rivalry => {
                station_masters::dispatch(job, &Procedures::new(railway, at), railway, 0, 30)
            }
            Self::BriefEnquiry => enquire_twice(job, railway, at),
            Self::DirectionShort => short_the_switch(job, railway, at),
            Self::Driving => drive_badly(job, layout, at),
            Self::Shunting => shunt(job, layout, at),
            Self::StrayDrop => drop_axle_counter(job, railway, at),
            Self::Dip => chatter(job, at),
            Self::Link => {
                let what = if job.chance(50) {
                    "link".to_owned()
                } else {
                    format!("{at} UFSBI")
                };
                job.then(Event::Say(format!("{what} fail")))
                    .linger(5..=20_000);
                job.then(Event::Say(format!("{what} ok")));
            }
            Self::Power => lose_power(job, layout, at),
            Self::Contact | Self::Hum => fail_contacts(job, layout, at, self == Self::Hum),
            Self::Sticking => {
                let relays = layout.relays();
                let relay = relays[job.rng.usize(..relays.len())];
                // A signal's relay matters most when it sticks up, and through a cancellation.
                let longest = if matches!(relay, Relay::Signal(_)) && job.chance(50) {
                    job.until(at, layout.device(relay), true, 30_000);
                    2 * layout.cancel_time()
                } else {
                    60_000
                };
                job.then(Event::Stick(at, relay))
                    .linger(longest / 100..=longest)
                    .then(Event::Free(at));
            }
        }
    }
}

fn enquire_twice(job: &mut Job, railway: &Railway, from: Station) {
    let work = Procedures::new(railway, from);
    if railway.layout.is_sge() {
        return;
    }
    job.until_so(60_000, move |it| !it.is_open(from));
    job.say(from, "SM-KEY in").say(from, "press BELL TGT");
    job.linger(300..=work.crossing)
        .say(from, "release BELL TGT");
    let track = job.rng.usize(..railway.layout.tracks);
    if job.chance(50) {
        job.pause(work.crossing)
            .then(Event::Shunt(from.other(), track, true));
    }
    job.linger(2000..=20_000);
    work.take_line_clear(job);
    job.then(Event::Shunt(from.other(), track, false));
}

fn short_the_switch(job: &mut Job, railway: &Railway, at: Station) {
    if !railway.layout.has_ib_signal() {
        return;
    }
    let (from, side) = (
        at.other(),
        ["front", "back", "back", "centre"][job.rng.usize(..4)],
    );
    let short = vec![(format!("DIRECTION-SWITCH.{side}"), "short")];
    job.until_so(120_000, |it| {
        let is_idle = |from| !it.is_open(from) && it.routes[from as usize].trains.is_empty();
        STATIONS.into_iter().all(is_idle)
    });
    job.say(at, "SM-KEY in")
        .say(at, "DIRECTION centre")
        .linger(100..=5000);
    job.then(Event::FailContacts(at, short)).linger(100..=3000);
    job.say(from, "SM-KEY in")
        .say(from, "DIRECTION going")
        .linger(2000..=8000);
    Procedures::new(railway, from).clear_signal(job, 0);
    job.linger(100..=3000)
        .then(Event::Control(from, 0, false))
        .then(Event::MendContacts);
}

/// A train stops, crawls, or takes no notice of its next signal.
fn drive_badly(job: &mut Job, layout: &Layout, from: Station) {
    let which = [Which::Leading, Which::Last][job.rng.usize(..2)];
    let top_speed = layout.survey.fastest_train;
    let (crawl, speed) = (job.crawl(top_speed), job.speed(top_speed));
    let movement = match job.rng.u8(..3) {
        0 => Movement::Stop(which),
        1 => Movement::Go(which, crawl, Licence::Signal),
        _ => Movement::Go(which, speed, Licence::None),
    };
    job.train(from, movement).linger(500..=20_000);
    job.train(from, Movement::Go(which, speed, Licence::Signal));
}

/// With its relay's travel, it is over within the shortest running time (application condition 23).
fn drop_axle_counter(job: &mut Job, railway: &Railway, from: Station) {
    let [.., pick, _] = railway.script.setting.slowness.0;
    let longest = railway.layout.shortest_running_time() - pick - 100;
    let milliseconds = if job.chance(30) {
        longest
    } else {
        job.any_time(10..=longest)
    };
    let section = job.rng.usize(..railway.layout.sections);
    job.then(Event::StrayDrop {
        from,
        section,
        milliseconds,
    });
    if job.chance(60) {
        shunt(job, railway.layout, from.other());
    }
}

/// In any pattern, though a failing supply tends to repeat itself. The supply-proving relay works
/// (application condition 15).
fn chatter(job: &mut Job, at: Station) {
    let (mut milliseconds, mut gap, mut seed) = (0, 0, 0);
    let restlessness = [10, 40, 100][job.rng.usize(..3)];
    for dip in 0..job.any_time(1..=32) {
        if dip == 0 || job.chance(restlessness / 2) {
            let longest = [400, 4000][job.rng.usize(..2)];
            let shortest = [1, 100][job.rng.usize(..2)];
            [milliseconds, gap] = [(); 2].map(|()| job.any_time(shortest..=longest));
        }
        if dip == 0 || job.chance(restlessness) {
            seed = job.rng.u32(..10_000);
        }
        job.then(Event::Dip {
            at,
            milliseconds,
            seed,
        });
        job.pause(milliseconds + gap);
    }
}

/// Trains run on meanwhile, and there may be shunting, or work on a latch.
fn lose_power(job: &mut Job, layout: &Layout, at: Station) {
    let (latch, _) = layout.latches[job.rng.usize(..layout.latches.len())];
    let is_moved = job.chance(40);
    // It matters most in the face of a train.
    if is_moved && job.chance(70) {
        let signal = layout.signal_relays[layout.block_section()];
        job.until(latch.sender(at), signal, true, 120_000);
    }
    job.then(Event::Power(at, false));
    if is_moved {
        job.linger(5..=2000).then(Event::Move(at, latch));
        job.pause(500).then(Event::Free(at));
    }
    let track = Some(job.rng.usize(..layout.tracks)).filter(|_| job.chance(20));
    if let Some(track) = track {
        job.linger(5..=2000).then(Event::Shunt(at, track, true));
    }
    job.linger(5..=15_000).then(Event::Power(at, true));
    job.linger(510..=3000).then(Event::Start(at));
    if let Some(track) = track {
        job.linger(100..=20_000)
            .then(Event::Shunt(at, track, false));
    }
}

/// Only one contact of an input is falsely fed (application condition 14), but a cut may take all
/// its wires. Hum is made for half of each cycle at most (application condition 4).
fn fail_contacts(job: &mut Job, layout: &Layout, at: Station, hums: bool) {
    let contacts: Vec<_> = layout.wiring.contacts().collect();
    let (input, chosen, _) = contacts[job.rng.usize(..contacts.len())];
    let is_all_cut = hums && job.chance(60);
    let mut faults = Vec::new();
    for &(_, side, _) in contacts.iter().filter(|it| it.0.wire == input.wire) {
        let contact = format!("{}.{side}", spoken(input.label()));
        if side == chosen && hums {
            faults.push((contact, "hum"));
        } else if side == chosen {
            faults.push((contact, ["open", "short"][job.rng.usize(..2)]));
        } else if is_all_cut {
            faults.push((contact, ["open", "hum"][job.rng.usize(..2)]));
        }
    }
    let longest = if job.chance(50) { 2000 } else { 60_000 };
    job.then(Event::FailContacts(at, faults));
    job.linger(longest / 100..=longest)
        .then(Event::MendContacts);
}

/// Signal staff restart a module that has stopped, and clear one that may distrust an input.
pub fn maintain(job: &mut Job, railway: &Railway) {
    for at in STATIONS {
        if railway.equipment.is_stopped(at) {
            job.then(Event::Start(at));
        } else if railway.equipment.may_distrust(at) && job.chance(30) {
            job.then(Event::Power(at, false)).linger(100..=1000);
            job.then(Event::Power(at, true))
                .pause(600)
                .then(Event::Start(at));
        }
    }
    job.linger(700..=6000);
}

fn shunt(job: &mut Job, layout: &Layout, at: Station) {
    let mut tracks: Vec<_> = (0..layout.tracks).collect();
    if job.chance(40) {
        tracks.reverse();
    }
    let is_signalled = job.chance(60);
    if is_signalled {
        job.then(Event::Home(at, true));
    }
    for on in [true, false] {
        for &track in &tracks {
            job.linger(100..=2000).then(Event::Shunt(at, track, on));
        }
        // It may stand on the overlap.
        if on && job.chance(30) {
            job.linger(5000..=40_000);
        }
    }
    if is_signalled {
        job.linger(100..=2000).then(Event::Home(at, false));
    }
}

/// Anything on the panel is worked, for a flick or for many seconds, and put back.
fn meddle(job: &mut Job, railway: &Railway, at: Station) {
    let layout = railway.layout;
    let say = |words: &str| Event::Say(format!("{at} {words}"));
    let hold = |buttons: &str| {
        [
            say(&format!("press {buttons}")),
            say(&format!("release {buttons}")),
        ]
    };
    let mut choices = vec![[true, false].map(|reversed| Event::Home(at, reversed))];
    for signal in 0..layout.sections {
        choices.push([true, false].map(|reversed| Event::Control(at, signal, reversed)));
    }
    for device in layout
        .wiring
        .devices
        .iter()
        .filter(|it| it.feed == Feed::Hand)
    {
        let key = spoken(&device.name);
        let [inside, outside] = ["in", "out"].map(|place| say(&format!("{key} {place}")));
        match &device.button {
            Some(button) if button == "start" => {}
            Some(button) => choices.push(hold(&spoken(button))),
            None if device.rests_up || key == "SM-KEY" => choices.push([outside, inside]),
            None => choices.push([inside, outside]),
        }
    }
    if layout.is_sge() {
        let position = ["line-clear", "line-closed", "train-on-line"][job.rng.usize(..3)];
        if job.chance(30) {
            return Procedures::new(railway, at.other()).turn_commutator(job, position);
        }
        choices.push([
            say(&format!("COMMUTATOR {position}")),
            say("COMMUTATOR line-closed"),
        ]);
    } else {
        choices.extend(["BELL TGT", "BELL CANCEL", "BELL TGT CANCEL"].map(hold));
    }
    if layout.has_ib_signal() {
        let mut turn =
            || say(["DIRECTION going", "DIRECTION coming", "DIRECTION centre"][job.rng.usize(..3)]);
        choices.extend([[turn(), turn()], [turn(), turn()]]);
    }
    let [start, end] = choices.swap_remove(job.rng.usize(..choices.len()));

    // A locked key comes out only while something frees it.
    let freeing = [
        (
            "SHUNT-KEY",
            ["SHUNT-RELEASE-KEY in", "SHUNT-RELEASE-KEY out"],
        ),
        ("SLIP-KEY", ["press SCK", "release SCK"]),
        ("CATCH-KEY", ["press SCK", "release SCK"]),
    ];
    match freeing
        .iter()
        .find(|(key, _)| start == say(&format!("{key} out")))
    {
        Some((_, [free, lock])) => job
            .say(at, free)
            .linger(50..=1000)
            .then(start)
            .linger(50..=1000)
            .say(at, lock),
        None => job.then(start),
    };
    job.linger(4..=16_000).then(end);
}
