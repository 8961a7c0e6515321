//! The workings that a site may add to its line's module, from the railways' block manuals.

use std::fmt;

use crate::kinds::module::Line;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Options {
    /// An intermediate block signal each way (IBS 3.5).
    pub intermediate_block: bool,
    /// Slip and catch siding keys (SIDINGS 3.6).
    pub siding_keys: bool,
    /// The reset box is outside the module, so this changes no logic.
    pub axle_counter_reset: Option<Reset>,
    pub far_end: FarEnd,
}

/// What works the block at the other station (3.8.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FarEnd {
    /// A module of the same kind.
    #[default]
    Module,
    /// A relay rack, which sends less. For plain single line only.
    RelayRack,
}

impl FarEnd {
    pub const ALL: &[Self] = &[Self::Module, Self::RelayRack];

    pub fn name(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::RelayRack => "relay-rack",
        }
    }
}

/// How a failed axle counter is reset (RESET 15, SGE 6.24).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reset {
    /// From both ends, and then a piloted train must pass.
    Preparatory,
    /// From both ends.
    CoOperative,
    /// From either end.
    NonCoOperative,
}

impl Reset {
    pub const ALL: &[Self] = &[Self::Preparatory, Self::CoOperative, Self::NonCoOperative];

    pub fn name(self) -> &'static str {
        match self {
            Self::Preparatory => "preparatory",
            Self::CoOperative => "co-operative",
            Self::NonCoOperative => "non-co-operative",
        }
    }
}

/// An option that makes no sense on the line chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Its key in the settings.
    pub option: &'static str,
    pub reason: String,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Conflict {}

impl Options {
    pub(crate) fn check(&self, line: Line) -> Result<(), Conflict> {
        let is_plain_single = line == Line::Single && !self.intermediate_block && !self.siding_keys;
        if self.far_end == FarEnd::RelayRack && !is_plain_single {
            return Err(Conflict {
                option: "far_end",
                reason: "far_end = \"relay-rack\" needs line = \"single\", with no intermediate \
                         block and no siding keys: the contacts that a rack sends are known for \
                         that line only, so every other kind needs a module at both ends"
                    .to_owned(),
            });
        }
        let (option, why) = match (line, self.intermediate_block, self.siding_keys) {
            (Line::Single, ..) | (_, false, false) => return Ok(()),
            (_, true, _) => (
                "intermediate_block",
                "it sets a direction of traffic, and each line of a double line has only one",
            ),
            (Line::Sge, ..) => (
                "siding_keys",
                "the keys are freed by TGT and TCF, which the SGE instrument does not have",
            ),
            _ => (
                "siding_keys",
                "the block manual gives the keys' working for the single-line panel only",
            ),
        };
        let reason = format!(
            "`{option}` needs line = \"single\", not \"{}\": {why}",
            line.name()
        );
        Err(Conflict { option, reason })
    }
}
