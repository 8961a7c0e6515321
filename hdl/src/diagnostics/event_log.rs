//! The format of the serial event log: 8N1, idle high, four bytes a record.

pub const CLOCKS_PER_BIT: u32 = 27;

/// How many changes and times can wait for the line in a standard module. It is as many as the MAX V has room for.
#[doc(hidden)]
pub const QUEUE_WORDS: usize = 12;

/// A kind with fewer signals still scans this many numbers, since the lint refuses an unused top bit.
#[doc(hidden)]
pub const FEWEST_SCANNED: usize = 65;

/// A repeat is found in the cycle after each one whose time is this, modulo 16.
pub(crate) const BEFORE_REPEAT: usize = 7;

/// One change of one signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// An index into [`Design::log_signals`](crate::Design::log_signals).
    pub signal: usize,
    pub up: bool,
    /// The kind of module that sent it: [`Module::code`](crate::Module::code).
    pub kind: u8,
    /// Logic cycles since power-up, modulo 1024, when the change was found. Builds whose heartbeat
    /// is signal 1 give the time at which the record was sent.
    pub time: u16,
}

impl Record {
    /// None unless the first byte alone has its top bit set, and the check byte is right.
    pub fn decode(bytes: [u8; 4]) -> Option<Self> {
        let [signal, value, time, _] = bytes;
        (check(bytes) == Some(0xFF)).then(|| Self {
            signal: usize::from(signal & 0x7F),
            up: value & 0x40 != 0,
            kind: (value >> 3) & 7,
            time: u16::from(value & 7) << 7 | u16::from(time),
        })
    }
}

/// Eight signals as they stand, with one digit of the build identity and of the time since the stop.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The highest of the signals' numbers.
    pub last: usize,
    /// Bit n is the signal numbered `last - n`.
    pub levels: u8,
    /// Its three bits of the identity, each in its own place.
    pub identity: u32,
    /// Its two bits of the count of rounds of the digits since the stop, in their own place.
    pub stopped_rounds: u16,
    /// An even digit's says that channel B sent it, and an odd digit's that the count has overflowed.
    pub flag: bool,
}

impl Repeat {
    /// So many repeats in a row hold every digit.
    pub const DIGITS: usize = 8;
    pub const ROUND_CYCLES: u64 = 128;

    pub fn decode(bytes: [u8; 4]) -> Option<Self> {
        let [signal, value, levels, _] = bytes;
        let last = usize::from(signal & 0x7F);
        let digit = last / 8 % Self::DIGITS;
        let of_byte = |byte: usize| u32::from(value >> byte & 1) << (8 * byte + digit);
        (check(bytes) == Some(0x80) && last >= 7).then(|| Self {
            last,
            levels: levels << 1 | value >> 6 & 1,
            identity: (0..3).map(of_byte).sum(),
            stopped_rounds: u16::from(value >> 3 & 3) << (2 * digit),
            flag: value & 0x20 != 0,
        })
    }

    pub fn signals(self) -> impl Iterator<Item = (usize, bool)> {
        (0..8).map(move |back| (self.last - back, self.levels >> back & 1 != 0))
    }

    /// Logic cycles since power-up, modulo 256.
    pub fn time(self) -> u16 {
        (self.last / 8 * 16 + BEFORE_REPEAT + 1) as u16
    }
}

/// Half of one change from the history, which a stopped channel sends while the line is idle.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recall {
    Change {
        signal: usize,
        up: bool,
        /// As in its [`Record`].
        time: u16,
    },
    /// Of the change that was recalled just before.
    Place {
        place: u8,
        /// The heartbeats between the change in the place before and this one.
        pause: u16,
        is_newest: bool,
        /// Every place holds a change. Otherwise the oldest is in place 0.
        is_full: bool,
    },
}

impl Recall {
    pub const PLACES: usize = 256;
    /// It stands for any longer pause too.
    pub const LONGEST_PAUSE: u16 = 1023;
    pub const HEARTBEAT_CYCLES: u64 = 256;

    pub fn decode(bytes: [u8; 4]) -> Option<Self> {
        let [signal, value, low, _] = bytes;
        let (number, up) = (signal & 0x7F, value & 0x40 != 0);
        let count = u16::from(value & 7) << 7 | u16::from(low);
        (check(bytes) == Some(0xAA)).then(|| match value & 0x20 {
            0 => Self::Change {
                signal: usize::from(number),
                up,
                time: count,
            },
            _ => Self::Place {
                place: number << 1 | u8::from(up),
                pause: count,
                is_newest: value & 0x10 != 0,
                is_full: value & 0x08 != 0,
            },
        })
    }
}

/// The exclusive-or of the bytes, if the first alone has its top bit set.
fn check([signal, value, time, check]: [u8; 4]) -> Option<u8> {
    (signal >= 0x80 && (value | time | check) < 0x80).then_some(signal ^ value ^ time ^ check)
}
