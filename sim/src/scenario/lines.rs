//! A table that holds for several types of line, and the values in it that differ between them.

use bpac_hdl::Line;
use bpac_host::text::{FileError, TextFile, excerpt, nearest};

use super::options::parse_line;
use super::values::{Value, items, text};

/// The line for which a table is being read, among all those that it names.
#[derive(Clone, Copy)]
pub struct OnLine<'l> {
    pub line: Line,
    pub all: &'l [Line],
}

/// One line, or a list of them.
pub fn read(file: &TextFile, value: &Value) -> Result<Vec<Line>, FileError> {
    let mut lines = Vec::new();
    for item in items(value) {
        let at = item.span().start;
        let line = line_type(file, at, text(file, item)?)?;
        if lines.contains(&line) {
            return Err(file.error_at(at, format!("`{}` is given twice", line.name())));
        }
        lines.push(line);
    }
    if lines.is_empty() {
        return Err(file.error_at(value.span().start, "this list names no line"));
    }
    Ok(lines)
}

fn line_type(file: &TextFile, at: usize, typed: &str) -> Result<Line, FileError> {
    parse_line(typed).ok_or_else(|| {
        let known = Line::KNOWN.iter().map(|line| line.name());
        let (nearest, typed) = (nearest(typed, known).unwrap_or_default(), excerpt(typed));
        let message = format!("`{typed}` is not a type of line; the nearest is `{nearest}`");
        file.error_at(at, message)
    })
}

impl OnLine<'_> {
    /// This line's value of a key, which may be given for each line, as in `do.single`.
    pub fn pick<'v, 'i>(
        self,
        file: &TextFile,
        value: Option<&'v Value<'i>>,
    ) -> Result<Option<&'v Value<'i>>, FileError> {
        let table = value.and_then(|value| value.get_ref().as_table());
        let Some(table) = table.filter(|table| !table.is_empty()) else {
            return Ok(value);
        };
        let mut picked = None;
        for (key, value) in table {
            let at = key.span().start;
            let line = line_type(file, at, key.get_ref())?;
            self.require(file, at, line)?;
            if line == self.line && picked.replace(value).is_some() {
                return Err(file.error_at(at, format!("`{}` is given twice", line.name())));
            }
        }
        Ok(picked)
    }

    /// Whether a step's `only` names this line.
    pub fn is_among(self, file: &TextFile, only: &Value) -> Result<bool, FileError> {
        let lines = read(file, only)?;
        for &line in &lines {
            self.require(file, only.span().start, line)?;
        }
        Ok(lines.contains(&self.line))
    }

    /// What is written for a line that the table does not name would never be played.
    fn require(self, file: &TextFile, at: usize, line: Line) -> Result<(), FileError> {
        if self.all.contains(&line) {
            return Ok(());
        }
        let message = format!("the table's `line` does not name `{}`", line.name());
        Err(file.error_at(at, message))
    }

    /// A sentence that lines share. A single line has no dispatch line (D) or receive line (R).
    pub fn shared(self, sentence: &str) -> String {
        let mut parts = sentence.split('(');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |sentence, part| match part.split_once(')') {
            Some((letter, rest))
                if self.line == Line::Single && matches!(letter.trim(), "D" | "d" | "R" | "r") =>
            {
                sentence + rest
            }
            _ => sentence + "(" + part,
        })
    }
}
