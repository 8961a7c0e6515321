//! Why a coil is not fed: follows open contacts from circuit to circuit, and over the link.

use std::collections::BTreeSet;

use bpac_hdl::schematic::{Circuit, Contact, Network, Source};
use bpac_hdl::terminals::Input;
use bpac_sim::{Station, World};

use super::face::{Face, Request, sides, wire_name};
use super::wires::Wires;

#[derive(Clone, PartialEq)]
pub struct Cause {
    pub words: String,
    /// From the request's own circuit to the one that holds the cause.
    pub trail: Vec<Stage>,
    weight: Weight,
}

#[derive(Clone, PartialEq)]
pub struct Stage {
    pub station: Station,
    pub stem: String,
    /// The wires of the circuit that were high.
    pub high: BTreeSet<String>,
    pub finding: String,
}

/// Of several open contacts, the first of the greatest weight is the one to report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    /// It only repeats the far end, or stays open for a moment.
    Echo,
    OnItsWay,
    Definite,
}

/// Whether a sentence, such as `X SM-KEY in`, still holds.
pub type Stands<'a> = &'a dyn Fn(&str) -> bool;

pub struct Search<'a> {
    pub world: &'a World,
    pub wires: &'a Wires,
    pub faces: &'a [Face; 2],
    pub request: &'a Request,
    pub stands: Stands<'a>,
}

impl Cause {
    fn new(weight: Weight, words: impl Into<String>) -> Self {
        Self {
            words: words.into(),
            trail: Vec::new(),
            weight,
        }
    }

    /// Whether nothing is wrong, and relays are only still moving.
    pub fn is_passing(&self) -> bool {
        self.weight == Weight::OnItsWay
    }

    fn on_its_way() -> Self {
        let words = "it was not asked for long enough. The answer takes up to 3 s";
        Self::new(Weight::OnItsWay, words)
    }
}

impl Search<'_> {
    pub fn run(&self, station: Station) -> Cause {
        self.unfed(station, &self.request.circuit, &[])
    }

    fn shows(&self, station: Station, name: &str) -> String {
        let shown = self.world.shows(&format!("{station} {name}"));
        shown.unwrap_or_default()
    }

    fn stopped(&self, station: Station) -> Option<Cause> {
        let words = match &*self.shows(station, "FAULT") {
            "none" => return None,
            "unpowered" => format!("the power is off at {station}"),
            "waiting" => format!("the module at {station} is waiting for its START button"),
            fault => format!("the module at {station} has shut down ({fault})"),
        };
        Some(Cause::new(Weight::Definite, words))
    }

    /// `above` holds the circuits that led here.
    fn unfed(&self, station: Station, stem: &str, above: &[(Station, &str)]) -> Cause {
        if let Some(stopped) = self.stopped(station) {
            return stopped;
        }
        let circuit = self.wires.circuit(stem).expect("a stem of this module");
        let wires = circuit.network.contacts().into_iter().map(|it| &it.wire);
        let high = wires.filter(|wire| self.wires.level(self.world, station, wire));
        let high: BTreeSet<_> = high.cloned().collect();
        let above = [above, &[(station, stem)]].concat();

        let open = open_contacts(circuit, &circuit.network, &high).unwrap_or_default();
        let causes = open.into_iter().rev();
        let causes = causes.map(|contact| (contact, self.open(station, contact, &above)));
        let (finding, mut cause) = match self.dropped(station, circuit, &high) {
            Some(cause) => ("Its stick contact is open.".to_owned(), cause),
            None => match causes.max_by_key(|(_, cause)| cause.weight) {
                Some((contact, cause)) => (finding(contact), cause),
                None => ("The circuit is made.".to_owned(), Cause::on_its_way()),
            },
        };
        let stage = Stage {
            station,
            stem: stem.to_owned(),
            high,
            finding,
        };
        cause.trail.insert(0, stage);
        cause
    }

    /// A stick relay that its own contact alone would hold up.
    fn dropped(
        &self,
        station: Station,
        circuit: &Circuit,
        high: &BTreeSet<String>,
    ) -> Option<Cause> {
        let words = self.faces[station as usize].dropped.get(&circuit.stem)?;
        let fed = circuit.network.conducts(&|wire| high.contains(wire));
        let held = (circuit.network).conducts(&|wire| wire == circuit.stem || high.contains(wire));
        (held && !fed).then(|| Cause::new(Weight::Definite, words))
    }

    fn open(&self, station: Station, contact: &Contact, above: &[(Station, &str)]) -> Cause {
        let (face, terminals) = (&self.faces[station as usize], &self.wires.terminals);
        let special = face.special_causes.iter().find(|it| {
            it.wanted == wanted(contact)
                && self.wires.hold(self.world, station, &it.when)
                && self.wires.hold(self.world, station.other(), &it.when_far)
        });
        if let Some(special) = special {
            return Cause::new(Weight::Definite, &special.words);
        }
        let follow = |station, stem: &str| match above.contains(&(station, stem)) {
            true => Cause::new(Weight::Echo, self.words(station, contact)),
            false => self.unfed(station, stem, above),
        };
        let weight = match &contact.source {
            Source::Coil(stem) | Source::HeldCoil(stem)
                if contact.made_when && !face.causes.contains_key(&contact.wire) =>
            {
                return follow(station, stem);
            }
            Source::Coil(stem) if !contact.made_when && face.dropped_by.contains_key(stem) => {
                return follow(station, &face.dropped_by[stem]);
            }
            Source::Outside(stem) => {
                let input = terminals.input(stem).expect("a contact of an input");
                let pick = terminals.pick_of(stem).map(|coil| coil.wire);
                let pick = pick.filter(|pick| self.request.through.iter().any(|it| it == pick));
                let position = self.wires.position(self.world, station, input);
                match (position, terminals.line_to(stem), pick) {
                    (None, ..) => return self.neither(station, input, contact),
                    (Some(false), Some(far), _) => {
                        let broken = self.broken_link(station);
                        return broken.unwrap_or_else(|| follow(station.other(), far.wire));
                    }
                    (Some(false), _, Some(pick)) => return follow(station, pick),
                    (_, Some(_), _) => Weight::Echo,
                    _ => Weight::Definite,
                }
            }
            Source::HeldCoil(stem) if terminals.vital.iter().any(|it| it.wire == stem) => {
                Weight::Echo
            }
            _ => Weight::Definite,
        };
        Cause::new(weight, self.words(station, contact))
    }

    fn words(&self, station: Station, contact: &Contact) -> String {
        let causes = &self.faces[station as usize].causes;
        let known = causes.get(&wanted(contact)).cloned();
        let position = if contact.front { "down" } else { "up" };
        known.unwrap_or_else(|| format!("{} is {position} at {station}", contact.relay))
    }

    fn neither(&self, station: Station, input: &Input, contact: &Contact) -> Cause {
        if self.wires.failed_pairs.has(station, input) {
            let words = format!(
                "{} at {station} has had both contacts made, so it is not trusted until the module is restarted",
                contact.relay
            );
            return Cause::new(Weight::Definite, words);
        }
        if is_wired_whole(self.stands, station, input) {
            return Cause::on_its_way();
        }
        let words = format!(
            "{} at {station} reads neither up nor down, so one of its wires is open or shorted",
            contact.relay
        );
        Cause::new(Weight::Definite, words)
    }

    fn broken_link(&self, station: Station) -> Option<Cause> {
        if self.shows(station, "LFR") != "up" {
            return None;
        }
        let at_an_end = [station, station.other()].into_iter().find_map(|end| {
            match &*self.shows(end, "UFSBI") {
                "green" => None,
                "red" => Some(format!("the UFSBI at {end} has failed")),
                _ => Some(format!("the power is off at {end}")),
            }
        });
        let words = at_an_end.unwrap_or_else(|| "the link has failed".into());
        Some(Cause::new(Weight::Definite, words))
    }
}

pub fn is_wired_whole(stands: Stands, station: Station, input: &Input) -> bool {
    sides(input).all(|side| stands(&format!("{} ok", wire_name(station, input, side))))
}

/// The wire that would close a contact by being high, or with `!` low.
fn wanted(contact: &Contact) -> String {
    let low = if contact.made_when { "" } else { "!" };
    format!("{low}{}", contact.wire)
}

fn finding(contact: &Contact) -> String {
    let side = if contact.front { "front" } else { "back" };
    format!("The {side} contact of {} is open.", contact.relay)
}

/// The open contacts of the path that is nearest to being made. None if every path needs the circuit's
/// own stick contact, which cannot pick it.
pub fn open_contacts<'c>(
    circuit: &Circuit,
    network: &'c Network,
    high: &BTreeSet<String>,
) -> Option<Vec<&'c Contact>> {
    let within = |part| open_contacts(circuit, part, high);
    match network {
        Network::Contact(contact) if high.contains(&contact.wire) == contact.made_when => {
            Some(Vec::new())
        }
        Network::Contact(contact) => {
            let own = matches!(&contact.source, Source::HeldCoil(stem) if *stem == circuit.stem);
            (!own).then(|| vec![contact])
        }
        Network::Series(parts) => Some(
            parts
                .iter()
                .map(within)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Network::Parallel(parts) => parts.iter().filter_map(within).min_by_key(Vec::len),
    }
}
