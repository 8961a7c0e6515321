//! Double line with SGE lock-and-block instruments (SGE 6.03 to 6.19).

mod channel_a;
mod channel_b;
mod terminals;

use crate::kinds::module::Line;
use crate::kinds::working::{Choice, Kind, Manual, Working};

pub const WORKING: Working = Working {
    manual: Some(Manual {
        heading: "The SGE instrument",
        clause: "SGE 6.03",
    }),
    kinds: &[Kind {
        code: 3,
        name: "sge",
        title: "SGE double-line",
        straps: &[3],
        builds_on: &[],
    }],
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    ..Working::new("sge", Choice::Line(Line::Sge))
};
