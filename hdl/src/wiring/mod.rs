//! How the parts join into a channel. It has no circuits of its own, but it does decide what the
//! module does: each working's file lists the contacts that it substitutes, and `shutdown_times`
//! holds the times after which a channel stops.

mod block;
mod block_logic;
mod channel;
mod contents;
pub mod design;
mod double;
mod exchange;
mod intermediate_block;
mod machines;
mod relay_rack;
mod reporting;
pub mod schematic;
mod sge;
mod shutdown_times;
mod siding_keys;
mod single;
mod supervision;
#[cfg(test)]
mod tests;
mod timers;

/// A bus whose bit n is item n of the list, so the last item is written first.
fn bus<T>(list: &[T], wire: impl Fn(&T) -> String) -> Vec<String> {
    list.iter().rev().map(wire).collect()
}
