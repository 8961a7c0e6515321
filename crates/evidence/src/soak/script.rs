//! What happened in a run, in a form that can be played again with parts left out.

use bpac_sim::Station;
use bpac_sim::inside::{Delays, Ticks, millis};
use bpac_sim::railway::{Distance, Geometry, Speed, Which};
use fastrand::Rng;

use super::layout::{Layout, SIGNALS};

/// Something that is tried. The railway ignores what its rules do not allow at that moment, so any
/// part of a script is still a lawful story.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// A sentence of the scenario language that is always allowed.
    Say(String),
    /// The control of a station's last stop signal (0) or IB signal (1), and whether it is reversed.
    Control(Station, usize, bool),
    Home(Station, bool),
    /// A movement of a train from this station.
    Train(Station, Movement),
    /// A shunt move comes on to, or leaves, this station's HSAT (0) or HSBT (1).
    Shunt(Station, usize, bool),
    Dip {
        at: Station,
        milliseconds: u64,
        seed: u32,
    },
    /// An axle counter shows a section of this station's route occupied, with nothing in it.
    StrayDrop {
        from: Station,
        section: usize,
        milliseconds: u64,
    },
    /// Contacts of one input, as a scenario names them, each with `open`, `short` or `hum`.
    FailContacts(Station, Vec<(String, &'static str)>),
    MendContacts,
    /// A relay sticks where it is.
    Stick(Station, Relay),
    /// A latch is pushed over while its module is off, and held there until it is freed.
    Move(Station, Latch),
    Free(Station),
    Power(Station, bool),
    Start(Station),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Movement {
    /// A train of this length passes the last stop signal.
    Depart(Distance, Speed, Licence),
    Go(Which, Speed, Licence),
    Stop(Which),
    /// The last train goes back to where it came from.
    PushBack(Speed),
}

/// On what a driver will pass the next signal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Licence {
    /// It must be off, or have just been put back.
    Signal,
    /// The authority of both station masters.
    Paper,
    None,
}

/// A relay that the module feeds and reads back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relay {
    Latch(Latch),
    /// Of the last stop signal (0) or the IB signal (1).
    Signal(usize),
}

impl Relay {
    pub fn name(self) -> String {
        match self {
            Self::Latch(latch) => latch.name().to_owned(),
            Self::Signal(signal) => SIGNALS[signal].1.to_uppercase(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Latch {
    Tgtr,
    Tcfr,
}

impl Latch {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tgtr => "TGTR",
            Self::Tcfr => "TCFR",
        }
    }

    /// Where the train comes from, if this is at such a station.
    pub fn sender(self, at: Station) -> Station {
        match self {
            Self::Tgtr => at,
            Self::Tcfr => at.other(),
        }
    }
}

/// How slow the link and the relays are, in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slowness(pub [u64; 4]);

impl Slowness {
    /// The keys of a scenario's heading.
    pub const KEYS: [&str; 4] = ["link_delay", "link_skew", "relay_pick", "relay_drop"];
    pub const USUAL: Self = Self([500, 0, 150, 30]);
    /// Application condition 22.
    const LIMITS: [(u64, u64); 4] = [(100, 3000), (0, 300), (30, 400), (10, 200)];

    /// Races are won at the limits, so those come up often.
    pub fn random(rng: &mut Rng) -> Self {
        Self(std::array::from_fn(|index| {
            let (least, most) = Self::LIMITS[index];
            match rng.u8(..5) {
                0 => least,
                1 => most,
                2 => rng.u64(least / 10..=most / 10) * 10,
                _ => Self::USUAL.0[index],
            }
        }))
    }

    pub fn delays(self) -> Delays {
        let [link, skew, pick, drop] = self.0.map(millis);
        Delays {
            link,
            skew,
            pick,
            drop,
        }
    }

    /// The longest that a word takes to cross the link and move a latch, in milliseconds.
    pub fn crossing(self) -> u64 {
        let [link, skew, pick, drop] = self.0;
        link + skew + 2 * pick + drop + 200
    }
}

/// What stays the same all through a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Setting {
    pub slowness: Slowness,
    pub geometry: Geometry,
    /// Decides the healthy trains at its end.
    pub seed: u64,
}

impl Setting {
    pub fn random(layout: &Layout, rng: &mut Rng) -> Self {
        let is_the_sites = rng.u8(..3) == 0;
        Self {
            slowness: Slowness::random(rng),
            geometry: if is_the_sites {
                layout.survey.geometry
            } else {
                short_line(layout, rng)
            },
            seed: rng.u64(..),
        }
    }
}

/// It has more trains in an hour. No journey is quicker than the shortest running time
/// (application condition 22).
fn short_line(layout: &Layout, rng: &mut Rng) -> Geometry {
    let mut any = |metres: &[f64]| metres[rng.usize(..metres.len())];
    let head = any(&[-30.0, 0.0, 30.0, 180.0]);
    let seconds = (layout.shortest_running_time() + 500) as f64 / 1000.0;
    let run = seconds * layout.survey.fastest_train.metres_per_second();
    Geometry {
        section_length: Distance::from_metres((run - head.min(0.0)).ceil().clamp(200.0, 100_000.0)),
        hsat_length: Distance::from_metres(any(&[13.0, 26.0, 60.0])),
        hsbt_length: Distance::from_metres(any(&[13.0, 26.0, 60.0])),
        counting_head: Distance::from_metres(head),
    }
}

#[derive(Debug, Clone)]
pub struct Script {
    pub setting: Setting,
    /// Each event, and the time from it to the next.
    pub events: Vec<(Event, Ticks)>,
}
