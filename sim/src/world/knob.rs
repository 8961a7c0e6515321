//! A handle with three positions, turned by hand: the SGE commutator, or the direction switch.

use crate::time::{Ticks, millis};

/// From one position to the next, with no contact made.
const BETWEEN: Ticks = millis(50);
/// At a position on the way to another.
const PASSING: Ticks = millis(100);

/// As a gauge reads it. The way from left to right lies through the centre.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    Centre,
    Right,
    Left,
}

impl Position {
    pub const ALL: [Self; 3] = [Self::Centre, Self::Right, Self::Left];
}

#[derive(Debug, Clone, Copy)]
pub struct KnobWiring {
    /// The device that is up at each position.
    pub contacts: [usize; 3],
    /// The position whose contact stays made between two positions.
    pub between: Option<Position>,
    /// The driver that must be picked for it to leave a position, or 0.
    pub lock: u64,
}

#[derive(Debug, Clone, Default)]
pub struct Knob {
    /// The position last reached.
    pub at: Position,
    wanted: Position,
    /// The position that it is on its way to.
    next: Option<Position>,
    busy_for: Ticks,
}

impl Knob {
    pub fn turn_to(&mut self, wanted: Position) {
        self.wanted = wanted;
    }

    /// One tick. Gives the position whose contact is made. A hand that meets the lock gives up.
    pub fn step(&mut self, locked: bool) -> Option<Position> {
        self.busy_for = self.busy_for.saturating_sub(1);
        if self.busy_for == 0 {
            if let Some(next) = self.next.take() {
                (self.at, self.busy_for) = (next, PASSING);
            } else if locked {
                self.wanted = self.at;
            } else if self.wanted != self.at {
                let from_centre = self.at == Position::Centre;
                self.next = Some(if from_centre {
                    self.wanted
                } else {
                    Position::Centre
                });
                self.busy_for = BETWEEN;
            }
        }
        self.next.is_none().then_some(self.at)
    }
}

#[cfg(test)]
mod tests {
    use super::Position::{Centre, Left, Right};
    use super::*;

    /// The contacts made in a second, with the lock engaged from some time on.
    fn turn(knob: &mut Knob, to: Position, locked_from_ms: u64) -> Vec<Option<Position>> {
        knob.turn_to(to);
        let ticks = 0..millis(1000);
        let mut made: Vec<_> = ticks
            .map(|now| knob.step(now >= millis(locked_from_ms)))
            .collect();
        made.dedup();
        made
    }

    #[test]
    fn passes_through_the_centre_and_stops_at_the_lock() {
        let mut knob = Knob::default();
        assert_eq!(turn(&mut knob, Right, 0), [Some(Centre)]);
        assert_eq!(knob.step(false), Some(Centre), "the hand has given up");
        assert_eq!(turn(&mut knob, Right, 1000), [None, Some(Right)]);
        assert_eq!(
            turn(&mut knob, Left, 1000),
            [None, Some(Centre), None, Some(Left)]
        );
        assert_eq!(turn(&mut knob, Right, 20), [None, Some(Centre)]);
    }
}
