//! A train on the track plan. It obeys the signals, and all that the logic sees of it is the tracks it occupies.

use std::time::Duration;

use serde::Serialize;

use super::face::{Face, Heading, Place};

const TIME_IN_A_PLACE: Duration = Duration::from_millis(1500);

#[derive(Clone, Default)]
pub struct Train {
    place: usize,
    heading: Option<Heading>,
    next_move: Duration,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct TrainView {
    place: usize,
    words: String,
}

impl Train {
    pub fn order(&mut self, heading: Option<Heading>, face: &Face, now: Duration) {
        // The train that has arrived is left there, and another one starts.
        let arrived = self.place + 1 == face.route.places.len();
        if arrived && heading.is_some_and(|heading| heading != Heading::Back) {
            self.place = 0;
        }
        if self.heading.is_none() {
            self.next_move = now + TIME_IN_A_PLACE;
        }
        self.heading = heading;
    }

    pub fn place<'f>(&self, face: &'f Face) -> &'f Place {
        &face.route.places[self.place]
    }

    /// The signal at ON that holds it.
    fn held_by<'f>(&self, face: &'f Face, is_off: impl Fn(&str) -> bool) -> Option<&'f str> {
        let signal = face.route.places.get(self.place + 1)?.signal.as_deref()?;
        (self.heading == Some(Heading::Ahead) && !is_off(signal)).then_some(signal)
    }

    /// Whether it has moved to another place.
    pub fn run(&mut self, face: &Face, now: Duration, is_off: impl Fn(&str) -> bool) -> bool {
        let Some(heading) = self.heading.filter(|_| now >= self.next_move) else {
            return false;
        };
        self.next_move = now + TIME_IN_A_PLACE;
        if self.held_by(face, is_off).is_some() {
            return false;
        }
        self.place = match heading {
            Heading::Back => self.place.saturating_sub(1),
            _ => self.place + 1,
        };
        if self.place == 0 || self.place + 1 == face.route.places.len() {
            self.heading = None;
        } else if heading == Heading::PastSignal && self.place(face).signal.is_some() {
            self.heading = Some(Heading::Ahead);
        }
        true
    }

    pub fn view(&self, face: &Face, is_off: impl Fn(&str) -> bool) -> TrainView {
        let place = &self.place(face).words;
        let held_by = self.held_by(face, is_off);
        let signal = face.signals.iter().find(|it| Some(&*it.name) == held_by);
        let words = match (signal, self.heading) {
            (Some(signal), _) => format!("waiting for the {} signal", signal.label),
            (_, None) => format!("standing {place}"),
            (_, Some(Heading::Back)) => format!("pushing back, {place}"),
            _ => format!("running, {place}"),
        };
        TrainView {
            place: self.place,
            words,
        }
    }
}
