//! Takes a sentence apart, however it is typed.

use bpac_host::text::{excerpt, is_dash, is_gap, likeness, squash};

/// No known name is typed as more words than this.
const LONGEST_NAME: usize = 8;

/// Why a sentence was refused.
#[derive(Debug)]
pub struct Refusal {
    pub message: String,
    pub nearest: Option<String>,
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self {
            message,
            nearest: None,
        }
    }
}

pub struct Words<'s> {
    rest: &'s str,
    /// The words and numbers taken so far, as the docs spell them.
    pub matched: Vec<String>,
}

/// The first word, and what follows it. A bracket or a full stop is a word of its own.
fn split_word(text: &str) -> (&str, &str) {
    let is_mark = |c| matches!(c, '(' | ')' | '.');
    let is_space = |c| is_gap(c) || c == ',';
    let text = text.trim_start_matches(is_space);
    let length = if text.starts_with(is_mark) {
        Some(1)
    } else {
        text.find(|c| is_mark(c) || is_space(c))
    };
    text.split_at(length.unwrap_or(text.len()))
}

impl<'s> Words<'s> {
    pub fn new(sentence: &'s str) -> Self {
        Self {
            rest: sentence,
            matched: Vec::new(),
        }
    }

    pub fn at_end(&self) -> bool {
        split_word(self.rest).0.is_empty()
    }

    /// The next word, the next two and so on, as typed, each with what is left after it.
    fn phrases(&self) -> Vec<(&'s str, &'s str)> {
        let mut rest = self.rest;
        let next = || {
            let (word, after) = split_word(rest);
            rest = after;
            let phrase = self.rest[..self.rest.len() - after.len()]
                .trim_start_matches(|c| is_gap(c) || c == ',');
            (!word.is_empty()).then_some((phrase, after))
        };
        std::iter::from_fn(next).take(LONGEST_NAME).collect()
    }

    /// Takes the longest of the known names that comes next. `kind` says what they are, as in "a button".
    pub fn pick<'k, N: AsRef<str>, T>(
        &mut self,
        kind: &str,
        known: &'k [(N, T)],
    ) -> Result<&'k T, Refusal> {
        let phrases = self.phrases();
        let squashed: Vec<_> = known
            .iter()
            .map(|(name, _)| squash(name.as_ref()))
            .collect();
        for &(phrase, rest) in phrases.iter().rev() {
            let typed = squash(phrase);
            if let Some(index) = squashed.iter().position(|name| *name == typed) {
                self.rest = rest;
                self.matched.push(known[index].0.as_ref().to_owned());
                return Ok(&known[index].1);
            }
        }
        let names: Vec<_> = known.iter().map(|(name, _)| name.as_ref()).collect();
        let choice = if names.len() <= 8 {
            format!(" (known here: {})", names.join(", "))
        } else {
            String::new()
        };
        // Quote whole words, as far as they resemble a known name.
        let whole = phrases.iter().filter(|(_, rest)| {
            rest.chars()
                .next()
                .is_none_or(|c| c.is_whitespace() || c == '.')
        });
        let pairs = whole
            .chain(phrases.last())
            .flat_map(|&(phrase, _)| names.iter().map(move |&name| (phrase, name)));
        let best = pairs.min_by(|a, b| likeness(b.0, b.1).total_cmp(&likeness(a.0, a.1)));
        Err(match best {
            None => format!("{kind} is missing at the end{choice}").into(),
            Some((typed, nearest)) => Refusal {
                message: format!(
                    "`{}` is not {kind}; the nearest is `{nearest}`{choice}",
                    excerpt(typed)
                ),
                nearest: Some(nearest.to_owned()),
            },
        })
    }

    pub fn has_number_next(&self) -> bool {
        self.rest
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether one of the known names comes next.
    pub fn has_next<T>(&self, known: &[(&str, T)]) -> bool {
        let is_known = |typed: String| known.iter().any(|(name, _)| squash(name) == typed);
        self.phrases()
            .iter()
            .any(|(phrase, _)| is_known(squash(phrase)))
    }

    /// Takes a number without a sign, if one comes next.
    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        let text = self.rest.trim_start();
        let (digits, rest) = text.split_at(
            text.find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(text.len()),
        );
        let number = digits.parse().ok().filter(|_| !rest.starts_with(is_dash))?;
        self.rest = rest;
        self.matched.push(digits.to_owned());
        Some(number)
    }

    pub fn remainder(&self) -> String {
        excerpt(self.rest.trim())
    }

    pub fn finish(&self) -> Result<(), Refusal> {
        if self.at_end() {
            return Ok(());
        }
        Err(format!(
            "`{}` follows a complete sentence; give each sentence its own quotes",
            self.remainder()
        )
        .into())
    }
}
