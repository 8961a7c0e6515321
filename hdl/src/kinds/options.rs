//! The workings that a site may add to its line's module, from the railways' block manuals.

use std::fmt;

use super::working::{Choice, Working};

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
    /// The flags that have no field of their own, by their working's place in the list.
    flags: [bool; Working::ALL.len()],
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
    /// The flag with this key in the settings.
    #[doc(hidden)]
    pub fn flag(&mut self, key: &str) -> &mut bool {
        let place = Working::ALL.iter().position(|it| it.choice.key() == key);
        match key {
            "intermediate_block" => &mut self.intermediate_block,
            "siding_keys" => &mut self.siding_keys,
            _ => &mut self.flags[place.expect("a working has this key")],
        }
    }

    /// A reset that is chosen already stays as it is.
    pub(crate) fn choose(&mut self, choice: Choice) {
        match choice {
            Choice::Line(_) => {}
            Choice::Flag { key, .. } => *self.flag(key) = true,
            Choice::FarEnd(far_end) => self.far_end = far_end,
            Choice::Reset => _ = self.axle_counter_reset.get_or_insert(Reset::Preparatory),
        }
    }

    /// As it is written in the settings, if these options make that choice.
    #[doc(hidden)]
    pub fn value(mut self, choice: Choice) -> Option<String> {
        match choice {
            Choice::Line(_) => None,
            Choice::Flag { key, .. } => self.flag(key).then(|| "true".to_owned()),
            Choice::FarEnd(it) => (self.far_end == it).then(|| format!("\"{}\"", it.name())),
            Choice::Reset => (self.axle_counter_reset).map(|it| format!("\"{}\"", it.name())),
        }
    }

    /// The lines of TOML that give these options.
    #[doc(hidden)]
    pub fn written(self) -> String {
        let line = |it: &Working| {
            Some(format!(
                "{} = {}\n",
                it.choice.key(),
                self.value(it.choice)?
            ))
        };
        Working::ALL.iter().filter_map(line).collect()
    }
}
