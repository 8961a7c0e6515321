//! Lengths and speeds, as whole numbers so that two readings of one file are equal.

use std::fmt;

/// A length, or a place along the line, to the centimetre.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance(i64);

impl Distance {
    pub const fn from_metres(metres: f64) -> Self {
        Self((metres * 100.0 + 0.5f64.copysign(metres)) as i64)
    }

    pub fn metres(self) -> f64 {
        self.0 as f64 / 100.0
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} m", self.metres())
    }
}

/// To the metre an hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Speed(u32);

impl Speed {
    pub const fn from_kmh(kmh: f64) -> Self {
        Self((kmh * 1000.0 + 0.5) as u32)
    }

    pub fn kmh(self) -> f64 {
        f64::from(self.0) / 1000.0
    }

    pub fn metres_per_second(self) -> f64 {
        self.kmh() / 3.6
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} km/h", self.kmh())
    }
}
