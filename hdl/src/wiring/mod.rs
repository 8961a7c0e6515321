//! How the parts join into a channel. It has no circuits of its own, but `shutdown_times` holds the
//! times after which a channel stops.

mod block;
mod block_logic;
mod channel;
mod circuits_in_both;
mod contents;
pub mod design;
mod exchange;
mod history;
mod reporting;
pub mod schematic;
mod shutdown_times;
mod supervision;
#[cfg(test)]
mod tests;
mod timers;

use crate::kinds::module::Channel;
use crate::two_out_of_two::{OwnParts, channel_a, channel_b};

fn own_parts(channel: Channel) -> OwnParts {
    match channel {
        Channel::A => channel_a::PARTS,
        Channel::B => channel_b::PARTS,
    }
}

/// A bus whose bit n is item n of the list, so the last item is written first.
fn bus<T>(list: &[T], wire: impl Fn(&T) -> String) -> Vec<String> {
    list.iter().rev().map(wire).collect()
}
