//! The walk from a coil that is not fed, through its open contacts, to the circuits behind them.
//! The panel finds the cause of a refusal in it, and the audit the cause of a difference.

use std::collections::BTreeSet;

use bpac_hdl::schematic::{Circuit, Contact, Network, Source};

/// A circuit that the walk has reached.
pub struct Unfed<'r, At> {
    pub at: At,
    pub circuit: &'r Circuit,
    /// Those of its wires that are high.
    pub high: BTreeSet<String>,
    /// Its feed may just have been made.
    pub is_fed: bool,
    /// The words for a stick relay that its own contact alone would hold up. The walk ends there.
    pub dropped: Option<&'r str>,
    /// The open contacts of the path that is nearest to being made.
    pub open: Vec<(&'r Contact, Behind<'r, At>)>,
}

/// What keeps a contact open.
pub enum Behind<'r, At> {
    Nothing,
    Circuit(Unfed<'r, At>),
    /// A circuit that the walk has come through.
    Loop,
}

/// Where a walk ends.
pub enum End<'r> {
    Contact(&'r Contact),
    /// A relay that is itself the reason, with the words for it if it is a stick relay that has dropped.
    Relay(&'r Circuit, Option<&'r str>),
}

impl<'r, At> Unfed<'r, At> {
    /// One that two paths lead to comes twice.
    pub fn ends(&self) -> Vec<End<'r>> {
        let mut ends = Vec::from_iter((self.dropped).map(|it| End::Relay(self.circuit, Some(it))));
        for (contact, behind) in &self.open {
            match behind {
                Behind::Circuit(inner) => {
                    let within = inner.ends();
                    let is_the_reason = within.is_empty() && !inner.is_fed;
                    ends.extend(is_the_reason.then_some(End::Relay(inner.circuit, None)));
                    ends.extend(within);
                }
                Behind::Nothing => ends.push(End::Contact(contact)),
                Behind::Loop => {}
            }
        }
        ends
    }
}

/// The relays of one station or two, at one moment.
pub trait Relays {
    /// Tells the stations apart.
    type At: Copy + PartialEq;
    /// Whether to look along the holding path too, where even the stick contact would not hold a relay up.
    const TRIES_HOLDING_PATH: bool;

    fn circuit(&self, stem: &str) -> Option<&Circuit>;
    fn is_high(&self, at: Self::At, wire: &str) -> bool;
    /// Whether there are words for this wire being low, which say more than its circuit would.
    fn has_words(&self, at: Self::At, wire: &str) -> bool;
    fn words_for_dropped(&self, at: Self::At, stem: &str) -> Option<&str>;

    /// The circuit that would close a contact, where that is not its own relay's.
    fn other_circuit(&self, _at: Self::At, _contact: &Contact) -> Option<(Self::At, &str)> {
        None
    }

    /// `above` holds the circuits that led here.
    fn walk<'r>(
        &'r self,
        at: Self::At,
        circuit: &'r Circuit,
        above: &[(Self::At, &str)],
    ) -> Unfed<'r, Self::At> {
        let (stem, network) = (circuit.stem.as_str(), &circuit.network);
        let wires = network.contacts().into_iter().map(|it| &it.wire);
        let high: BTreeSet<_> = wires.filter(|it| self.is_high(at, it)).cloned().collect();
        let is_fed = network.conducts(&|wire| high.contains(wire));
        let would_hold = network.conducts(&|wire| wire == stem || high.contains(wire));
        let dropped = (self.words_for_dropped(at, stem)).filter(|_| would_hold && !is_fed);

        let is_stuck = Self::TRIES_HOLDING_PATH && !would_hold;
        let is_high = |wire: &str| high.contains(wire) || (is_stuck && wire == stem);
        let open = open_contacts(stem, network, &is_high).filter(|_| dropped.is_none());
        let above = [above, &[(at, stem)]].concat();
        let behind = |contact: &'r Contact| {
            let next = match &contact.source {
                Source::Coil(stem) | Source::HeldCoil(stem)
                    if contact.made_when && !self.has_words(at, &contact.wire) =>
                {
                    Some((at, stem.as_str()))
                }
                _ => self.other_circuit(at, contact),
            };
            match next.and_then(|(at, stem)| Some((at, self.circuit(stem)?))) {
                None => Behind::Nothing,
                Some((at, next)) if above.contains(&(at, &next.stem)) => Behind::Loop,
                Some((at, next)) => Behind::Circuit(self.walk(at, next, &above)),
            }
        };
        Unfed {
            open: (open.into_iter().flatten().map(|it| (it, behind(it)))).collect(),
            at,
            circuit,
            high,
            is_fed,
            dropped,
        }
    }
}

/// The wire that would close a contact by being high, or with `!` low.
pub fn wanted(contact: &Contact) -> String {
    let low = if contact.made_when { "" } else { "!" };
    format!("{low}{}", contact.wire)
}

/// None if every path needs the circuit's own stick contact, which cannot pick it.
fn open_contacts<'c>(
    own: &str,
    network: &'c Network,
    is_high: &dyn Fn(&str) -> bool,
) -> Option<Vec<&'c Contact>> {
    let within = |part| open_contacts(own, part, is_high);
    match network {
        Network::Contact(contact) if is_high(&contact.wire) == contact.made_when => {
            Some(Vec::new())
        }
        Network::Contact(contact) => {
            let is_own = matches!(&contact.source, Source::HeldCoil(stem) if stem == own);
            (!is_own).then(|| vec![contact])
        }
        Network::Series(parts) => {
            let parts: Option<Vec<_>> = parts.iter().map(within).collect();
            Some(parts?.concat())
        }
        Network::Parallel(parts) => parts.iter().filter_map(within).min_by_key(Vec::len),
    }
}
