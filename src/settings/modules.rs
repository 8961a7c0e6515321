//! The keys that choose the modules: `line` and the options.

use bpac_hdl::{Line, Module, Options};
use bpac_sim::text::{GivenOptions, TextFile, excerpt, nearest, parse_line, squash};
use toml::de::DeTable;

use super::reader::{Result, Value, error, items, text};

/// Refuses an option that one of the lines cannot have.
pub fn read(file: &TextFile, line: Option<&Value>, top: &DeTable) -> Result<(Vec<Line>, Options)> {
    let given = GivenOptions::read(file, top, |value| Ok(Some(value)))?;
    let Some(line) = line else {
        // Options that conflict with each other leave no line at all.
        given.module(Line::Single)?;
        let mut lines = Line::ALL.to_vec();
        lines.retain(|&line| given.module(line).is_ok());
        return Ok((lines, given.options()));
    };
    let lines = lines(file, line)?;
    for &each in &lines {
        given.module(each).map_err(|mut conflict| {
            if lines.len() > 1 {
                let at = file.line_at(line.span().start);
                conflict.message += &format!(". Line {at} chooses more than one module");
            }
            conflict
        })?;
    }
    Ok((lines, given.options()))
}

fn lines(file: &TextFile, value: &Value) -> Result<Vec<Line>> {
    let mut lines = Vec::new();
    for item in items(file, value, "line")? {
        let typed = text(file, item, "line = \"single\"")?;
        if ["both", "bothline"].contains(&squash(typed).as_str()) {
            lines.extend(Line::ALL);
        } else {
            lines.push(parse_line(typed).ok_or_else(|| error(file, item, unknown_line(typed)))?);
        }
    }
    lines.sort();
    lines.dedup();
    Ok(lines)
}

fn unknown_line(typed: &str) -> String {
    let is_named = |kind: &Module| squash(kind.name()) == squash(typed);
    let advice = if let Some(kind) = Module::kinds().into_iter().find(is_named) {
        let options = kind.options.written();
        let options = options.trim().replace('\n', ", ");
        format!("write line = \"{}\", {options}", kind.line.name())
    } else {
        let known = Line::KNOWN.iter().map(|line| line.name()).chain(["both"]);
        let nearest = nearest(typed, known).unwrap_or_default();
        format!("the nearest is `{nearest}`")
    };
    format!("unknown line `{}`; {advice}", excerpt(typed))
}
