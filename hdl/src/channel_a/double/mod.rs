//! The circuits that belong to double line alone (3.8.3). `_d` is the dispatch line and `_r`
//! the receive line.

pub mod lamps;
pub mod line;
pub mod line_clear;
pub mod section;
