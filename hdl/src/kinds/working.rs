//! The workings that the railways' block manuals add to IRS:S-105. Each is described here once,
//! and whatever else depends on one matches on this type.

use super::module::{Line, Module};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Working {
    IntermediateBlock,
    SidingKeys,
    Sge,
    /// The reset box is outside the module, so this one changes no logic.
    AxleCounterReset,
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
            Self::IntermediateBlock => module.options.intermediate_block,
            Self::SidingKeys => module.options.siding_keys,
            Self::Sge => module.line == Line::Sge,
            Self::AxleCounterReset => module.options.axle_counter_reset.is_some(),
        }
    }

    /// For the names of files, and within data files.
    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    /// Its heading in the readings.
    pub fn heading(self) -> &'static str {
        self.words()[1]
    }

    /// The first of its clauses in the block manuals.
    pub fn clause(self) -> &'static str {
        self.words()[2]
    }

    fn words(self) -> [&'static str; 3] {
        match self {
            Self::IntermediateBlock => ["intermediate-block", "Intermediate block", "IBS 3.5"],
            Self::SidingKeys => ["siding-keys", "Siding keys", "SIDINGS 3.6"],
            Self::Sge => ["sge", "The SGE instrument", "SGE 6.03"],
            Self::AxleCounterReset => ["axle-counter-reset", "Axle counter reset", "RESET 15"],
        }
    }
}

impl Module {
    /// In the order of [`Working::ALL`].
    #[doc(hidden)]
    pub fn workings(&self) -> impl DoubleEndedIterator<Item = Working> {
        Working::ALL.into_iter().filter(|it| it.is_in(self))
    }
}
