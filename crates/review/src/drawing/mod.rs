//! Draws channel A's circuits and channel B's state machines. Each drawing is one `<svg>` that
//! needs no style sheet, has its own white ground, and fits the width of an A4 page.

mod ladder;
mod legend;
mod sheet;
mod states;
mod svg;
mod symbols;
#[cfg(test)]
mod tests;

pub use legend::legend;
pub use sheet::{circuit, live_circuit};
pub use states::state_diagrams;
