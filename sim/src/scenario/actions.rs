//! The sentences of `do`.

use std::ops::RangeInclusive;

use bpac_hdl::{Module, Role};

use super::openings::{Opening, on_sections, openings};
use super::subjects::{State, States};
use super::trains::{self, TRAINS};
use super::vocabulary::spoken;
use super::words::{Refusal, Words};
use super::workings;
use crate::time::millis;
use crate::verilator::Inputs;
use crate::world::action::{Action, Local, OnSection, Power};
use crate::world::knob::Position;
use crate::world::wiring::{Feed, Wiring};

const DEFAULT_CLOCK_ERROR_PPM: f64 = 100_000.0;
const MAX_CLOCK_ERROR_PPM: f64 = 500_000.0;
const DEFAULT_DIP_MS: f64 = 500.0;
const DIP_LIMITS_MS: RangeInclusive<f64> = 1.0..=60_000.0;

const OCCUPIED_CLEAR: [(&str, bool); 2] = [("occupied", false), ("clear", true)];
const REVERSE_NORMAL: [(&str, bool); 2] = [("reverse", false), ("normal", true)];
const FAIL_OK: [(&str, bool); 2] = [("fail", false), ("ok", true)];
const OPEN_SHORT: [(&str, Option<bool>); 3] =
    [("open", Some(false)), ("short", Some(true)), ("ok", None)];
const HIGH_LOW: [(&str, Option<bool>); 3] =
    [("high", Some(true)), ("low", Some(false)), ("ok", None)];
const FORCED: [(&str, Option<bool>); 3] = [
    ("forced-up", Some(true)),
    ("forced-down", Some(false)),
    ("free", None),
];
const POWER: [(&str, Power); 3] = [
    ("off", Power::Off),
    ("on", Power::On),
    ("on-without-start", Power::OnWithoutStart),
];

/// What follows the station.
pub enum Verb {
    /// A closed list of last words, each with its action.
    Choice(Vec<(&'static str, Local)>),
    Buttons(fn(usize) -> Local),
    Clock(usize),
    Supply,
    Pin(usize),
    Strap(usize),
}

pub struct Verbs {
    verbs: Vec<(String, Verb)>,
    buttons: Vec<(String, usize)>,
    /// Each pin's bit among the inputs, and among the outputs.
    pins: Vec<(String, (Inputs, u64))>,
    straps: Vec<(String, Inputs)>,
    openings: Vec<(&'static str, Opening)>,
    on_sections: Vec<(&'static str, OnSection)>,
    has_ib_signal: bool,
}

fn choice<T: Copy>(words: &[(&'static str, T)], action: impl Fn(T) -> Local) -> Verb {
    Verb::Choice(
        words
            .iter()
            .map(|&(word, value)| (word, action(value)))
            .collect(),
    )
}

impl Verb {
    pub fn signal_control(relay: usize) -> Self {
        choice(&REVERSE_NORMAL, |normal| Local::Control {
            relay,
            reversed: !normal,
        })
    }

    /// Turns the knob, whose positions have these words.
    pub fn turning(positions: States) -> Self {
        choice(positions, |state| {
            Local::Turn(match state {
                State::Lit(reading) => Position::ALL[reading as usize],
                _ => Position::Centre,
            })
        })
    }
}

impl Verbs {
    pub fn new(module: &Module, wiring: &Wiring) -> Self {
        let mut verbs = vec![
            (
                "press".into(),
                Verb::Buttons(|device| Local::Set { device, up: true }),
            ),
            (
                "release".into(),
                Verb::Buttons(|device| Local::Set { device, up: false }),
            ),
            ("tap".into(), Verb::Buttons(|device| Local::Tap { device })),
            (
                "LSS-CONTROL".into(),
                Verb::signal_control(wiring.known("ascr")),
            ),
            (
                "UFSBI".into(),
                choice(&FAIL_OK, |healthy| Local::Ufsbi { healthy }),
            ),
            ("power".into(), choice(&POWER, Local::Power)),
            ("SUPPLY".into(), Verb::Supply),
        ];
        verbs.extend(workings::verbs(wiring));
        for (terminal, contact, input) in wiring.contacts() {
            let mut faults = OPEN_SHORT
                .map(|(word, made)| (word, Local::Contact { input, made }))
                .to_vec();
            faults.push(("hum", Local::Hum { input }));
            verbs.push((
                format!("{}.{contact}", spoken(terminal.label())),
                Verb::Choice(faults),
            ));
        }
        let mut buttons = Vec::new();
        for (device, wired) in wiring.devices.iter().enumerate() {
            let button = wired.button.as_deref();
            let name = spoken(button.unwrap_or(&wired.name));
            let set = |up| Local::Set { device, up };
            match (&*wired.name, wired.feed) {
                _ if button.is_some() => buttons.push((name, device)),
                (_, Feed::Hand) => verbs.push((name, choice(&[("in", true), ("out", false)], set))),
                ("hsatpr", _) => verbs.push(("HSAT".into(), choice(&OCCUPIED_CLEAR, set))),
                ("hsbtpr", _) => verbs.push(("HSBT".into(), choice(&OCCUPIED_CLEAR, set))),
                ("hsgncr", _) => verbs.push(("HOME-CONTROL".into(), choice(&REVERSE_NORMAL, set))),
                (_, Feed::Field) => {
                    verbs.push((name, choice(&[("down", false), ("up", true)], set)))
                }
                (_, Feed::Latch { .. } | Feed::Signal(_)) => {
                    verbs.push((name, choice(&FORCED, |up| Local::Force { device, up })));
                }
                _ => {}
            }
        }
        for (channel, letter) in ["A", "B"].into_iter().enumerate() {
            let wire = |level| Local::Pin {
                channel,
                input: 0,
                output: wiring.output("frame_out"),
                level,
            };
            let frame = vec![
                ("corrupted", Local::CorruptFrame { channel }),
                ("cut", wire(Some(false))),
                ("ok", wire(None)),
            ];
            verbs.extend([
                (format!("CLOCK({letter})"), Verb::Clock(channel)),
                (format!("FRAME({letter})"), Verb::Choice(frame)),
                (format!("PIN({letter})"), Verb::Pin(channel)),
                (format!("STRAP({letter})"), Verb::Strap(channel)),
            ]);
        }
        let ports = wiring.inputs.iter().chain(&wiring.outputs);
        let straps = module
            .ports()
            .into_iter()
            .filter(|port| port.role == Role::Strap);
        let straps = straps.map(|port| {
            (
                spoken(&port.name.replace("strap_", "")),
                wiring.input(&port.name),
            )
        });
        Self {
            verbs,
            buttons,
            pins: ports
                .map(|port| {
                    (
                        port.clone(),
                        (
                            wiring.find_input(port).unwrap_or(0),
                            wiring.find_output(port).unwrap_or(0),
                        ),
                    )
                })
                .collect(),
            straps: straps.collect(),
            openings: openings(wiring),
            on_sections: on_sections(wiring),
            has_ib_signal: module.options.intermediate_block,
        }
    }

    pub fn parse(&self, words: &mut Words) -> Result<Vec<Action>, Refusal> {
        Ok(
            match *words.pick("a station, a line or the link", &self.openings)? {
                Opening::Link => vec![Action::Link {
                    working: *words.pick("an action on the link", &FAIL_OK)?,
                }],
                Opening::Section(_) if self.has_ib_signal && words.has_next(&TRAINS) => {
                    let cause = "a train runs the whole line: name that, X-Y or Y-X";
                    return Err(cause.to_owned().into());
                }
                Opening::Section(from) | Opening::BothSections(from) if words.has_next(&TRAINS) => {
                    vec![Action::Train(
                        from,
                        trains::order(self.has_ib_signal, words)?,
                    )]
                }
                Opening::Section(owner) => {
                    let event = *words.pick("an action on the line", &self.on_sections)?;
                    vec![Action::Section(owner, event)]
                }
                Opening::BothSections(_) => {
                    let cause = "an intermediate block cuts the line in two: name the section, X-IB or Y-IB";
                    return Err(cause.to_owned().into());
                }
                Opening::Station(station) => self
                    .local(words)?
                    .into_iter()
                    .map(|local| Action::At(station, local))
                    .collect(),
            },
        )
    }

    fn local(&self, words: &mut Words) -> Result<Vec<Local>, Refusal> {
        let verb = words.pick("an action, or something that can be worked", &self.verbs)?;
        let kind = format!(
            "an action on {}",
            words.matched.last().map_or("", String::as_str)
        );
        Ok(vec![match *verb {
            Verb::Choice(ref choices) => *words.pick(&kind, choices)?,
            Verb::Buttons(action) => {
                let mut actions = Vec::new();
                while actions.is_empty() || !words.at_end() {
                    let next = action(*words.pick("a button", &self.buttons)?);
                    if actions.contains(&next) {
                        return Err("a button is named twice".to_owned().into());
                    }
                    actions.push(next);
                }
                return Ok(actions);
            }
            Verb::Clock(channel) => Local::Clock {
                channel,
                ppm: clock_error(&kind, words)?,
            },
            Verb::Supply => supply(&kind, words)?,
            Verb::Pin(channel) => {
                let (input, output) = *words.pick("a pin", &self.pins)?;
                Local::Pin {
                    channel,
                    input,
                    output,
                    level: *words.pick("an action on a pin", &HIGH_LOW)?,
                }
            }
            Verb::Strap(channel) => {
                let input = *words.pick("a strap", &self.straps)?;
                Local::Pin {
                    channel,
                    input,
                    output: 0,
                    level: *words.pick("an action on a strap", &OPEN_SHORT)?,
                }
            }
        }])
    }
}

fn clock_error(kind: &str, words: &mut Words) -> Result<Option<i32>, Refusal> {
    let signs = [
        ("stopped", None),
        ("fast", Some(1)),
        ("slow", Some(-1)),
        ("ok", Some(0)),
    ];
    let sign = match *words.pick(kind, &signs)? {
        Some(sign @ (1 | -1)) => sign,
        unchanged => return Ok(unchanged),
    };
    let ppm = match words.number::<f64>() {
        Some(figure) => figure * words.pick("a unit", &[("ppm", 1.0), ("%", 10_000.0)])?,
        None => DEFAULT_CLOCK_ERROR_PPM,
    };
    if ppm > MAX_CLOCK_ERROR_PPM {
        return Err("a clock can be fast or slow by at most 50 %"
            .to_owned()
            .into());
    }
    Ok(Some(sign * ppm.round() as i32))
}

fn supply(kind: &str, words: &mut Words) -> Result<Local, Refusal> {
    let proving = [
        ("dip", None),
        ("unproved", Some(false)),
        ("proved", Some(true)),
    ];
    if let Some(is_proved) = *words.pick(kind, &proving)? {
        return Ok(Local::ProveSupply(is_proved));
    }
    let length = match words.number::<f64>() {
        Some(figure) => figure * words.pick("a unit", &[("ms", 1.0), ("s", 1000.0)])?,
        None => DEFAULT_DIP_MS,
    };
    if !DIP_LIMITS_MS.contains(&length) {
        return Err("a dip lasts from 1 ms to 60 s".to_owned().into());
    }
    let length = millis(length.round() as u64);
    if words.at_end() {
        return Ok(Local::Dip { length });
    }
    words.pick("what may follow a dip", &[("seed", ())])?;
    let seed = words.number();
    let seed = seed.ok_or_else(|| "a dip's seed is a whole number".to_owned())?;
    Ok(Local::SeededDip { length, seed })
}
