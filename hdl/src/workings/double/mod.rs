//! Double line (3.8.3, 4.2, 8).

mod channel_a;
mod channel_b;
mod terminals;

use crate::kinds::module::Line;
use crate::kinds::working::{Choice, Kind, Working};

pub const WORKING: Working = Working {
    kinds: &[Kind {
        code: 2,
        name: "double",
        title: "double-line",
        straps: &[2],
        builds_on: &[],
    }],
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    ..Working::new("double", Choice::Line(Line::Double))
};
