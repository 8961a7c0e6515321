//! Single line (3.8.2, 4.1, 7).

mod channel_a;
mod channel_b;
mod terminals;

use crate::kinds::module::Line;
use crate::kinds::working::{Choice, Kind, Working};

pub const WORKING: Working = Working {
    kinds: &[Kind {
        code: 1,
        name: "single",
        title: "single-line",
        straps: &[1],
        builds_on: &[],
    }],
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    ..Working::new("single", Choice::Line(Line::Single))
};
