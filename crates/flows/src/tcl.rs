//! Text for the makers' tools, whose settings and scripts are Tcl.

/// `text` as one Tcl word, with nothing in it left for Tcl to substitute.
pub fn word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_.".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    let escape = |unit: u16| match char::from_u32(unit.into()) {
        Some(c @ ('\\' | '"' | '$' | '[' | ']' | '{' | '}')) => format!("\\{c}"),
        Some(c @ ' '..='~') => c.to_string(),
        // Tcl reads a file in the system's encoding, whatever that is.
        _ => format!("\\u{unit:04x}"),
    };
    let escaped: String = text.encode_utf16().map(escape).collect();
    format!("\"{escaped}\"")
}
