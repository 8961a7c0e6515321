//! Follows the switches of a routed design back from a cell's input to what drives it.

use std::collections::HashMap;

use super::{Die, place};
use crate::flow::routed::Routed;
use bpac_host::error::{Error, Result};

/// Each wire in use, such as `X4/Y5/A2_SLICE`, with the wire that feeds it. A cell's output has none.
pub struct Routes<'a>(HashMap<&'a str, Option<String>>);

impl<'a> Routes<'a> {
    pub fn of(die: &Die, routed: &'a Routed) -> Result<Self> {
        let mut wires = HashMap::new();
        for route in routed.routes() {
            // Each step is a wire, the switch that drives it, and how firmly it is bound.
            for step in route.split(';').collect::<Vec<_>>().chunks_exact(3) {
                let (wire, switch) = (step[0], step[1]);
                let feed = match ends(die, switch) {
                    None if switch.is_empty() => None,
                    Some([from, to]) if to == wire => Some(from),
                    _ => return Err(refusal(format!("`{switch}` is no switch to {wire}"))),
                };
                if wires.insert(wire, feed).is_some() {
                    return Err(refusal(format!("two routes meet at {wire}")));
                }
            }
        }
        Ok(Self(wires))
    }

    /// The wire at which the route to `wire` starts; `None` if it has no route.
    pub fn start(&self, wire: &str) -> Result<Option<&'a str>> {
        let Some(mut step) = self.0.get_key_value(wire) else {
            return Ok(None);
        };
        for _ in 0..self.0.len() {
            let Some(feed) = step.1 else {
                return Ok(Some(step.0));
            };
            step = (self.0.get_key_value(feed.as_str()))
                .ok_or_else(|| refusal(format!("the route to {wire} is broken at {feed}")))?;
        }
        Err(refusal(format!("the route to {wire} is a loop")))
    }
}

/// The wires of a switch such as `X6/Y3/5_3_H02W0001->6_3_CLK0`: `X5/Y3/H02W0001` and `X6/Y3/CLK0`.
fn ends(die: &Die, switch: &str) -> Option<[String; 2]> {
    let (own_x, own_y, ends) = place(switch)?;
    let position = |own: u32, given: &str| {
        let origin = if die.has_relative_switches { own } else { 0 };
        origin.checked_add_signed(given.parse().ok()?)
    };
    let wire = |end: &str| {
        let (x, rest) = end.split_once('_')?;
        let (y, name) = rest.split_once('_')?;
        Some(format!(
            "X{}/Y{}/{name}",
            position(own_x, x)?,
            position(own_y, y)?
        ))
    };
    let (from, to) = ends.split_once("->")?;
    Some([wire(from)?, wire(to)?])
}

pub fn refusal(cause: String) -> Error {
    Error::check_failed(format!("in the routed design {cause}"))
}
