//! What to build, and the result of building it.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use sha2::{Digest, Sha256};

use crate::assembly::Assembly;
use crate::lines::WiredLamp;
use crate::options::{Conflict, Options};
use crate::ports::{self, Port};
use crate::timing::Timing;
use crate::{channel, lines, verilog};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Line {
    Single = 1,
    Double = 2,
    /// A double line worked by SGE lock-and-block instruments.
    Sge = 3,
}

impl Line {
    /// The two lines of IRS:S-105.
    pub const ALL: &[Self] = &[Self::Single, Self::Double];
    /// Those, and the lines of the railways' block manuals.
    pub const KNOWN: &[Self] = &[Self::Single, Self::Double, Self::Sge];

    pub fn name(self) -> &'static str {
        match self {
            Self::Single => "single",
            Self::Double => "double",
            Self::Sge => "sge",
        }
    }

    /// The [code](Module::code) of its module with no option, and the number of its strap.
    pub fn code(self) -> u8 {
        self as u8
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Channel {
    A,
    B,
}

impl Channel {
    pub const ALL: [Self; 2] = [Self::A, Self::B];

    pub fn name(self) -> &'static str {
        match self {
            Self::A => "a",
            Self::B => "b",
        }
    }
}

/// One kind of module with its settings: all that decides the logic of its two channels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Module {
    pub line: Line,
    pub timing: Timing,
    pub options: Options,
}

/// One channel, ready to simulate or synthesise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The top module's name, such as `single_a`.
    pub top: String,
    pub verilog: String,
    pub ports: Vec<Port>,
    /// 24 bits that stand for the logic of both channels and its settings.
    pub identity: u32,
    /// The straps that are high in this channel's slot.
    pub straps: Vec<String>,
    pub relays: Vec<Relay>,
    pub checkers: Vec<Checker>,
    pub flip_flops: usize,
    /// The name of each signal in the event log, by its number.
    pub log_signals: Vec<String>,
}

/// A relay that has moved inside, and its wire in the top module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relay {
    pub name: String,
    pub wire: String,
}

/// A Verilog module that must come through synthesis whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checker {
    pub module: String,
    pub instances: usize,
    /// In each instance.
    pub flip_flops: usize,
}

impl Module {
    pub fn new(line: Line) -> Self {
        Self {
            line,
            timing: Timing::default(),
            options: Options::default(),
        }
    }

    /// Refuses an option that makes no sense on this line. Generating such a module panics.
    pub fn check(&self) -> Result<(), Conflict> {
        self.options.check(self.line)
    }

    /// The stems of the latched relays.
    pub fn latches(&self) -> Vec<&'static str> {
        lines::terminals(self).latches()
    }

    /// Those that the options add to the lamps that are wired past in every module.
    pub fn lamps_wired_past(&self) -> Vec<WiredLamp> {
        lines::terminals(self).wired_past
    }

    /// The same for both channels.
    pub fn ports(&self) -> Vec<Port> {
        ports::list(self, &lines::terminals(self))
    }

    pub fn generate(&self, channel: Channel) -> Design {
        let (top, identity) = (self.top(channel), self.identity());
        let assembly = channel::assemble(self, channel, identity);
        let terminals = lines::terminals(self);
        Design {
            verilog: verilog::print(&top, &assembly),
            ports: self.ports(),
            identity,
            straps: self.straps(channel),
            relays: channel::inner_relays(&terminals),
            checkers: checkers(&top, &assembly),
            flip_flops: assembly
                .instances
                .iter()
                .map(|instance| instance.flip_flops())
                .sum(),
            log_signals: channel::log_signals(&terminals)
                .into_iter()
                .map(|s| s.0)
                .collect(),
            top,
        }
    }

    pub(crate) fn top(&self, channel: Channel) -> String {
        format!("{}_{}", self.line.name(), channel.name())
    }

    /// Kept, since working it out means printing both channels.
    fn identity(&self) -> u32 {
        static KNOWN: LazyLock<Mutex<HashMap<Module, u32>>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let identity = known().get(self).copied();
        let identity = identity.unwrap_or_else(|| self.hash_of_logic());
        known().insert(self.clone(), identity);
        identity
    }

    /// Comments and spacing are left out: rewording them does not make another build.
    fn hash_of_logic(&self) -> u32 {
        let mut hash = Sha256::new();
        for channel in Channel::ALL {
            let text = verilog::print(&self.top(channel), &channel::assemble(self, channel, 0));
            let code = text.lines().filter_map(|line| line.split("//").next());
            code.flat_map(str::split_whitespace)
                .for_each(|word| hash.update(word));
        }
        let digest = hash.finalize();
        u32::from_be_bytes([0, digest[0], digest[1], digest[2]])
    }
}

fn checkers(top: &str, assembly: &Assembly) -> Vec<Checker> {
    let mut checkers: Vec<Checker> = Vec::new();
    for part in assembly.parts().into_iter().filter(|part| part.checker) {
        let module = verilog::module_name(top, part);
        match checkers.iter_mut().find(|checker| checker.module == module) {
            Some(checker) => checker.instances += 1,
            None => checkers.push(Checker {
                module,
                instances: 1,
                flip_flops: part.flip_flops(),
            }),
        }
    }
    checkers
}
