//! Named steps: those of a file, those built in from `tests/steps/`, and finding one by its name.

use std::path::Path;
use std::sync::LazyLock;

use bpac_host::text::{FileError, TextFile, excerpt, nearest, squash};
use include_dir::{Dir, include_dir};
use toml::de::DeTable;

use super::values::{Table, take_tables, text};

const MOST_NAMES: usize = 500;
const LONGEST_NAME: usize = 200;

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/../tests/steps");

static FILES: LazyLock<Result<Vec<TextFile>, FileError>> = LazyLock::new(|| {
    let decode = |file: &include_dir::File| {
        TextFile::from_bytes(&Path::new("tests/steps").join(file.path()), file.contents())
    };
    let is_toml = |file: &&include_dir::File| file.path().extension() == Some("toml".as_ref());
    FOLDER.files().filter(is_toml).map(decode).collect()
});

static BUILT_IN: LazyLock<Result<Vec<Named>, FileError>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for file in FILES.as_ref().map_err(Clone::clone)? {
        let mut top = file.toml()?;
        all.extend(take(file, &mut top)?);
        file.fields(&top, ["named"])?;
    }
    Ok(all)
});

/// One or more steps under a name.
pub struct Named<'f> {
    pub file: &'f TextFile,
    pub steps: Vec<Table<'f>>,
    name: String,
    pattern: Vec<Part>,
}

#[derive(PartialEq)]
enum Part {
    /// Without case, spaces or hyphens.
    Words(String),
    /// Such as `<channel>`. It stands for one word.
    Blank(String),
}

/// Each blank of a name, with the word that fills it.
pub type Blanks = Vec<(String, String)>;

pub fn built_in() -> Result<&'static [Named<'static>], FileError> {
    BUILT_IN.as_deref().map_err(Clone::clone)
}

/// Takes each `[[named]]` out of a file.
pub fn take<'f>(file: &'f TextFile, top: &mut DeTable<'f>) -> Result<Vec<Named<'f>>, FileError> {
    let mut all: Vec<Named> = Vec::new();
    for table in take_tables(
        file,
        top,
        "named",
        "begin named steps with a line [[named]]",
    )? {
        let (at, mut table) = (table.span().start, table.into_inner());
        let advice = "begin each of its steps with a line [[named.step]]";
        let steps = take_tables(file, &mut table, "step", advice)?;
        let [name, _] = file.fields(&table, ["name", "step"])?;
        let at = name.map_or(at, |name| name.span().start);
        let name = name.map_or(Ok(""), |name| text(file, name))?;
        let pattern = pattern(name);
        let problem = if !pattern.iter().any(|part| matches!(part, Part::Words(_))) {
            "named steps need a `name` in words, under a line [[named]]".to_owned()
        } else if name.chars().count() > LONGEST_NAME {
            format!("this name is past the limit of {LONGEST_NAME} characters")
        } else if steps.is_empty() {
            format!("`{}` has no steps: {advice}", excerpt(name))
        } else if all.iter().any(|other| other.pattern == pattern) {
            format!("`{}` is named twice", excerpt(name))
        } else if all.len() == MOST_NAMES {
            format!("this file is past the limit of {MOST_NAMES} names")
        } else {
            all.push(Named {
                file,
                steps,
                name: name.to_owned(),
                pattern,
            });
            continue;
        };
        return Err(file.error_at(at, problem));
    }
    Ok(all)
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    let words = name.split(|c: char| c.is_whitespace() || c == ',');
    words.filter(|word| !squash(word).is_empty())
}

fn pattern(name: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    for word in words(name) {
        let squashed = squash(word);
        match parts.last_mut() {
            _ if word.starts_with('<') && word.ends_with('>') => parts.push(Part::Blank(squashed)),
            Some(Part::Words(before)) => *before += &squashed,
            _ => parts.push(Part::Words(squashed)),
        }
    }
    parts
}

/// The steps that a `use` names, from the first of the lists that has them.
pub fn find<'n, 'f>(
    typed: &str,
    lists: [&'n [Named<'f>]; 2],
) -> Result<(&'n Named<'f>, Blanks), String> {
    if typed.chars().count() > LONGEST_NAME {
        return Err(format!(
            "this name is past the limit of {LONGEST_NAME} characters"
        ));
    }
    let words: Vec<_> = words(typed).map(|word| (word, squash(word))).collect();
    for list in lists {
        let mut found = (list.iter()).filter_map(|named| Some((named, named.fit(&words)?)));
        match (found.next(), found.next()) {
            (Some((one, _)), Some((other, _))) => {
                let [typed, one, other] = [typed, &one.name, &other.name].map(excerpt);
                return Err(format!("`{typed}` fits both `{one}` and `{other}`"));
            }
            (Some(found), None) => return Ok(found),
            (None, _) => {}
        }
    }
    let names = lists.into_iter().flatten().map(|named| named.name.as_str());
    let nearest = excerpt(nearest(typed, names).unwrap_or_default());
    Err(format!(
        "no steps are named `{}`; the nearest is `{nearest}`",
        excerpt(typed)
    ))
}

impl Named<'_> {
    /// `words` are as typed, each with its squashed form.
    fn fit(&self, words: &[(&str, String)]) -> Option<Blanks> {
        let (mut words, mut blanks) = (words.iter(), Blanks::new());
        for part in &self.pattern {
            match part {
                Part::Blank(blank) => {
                    let (word, squashed) = words.next()?;
                    let differs =
                        |(it, was): &(String, String)| it == blank && squash(was) != *squashed;
                    if blanks.iter().any(differs) {
                        return None;
                    }
                    blanks.push((blank.clone(), (*word).to_owned()));
                }
                Part::Words(wanted) => {
                    let mut rest = wanted.as_str();
                    while !rest.is_empty() {
                        rest = rest.strip_prefix(words.next()?.1.as_str())?;
                    }
                }
            }
        }
        words.next().is_none().then_some(blanks)
    }
}

/// The text with a word in the place of each blank.
pub fn fill(text: &str, blanks: &Blanks) -> String {
    let mut parts = text.split('<');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |filled, part| {
        let found = part.split_once('>').and_then(|(name, rest)| {
            let name = format!("<{}>", squash(name));
            Some((&blanks.iter().find(|(blank, _)| *blank == name)?.1, rest))
        });
        match found {
            Some((word, rest)) => filled + word + rest,
            None => filled + "<" + part,
        }
    })
}
