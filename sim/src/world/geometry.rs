//! Where the sections, the signals and the arrival tracks lie. The line is the same each way.

use std::ops::Range;

use super::measures::Distance;

/// The defaults are assumptions: neither the standard nor the manuals give these lengths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Geometry {
    /// From the last stop signal to HSAT. With an intermediate block, each half of that.
    pub section_length: Distance,
    pub hsat_length: Distance,
    pub hsbt_length: Distance,
    /// Where a train is counted out, from the start of HSAT. It is negative if that comes first.
    pub counting_head: Distance,
}

impl Default for Geometry {
    fn default() -> Self {
        Self {
            section_length: Distance::from_metres(1000.0),
            hsat_length: Distance::from_metres(26.0),
            hsbt_length: Distance::from_metres(26.0),
            counting_head: Distance::from_metres(180.0),
        }
    }
}

/// A train's way to the other station, in metres from its last stop signal.
#[derive(Debug, Clone, PartialEq)]
pub struct Course {
    /// Each has a signal at its start.
    pub sections: Vec<Range<f64>>,
    /// It stands at HSAT or at the counting head, whichever comes first.
    pub home_signal: f64,
    /// HSAT and HSBT.
    pub tracks: [Range<f64>; 2],
}

impl Geometry {
    pub fn course(&self, has_ib_signal: bool) -> Course {
        let length = self.section_length.metres();
        let last_signal = if has_ib_signal { length } else { 0.0 };
        let hsat = last_signal + length;
        let hsbt = hsat + self.hsat_length.metres();
        let counting_head = hsat + self.counting_head.metres();
        let mut sections = vec![0.0..last_signal, last_signal..counting_head];
        sections.retain(|section| !section.is_empty());
        Course {
            sections,
            home_signal: hsat.min(counting_head),
            tracks: [hsat..hsbt, hsbt..hsbt + self.hsbt_length.metres()],
        }
    }
}

impl Course {
    /// Beyond this, nothing detects a train.
    pub fn end(&self) -> f64 {
        let ends = self.sections.iter().chain(&self.tracks);
        ends.fold(0.0, |end, place| place.end.max(end))
    }
}
