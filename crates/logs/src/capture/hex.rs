//! Captures that a terminal program saved as hexadecimal text.

use encoding_rs::{Encoding, UTF_8};

/// None for anything else. A raw capture never passes, since each record has a byte over 127.
pub fn bytes(file: &[u8]) -> Option<Vec<u8>> {
    let (encoding, mark) = Encoding::for_bom(file).unwrap_or((UTF_8, 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&file[mark..])?;
    let mut bytes = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || ",;\u{1a}".contains(c)) {
        let digits = word.trim_start_matches("0x").trim_start_matches("0X");
        let digit = |c: char| c.to_digit(16).map(|digit| digit as u8);
        let digits: Vec<u8> = digits.chars().map(digit).collect::<Option<_>>()?;
        let byte = |pair: &[u8]| pair.iter().fold(0, |byte, digit| byte << 4 | digit);
        bytes.extend(digits.chunks(2).map(byte));
    }
    Some(bytes)
}
