//! Remembers what a card's two channels did in a stretch of clock edges, so that the same stretch
//! from the same state is looked up and not simulated again.
//!
//! There is no second model: every result was made by the Verilog, clock by clock. The verdict and
//! the step are never looked up. One thing is assumed, which is that no other edge reads the
//! registers in [`STEPPED`]. They count without end, so with them no state would come twice.
//! `tests/schedulers.rs` holds that against Verilator's own scheduler, and each run checks a sample.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use super::edge::Edge;
use super::{Inputs, Instance};

/// The ends of the names, in Verilator's C++, of what only the verdict and the step use. The pair
/// guard does read whether its timer has run out, so the harness gives that as `timer_read`.
const STEPPED: [&str; 4] = [
    "_timer__DOT__count",
    "__DOT__flasher__DOT__count",
    "channel__DOT__flash",
    "channel__DOT__uptime",
];
/// The same, of the harness itself.
const OF_THE_HARNESS: [&str; 3] = ["rare_edges", "setting", "watched"];
/// A thread keeps up to twice this many stretches, of some 800 bytes each.
const GENERATION: usize = 28_000;
/// One in this many of the stretches that are looked up is simulated all the same, and compared.
const CHECKED: u32 = 251;

/// The C++ macro that lists the registers by which a stretch is looked up.
pub(super) fn each_register(edge: &Edge) -> String {
    let mut registers = edge.registers();
    registers.retain(|name| !OF_THE_HARNESS.contains(name));
    registers.retain(|name| !STEPPED.iter().any(|end| name.ends_with(end)));
    let calls: String = registers.iter().map(|it| format!(" DO({it})")).collect();
    format!("#define EACH_REGISTER(DO){calls}\n")
}

/// All that reaches two channels while they take their edges in turn, channel A first.
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub inputs: [Inputs; 2],
    /// Each channel's pin for the other's frame, and the bit of the outputs that drives it.
    pub frame_in: [Inputs; 2],
    pub frame_out: u64,
    /// Whether channel B's frame wire is high at the start.
    pub frame: bool,
}

impl Surroundings {
    /// Simulates this many edges in all, and shows `seen` the channel and its outputs after each.
    pub fn clock(&self, pair: [&mut Instance; 2], edges: u32, mut seen: impl FnMut(usize, u64)) {
        let mut frame = self.frame;
        for channel in (0..edges as usize).map(|edge| edge % 2) {
            let heard = if frame { self.frame_in[channel] } else { 0 };
            let outputs = pair[channel].clock(self.inputs[channel] | heard).outputs;
            frame = outputs & self.frame_out != 0;
            seen(channel, outputs);
        }
    }
}

/// What came of some clocks of each channel.
#[derive(PartialEq)]
pub struct Stretch {
    /// For each channel, each word that its outputs showed, with a bit for each edge that left them so.
    pub outputs: [Vec<(u64, u128)>; 2],
    /// As they were at the end.
    registers: [Vec<u64>; 2],
}

impl Stretch {
    /// Under 128 clocks from now on. None if they hold a verdict or a step. The channels stay as they are.
    pub fn ahead(
        pair: [&mut Instance; 2],
        around: &Surroundings,
        clocks: u32,
    ) -> Option<Arc<Self>> {
        thread_local!(static MEMO: RefCell<Memo> = RefCell::default());
        MEMO.with_borrow_mut(|memo| memo.get(pair, around, clocks))
    }

    /// Brings the channels from the start of the stretch to its end.
    pub fn finish(&self, pair: [&mut Instance; 2], clocks: u32) {
        for (instance, registers) in pair.into_iter().zip(&self.registers) {
            instance.load(registers);
            instance.count_clocks(clocks);
        }
    }

    fn simulate(pair: &[&mut Instance; 2], around: &Surroundings, clocks: u32) -> Option<Self> {
        let mut ends = pair.each_ref().map(|it| it.unwatched());
        let (mut outputs, mut edges) = ([Vec::new(), Vec::new()], [1u128; 2]);
        around.clock(ends.each_mut(), 2 * clocks, |channel, word| {
            let words: &mut Vec<(u64, u128)> = &mut outputs[channel];
            match words.iter_mut().find(|it| it.0 == word) {
                Some((_, at)) => *at |= edges[channel],
                None => words.push((word, edges[channel])),
            }
            edges[channel] <<= 1;
        });
        let mut registers = [Vec::new(), Vec::new()];
        for ((start, end), registers) in pair.iter().zip(&mut ends).zip(&mut registers) {
            end.save(registers);
            end.load(registers);
            // Anything else that has changed, such as the count of rare edges, would be lost.
            let mut restored = start.unwatched();
            restored.load(registers);
            restored.has_state_of(end).then_some(())?;
        }
        Some(Self { outputs, registers })
    }
}

type Stretches = HashMap<Box<[u64]>, Option<Arc<Stretch>>, BuildHasherDefault<WordHasher>>;

#[derive(Default)]
struct Memo {
    /// When the newer is full, it takes the place of the older.
    newer: Stretches,
    older: Stretches,
    key: Vec<u64>,
    found: u32,
}

impl Memo {
    fn get(
        &mut self,
        mut pair: [&mut Instance; 2],
        around: &Surroundings,
        clocks: u32,
    ) -> Option<Arc<Stretch>> {
        let key = &mut self.key;
        key.clear();
        key.extend([clocks.into(), around.frame.into(), around.frame_out]);
        for (channel, instance) in pair.iter_mut().enumerate() {
            let (inputs, frame_in) = (around.inputs[channel], around.frame_in[channel]);
            key.extend([instance.model_id(), frame_in.trailing_zeros().into()]);
            key.extend([inputs as u64, (inputs >> 64) as u64]);
            instance.save(key);
        }
        if let Some(stretch) = self.newer.get(&key[..]) {
            self.found = (self.found + 1) % CHECKED;
            assert!(
                self.found != 0
                    || stretch.as_deref() == Stretch::simulate(&pair, around, clocks).as_ref(),
                "the memoised model differs from the clocked Verilog, which is a fault of bpac"
            );
            return stretch.clone();
        }
        let (key, stretch) = self.older.remove_entry(&key[..]).unwrap_or_else(|| {
            let stretch = Stretch::simulate(&pair, around, clocks);
            (key[..].into(), stretch.map(Arc::new))
        });
        if self.newer.len() == GENERATION {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
        }
        self.newer.insert(key, stretch.clone());
        stretch
    }
}

/// The standard hasher would take longer than the rest of a look-up.
#[derive(Default)]
struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks().0 {
            let product = u128::from(self.0 ^ u64::from_ne_bytes(*word)) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
