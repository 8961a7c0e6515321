//! Remembers what a card's two channels did in a stretch of clock edges, so that the same stretch
//! from the same state is looked up and not simulated again.
//!
//! There is no second model: every result was made by the Verilog, clock by clock. The verdict and
//! the step are never looked up. One thing is assumed, which is that no other edge reads the
//! registers in [`STEPPED`]. They count without end, so with them no state would come twice.
//! `tests/slow/schedulers.rs` holds that against Verilator's own scheduler, and each run checks a sample.

use std::cell::RefCell;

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
/// A thread keeps this many words of stretches, which is 32 MB, and then writes over the oldest.
const WORDS: usize = 1 << 22;
const INDEX_BITS: u32 = 18;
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
#[derive(Clone, Copy, Default)]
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

/// One channel's outputs after each edge of a stretch. Apart from the frame wire they show only two
/// words, since the pulses all keep time.
#[derive(Clone, Copy, Default)]
pub struct Outputs {
    pub words: [u64; 2],
    /// A bit for each edge.
    pub shows_second: u128,
    pub frame: u128,
}

impl Outputs {
    const WORDS: usize = 6;

    /// None if there is a third word.
    fn of(seen: &[u64], frame_out: u64) -> Option<Self> {
        let mut rest = seen.iter().map(|word| word & !frame_out);
        let first = rest.next()?;
        let second = rest.find(|&word| word != first).unwrap_or(first);
        let (mut shows_second, mut frame, mut has_third) = (0, 0, false);
        for word in seen.iter().rev() {
            let rest = word & !frame_out;
            has_third |= (rest != first) & (rest != second);
            shows_second = shows_second << 1 | u128::from(rest != first);
            frame = frame << 1 | u128::from(word & frame_out != 0);
        }
        (!has_third).then_some(Self {
            words: [first, second],
            shows_second,
            frame,
        })
    }

    fn packed(self) -> [u64; Self::WORDS] {
        let ([first, second], shows, frame) = (self.words, self.shows_second, self.frame);
        let [high_shows, high_frame] = [shows, frame].map(|it| (it >> 64) as u64);
        [
            first,
            second,
            shows as u64,
            high_shows,
            frame as u64,
            high_frame,
        ]
    }
}

/// What came of some clocks of each channel: both channels' [`Outputs`], and then their registers at
/// the end. It is empty if they cannot be looked up, as when they hold a verdict or a step.
#[derive(Clone, Default, PartialEq)]
pub struct Stretch(Vec<u64>);

impl Stretch {
    /// Becomes the next `clocks`, of at most 127, and gives whether that could be done. The channels
    /// stay as they are.
    pub fn look_up(
        &mut self,
        pair: [&mut Instance; 2],
        around: &Surroundings,
        clocks: u32,
    ) -> bool {
        thread_local!(static MEMO: RefCell<Memo> = RefCell::default());
        MEMO.with_borrow_mut(|memo| memo.get(self, pair, around, clocks));
        !self.0.is_empty()
    }

    #[inline]
    pub fn outputs(&self, channel: usize) -> Outputs {
        let packed: [u64; Outputs::WORDS] = self.0.as_chunks().0[channel];
        let wide = |at: usize| u128::from(packed[at]) | u128::from(packed[at + 1]) << 64;
        Outputs {
            words: [packed[0], packed[1]],
            shows_second: wide(2),
            frame: wide(4),
        }
    }

    /// Brings the channels from the start of the stretch to its end.
    pub fn finish(&self, pair: [&mut Instance; 2], clocks: u32) {
        let mut registers = &self.0[2 * Outputs::WORDS..];
        for instance in pair {
            registers = instance.load(registers);
            instance.count_clocks(clocks);
        }
    }

    fn simulate(
        &mut self,
        pair: &[&mut Instance; 2],
        around: &Surroundings,
        clocks: u32,
        [a, b, restored]: &mut [Option<Instance>; 3],
    ) {
        let (a, b) = (pair[0].copy_into(a), pair[1].copy_into(b));
        let (mut seen, mut edges) = ([[0; 127]; 2], 0);
        around.clock([a, b], 2 * clocks, |channel, word| {
            seen[channel][edges / 2] = word;
            edges += 1;
        });
        self.0.clear();
        for seen in &seen {
            match Outputs::of(&seen[..clocks as usize], around.frame_out) {
                Some(outputs) => self.0.extend(outputs.packed()),
                None => return self.0.clear(),
            }
        }
        for (start, end) in pair.iter().zip([a, b]) {
            let (registers, restored) = (self.0.len(), start.copy_into(restored));
            end.save(&mut self.0);
            end.load(&self.0[registers..]);
            restored.load(&self.0[registers..]);
            // Anything else that has changed, such as the count of rare edges, would be lost.
            if !restored.has_state_of(end) {
                return self.0.clear();
            }
        }
    }
}

/// Stretches that follow each other lie side by side, since memory is what a look-up waits for.
struct Memo {
    /// Entries, each the length of its key, the length of its stretch, the key and the stretch.
    entries: Vec<u64>,
    /// How many words have been written or passed over, in all rounds of `entries`.
    written: usize,
    /// By a key's hash, what `written` was before the last such entry.
    index: Vec<usize>,
    key: Vec<u64>,
    found: u32,
    scratch: [Option<Instance>; 3],
}

impl Default for Memo {
    fn default() -> Self {
        Self {
            entries: vec![0; WORDS],
            // So an empty place in the index is too old.
            written: 2 * WORDS,
            index: vec![0; 1 << INDEX_BITS],
            key: Vec::new(),
            found: 0,
            scratch: Default::default(),
        }
    }
}

impl Memo {
    fn get(
        &mut self,
        stretch: &mut Stretch,
        mut pair: [&mut Instance; 2],
        around: &Surroundings,
        clocks: u32,
    ) {
        let [a, b] = around.frame_in.map(u128::trailing_zeros);
        let wires = [around.frame.into(), around.frame_out.trailing_zeros(), a, b];
        let shape = wires
            .iter()
            .fold(u64::from(clocks), |all, &it| all << 8 | u64::from(it));
        self.key.clear();
        self.key.push(shape);
        for (instance, inputs) in pair.iter_mut().zip(around.inputs) {
            (self.key).extend([instance.model_id(), inputs as u64, (inputs >> 64) as u64]);
            instance.save(&mut self.key);
        }
        let place = hash(&self.key);
        if let Some(known) = self.entry(place) {
            stretch.0.clear();
            stretch.0.extend_from_slice(known);
            self.found = (self.found + 1) % CHECKED;
            if self.found == 0 {
                let mut simulated = Stretch::default();
                simulated.simulate(&pair, around, clocks, &mut self.scratch);
                assert!(
                    simulated == *stretch,
                    "a look-up differs from the clocked Verilog"
                );
            }
        } else {
            stretch.simulate(&pair, around, clocks, &mut self.scratch);
            self.insert(place, &stretch.0);
        }
    }

    /// The whole key is compared, so two with one hash only displace each other.
    fn entry(&self, place: usize) -> Option<&[u64]> {
        let start = Some(self.index[place]).filter(|start| self.written - start <= WORDS)?;
        let (&[key, stretch], rest) = self.entries[start % WORDS..].split_first_chunk()?;
        let (key, rest) = rest.split_at(key as usize);
        (key == self.key).then(|| &rest[..stretch as usize])
    }

    fn insert(&mut self, place: usize, stretch: &[u64]) {
        let lengths = [self.key.len(), stretch.len()].map(|it| it as u64);
        if self.written % WORDS + lengths.len() + self.key.len() + stretch.len() > WORDS {
            self.written = self.written.next_multiple_of(WORDS);
        }
        self.index[place] = self.written;
        for part in [&lengths, &self.key[..], stretch] {
            self.entries[self.written % WORDS..][..part.len()].copy_from_slice(part);
            self.written += part.len();
        }
    }
}

fn hash(key: &[u64]) -> usize {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |all: u64, word: &u64| all.rotate_left(7).wrapping_add(word.wrapping_mul(ODD));
    let all = key.iter().fold(0, mix);
    ((all ^ all >> 32).wrapping_mul(ODD) >> (u64::BITS - INDEX_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_found_by_its_whole_key_until_it_is_written_over() {
        let mut memo = Memo::default();
        let find = |memo: &mut Memo, number: u64| {
            memo.key = vec![number; 3];
            memo.entry(number as usize % 8).map(<[u64]>::to_vec)
        };
        assert_eq!(find(&mut memo, 1), None);
        memo.insert(1, &[7, 8]);
        assert_eq!(find(&mut memo, 9), None);
        let long = vec![1; WORDS / 4];
        for is_kept in [true, true, true, false] {
            find(&mut memo, 2);
            memo.insert(2, &long);
            assert_eq!(find(&mut memo, 1), is_kept.then(|| vec![7, 8]));
            assert!(find(&mut memo, 2).is_some_and(|it| it == long));
        }
    }
}
