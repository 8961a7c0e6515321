//! Calls into a compiled model: the only `unsafe` of the project. The other side is `bridge.cpp`.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::path::Path;

use super::watch::{Tally, Watch, Watched};

/// The input pins, a bit each.
pub type Inputs = u128;

/// The output pins and the probed inner wires, a bit each.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub struct Levels {
    pub outputs: u64,
    pub probes: u64,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(C, align(64))]
struct Block([u8; 64]);

type StateSize = unsafe extern "C" fn() -> usize;
type PowerUp = unsafe extern "C" fn(*mut Block, c_int);
type Clock = unsafe extern "C" fn(*mut Block, u64, u64) -> Levels;
type Set = unsafe extern "C" fn(*mut Block, u16);
type Read = unsafe extern "C" fn(*const Block, *mut Watched);
type Save = unsafe extern "C" fn(*mut Block, *mut u64);
type Load = unsafe extern "C" fn(*mut Block, *const u64);

/// How a memoised model's registers are copied out and in.
#[derive(Clone, Copy)]
struct Packing {
    words: usize,
    save: Save,
    load: Load,
}

#[derive(Clone, Copy)]
pub struct Library {
    blocks: usize,
    power_up: PowerUp,
    clock: Clock,
    pub(super) is_rearranged: bool,
    /// From `instruments.cpp`, which few models have.
    instruments: Option<(Set, Read)>,
    packing: Option<Packing>,
}

impl Library {
    /// `path` must have been built from `bridge.cpp`.
    pub(super) fn load(path: &Path) -> Result<Self, libloading::Error> {
        // SAFETY: the types are those of bridge.cpp. The library is never unloaded, so its
        // functions stay valid, as do the thread-local destructors of Verilator's runtime.
        unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(path)?));
            let bytes = library.get::<StateSize>(b"bpac_state_size")?();
            let set = library.get(b"bpac_set").ok().map(|set| *set);
            let read = library.get(b"bpac_read_watched").ok().map(|read| *read);
            let packing = match library.get::<StateSize>(b"bpac_register_words") {
                Ok(words) => Some(Packing {
                    words: words(),
                    save: *library.get(b"bpac_save")?,
                    load: *library.get(b"bpac_load")?,
                }),
                Err(_) => None,
            };
            Ok(Self {
                packing,
                instruments: set.zip(read),
                is_rearranged: library
                    .get::<unsafe extern "C" fn()>(b"bpac_rearranged")
                    .is_ok(),
                blocks: bytes.div_ceil(size_of::<Block>()),
                power_up: *library.get(b"bpac_power_up")?,
                clock: *library.get(b"bpac_clock")?,
            })
        }
    }

    pub(super) fn power_up(&self, seed: Option<u32>) -> Instance {
        let mut state = vec![Block([0; 64]); self.blocks];
        let seed = seed.map_or(0, |seed| (seed >> 1).max(1) as c_int);
        // SAFETY: `state` has the size that the library asked for and the alignment it asserts.
        unsafe { (self.power_up)(state.as_mut_ptr(), seed) };
        Instance {
            state,
            clock: self.clock,
            packing: self.packing,
            watch: None,
        }
    }

    /// `instance` must have come from this library.
    pub(super) fn instrument(&self, instance: &mut Instance, setting: u16, tally: Option<Tally>) {
        assert!(std::ptr::fn_addr_eq(instance.clock, self.clock));
        if let Some((set, read)) = self.instruments {
            // SAFETY: this library filled the state.
            unsafe { set(instance.state.as_mut_ptr(), setting) };
            instance.watch = tally.map(|tally| Box::new((Watch::new(tally), read)));
        }
    }
}

/// The registers of one running channel.
#[derive(Clone)]
pub struct Instance {
    state: Vec<Block>,
    clock: Clock,
    packing: Option<Packing>,
    watch: Option<Box<(Watch, Read)>>,
}

impl Instance {
    /// One rising clock edge.
    #[inline]
    pub fn clock(&mut self, inputs: Inputs) -> Levels {
        self.count_clocks(1);
        // SAFETY: this library filled `state`, which holds no pointer into itself.
        unsafe {
            (self.clock)(
                self.state.as_mut_ptr(),
                inputs as u64,
                (inputs >> 64) as u64,
            )
        }
    }

    #[inline]
    pub(crate) fn count_clocks(&mut self, clocks: u32) {
        if let Some((watch, read)) = self.watch.as_deref_mut()
            && watch.is_due_within(clocks)
        {
            let mut watched = Watched::default();
            // SAFETY: `read` is of the library that filled `state`, and writes one `Watched`.
            unsafe { read(self.state.as_ptr(), &raw mut watched) };
            watch.count(watched);
        }
    }

    pub(crate) fn is_memoised(&self) -> bool {
        self.packing.is_some()
    }

    /// It tells one compiled model from another, since none is ever unloaded.
    pub(super) fn model_id(&self) -> u64 {
        self.clock as usize as u64
    }

    /// Makes a copy that adds to no tally, in the memory of the last such copy.
    pub(super) fn copy_into<'c>(&self, copy: &'c mut Option<Self>) -> &'c mut Self {
        let mut state = copy.take().map(|it| it.state).unwrap_or_default();
        state.clone_from(&self.state);
        copy.insert(Self {
            state,
            watch: None,
            ..*self
        })
    }

    pub(super) fn has_state_of(&self, other: &Self) -> bool {
        self.state == other.state
    }

    /// Adds a memoised model's registers to `words`.
    pub(super) fn save(&mut self, words: &mut Vec<u64>) {
        let (packing, start) = (self.packing.expect("it is memoised"), words.len());
        words.resize(start + packing.words, 0);
        // SAFETY: this library filled `state`, and there is room for the words that it asked for.
        unsafe { (packing.save)(self.state.as_mut_ptr(), words[start..].as_mut_ptr()) };
    }

    /// Takes back what [`Self::save`] added, and gives the words after that.
    pub(super) fn load<'w>(&mut self, words: &'w [u64]) -> &'w [u64] {
        let packing = self.packing.expect("it is memoised");
        let (own, rest) = words.split_at(packing.words);
        // SAFETY: this library filled `state`, and reads that many words.
        unsafe { (packing.load)(self.state.as_mut_ptr(), own.as_ptr()) };
        rest
    }
}
