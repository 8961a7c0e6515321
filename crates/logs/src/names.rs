//! The names of relays as loggers and stations spell them.

use std::collections::HashMap;

use super::signal::Signal;

/// The LCB key must be logged (3.1.30.2), but the standard names no relay for it.
const ALIASES: [(&str, &str); 3] = [
    ("LCB", "LCB-KEY"),
    ("LCBR", "LCB-KEY"),
    ("LCBKR", "LCB-KEY"),
];

pub struct Names {
    by_key: HashMap<String, Signal>,
    own: Vec<(String, Signal)>,
}

/// A name without its case and punctuation, and with no full-width letters.
pub fn key(name: &str) -> String {
    let narrow = |c| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    let letters = name.chars().map(narrow).filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_uppercase).collect()
}

impl Names {
    pub fn standard() -> Self {
        let spellings = |it: Signal| [it.name(), it.in_words(), it.for_loggers()].map(key);
        let keys = Signal::all().flat_map(|it| spellings(it).map(|key| (key, it)));
        let aliases = ALIASES
            .iter()
            .filter_map(|(alias, name)| Some((key(alias), Signal::named(name)?)));
        Self {
            by_key: keys.chain(aliases).collect(),
            own: Vec::new(),
        }
    }

    /// With a station's own names, each beside the standard's. A standard name that has been
    /// given another is then some other relay of that station.
    pub fn with_own(own: &[(String, String)]) -> Self {
        let mut names = Self::standard();
        let signal = |(own, name): &(String, String)| Some((own.clone(), Signal::named(name)?));
        names.own = own.iter().filter_map(signal).collect();
        let is_renamed = |signal: &Signal| names.own.iter().any(|(_, it)| it == signal);
        names.by_key.retain(|_, signal| !is_renamed(signal));
        let own_keys = names.own.iter().map(|(name, signal)| (key(name), *signal));
        names.by_key.extend(own_keys);
        names
    }

    /// The signal, and whatever followed its name in brackets, such as the far station's code.
    pub fn find(&self, typed: &str) -> Option<(Signal, String)> {
        let mut name = typed;
        loop {
            if let Some(&signal) = self.by_key.get(&key(name)) {
                return Some((signal, key(&typed[name.len()..])));
            }
            name = &name[..name.rfind(['(', '[', '{'])?];
        }
    }

    pub fn for_loggers(&self, signal: Signal) -> &str {
        let own = self.own.iter().find(|(_, it)| *it == signal);
        own.map_or(signal.for_loggers(), |(name, _)| name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(names: &Names, typed: &str) -> Option<(&'static str, String)> {
        let (signal, suffix) = names.find(typed)?;
        Some((signal.name(), suffix))
    }

    #[test]
    fn no_two_signals_share_a_spelling_even_with_brackets_stripped() {
        let names = Names::standard();
        for signal in Signal::all() {
            assert!(!signal.for_loggers().contains('('));
            for spelling in [signal.name(), signal.in_words(), signal.for_loggers()] {
                assert_eq!(names.find(spelling), Some((signal, String::new())));
            }
        }
    }

    #[test]
    fn a_bracket_is_a_suffix_unless_it_names_a_line() {
        let names = Names::standard();
        for (typed, name, suffix) in [
            ("bpnr (xyz)", "BPNR", "XYZ"),
            ("DAZTR(XYZ)", "AZTR(D)", "XYZ"),
            ("AZTR (R)", "AZTR(R)", ""),
            ("AZTR(D) (XYZ)", "AZTR(D)", "XYZ"),
            (" 120 JPR ", "120JPR", ""),
            ("ＴＧＴＲ", "TGTR", ""),
        ] {
            assert_eq!(found(&names, typed), Some((name, suffix.into())));
        }
        assert_eq!(found(&names, "S12HR (TGTR)"), None);
    }

    #[test]
    fn a_stations_own_name_takes_the_place_of_the_standards() {
        let names = Names::with_own(&[("S14 ASR".into(), "ASCR".into())]);
        assert_eq!(found(&names, "s14-asr"), Some(("ASCR", String::new())));
        assert_eq!(found(&names, "ASCR"), None);
        assert_eq!(names.for_loggers(Signal::named("ASCR").unwrap()), "S14 ASR");
    }
}
