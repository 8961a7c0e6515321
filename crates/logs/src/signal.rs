//! Every signal that a log of block working can hold, whatever the kind of module.

use std::fmt;
use std::sync::LazyLock;

use bpac_hdl::{Fault, Module};

/// It has records in a capture, but never a row.
pub(crate) const HEARTBEAT: &str = "HEARTBEAT";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u8);

struct Spellings {
    name: String,
    in_words: String,
    for_loggers: String,
}

static SIGNALS: LazyLock<Vec<Spellings>> = LazyLock::new(|| {
    let mut signals = vec![Spellings::of("RUNNING"), Spellings::of("LFR")];
    signals.extend(Fault::ALL.iter().map(|fault| {
        let (code, name) = (fault.code(), fault.name());
        // Stored rows have these words, so a cause that was added after a semicolon is left out.
        let meaning = fault.meaning().split(';').next().unwrap_or_default();
        Spellings {
            in_words: format!("FAULT {code} {name}: {meaning}"),
            ..Spellings::of(&format!("FAULT {name}"))
        }
    }));
    let kinds = Module::kinds();
    for name in kinds.iter().flat_map(|it| it.terminals().log_signals()) {
        if name != HEARTBEAT && signals.iter().all(|known| known.name != name) {
            signals.push(Spellings::of(&name));
        }
    }
    assert!(signals.len() <= Signal::MOST, "too many signals to number");
    signals
});

impl Spellings {
    fn of(name: &str) -> Self {
        // The railways' scripts strip brackets, so AZTR(D) is DAZTR there.
        let for_loggers = match name.split(['(', ')']).collect::<Vec<_>>()[..] {
            [relay, line, rest] => format!("{line}{relay}{rest}"),
            _ => name.to_owned(),
        };
        Self {
            name: name.to_owned(),
            in_words: name.to_owned(),
            for_loggers,
        }
    }
}

impl Signal {
    /// Every [`Self::index`] is under this.
    pub const MOST: usize = 256;
    pub const RUNNING: Self = Self(0);
    /// The UFSBI's link failure relay, which a module does not read.
    pub const LINK_FAILED: Self = Self(1);
    const FIRST_FAULT: usize = 2;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..SIGNALS.len()).map(|index| Self(index as u8))
    }

    /// By its exact name in the module's log.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|signal| signal.name() == name)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn name(self) -> &'static str {
        &SIGNALS[self.index()].name
    }

    /// Its name, and for a fault its code and meaning too.
    pub fn in_words(self) -> &'static str {
        &SIGNALS[self.index()].in_words
    }

    pub fn for_loggers(self) -> &'static str {
        &SIGNALS[self.index()].for_loggers
    }

    pub fn fault(self) -> Option<Fault> {
        let place = self.index().checked_sub(Self::FIRST_FAULT)?;
        Fault::ALL.get(place).copied()
    }
}

impl fmt::Debug for Signal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
