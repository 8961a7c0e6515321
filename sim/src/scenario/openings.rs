//! What an action begins with: a station, a section of the line, or the link.

use crate::Station;
use crate::world::action::OnSection;
use crate::world::wiring::{WHOLE_LINES, Wiring};

#[derive(Clone, Copy)]
pub enum Opening {
    Station(Station),
    /// This station's dispatch line or near section.
    Section(Station),
    /// The whole line from this station, where an IB post cuts it in two.
    BothSections(Station),
    Link,
}

pub fn openings(wiring: &Wiring) -> Vec<(&'static str, Opening)> {
    let mut openings = vec![
        ("X", Opening::Station(Station::X)),
        ("Y", Opening::Station(Station::Y)),
    ];
    let sections = wiring.section_names.iter();
    openings.extend(sections.map(|&(name, owner)| (name, Opening::Section(owner))));
    openings.push(("link", Opening::Link));
    if wiring.section_names != WHOLE_LINES {
        openings.extend(
            WHOLE_LINES
                .iter()
                .map(|&(name, from)| (name, Opening::BothSections(from))),
        );
    }
    openings
}

/// What may follow a section. A counter can fail only where it can be reset.
pub fn on_sections(wiring: &Wiring) -> Vec<(&'static str, OnSection)> {
    let mut events = vec![
        ("occupied", OnSection::Clear(false)),
        ("clear", OnSection::Clear(true)),
    ];
    if wiring.reset.is_some() {
        events.push(("AXLE-COUNTER fail", OnSection::CounterFails));
    }
    events
}
