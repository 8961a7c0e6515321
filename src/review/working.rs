//! What a module is called in the pack, and which of the block manuals' workings it has.

use bpac_hdl::{FarEnd, Line, Module};
use serde::{Deserialize, Serialize};

/// A working that IRS:S-105 does not describe.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Working {
    AxleCounterReset,
    IntermediateBlock,
    SidingKeys,
    Sge,
}

impl Working {
    pub const ALL: [Self; 4] = [
        Self::IntermediateBlock,
        Self::SidingKeys,
        Self::Sge,
        Self::AxleCounterReset,
    ];

    pub fn is_in(self, module: &Module) -> bool {
        match self {
            Self::AxleCounterReset => module.options.axle_counter_reset.is_some(),
            Self::IntermediateBlock => module.options.intermediate_block,
            Self::SidingKeys => module.options.siding_keys,
            Self::Sge => module.line == Line::Sge,
        }
    }

    /// Its heading in the readings.
    pub fn heading(self) -> &'static str {
        match self {
            Self::AxleCounterReset => "Axle counter reset",
            Self::IntermediateBlock => "Intermediate block",
            Self::SidingKeys => "Siding keys",
            Self::Sge => "The SGE instrument",
        }
    }

    fn clause(self) -> &'static str {
        match self {
            Self::AxleCounterReset => "RESET 15",
            Self::IntermediateBlock => "IBS 3.5",
            Self::SidingKeys => "SIDINGS 3.6",
            Self::Sge => "SGE 6.03",
        }
    }
}

/// What stands at the head of each of a module's pages.
#[derive(Serialize)]
pub struct Head {
    /// Also its folder.
    line: &'static str,
    identity: String,
    /// For a page's title and foot.
    pub short: String,
    heading: String,
    /// Each one's heading in the readings, and its first clause.
    workings: Vec<(&'static str, &'static str)>,
    to_a_relay_rack: bool,
}

impl Head {
    pub fn new(module: &Module, identity: &str) -> Self {
        let (initial, rest) = module.title().split_at(1);
        let workings = Working::ALL.into_iter().filter(|it| it.is_in(module));
        Self {
            line: module.line.name(),
            identity: identity.to_owned(),
            short: short_name(module),
            heading: format!(
                "{}{rest} module{}",
                initial.to_uppercase(),
                with_surroundings(module)
            ),
            workings: workings.map(|it| (it.heading(), it.clause())).collect(),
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
