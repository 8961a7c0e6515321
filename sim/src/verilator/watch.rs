//! Counts how long a running model's watched wires spend in each combination of levels.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

const WORDS: usize = 6;
pub(super) const WATCHED_BITS: usize = 32 * WORDS;
/// Under half a logic cycle, so that no step is missed.
const CLOCKS_A_LOOK: u32 = 256;

/// The levels of a circuit's watched wires.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Watched([u32; WORDS]);

impl Watched {
    pub fn level(&self, wire: usize) -> bool {
        self.0[wire / 32] >> (wire % 32) & 1 == 1
    }
}

/// Clones share one count.
#[derive(Clone, Default)]
pub struct Tally(Arc<Mutex<HashMap<Watched, u64>>>);

impl Tally {
    /// The clocks spent in each combination so far.
    pub fn take(&self) -> HashMap<Watched, u64> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[derive(Clone)]
pub(super) struct Watch {
    tally: Tally,
    clocks: u32,
}

impl Watch {
    pub fn new(tally: Tally) -> Self {
        Self { tally, clocks: 0 }
    }

    /// To be told of every clock, and of fewer than [`CLOCKS_A_LOOK`] at a time.
    #[inline]
    pub fn is_due_within(&mut self, clocks: u32) -> bool {
        self.clocks = (self.clocks + clocks) % CLOCKS_A_LOOK;
        self.clocks < clocks
    }

    #[cold]
    pub fn count(&self, watched: Watched) {
        let mut tally = self.tally.0.lock().unwrap_or_else(PoisonError::into_inner);
        *tally.entry(watched).or_default() += u64::from(CLOCKS_A_LOOK);
    }
}
