//! A board that can be bought, as its file describes it, and a design put on it.

use std::collections::HashSet;

use bpac_hdl::Module;
use bpac_host::error::{Error, Result};
use bpac_host::text::{FileError, TextFile, excerpt, squash};
use bpac_test_set::divider::{Wrapped, divided_hz};
use bpac_test_set::protocol;

use crate::families::{Family, Flow};
use crate::flow::part::{Value, error, pin, typed};
use crate::flow::{Pin, PinOut, Pld, Port, PortKind, Source, Target, read_back};

const BUILT_IN: [(&str, &str); 2] = [
    (
        "hx8k-breakout",
        include_str!("../../../../constraints/boards/hx8k-breakout.toml"),
    ),
    (
        "colorlight-i5",
        include_str!("../../../../constraints/boards/colorlight-i5.toml"),
    ),
];

const KEYS: [&str; 11] = [
    "title",
    "target",
    "device",
    "package",
    "luts",
    "oscillator",
    "oscillator_pin",
    "connectors",
    "program",
    "serial_in",
    "serial_out",
];

/// With a slower one, the divider's jitter would upset the frames. The parts can go no faster.
const OSCILLATOR_HZ: std::ops::RangeInclusive<f64> = 2e6..=100e6;

#[derive(Clone, Debug)]
pub struct Board {
    pub title: String,
    pub target_name: &'static str,
    pub part: Pld,
    pub oscillator_hz: u32,
    oscillator_pin: Pin,
    /// Into the chip, and out of it.
    serial: Option<[Pin; 2]>,
    /// The command that programs it, up to the file.
    program: Option<String>,
    /// Each free pin, with its connector and its place there, such as `J2-4`.
    free: Vec<(Pin, String)>,
}

/// A design on a board.
pub struct Chip {
    pub source: Source,
    pub pins: PinOut,
}

impl Board {
    pub fn names() -> [&'static str; 2] {
        BUILT_IN.map(|(name, _)| name)
    }

    /// The text of a built-in board's file.
    pub fn text_of(name: &str) -> Option<&'static str> {
        let found = BUILT_IN.iter().find(|it| squash(it.0) == squash(name));
        found.map(|(_, text)| *text)
    }

    pub fn named(name: &str) -> Option<Self> {
        let file = TextFile::from_bytes(name.as_ref(), Self::text_of(name)?.as_bytes());
        let board = file.and_then(|file| Self::read(&file));
        Some(board.expect("a test reads the built-in boards"))
    }

    /// The test set, unless the settings name another.
    pub fn usual() -> Self {
        Self::named(BUILT_IN[0].0).expect("it is built in")
    }

    pub fn read(file: &TextFile) -> Result<Self, FileError> {
        let top = file.toml()?;
        let values = file.fields(&top, KEYS)?;
        let given = |key| values[KEYS.iter().position(|it| *it == key).expect("it is a key")];
        let needed =
            |key| given(key).ok_or_else(|| file.error_at(0, format!("`{key}` is missing")));
        let family = family(file, needed("target")?)?;
        let pin_of = |value| pin(file, value);
        let serial = match (given("serial_in"), given("serial_out")) {
            (None, None) => None,
            _ => Some([
                pin_of(needed("serial_in")?)?,
                pin_of(needed("serial_out")?)?,
            ]),
        };
        let oscillator_pin = pin_of(needed("oscillator_pin")?)?;
        let taken = serial.into_iter().flatten().chain([oscillator_pin]);
        let words = |value| excerpt(typed(file, value).trim());
        let part = [needed("device")?, needed("package")?, needed("luts")?];
        Ok(Self {
            title: words(needed("title")?),
            target_name: family.name,
            part: Pld::of_board(file, part, family)?,
            oscillator_hz: oscillator_hz(file, needed("oscillator")?)?,
            oscillator_pin,
            serial,
            program: given("program").map(words),
            free: free_pins(file, needed("connectors")?, taken.collect())?,
        })
    }

    pub fn target(&self) -> &'static Target {
        let found = Target::all().find(|it| it.name == self.target_name);
        found.expect("a board's family has an open flow")
    }

    pub fn programming_command(&self, file: &std::path::Path) -> String {
        let family = self.target().family();
        let usual = family.programming_command(file);
        match &self.program {
            Some(own) => usual.replacen(family.programmer.command, own, 1),
            None => usual,
        }
    }

    /// How far the divider puts a design's clock from its true rate, in parts per million.
    pub fn clock_error_ppm(&self, clock_hz: u32) -> f64 {
        (divided_hz(self.oscillator_hz, clock_hz) / f64::from(clock_hz) - 1.0) * 1e6
    }

    /// Where a pin of the chip can be reached.
    pub fn place_of(&self, pin: Pin) -> Option<&str> {
        let found = self.free.iter().find(|(free, _)| *free == pin);
        found.map(|(_, place)| place.as_str())
    }

    pub fn pin_out_of(&self, module: &Module) -> Result<PinOut> {
        self.pin_out(
            &Port::all(module),
            &format!("the {} module", module.title()),
        )
    }

    /// The ports take the free pins in order. `what` names the design in an error.
    fn pin_out(&self, ports: &[Port], what: &str) -> Result<PinOut> {
        let own = |port: &Port| match (port.kind, port.name.as_str(), self.serial) {
            (PortKind::Clock, ..) => Some(self.oscillator_pin),
            (_, "serial_in", Some([pin, _])) | (_, "serial_out", Some([_, pin])) => Some(pin),
            _ => None,
        };
        let mut free = self.free.iter().map(|(pin, _)| *pin);
        let placed = |port: &Port| Some((port.clone(), own(port).or_else(|| free.next())?));
        ports
            .iter()
            .map(placed)
            .collect::<Option<_>>()
            .ok_or_else(|| {
                let needed = ports.iter().filter(|port| own(port).is_none()).count();
                let (title, count) = (&self.title, self.free.len());
                Error::cannot_run(format!(
                    "{what} needs {needed} free pins, and the {title} has {count}"
                ))
            })
    }

    /// The design with a divider round it.
    pub fn wrap(&self, source: Source) -> Source {
        let ports = source.ports.iter().filter(|it| it.kind != PortKind::Clock);
        let wrapped = Wrapped {
            top: &source.top,
            verilog: &source.verilog,
            ports: (ports.map(|it| (it.name.as_str(), it.kind == PortKind::Input))).collect(),
            clock_hz: source.clock_hz,
        };
        let (top, verilog) = wrapped.on_board(self.oscillator_hz);
        Source {
            top,
            verilog,
            clock_hz: self.oscillator_hz,
            divided_clock_hz: Some(source.clock_hz),
            ..source
        }
    }

    /// Why this board cannot be the test set, if it cannot.
    pub fn unfit_for_test_set(&self) -> Option<String> {
        let title = &self.title;
        if self.target_name != read_back::TARGET.name {
            return Some(format!(
                "the test set needs an iCE40, and the {title} has none"
            ));
        }
        if self.serial.is_none() {
            return Some(format!("the {title} has no `serial_in` and `serial_out`"));
        }
        self.test_set_pins().err().map(|it| it.to_string())
    }

    pub(super) fn test_set_pins(&self) -> Result<PinOut> {
        self.pin_out(&test_set_ports(), "the test set")
    }

    pub fn place(&self, source: Source) -> Result<Chip> {
        Ok(Chip {
            pins: self.pin_out(&source.ports, &source.top)?,
            source: self.wrap(source),
        })
    }
}

impl Source {
    pub fn of_test_set() -> Self {
        Self {
            top: bpac_test_set::TOP.into(),
            verilog: bpac_test_set::verilog(),
            ports: test_set_ports(),
            clock_hz: protocol::CLOCK_HZ,
            divided_clock_hz: None,
            checkers: Vec::new(),
            flip_flops: 0,
            has_state_machines: false,
        }
    }
}

/// The inputs are pulled up, so that a loose wire reads steadily.
fn test_set_ports() -> Vec<Port> {
    let port = |(name, is_input)| Port {
        name,
        kind: match is_input {
            true => PortKind::Input,
            false => PortKind::Output,
        },
        is_pulled_up: is_input,
    };
    let clock = Port {
        kind: PortKind::Clock,
        ..port(("clk".into(), false))
    };
    let others = bpac_test_set::pins().into_iter().map(port);
    [clock].into_iter().chain(others).collect()
}

fn family(file: &TextFile, value: &Value) -> Result<&'static Family, FileError> {
    let found = Family::named(&squash(typed(file, value))).ok();
    found
        .filter(|it| matches!(it.flow, Flow::Open(_)))
        .ok_or_else(|| {
            let known = Vec::from_iter(Target::all().map(|it| it.name)).join(", ");
            error(file, value, format!("a board's `target` is one of {known}"))
        })
}

fn oscillator_hz(file: &TextFile, value: &Value) -> Result<u32, FileError> {
    let words = typed(file, value).to_lowercase();
    let number = words.trim().strip_suffix("mhz");
    let hz = number.and_then(|it| Some(it.trim().parse::<f64>().ok()? * 1e6));
    let cause = "`oscillator` needs a rate from 2 MHz to 100 MHz in quotes, such as \"12 MHz\"";
    let hz = hz.filter(|hz| OSCILLATOR_HZ.contains(hz));
    Ok(hz.ok_or_else(|| error(file, value, cause))?.round() as u32)
}

fn free_pins(
    file: &TextFile,
    connectors: &Value,
    mut taken: HashSet<Pin>,
) -> Result<Vec<(Pin, String)>, FileError> {
    let cause = "write a line [connectors], and under it J1 = \"A1 - B2\" and so on";
    let table = connectors.get_ref().as_table();
    let mut connectors = Vec::from_iter(table.ok_or_else(|| error(file, connectors, cause))?);
    connectors.sort_by_key(|(name, _)| name.span().start);
    let mut free = Vec::new();
    for (name, value) in connectors {
        let pins = value.get_ref().as_str();
        let pins = pins.ok_or_else(|| error(file, value, cause))?;
        let pins = pins
            .split([' ', '\t', '\n', ','])
            .filter(|it| !it.is_empty());
        for (number, word) in (1..).zip(pins).filter(|(_, it)| !squash(it).is_empty()) {
            let place = format!("{}-{number}", excerpt(name.get_ref()));
            let refusal = |cause| {
                error(
                    file,
                    value,
                    format!("`{}` at {place} {cause}", excerpt(word)),
                )
            };
            let pin = Pin::parse(word).ok_or_else(|| refusal("is no pin of a chip"))?;
            if !taken.insert(pin) {
                return Err(refusal("is already used; write a dash there"));
            }
            free.push((pin, place));
        }
    }
    Ok(free)
}
