//! Trains, which occupy the sections and the arrival tracks by where their axles are. They obey
//! their orders and no signal, and change speed at once.

use std::ops::{Range, RangeInclusive};

use super::Station;
use super::geometry::{Course, Geometry};
use super::measures::{Distance, Speed};
use crate::time::TICKS_PER_SECOND;

pub const LENGTHS: RangeInclusive<Distance> =
    Distance::from_metres(2.0)..=Distance::from_metres(750.0);
pub const SPEEDS: RangeInclusive<Speed> = Speed::from_kmh(1.0)..=Speed::from_kmh(200.0);
/// Between the bogies of a coach, in metres. An assumption.
const WIDEST_AXLE_GAP: f64 = 12.5;
/// A train stops this far short of a signal or of another train, in metres.
const CLEARANCE: f64 = 1.0;

/// What a train is made of. Its axles are evenly spaced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Consist {
    /// From the first axle to the last.
    pub length: Distance,
    pub axles: u32,
}

impl Consist {
    /// With the fewest axles that a real train of that length has.
    pub fn of(length: Distance) -> Self {
        let gaps = (length.metres() / WIDEST_AXLE_GAP).ceil() as u32;
        Self {
            length,
            axles: gaps + 1,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Its first axle passes the last stop signal now, unless the train before is in the way.
    Depart(Consist, Speed),
    Drive(Which, Driving),
}

/// Among the trains from one station that are on the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Which {
    Leading,
    Last,
}

/// A speed of `None` is the one that it last had.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Driving {
    Stop,
    StopAtIbSignal,
    StopAtHome,
    GoOn(Option<Speed>),
    PushBack(Option<Speed>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Forward,
    Standing,
    Backward,
}

#[derive(Debug, Clone, Copy)]
pub struct Train {
    /// How many trains had left either station before it.
    pub number: u64,
    /// The place of its first axle on the course.
    pub head: f64,
    pub motion: Motion,
    consist: Consist,
    speed: Speed,
    stops_at: f64,
}

impl Train {
    pub fn tail(&self) -> f64 {
        self.head - self.consist.length.metres()
    }

    /// How far it runs in a tick, in metres.
    pub fn stride(&self) -> f64 {
        self.speed.metres_per_second() / TICKS_PER_SECOND as f64
    }

    pub fn has_an_axle_in(&self, place: &Range<f64>) -> bool {
        let gaps = f64::from(self.consist.axles - 1);
        let gap = self.consist.length.metres() / gaps;
        // The foremost axle that has not left the place.
        let axle = (((self.head - place.end) / gap).floor() + 1.0).max(0.0);
        axle <= gaps && self.head - axle * gap >= place.start
    }

    fn drive(&mut self, driving: Driving, course: &Course) {
        let mut stop_at = |signal: f64| {
            if self.head < signal {
                self.stops_at = signal - CLEARANCE;
            }
        };
        let (motion, speed) = match driving {
            Driving::StopAtHome => return stop_at(course.home_signal),
            Driving::StopAtIbSignal => return stop_at(course.sections[0].end),
            Driving::Stop => (Motion::Standing, None),
            Driving::GoOn(speed) => (Motion::Forward, speed),
            Driving::PushBack(speed) => (Motion::Backward, speed),
        };
        (self.motion, self.speed) = (motion, speed.unwrap_or(self.speed));
        self.stops_at = f64::INFINITY;
    }

    /// One tick, with its axles kept within `room`.
    fn run(&mut self, room: Range<f64>) {
        let within_stride = |metres: f64| metres.clamp(0.0, self.stride());
        match self.motion {
            Motion::Forward => self.head += within_stride(room.end.min(self.stops_at) - self.head),
            Motion::Backward => self.head -= within_stride(self.tail() - room.start),
            Motion::Standing => {}
        }
    }
}

/// What a train can occupy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// This station's dispatch line or near section. A plain single line is X's.
    Section(Station),
    /// This station's HSAT (0) or HSBT (1).
    Track(Station, usize),
}

impl Place {
    pub const ALL: [Self; 6] = [
        Self::Section(Station::X),
        Self::Section(Station::Y),
        Self::Track(Station::X, 0),
        Self::Track(Station::Y, 0),
        Self::Track(Station::X, 1),
        Self::Track(Station::Y, 1),
    ];

    fn bit(self) -> u8 {
        match self {
            Self::Section(owner) => 1 << owner as u8,
            Self::Track(at, track) => 4 << (2 * track + at as usize),
        }
    }
}

/// A set of places.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Places(u8);

impl Places {
    pub fn has(self, place: Place) -> bool {
        self.0 & place.bit() != 0
    }

    fn set(&mut self, place: Place, is_in: bool) {
        self.0 = self.0 & !place.bit() | (place.bit() * u8::from(is_in));
    }
}

/// Everything on the line. Trains from opposite ends run through each other.
#[derive(Debug, Clone)]
pub struct Traffic {
    pub course: Course,
    /// By the station that they come from, the foremost first.
    pub trains: [Vec<Train>; 2],
    departures: u64,
    has_one_section: bool,
    under_trains: Places,
    /// By something else, which a scenario has put there.
    obstructed: Places,
}

impl Traffic {
    pub fn new(has_ib_signal: bool, has_one_section: bool) -> Self {
        Self {
            course: Geometry::default().course(has_ib_signal),
            trains: Default::default(),
            departures: 0,
            has_one_section,
            under_trains: Places::default(),
            obstructed: Places::default(),
        }
    }

    pub fn set_geometry(&mut self, geometry: &Geometry) {
        self.course = geometry.course(self.course.sections.len() > 1);
    }

    pub fn section(&self, owner: Station) -> Place {
        Place::Section(if self.has_one_section {
            Station::X
        } else {
            owner
        })
    }

    pub fn is_clear(&self, place: Place) -> bool {
        !self.under_trains.has(place) && !self.obstructed.has(place)
    }

    pub fn obstruct(&mut self, place: Place, is_obstructed: bool) {
        self.obstructed.set(place, is_obstructed);
    }

    /// An order to a train that has left the line does nothing.
    pub fn order(&mut self, from: Station, order: Order) {
        let trains = &mut self.trains[from as usize];
        match order {
            Order::Depart(consist, speed) => {
                let room = trains.last().map_or(0.0, |it| it.tail() - CLEARANCE);
                trains.push(Train {
                    number: self.departures,
                    head: room.min(0.0),
                    motion: Motion::Forward,
                    consist,
                    speed,
                    stops_at: f64::INFINITY,
                });
                self.departures += 1;
            }
            Order::Drive(which, driving) => {
                let train = match which {
                    Which::Leading => trains.first_mut(),
                    Which::Last => trains.last_mut(),
                };
                if let Some(train) = train {
                    train.drive(driving, &self.course);
                }
            }
        }
    }

    /// One tick. Gives the places that the trains have just taken or given up, if there are any.
    #[inline]
    pub fn tick(&mut self) -> Option<Places> {
        if self.trains.iter().all(Vec::is_empty) {
            return None;
        }
        let mut covered = Places::default();
        for from in [Station::X, Station::Y] {
            self.run(from);
            let sections = [from, from.other()].map(|owner| self.section(owner));
            let tracks = [0, 1].map(|track| Place::Track(from.other(), track));
            let places = sections.into_iter().zip(&self.course.sections);
            for (place, extent) in places.chain(tracks.into_iter().zip(&self.course.tracks)) {
                let mut trains = self.trains[from as usize].iter();
                if trains.any(|train| train.has_an_axle_in(extent)) {
                    covered.set(place, true);
                }
            }
        }
        let changed = std::mem::replace(&mut self.under_trains, covered).0 ^ covered.0;
        (changed != 0).then_some(Places(changed))
    }

    fn run(&mut self, from: Station) {
        let trains = &mut self.trains[from as usize];
        for index in 0..trains.len() {
            let behind = trains.get(index + 1).map_or(f64::MIN, |it| it.head);
            let ahead = trains[..index].last().map_or(f64::MAX, Train::tail);
            trains[index].run(behind + CLEARANCE..ahead - CLEARANCE);
        }
        trains.retain(|train| match train.motion {
            Motion::Forward => train.tail() < self.course.end(),
            Motion::Backward => train.head >= 0.0,
            Motion::Standing => true,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::Station::{X, Y};
    use super::*;

    /// 10 m a second.
    const SPEED: Speed = Speed::from_kmh(36.0);
    const HSAT: Place = Place::Track(Y, 0);
    const HSBT: Place = Place::Track(Y, 1);

    fn depart(traffic: &mut Traffic, metres: f64) {
        let consist = Consist::of(Distance::from_metres(metres));
        traffic.order(X, Order::Depart(consist, SPEED));
    }

    /// Each change in so many seconds: when, in tenths of a second, where, and whether to clear.
    fn changes(traffic: &mut Traffic, seconds: u64) -> Vec<(u64, Place, bool)> {
        let mut changes = Vec::new();
        for now in 0..seconds * TICKS_PER_SECOND {
            let changed = traffic.tick().unwrap_or_default();
            let tenths = (10 * now + TICKS_PER_SECOND / 2) / TICKS_PER_SECOND;
            let places = Place::ALL.into_iter().filter(|&it| changed.has(it));
            changes.extend(places.map(|place| (tenths, place, traffic.is_clear(place))));
        }
        changes
    }

    #[test]
    fn a_train_works_each_place_from_its_first_axle_to_its_last() {
        let mut traffic = Traffic::new(true, false);
        depart(&mut traffic, 100.0);
        let expected = [
            (0, Place::Section(X), false),
            (1000, Place::Section(Y), false),
            (1100, Place::Section(X), true),
            (2000, HSAT, false),
            (2026, HSBT, false),
            (2126, HSAT, true),
            (2152, HSBT, true),
            (2280, Place::Section(Y), true),
        ];
        assert_eq!(changes(&mut traffic, 240), expected);
        assert!(traffic.trains[0].is_empty());
    }

    #[test]
    fn a_track_clears_between_axles_that_straddle_it() {
        let mut traffic = Traffic::new(false, true);
        let length = Distance::from_metres(30.0);
        traffic.order(X, Order::Depart(Consist { length, axles: 2 }, SPEED));
        let mut changes = changes(&mut traffic, 130);
        changes.retain(|&(_, place, _)| place == HSAT);
        let times: Vec<_> = changes.iter().map(|&(time, ..)| time).collect();
        assert_eq!(times, [1000, 1026, 1030, 1056]);
    }

    #[test]
    fn a_train_waits_behind_another_and_the_section_clears_behind_the_last() {
        let mut traffic = Traffic::new(false, true);
        depart(&mut traffic, 750.0);
        traffic.order(X, Order::Drive(Which::Last, Driving::StopAtHome));
        depart(&mut traffic, 15.0);
        assert_eq!(changes(&mut traffic, 200), [(0, Place::Section(X), false)]);
        let heads = traffic.trains[0].iter().map(|train| train.head.round());
        assert_eq!(heads.collect::<Vec<_>>(), [999.0, 248.0]);

        for which in [Which::Leading, Which::Last] {
            traffic.order(X, Order::Drive(which, Driving::PushBack(None)));
        }
        assert_eq!(changes(&mut traffic, 200), [(999, Place::Section(X), true)]);
    }
}
