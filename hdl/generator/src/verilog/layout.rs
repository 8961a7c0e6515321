//! Breaks expressions, lists and comments into lines that fit a printed page.

const PAGE_WIDTH: usize = 100;

/// An expression ready to print.
pub enum Text {
    Word(String),
    Prefixed(&'static str, Box<Text>),
    Chain(&'static str, Vec<Text>),
}

impl Text {
    pub fn flat(&self) -> String {
        self.fitted(0, usize::MAX)
    }

    /// `lead` and `tail` with the expression between them, broken at its outermost operators.
    pub fn between(&self, lead: &str, tail: &str) -> String {
        format!(
            "{lead}{}{tail}",
            self.fitted(lead.len(), PAGE_WIDTH - tail.len())
        )
    }

    fn fitted(&self, column: usize, limit: usize) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::Prefixed(sign, inner) => format!("{sign}{}", inner.operand(column + 1, limit)),
            Self::Chain(sign, operands) => {
                let flat: Vec<_> = operands.iter().map(|o| o.operand(0, usize::MAX)).collect();
                let whole = flat.join(&format!(" {sign} "));
                if column + whole.len() <= limit {
                    return whole;
                }
                let mut text = operands[0].operand(column, limit);
                for (operand, flat) in operands.iter().zip(&flat).skip(1) {
                    let end = text
                        .rfind('\n')
                        .map_or(column + text.len(), |at| text.len() - at - 1);
                    // Each parallel path starts a line; contacts in series share one.
                    if *sign == "&" && end + flat.len() + 3 <= limit {
                        text += &format!(" & {flat}");
                    } else {
                        let operand = operand.operand(column + sign.len() + 1, limit);
                        text += &format!("\n{:column$}{sign} {operand}", "");
                    }
                }
                text
            }
        }
    }

    fn operand(&self, column: usize, limit: usize) -> String {
        match self {
            Self::Word(_) | Self::Prefixed("~", _) => self.fitted(column, limit),
            _ => format!("({})", self.fitted(column + 1, limit - 1)),
        }
    }
}

/// Fills lines with `words`. The first line starts with `lead`, the others with `indent`.
pub fn fill<'a>(lead: &str, indent: &str, words: impl IntoIterator<Item = &'a str>) -> String {
    let mut lines = vec![lead.to_owned()];
    let mut fresh = true;
    for word in words {
        let line = lines.len() - 1;
        if fresh {
            lines[line] += word;
        } else if lines[line].len() + word.len() + 4 > PAGE_WIDTH {
            lines.push(format!("{indent}{word}"));
        } else {
            lines[line] += &format!(" {word}");
        }
        fresh = false;
    }
    lines.join("\n").trim_end().to_owned()
}

/// A `//` comment. An empty line in `text` starts a paragraph.
pub fn comment(indent: usize, text: &str) -> String {
    let lead = format!("{:indent$}// ", "");
    let paragraphs = text
        .split("\n\n")
        .map(|p| fill(&lead, &lead, p.split_whitespace()));
    paragraphs
        .collect::<Vec<_>>()
        .join(&format!("\n{}\n", lead.trim_end()))
}
