//! The format of the serial event log: 8N1, idle high, four bytes a record.

pub const CLOCKS_PER_BIT: u32 = 27;

/// How many changes and times can wait for the line. It is as many as the MAX V has room for.
#[doc(hidden)]
pub const QUEUE_WORDS: usize = 12;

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
        let [signal, value, time, check] = bytes;
        let framed = signal >= 0x80 && (value | time | check) < 0x80;
        (framed && signal ^ value ^ time ^ check == 0xFF).then(|| Self {
            signal: usize::from(signal & 0x7F),
            up: value & 0x40 != 0,
            kind: (value >> 3) & 7,
            time: u16::from(value & 7) << 7 | u16::from(time),
        })
    }
}
