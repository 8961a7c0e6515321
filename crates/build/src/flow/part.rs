//! The head of a constraints file: the device, its package, and the pins that a design may use.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use bpac_host::text::{FileError, TextFile, excerpt, squash};
use toml::Spanned;
use toml::de::DeValue;

pub(super) type Value<'i> = Spanned<DeValue<'i>>;
type Result<T> = std::result::Result<T, FileError>;

/// nextpnr-ice40 takes the device as an option's name, so nothing else may pass.
const ICE40_DEVICES: [&str; 7] = ["LP1K", "LP4K", "LP8K", "HX1K", "HX4K", "HX8K", "UP5K"];
const LONGEST_NAME: usize = 40;

pub struct Pld {
    pub device: String,
    pub package: String,
    /// As the maker rates the part. nextpnr offers all 7680 on the die of an iCE40HX4K.
    pub luts: usize,
    io_pins: Vec<RangeInclusive<u16>>,
    clock_pins: Vec<u16>,
}

impl Pld {
    /// From the values of `device`, `package`, `luts`, `io_pins` and `clock_pins`.
    ///
    /// In the package of the `released` part a file may leave them out or narrow them, never
    /// widen them.
    pub(super) fn read(
        file: &TextFile,
        [device, package, luts, io_pins, clock_pins]: [Option<&Value>; 5],
        target: &str,
        released: Option<&Self>,
    ) -> Result<Self> {
        let missing = |key: &str| {
            let at = device.or(package).map_or(0, |value| value.span().start);
            let cause = format!("`{key}` is missing, and bpac does not know it for this part");
            file.error_at(at, cause)
        };
        let device = match (device, released) {
            (Some(value), _) => device_name(file, value, target)?,
            (None, Some(released)) => released.device.clone(),
            (None, None) => return Err(missing("device")),
        };
        let package = match (package, released) {
            (Some(value), _) => package_name(file, value, target, &device)?,
            (None, Some(released)) if released.device == device => released.package.clone(),
            (None, _) => return Err(missing("package")),
        };
        let known = released.filter(|released| {
            device.starts_with(released_die(target))
                && pin_count(&package) == pin_count(&released.package)
        });

        let luts = luts.map(|value| {
            let luts = number(file, value).filter(|&luts| luts > 0);
            luts.ok_or_else(|| error(file, value, "`luts` needs a number, such as 1280"))
        });
        let luts = [luts.transpose()?, known.map(|part| part.luts)];
        let io_pins = match (io_pins, known) {
            (Some(value), None) => runs(file, value)?,
            (Some(value), Some(known)) => overlap(&runs(file, value)?, &known.io_pins),
            (None, Some(known)) => known.io_pins.clone(),
            (None, None) => return Err(missing("io_pins")),
        };
        let mut clock_pins = match (clock_pins, known) {
            (Some(value), _) => pins(file, value)?,
            (None, Some(known)) => known.clock_pins.clone(),
            (None, None) => return Err(missing("clock_pins")),
        };
        clock_pins.retain(|pin| known.is_none_or(|part| part.clock_pins.contains(pin)));
        Ok(Self {
            luts: luts
                .into_iter()
                .flatten()
                .min()
                .ok_or_else(|| missing("luts"))?,
            device,
            package,
            io_pins,
            clock_pins,
        })
    }

    pub(super) fn is_general_purpose(&self, pin: u16) -> bool {
        self.io_pins.iter().any(|run| run.contains(&pin))
    }

    /// How many pins a design may use.
    pub fn pins(&self) -> usize {
        let pins: HashSet<_> = self.io_pins.iter().cloned().flatten().collect();
        pins.len()
    }

    pub(super) fn clock_pins(&self) -> &[u16] {
        &self.clock_pins
    }
}

/// How the names begin of the devices that share the released part's pins, whatever their grade.
fn released_die(target: &str) -> &'static str {
    match target {
        "machxo2" => "LCMXO2-1200",
        "ice40" => "iCE40HX4K",
        "max5" => "5M1270Z",
        _ => "10M08SA",
    }
}

fn device_name(file: &TextFile, value: &Value, target: &str) -> Result<String> {
    let device = name(file, value)?;
    let family = match target {
        "ice40" => {
            let mut known = ICE40_DEVICES.iter().map(|size| format!("iCE40{size}"));
            return known
                .find(|known| squash(known) == squash(&device))
                .ok_or_else(|| {
                    let sizes = ICE40_DEVICES.join(", ");
                    error(
                        file,
                        value,
                        format!("`{device}` is not iCE40 and one of {sizes}"),
                    )
                });
        }
        // The checks on the bitstream know the tiles of this die only.
        "machxo2" => "LCMXO2-1200",
        "max5" => "5M",
        _ => "10M",
    };
    if !device.starts_with(family) {
        let cause = format!("`{device}` is no device for {target}: its name must begin {family}");
        return Err(error(file, value, cause));
    }
    Ok(device)
}

fn package_name(file: &TextFile, value: &Value, target: &str, device: &str) -> Result<String> {
    let package = name(file, value)?;
    // Except on iCE40, the tools take the package from the device's name.
    let count = pin_count(&package);
    let mut numbers = device.split(|c: char| !c.is_ascii_digit());
    if count.len() < 2 || target != "ice40" && !numbers.any(|number| number == count) {
        let cause = format!("the {device} does not come in a package `{package}`");
        return Err(error(file, value, cause));
    }
    Ok(package)
}

fn pin_count(package: &str) -> String {
    package.chars().filter(char::is_ascii_digit).collect()
}

/// In capitals, and with nothing that a command line or a script could take for more than a name.
fn name(file: &TextFile, value: &Value) -> Result<String> {
    let typed = value.get_ref().as_str().unwrap_or_default();
    let name = typed.trim().to_ascii_uppercase();
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if !is_plain || name.len() > LONGEST_NAME {
        let cause =
            "the maker's name for it is needed here: letters, digits and hyphens, in quotes";
        return Err(error(file, value, cause));
    }
    Ok(name)
}

fn pins(file: &TextFile, value: &Value) -> Result<Vec<u16>> {
    items(file, value)?
        .into_iter()
        .map(|item| pin(file, item))
        .collect()
}

fn runs(file: &TextFile, value: &Value) -> Result<Vec<RangeInclusive<u16>>> {
    let run = |item| match pins(file, item)?[..] {
        [only] => Ok(only..=only),
        [first, last] if first <= last => Ok(first..=last),
        _ => Err(error(file, item, "a run of pins is written [first, last]")),
    };
    items(file, value)?.into_iter().map(run).collect()
}

fn overlap(own: &[RangeInclusive<u16>], known: &[RangeInclusive<u16>]) -> Vec<RangeInclusive<u16>> {
    let pins = known.iter().cloned().flatten();
    let both = pins.filter(|pin| own.iter().any(|run| run.contains(pin)));
    both.map(|pin| pin..=pin).collect()
}

/// A list, or one value without its brackets.
fn items<'v, 'i>(file: &TextFile, value: &'v Value<'i>) -> Result<Vec<&'v Value<'i>>> {
    match value.get_ref().as_array() {
        Some(list) if list.is_empty() => Err(error(file, value, "this list has no pins")),
        Some(list) => Ok(list.iter().collect()),
        None => Ok(vec![value]),
    }
}

/// `88`, `"88"` or `"PIN_88"`.
pub(super) fn pin(file: &TextFile, value: &Value) -> Result<u16> {
    let pin = number(file, value).and_then(|pin| u16::try_from(pin).ok());
    pin.filter(|&pin| pin > 0).ok_or_else(|| {
        let typed = excerpt(&file.text()[value.span()]);
        let cause =
            format!("`{typed}` is not a pin number; only packages with numbered pins will do");
        error(file, value, cause)
    })
}

fn number(file: &TextFile, value: &Value) -> Option<usize> {
    let typed = value
        .get_ref()
        .as_str()
        .unwrap_or(&file.text()[value.span()]);
    let typed = typed.trim().to_lowercase();
    let digits = typed
        .strip_prefix("pin")
        .map(|rest| rest.trim_start_matches(['_', ' ']));
    digits.unwrap_or(&typed).parse().ok()
}

pub(super) fn error(file: &TextFile, value: &Value, cause: impl Into<String>) -> FileError {
    file.error_at(value.span().start, cause)
}
