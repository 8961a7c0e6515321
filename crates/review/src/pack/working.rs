//! What a module is called in the pack, and which of the block manuals' workings it has.

use bpac_hdl::{FarEnd, Module};
use serde::Serialize;

/// What stands at the head of each of a module's pages.
#[derive(Serialize)]
pub struct Head {
    /// Also its folder.
    line: &'static str,
    kind: &'static str,
    identity: String,
    /// For a page's title and foot.
    pub short: String,
    heading: String,
    /// Each one's heading in the readings, and its first clause.
    workings: Vec<(&'static str, &'static str)>,
    to_a_relay_rack: bool,
}

impl Head {
    pub fn new(module: &Module) -> Self {
        let (initial, rest) = module.title().split_at(1);
        let workings = module.workings().filter_map(|it| it.manual);
        Self {
            line: module.line.name(),
            kind: module.name(),
            identity: format!("{:06X}", module.identity()),
            short: short_name(module),
            heading: format!(
                "{}{rest} module{}",
                initial.to_uppercase(),
                with_surroundings(module)
            ),
            workings: workings.map(|it| (it.heading, it.clause)).collect(),
            to_a_relay_rack: module.options.far_end == FarEnd::RelayRack,
        }
    }
}

/// Such as `single line`, or `single line (siding keys) with preparatory axle counter reset`.
pub fn short_name(module: &Module) -> String {
    module.title().replacen("-line", " line", 1) + &with_surroundings(module)
}

fn with_surroundings(module: &Module) -> String {
    let mut words = String::new();
    if module.options.far_end == FarEnd::RelayRack {
        words += " to a relay rack";
    }
    if let Some(reset) = module.options.axle_counter_reset {
        words += &format!(" with {} axle counter reset", reset.name());
    }
    words
}
