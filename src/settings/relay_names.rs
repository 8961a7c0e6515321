//! `[relays]`: a station's own names for the block relays, in its data logger.

use bpac_logs::names::{Names, key};
use bpac_logs::signal::Signal;
use bpac_sim::text::{TextFile, excerpt, nearest};
use toml::de::DeTable;

use super::reader::{Result, error, items, text};

/// Each of the station's names, with the standard's. People write a pair either way round.
pub fn read(file: &TextFile, table: &DeTable) -> Result<Vec<(String, String)>> {
    let (standard, mut pairs) = (Names::standard(), Vec::<(String, String)>::new());
    let known = |name: &str| standard.find(name).filter(|(_, suffix)| suffix.is_empty());
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(left, _)| left.span().start);
    for (left, values) in entries {
        let left = left.get_ref().as_ref();
        for value in items(file, values, &excerpt(left))? {
            let right = text(file, value, "ASCR = \"S14ASR\"")?;
            let (own, signal) = match (known(left), known(right)) {
                (Some((signal, _)), _) => (right, signal),
                (None, Some((signal, _))) => (left, signal),
                (None, None) => {
                    let names = Signal::all().map(Signal::for_loggers);
                    let (nearest, left) = (nearest(left, names).unwrap_or_default(), excerpt(left));
                    let cause = format!("`{left}` is no block relay; the nearest is `{nearest}`");
                    return Err(error(file, value, cause));
                }
            };
            if key(own).is_empty() || own.contains(char::is_control) {
                return Err(error(
                    file,
                    value,
                    "a relay's name needs a letter or digit, on one line",
                ));
            }
            if let Some((_, other)) = pairs.iter().find(|(name, _)| key(name) == key(own)) {
                let cause = format!("`{}` is already the name of {other}", excerpt(own));
                return Err(error(file, value, cause));
            }
            pairs.push((own.trim().to_owned(), signal.name().to_owned()));
        }
    }
    Ok(pairs)
}
