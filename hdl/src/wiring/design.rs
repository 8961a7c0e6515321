//! The result of building a module: one channel's Verilog, and what its users need to know of it.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use bpac_generator::assembly::{Assembly, Node};
use bpac_generator::part::Description;
use bpac_generator::verilog;
use sha2::{Digest, Sha256};

use super::channel::Parts;
use super::{contents, reporting};
use crate::diagnostics::event_log::QUEUE_WORDS;
use crate::kinds::module::{Channel, Module};
use crate::kinds::ports::Port;
use crate::kinds::terminals::Terminals;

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
    #[doc(hidden)]
    pub terminals: Terminals,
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

impl Terminals {
    /// How many changes and times can wait for the event log's line.
    pub fn log_queue_words(&self) -> usize {
        QUEUE_WORDS + self.more_log_places
    }

    /// As [`Design::log_signals`], without the work of generating a channel.
    pub fn log_signals(&self) -> Vec<String> {
        let signals = reporting::log_signals(self).into_iter();
        signals.map(|(name, _)| name).collect()
    }
}

impl Module {
    pub fn generate(&self, channel: Channel) -> Design {
        self.design(channel, Parts::of(self, channel, self.identity()))
    }

    /// For a part that has no memory, or no room. It is the same at every pin but `event_log`.
    #[doc(hidden)]
    pub fn generate_without_history(&self, channel: Channel) -> Design {
        let parts = Parts::without_history(self, channel, self.identity());
        self.design(channel, parts)
    }

    fn design(&self, channel: Channel, parts: Parts) -> Design {
        let (top, identity) = (self.top(channel), self.identity());
        let contents = contents::of(self, channel, identity, &parts);
        let assembly = parts.assemble(self);
        let terminals = self.terminals();
        Design {
            verilog: verilog::print_with_contents(&top, &assembly, &contents),
            ports: self.ports(),
            identity,
            straps: self.straps(channel),
            relays: inner_relays(&terminals),
            checkers: checkers(&top, &assembly),
            flip_flops: assembly
                .instances
                .iter()
                .map(|instance| instance.flip_flops())
                .sum(),
            log_signals: terminals.log_signals(),
            terminals,
            top,
        }
    }

    /// The block logic and the wiring in which a channel differs from its line's standard module.
    #[doc(hidden)]
    pub fn changed_verilog(&self, channel: Channel) -> String {
        let plain = Some(Self::new(self.line)).filter(Self::is_standard);
        let known = plain.as_ref().map(|it| it.generate(channel).verilog);
        let parts = Parts::of(self, channel, self.identity());
        let contents = contents::of(self, channel, self.identity(), &parts);
        verilog::print_extract(
            &self.top(channel),
            &parts.assemble(self),
            &contents::of_changes(contents, plain.as_ref()),
            &known.unwrap_or_default(),
        )
    }

    /// Every part of a channel but its diagnostics.
    #[doc(hidden)]
    pub fn vital_parts(&self, channel: Channel) -> Vec<Description> {
        let parts = Parts::of(self, channel, 0);
        let groups = [parts.exchange, parts.timers, parts.supervision];
        let mut instances: Vec<_> = groups.into_iter().flatten().chain([parts.block]).collect();
        let mut found = Vec::new();
        while let Some(instance) = instances.pop() {
            match instance.node {
                Node::Part { description, .. } => found.push(description),
                Node::Assembly(inner) => instances.extend(inner.instances),
            }
        }
        found
    }

    pub(crate) fn top(&self, channel: Channel) -> String {
        format!("{}_{}", self.line.name(), channel.name())
    }

    /// As [`Design::identity`]. It is kept, since working it out means printing both channels.
    #[doc(hidden)]
    pub fn identity(&self) -> u32 {
        static KNOWN: LazyLock<Mutex<HashMap<Module, u32>>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let identity = known().get(self).copied();
        let identity = identity.unwrap_or_else(|| self.hash_of_logic());
        known().insert(self.clone(), identity);
        identity
    }

    /// Comments, spacing and the order of chapters are left out: they do not make another build.
    /// Nor does the history, which a module may have in one of its chips and not in the other.
    fn hash_of_logic(&self) -> u32 {
        let mut hash = Sha256::new();
        for channel in Channel::ALL {
            let assembly = Parts::without_history(self, channel, 0).assemble(self);
            let text = verilog::print(&self.top(channel), &assembly);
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

fn inner_relays(terminals: &Terminals) -> Vec<Relay> {
    let relays = terminals
        .relays
        .iter()
        .map(|relay| (relay.name, relay.wire));
    let cancels = terminals.relays.iter().any(|relay| relay.wire == "ejr");
    relays
        .chain(cancels.then_some(("120EJ", "cancel_time_done")))
        .map(|(name, wire)| Relay {
            name: name.into(),
            wire: wire.into(),
        })
        .collect()
}
