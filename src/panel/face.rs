//! One end of the section as data: its face plate, controls, half of the track plan and requests.
//!
//! The files in `faces/` speak of `{near}` and `{far}`, and are read once for each station. Names and
//! words are those of the scenario language.

use std::collections::BTreeMap;

use bpac_hdl::{Line, Module};
use bpac_sim::{Station, spoken};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

pub const STATIONS: [Station; 2] = [Station::X, Station::Y];
/// The button on the module's card, which is not on the face plate.
const START: &str = "START";

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Face {
    pub plate: Vec<Fitting>,
    tracks: Vec<Track>,
    pub signals: Vec<Signal>,
    pub route: Route,
    #[serde(rename(deserialize = "switch"))]
    switches: Vec<Switch>,
    #[serde(rename(deserialize = "order"))]
    pub orders: Vec<Order>,
    #[serde(rename = "request", skip_serializing)]
    pub requests: Vec<Request>,
    #[serde(skip_serializing)]
    pub causes: BTreeMap<String, String>,
    #[serde(skip_serializing)]
    pub dropped: BTreeMap<String, String>,
}

/// A lamp, key, button or legend.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Fitting {
    pub kind: Kind,
    #[serde(default)]
    pub name: String,
    /// The engraving, if it is not the name.
    label: Option<String>,
    /// Column and row on the plate's grid, and how many of each it covers.
    at: [u8; 2],
    size: Option<[u8; 2]>,
    /// A word to show for a lamp's colour.
    #[serde(default)]
    means: BTreeMap<String, String>,
    colour: Option<String>,
    /// A key's positions, the one at rest first.
    #[serde(default)]
    words: Vec<String>,
    /// The circuit that must be fed for a key to leave its position at rest.
    lock: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Legend,
    Lamp,
    ArrowUp,
    ArrowDown,
    Signal,
    Counter,
    Bell,
    Buzzer,
    Key,
    Button,
}

/// A track circuit or an axle counter's section. The plan's origin is its centre, and Y's half is X's turned round.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Track {
    name: String,
    label: String,
    from: i16,
    to: i16,
    y: i16,
    label_y: i16,
}

/// It is off while the lamp of its name is green, or the control of its name is reversed.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Signal {
    pub name: String,
    pub label: String,
    x: i16,
    y: i16,
}

/// The way of a train that leaves this station.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Route {
    y: i16,
    pub places: Vec<Place>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    x: i16,
    pub words: String,
    #[serde(default)]
    pub occupies: Vec<String>,
    /// The signal that a train passes to get here.
    pub signal: Option<String>,
}

/// A control that is not on the face plate.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Switch {
    /// `signal`, `failure` or `wire`.
    group: String,
    name: String,
    label: String,
    /// Its positions, the one at rest first, and what the page calls them if not that.
    words: Vec<String>,
    labels: Option<Vec<String>>,
}

/// What a train can be told, and the sentences that go with it. With no heading it stops.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    pub name: String,
    label: String,
    pub heading: Option<Heading>,
    #[serde(default)]
    pub does: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Heading {
    Ahead,
    /// Ahead, past one signal at ON, as on written authority.
    PastSignal,
    Back,
}

/// Something that is asked of the logic. With neither `asked_by` nor `when`, it is asked by a locked key.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub refused: String,
    /// The stem of the circuit that grants it.
    pub circuit: String,
    /// It is asked while these sentences stand, and these wires are high (`!`: low).
    #[serde(default)]
    pub asked_by: Vec<String>,
    #[serde(default)]
    pub when: Vec<String>,
    /// The pick-up coils that it should feed on its way. Any other latched relay is a cause in itself.
    #[serde(default)]
    pub through: Vec<String>,
    /// The wire that rises when it is granted.
    pub done: Option<String>,
}

/// Anything that can be worked, with the sentence that puts it in each position.
pub struct Control {
    pub name: String,
    /// Each position's word and sentence. The first is the one at rest.
    pub positions: Vec<(String, String)>,
    pub springs_back: bool,
    pub lock: Option<(Station, String)>,
}

/// Such as `X AZTR.front`.
pub fn wire_name(station: Station, input: &str, contact: &str) -> String {
    let name = spoken(input.trim_end_matches("_button"));
    format!("{station} {name}.{contact}")
}

impl Face {
    pub fn of(module: &Module, station: Station) -> Result<Self> {
        let own = match module.line {
            Line::Single => include_str!("faces/single.toml"),
            Line::Double => include_str!("faces/double.toml"),
            other => {
                let line = other.name();
                return Err(Error::cannot_run(format!("{line} line has no panel")));
            }
        };
        let text = [own, include_str!("faces/shared.toml")]
            .concat()
            .replace("{near}", &station.to_string())
            .replace("{far}", &station.other().to_string());
        let mut face: Self = toml::from_str(&text).expect("the built-in faces are sound");
        let ports = module.ports();
        face.switches.extend(ports.iter().filter_map(|port| {
            let (stem, contact) = port.name.rsplit_once('_')?;
            matches!(contact, "front" | "back").then(|| Switch {
                group: "wire".into(),
                name: wire_name(station, stem, contact),
                label: format!("{} {contact}", spoken(stem)),
                words: ["ok", "open", "short"].map(String::from).into(),
                labels: None,
            })
        }));
        Ok(face)
    }

    pub fn controls(&self, station: Station) -> Vec<Control> {
        let control = |name: &str, words: &[String]| Control {
            name: name.to_owned(),
            positions: (words.iter())
                .map(|word| (word.clone(), format!("{name} {word}")))
                .collect(),
            springs_back: false,
            lock: None,
        };
        let fittings = |kind| self.plate.iter().filter(move |item| item.kind == kind);
        let buttons = fittings(Kind::Button).map(|button| button.name.as_str());
        let buttons = buttons.chain([START]).map(|name| Control {
            name: format!("{station} {name}"),
            positions: ["release", "press"]
                .map(|verb| (verb.into(), format!("{station} {verb} {name}")))
                .into(),
            springs_back: true,
            lock: None,
        });
        let keys = fittings(Kind::Key).map(|key| Control {
            lock: key.lock.clone().map(|circuit| (station, circuit)),
            ..control(&format!("{station} {}", key.name), &key.words)
        });
        let occupancy = ["clear", "occupied"].map(String::from);
        let tracks = self.tracks.iter().map(|it| control(&it.name, &occupancy));
        let switches = self.switches.iter().map(|it| control(&it.name, &it.words));
        buttons.chain(keys).chain(tracks).chain(switches).collect()
    }
}
