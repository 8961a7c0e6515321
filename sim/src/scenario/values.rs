//! The kinds of value in a scenario file.

use std::time::Duration;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use bpac_host::text::{FileError, TextFile, excerpt, parse_duration, squash};

pub type Value<'i> = Spanned<DeValue<'i>>;
pub type Table<'i> = Spanned<DeTable<'i>>;

/// Takes out each `[[name]]`. TOML keeps `[[step]]` and `[[Step]]` apart; this joins them again in
/// the order of the file.
pub fn take_tables<'i>(
    file: &TextFile,
    from: &mut DeTable<'i>,
    name: &str,
    advice: &str,
) -> Result<Vec<Table<'i>>, FileError> {
    let mut tables = Vec::new();
    for (key, value) in std::mem::take(from) {
        if squash(key.get_ref()) != name {
            from.insert(key, value);
            continue;
        }
        for item in items(&value) {
            let table = item.get_ref().as_table();
            let table = table.ok_or_else(|| file.error_at(item.span().start, advice))?;
            tables.push(Spanned::new(item.span(), table.clone()));
        }
    }
    tables.sort_by_key(|table| table.span().start);
    Ok(tables)
}

/// The members of a list, or a lone value as a list of one.
pub fn items<'v, 'i>(value: &'v Value<'i>) -> &'v [Value<'i>] {
    value
        .get_ref()
        .as_array()
        .map_or(std::slice::from_ref(value), |array| array)
}

/// Each sentence with its offset in the file.
pub fn sentences<'v>(
    file: &TextFile,
    list: Option<&'v Value>,
) -> Result<Vec<(usize, &'v str)>, FileError> {
    let sentence = |item: &'v Value| {
        let at = item.span().start;
        let text = item
            .get_ref()
            .as_str()
            .filter(|text| !text.trim().is_empty());
        Ok((
            at,
            text.ok_or_else(|| {
                file.error_at(at, "expected a sentence in quotes, such as \"X SM-KEY in\"")
            })?,
        ))
    };
    list.into_iter().flat_map(items).map(sentence).collect()
}

/// Text, or a number just as it was typed: clause 9.10 is not 9.1.
pub fn text<'v>(file: &'v TextFile, value: &'v Value) -> Result<&'v str, FileError> {
    match value.get_ref() {
        DeValue::String(text) => Ok(text.trim()),
        DeValue::Integer(_) | DeValue::Float(_) => Ok(&file.text()[value.span()]),
        _ => Err(file.error_at(value.span().start, "expected text in quotes")),
    }
}

/// A title, clause, row or note, on one line.
pub fn label(file: &TextFile, value: Option<&Value>) -> Result<Option<String>, FileError> {
    let Some(value) = value else { return Ok(None) };
    let parts = items(value)
        .iter()
        .map(|item| text(file, item))
        .collect::<Result<Vec<_>, _>>()?;
    let plain = parts.join(", ").replace(char::is_control, " ");
    Ok(Some(plain.split_whitespace().collect::<Vec<_>>().join(" ")))
}

pub fn time(file: &TextFile, value: &Value) -> Result<Duration, FileError> {
    let typed = text(file, value)?;
    parse_duration(typed).ok_or_else(|| {
        let typed = excerpt(typed);
        let message =
            format!("`{typed}` is not a time: write a number and ms, s or min, such as \"10 s\"");
        file.error_at(value.span().start, message)
    })
}
