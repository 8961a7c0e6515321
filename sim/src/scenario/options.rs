//! The line and its options, as the settings and a scenario's heading both give them.

use bpac_hdl::{FarEnd, Line, Module, Options, Reset};

use bpac_host::text::{FileError, TextFile, answer, excerpt, nearest, squash};

use super::values::Value;

/// What SGE 6.24 calls the resets that need no piloted train.
const MANUAL_NAMES: [(&str, Reset); 3] = [
    ("with co-operation", Reset::CoOperative),
    ("with non-co-operation", Reset::NonCoOperative),
    ("without co-operation", Reset::NonCoOperative),
];

/// Reads a type of line, such as `single`, `Double Line` or `SGE`.
pub fn parse_line(text: &str) -> Option<Line> {
    let word = squash(text);
    match word.strip_suffix("line").unwrap_or(&word) {
        "sgedouble" => Some(Line::Sge),
        word => Line::KNOWN.iter().copied().find(|line| line.name() == word),
    }
}

/// The options in a file, each with its place there.
#[derive(Debug, Clone)]
pub struct GivenOptions<'f> {
    file: &'f TextFile,
    options: Options,
    offsets: [usize; 3],
    far_end_offset: usize,
}

impl<'f> GivenOptions<'f> {
    pub const KEYS: [&'static str; 3] = ["intermediate_block", "siding_keys", "axle_counter_reset"];
    pub const FAR_END_KEY: &'static str = "far_end";

    /// `values` are in the order of [`Self::KEYS`].
    pub fn read(file: &'f TextFile, values: [Option<&Value>; 3]) -> Result<Self, FileError> {
        let mut options = Options::default();
        let flags = [&mut options.intermediate_block, &mut options.siding_keys];
        for ((flag, value), key) in flags.into_iter().zip(values).zip(Self::KEYS) {
            *flag = value.map_or(Ok(false), |value| yes_or_no(file, key, value))?;
        }
        options.axle_counter_reset = values[2].map_or(Ok(None), |value| reset(file, value))?;
        Ok(Self {
            file,
            options,
            offsets: values.map(|value| value.map_or(0, |value| value.span().start)),
            far_end_offset: 0,
        })
    }

    /// Adds the value of [`Self::FAR_END_KEY`], if the file gives one.
    pub fn with_far_end(mut self, value: Option<&Value>) -> Result<Self, FileError> {
        if let Some(value) = value {
            self.options.far_end = far_end(self.file, value)?;
            self.far_end_offset = value.span().start;
        }
        Ok(self)
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// The module of a line with these options and the default times, unless one makes no sense there.
    pub fn module(&self, line: Line) -> Result<Module, FileError> {
        let mut module = Module::new(line);
        module.options = self.options;
        module.check().map_err(|conflict| {
            let key = Self::KEYS.iter().position(|&key| key == conflict.option);
            let at = key.map_or(self.far_end_offset, |key| self.offsets[key]);
            self.file.error_at(at, conflict.reason)
        })?;
        Ok(module)
    }

    /// The lines of TOML that give these options.
    pub fn written(options: Options) -> String {
        let flag = |chosen: bool| chosen.then(|| "true".to_owned());
        let values = [
            flag(options.intermediate_block),
            flag(options.siding_keys),
            (options.axle_counter_reset).map(|reset| format!("\"{}\"", reset.name())),
            (options.far_end != FarEnd::Module).then(|| format!("\"{}\"", options.far_end.name())),
        ];
        let keys = Self::KEYS.into_iter().chain([Self::FAR_END_KEY]);
        keys.zip(values)
            .filter_map(|(key, value)| Some(format!("{key} = {}\n", value?)))
            .collect()
    }
}

/// Without its quotes, if it has any.
fn typed<'v>(file: &'v TextFile, value: &'v Value) -> &'v str {
    let text = value.get_ref().as_str();
    text.unwrap_or(&file.text()[value.span()]).trim()
}

fn yes_or_no(file: &TextFile, key: &str, value: &Value) -> Result<bool, FileError> {
    let typed = typed(file, value);
    answer(typed).ok_or_else(|| {
        let message = format!("`{key}` is true or false, not `{}`", excerpt(typed));
        file.error_at(value.span().start, message)
    })
}

fn far_end(file: &TextFile, value: &Value) -> Result<FarEnd, FileError> {
    let typed = typed(file, value);
    let mut known = FarEnd::ALL.iter().copied();
    known
        .find(|it| squash(it.name()) == squash(typed))
        .ok_or_else(|| {
            let typed = excerpt(typed);
            let message = format!("`far_end` is \"module\" or \"relay-rack\", not `{typed}`");
            file.error_at(value.span().start, message)
        })
}

fn reset(file: &TextFile, value: &Value) -> Result<Option<Reset>, FileError> {
    let typed = typed(file, value);
    if answer(typed) == Some(false) {
        return Ok(None);
    }
    let word = squash(typed).replace("reset", "");
    let immediate = word.strip_prefix("nonpreparatory");
    let names = Reset::ALL.iter().map(|&reset| (reset.name(), reset));
    let found = names.clone().chain(MANUAL_NAMES).find(|&(name, reset)| {
        let name = squash(name);
        name == word || (reset != Reset::Preparatory && immediate == Some(&name))
    });
    if let Some((_, reset)) = found {
        return Ok(Some(reset));
    }
    let names: Vec<_> = names.map(|(name, _)| name).collect();
    // The nearest name would be a guess at a safety rule: that to `non-preparatory` is its opposite.
    let cause = if immediate.is_some() || answer(typed) == Some(true) {
        "does not say which reset".to_owned()
    } else {
        let nearest = nearest(typed, names.iter().copied()).unwrap_or_default();
        format!("is not an axle counter reset; the nearest is `{nearest}`")
    };
    let (typed, known) = (excerpt(typed), names.join(", "));
    let message = format!("`{typed}` {cause} (known here: {known})");
    Err(file.error_at(value.span().start, message))
}
