//! Files as people save and type them, and errors that point at a line.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

const MAX_BYTES: u64 = 1 << 20;
const MAX_QUOTED_CHARS: usize = 120;

/// What is wrong with a file, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct FileError {
    pub path: PathBuf,
    /// Counted from 1. None when the file as a whole is at fault.
    pub line: Option<usize>,
    pub message: String,
    source_line: String,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (path, message) = (self.path.display(), &self.message);
        match self.line {
            None => write!(f, "{path}: {message}"),
            Some(line) if self.source_line.is_empty() => write!(f, "{path}:{line}: {message}"),
            Some(line) => write!(
                f,
                "{path}:{line}: {message}\n  {line} | {}",
                self.source_line
            ),
        }
    }
}

/// A decoded text file with plain line endings.
#[derive(Debug, Clone)]
pub struct TextFile {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
}

impl TextFile {
    /// Reads a file of at most 1 MB.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let bytes = crate::input::read_just_past(path, MAX_BYTES)
            .map_err(|cause| whole_file_error(path, format!("cannot be read: {cause}")))?;
        Self::from_bytes(path, &bytes)
    }

    /// Decodes UTF-8, UTF-16 or Windows-1252. `path` only names the file in errors.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(whole_file_error(
                path,
                "is larger than the limit of 1 MB".into(),
            ));
        }
        let (decoded, ..) = guess_encoding(bytes).decode(bytes);
        let text = decoded
            .trim_end_matches('\u{1a}')
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace(['\u{a0}', '\u{202f}'], " ")
            .replace(['\u{feff}', '\u{200b}'], "");
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Ok(Self {
            path: path.to_owned(),
            text,
            line_starts,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The same text under the file's name alone, for a report that leaves this machine.
    pub fn without_folder(&self) -> Self {
        Self {
            path: self.path.file_name().unwrap_or_default().into(),
            ..self.clone()
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, from 1, that holds a byte offset of [`Self::text`].
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// An error on the line that holds a byte offset of [`Self::text`].
    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> FileError {
        let line = self.line_at(offset);
        FileError {
            path: self.path.clone(),
            line: Some(line),
            message: message.into(),
            source_line: excerpt(self.line_text(line).trim()),
        }
    }

    fn line_text(&self, line: usize) -> &str {
        self.text[self.line_starts[line - 1]..]
            .lines()
            .next()
            .unwrap_or("")
    }

    /// The file as a TOML table whose keys and values know their offsets.
    pub fn toml(&self) -> Result<DeTable<'_>, FileError> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        let mut errors = errors.iter().map(|it| (it, it.span().unwrap_or(0..0)));
        let Some((error, span)) = errors.find(|(_, span)| !self.is_bare_answer(span)) else {
            return Ok(table.into_inner());
        };
        let curly = self
            .line_text(self.line_at(span.start))
            .contains(['“', '”', '‘', '’']);
        let hint = if curly {
            "; use straight quotes (\")"
        } else {
            ""
        };
        Err(self.error_at(span.start, format!("{}{hint}", error.message().trim())))
    }

    /// TOML refuses `key = True` and `key = yes`, but still gives their values.
    fn is_bare_answer(&self, span: &Range<usize>) -> bool {
        let before = self.text.get(..span.start).unwrap_or_default();
        self.text
            .get(span.clone())
            .is_some_and(|typed| answer(typed).is_some())
            && before.trim_end_matches([' ', '\t']).ends_with('=')
    }

    /// The values of a table in the order of `keys`, which match however they are typed.
    /// An unknown or repeated key is an error.
    pub fn fields<'t, 'i, const N: usize>(
        &self,
        table: &'t DeTable<'i>,
        keys: [&str; N],
    ) -> Result<[Option<&'t Spanned<DeValue<'i>>>; N], FileError> {
        self.fields_beside(table, keys, &[])
    }

    /// The same, for a table that may also have the keys `others`, which are read elsewhere.
    pub fn fields_beside<'t, 'i, const N: usize>(
        &self,
        table: &'t DeTable<'i>,
        keys: [&str; N],
        others: &[&str],
    ) -> Result<[Option<&'t Spanned<DeValue<'i>>>; N], FileError> {
        let values = self.fields_among(table, &[&keys, others].concat())?;
        Ok(std::array::from_fn(|index| values[index]))
    }

    /// As [`Self::fields`], for keys that are known only at run time.
    pub fn fields_among<'t, 'i>(
        &self,
        table: &'t DeTable<'i>,
        keys: &[&str],
    ) -> Result<Vec<Option<&'t Spanned<DeValue<'i>>>>, FileError> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let mut values = vec![None; keys.len()];
        for (key, value) in entries {
            let (at, typed) = (key.span().start, key.get_ref());
            let Some(index) = keys.iter().position(|known| squash(known) == squash(typed)) else {
                let nearest = nearest(typed, keys.iter().copied()).unwrap_or_default();
                let message = format!(
                    "unknown key `{}`; the nearest is `{nearest}` (known here: {})",
                    excerpt(typed),
                    keys.join(", ")
                );
                return Err(self.error_at(at, message));
            };
            if values[index].replace(value).is_some() {
                return Err(self.error_at(at, format!("`{}` is given twice", keys[index])));
            }
        }
        Ok(values)
    }
}

fn whole_file_error(path: &Path, message: String) -> FileError {
    FileError {
        path: path.to_owned(),
        line: None,
        message,
        source_line: String::new(),
    }
}

/// A byte-order mark, which `decode` looks for, overrides this guess.
pub fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// A user's text, cut short and without control characters, fit to quote on a terminal.
pub fn excerpt(text: &str) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut shown: String = chars.by_ref().take(MAX_QUOTED_CHARS).collect();
    if chars.next().is_some() {
        shown.push_str("...");
    }
    shown
}

pub fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

pub fn is_gap(c: char) -> bool {
    c.is_whitespace() || is_dash(c) || c == '_'
}

/// A word without its case, spaces, hyphens and underscores, for comparing.
pub fn squash(word: &str) -> String {
    word.chars()
        .filter(|&c| !is_gap(c))
        .flat_map(char::to_lowercase)
        .collect()
}

/// How alike two words are, from 0 to 1.
pub fn likeness(typed: &str, known: &str) -> f64 {
    let (typed, known) = (squash(&excerpt(typed)), squash(known));
    (strsim::normalized_damerau_levenshtein(&typed, &known) + strsim::jaro_winkler(&typed, &known))
        / 2.0
}

/// The known word most like `typed`.
pub fn nearest<'k>(typed: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    known
        .into_iter()
        .min_by(|a, b| likeness(typed, b).total_cmp(&likeness(typed, a)))
}

/// Reads a time such as `500 ms`, `2.5 s` or `2 min`. One too long to hold reads as the longest.
pub fn parse_duration(text: &str) -> Option<Duration> {
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
    let unit_seconds = match unit.trim() {
        "ms" => 0.001,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "min" | "mins" | "minute" | "minutes" => 60.0,
        _ => return None,
    };
    let seconds = number.parse::<f64>().ok()? * unit_seconds;
    Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Reads yes or no, in any of the words that people use for them.
pub fn answer(typed: &str) -> Option<bool> {
    match typed.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" | "none" => Some(false),
        _ => None,
    }
}
