//! The trains that leave one station. They obey the signals and keep behind each other, and all that
//! the logic sees of them is the tracks they occupy.

use std::time::Duration;

use serde::Serialize;

use super::face::Face;
use super::plan::Heading;

const TIME_IN_A_PLACE: Duration = Duration::from_millis(1500);
/// No section has fewer places short of the signal that ends it.
const PLACES_IN_A_SECTION: u32 = 3;
/// By so much a journey outlasts the shortest running time.
const MARGIN: Duration = Duration::from_secs(1);

/// Whether the signal of this name is off.
type IsOff<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Clone)]
pub struct Trains {
    list: Vec<Train>,
    /// The time in each place short of the far home signal.
    running_pace: Duration,
}

#[derive(Clone, Copy, Default)]
struct Train {
    place: usize,
    heading: Option<Heading>,
    next_move: Duration,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct TrainView {
    place: usize,
    pub words: String,
}

impl Trains {
    pub fn new(face: &Face, shortest_running_time: Duration) -> Self {
        let pace = (shortest_running_time + MARGIN) / PLACES_IN_A_SECTION;
        Self {
            list: vec![Train::default(); face.route.trains],
            running_pace: pace.max(TIME_IN_A_PLACE),
        }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn order(&mut self, index: usize, heading: Option<Heading>, face: &Face, now: Duration) {
        let train = &mut self.list[index];
        // The train that has arrived is left there, and another one starts.
        let arrived = train.place + 1 == face.route.places.len();
        if arrived && heading.is_some_and(|heading| heading != Heading::Back) {
            train.place = 0;
        }
        if train.heading.is_none() {
            train.next_move = train.next_move.max(now + TIME_IN_A_PLACE);
        }
        train.heading = heading;
    }

    pub fn occupied<'f>(&self, face: &'f Face) -> impl Iterator<Item = &'f String> {
        (self.list.iter()).flat_map(|train| &face.route.places[train.place].occupies)
    }

    pub fn run(&mut self, face: &Face, now: Duration, is_off: IsOff) {
        for index in 0..self.list.len() {
            let mut train = self.list[index];
            if train.heading.is_none() || now < train.next_move {
                continue;
            }
            train.next_move = now + TIME_IN_A_PLACE;
            if self.hindrance(train, face, is_off).is_none() {
                train.step(face);
                let home = face.route.places.iter().rposition(|it| it.signal.is_some());
                if train.place > 0 && Some(train.place) < home {
                    train.next_move = now + self.running_pace;
                }
            }
            self.list[index] = train;
        }
    }

    pub fn view(&self, face: &Face, is_off: IsOff) -> Vec<TrainView> {
        let view = |&train: &Train| {
            let place = &face.route.places[train.place].words;
            let words = match (self.hindrance(train, face, is_off), train.heading) {
                (Some(what), _) => format!("waiting for {what}"),
                (_, None) => format!("standing {place}"),
                (_, Some(Heading::Back)) => format!("pushing back, {place}"),
                _ => format!("running, {place}"),
            };
            TrainView {
                place: train.place,
                words,
            }
        };
        self.list.iter().map(view).collect()
    }

    /// What keeps a train from its next place: a signal at ON, or another train. A station has room for all.
    fn hindrance(&self, train: Train, face: &Face, is_off: IsOff) -> Option<String> {
        let (next, places) = (train.next_place()?, &face.route.places);
        let at_on = (places[next].signal.as_deref())
            .filter(|signal| train.heading == Some(Heading::Ahead) && !is_off(signal));
        if let Some(signal) = face.signals.iter().find(|it| Some(&*it.name) == at_on) {
            return Some(format!("the {} signal", signal.label));
        }
        let is_taken = self.list.iter().any(|other| other.place == next);
        (is_taken && (1..places.len() - 1).contains(&next)).then(|| "the other train".into())
    }
}

impl Train {
    fn next_place(self) -> Option<usize> {
        self.heading.map(|heading| match heading {
            Heading::Back => self.place.saturating_sub(1),
            _ => self.place + 1,
        })
    }

    fn step(&mut self, face: &Face) {
        let places = &face.route.places;
        self.place = self.next_place().unwrap_or(self.place);
        if self.place == 0 || self.place + 1 == places.len() {
            self.heading = None;
        } else if self.heading == Some(Heading::PastSignal) && places[self.place].signal.is_some() {
            self.heading = Some(Heading::Ahead);
        }
    }
}
