//! The circuits that belong to single line alone (3.8.2).

pub mod lamps;
pub mod line;
pub mod line_clear;
pub mod section;
