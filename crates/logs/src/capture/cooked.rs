//! Recognises a capture that was read with the port in cooked mode, as a plain `cat` reads it.

use super::Gap;
use super::records::{BYTES, Found, Records};

pub const WARNING: &str = "it was read with the port in cooked mode, as by a plain `cat`, which \
                           swallows and changes bytes. Capture it again with `bpac capture`";

/// What a terminal takes for interrupts, editing, flow control and the end of a line or file.
const SWALLOWED: [u8; 12] = [
    3, 4, 0x0D, 0x11, 0x12, 0x13, 0x15, 0x16, 0x17, 0x1A, 0x1C, 0x7F,
];

/// Noise spares no byte in particular. Cooked mode leaves records that lack just such a byte, and hardly any that have one.
pub fn shows_in(bytes: &[u8]) -> bool {
    let damaged = Records::new(bytes).filter_map(|(offset, found)| match found {
        Found::Gap(Gap::Damage(length)) => Some(&bytes[offset..offset + length]),
        _ => None,
    });
    let records = damaged.flat_map(|it| it.chunk_by(|_, &next| next < 0x80));
    let mendable = records.filter(|it| lacks_a_swallowed_byte(it)).count();
    let survivors = bytes.iter().filter(|it| SWALLOWED.contains(it)).count();
    mendable >= 2 && mendable > survivors
}

fn lacks_a_swallowed_byte(record: &[u8]) -> bool {
    let sum = record.iter().fold(0, |sum, byte| sum ^ byte);
    let is_checked = |byte: u8| matches!(sum ^ byte, 0x80 | 0xAA | 0xFF);
    match record.len() {
        3 => SWALLOWED.into_iter().any(is_checked),
        BYTES => record.contains(&b'\n') && is_checked(b'\r' ^ b'\n'),
        _ => false,
    }
}
