//! Chooses the second faults that are tried with each hidden first fault.

use std::collections::BTreeSet;

use bpac_campaign::{Defect, Duty};
use bpac_hdl::Channel;

use super::groups::{self, AT_REST, CONTACT_FILTER, INPUT_COMPARISON, PAIR_GUARD};
use super::list::{Family, Fault};

/// What is kept of a fault's name for comparing it with others.
struct FaultLocation<'a> {
    fault: &'a Fault,
    /// None for a contact, which both channels read.
    channel: Option<Channel>,
    part: &'static str,
    /// The register with the logic that feeds it, or the relay or key.
    duty: &'a str,
    is_hidden: bool,
}

impl<'a> FaultLocation<'a> {
    fn of(fault: &'a Fault, is_hidden: bool) -> Self {
        let place = fault.place();
        let duty = match fault.family {
            Family::Stuck => {
                let register = place.rsplit_once(".lut").map_or(place, |(owner, _)| owner);
                register.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '.')
            }
            _ => {
                let pin = place.split_once('.').map_or(place, |(_, pin)| pin);
                pin.trim_end_matches("_front").trim_end_matches("_back")
            }
        };
        Self {
            channel: (fault.family != Family::Contact).then(|| fault.nodes[0].channel),
            part: groups::of(fault),
            fault,
            duty,
            is_hidden,
        }
    }

    fn holds_high(&self) -> bool {
        self.fault.nodes[0].defect == Defect::Stuck(true)
    }

    fn is_opposite(&self, other: &Self) -> bool {
        self.channel != other.channel || self.channel.is_none()
    }

    /// The same register or relay, or a hidden fault anywhere in the same part.
    fn shares_duty_with(&self, second: &Self) -> bool {
        let same_part = self.part == second.part && self.part != AT_REST && second.is_hidden;
        self.is_opposite(second) && (self.duty == second.duty || same_part)
    }

    /// A check is there for a channel that demands an output, or that reads a contact as made.
    fn should_catch(&self, second: &Self) -> bool {
        let place = second.fault.place();
        let demands = second.duty == "block.demand_bank.held" && !place.contains(".lut");
        let caught = match self.part {
            PAIR_GUARD => second.fault.family == Family::Contact,
            INPUT_COMPARISON | CONTACT_FILTER => {
                second.fault.family == Family::Pin
                    && self.is_opposite(second)
                    && second.fault.duty == Duty::Vital
            }
            _ => false,
        };
        second.holds_high() && (demands || caught)
    }
}

/// Places in the list of faults. The first of each pair is hidden.
pub struct Pairing {
    pub targeted: Vec<(usize, usize)>,
    pub sampled: Vec<(usize, usize)>,
}

/// `faults` are all that can be paired, and `hidden` the places of the first faults.
pub fn choose(faults: &[&Fault], hidden: &[usize], sample: usize, seed: u64) -> Pairing {
    let location = |(place, &fault)| FaultLocation::of(fault, hidden.contains(&place));
    let locations: Vec<_> = faults.iter().enumerate().map(location).collect();
    let mut taken = BTreeSet::new();
    // One node cannot be stuck at both levels.
    let mut is_new = |&(first, second): &(usize, usize)| {
        let mut nodes = faults[first].nodes.iter();
        let clash = nodes.any(|a| {
            faults[second]
                .nodes
                .iter()
                .any(|b| (a.channel, a.node) == (b.channel, b.node))
        });
        !clash && taken.insert((first.min(second), first.max(second)))
    };
    let all = || {
        hidden
            .iter()
            .flat_map(|&first| (0..faults.len()).map(move |second| (first, second)))
    };
    let is_likely = |&(first, second): &(usize, usize)| {
        let (first, second) = (&locations[first], &locations[second]);
        first.shares_duty_with(second) || first.should_catch(second)
    };
    let targeted = all().filter(is_likely).filter(&mut is_new).collect();
    let mut others: Vec<_> = all().collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut others);
    let sampled = others.into_iter().filter(is_new).take(sample).collect();
    Pairing { targeted, sampled }
}

/// Why two faults that are each safe are not safe together, as far as their places tell.
pub fn cause(first: &Fault, second: &Fault) -> String {
    let [first, second] = [first, second].map(|fault| FaultLocation::of(fault, false));
    let name = |location: &FaultLocation| match location.fault.family {
        Family::Contact => "a contact".to_owned(),
        Family::Pin => "an input pin".to_owned(),
        _ => format!("the {}", location.part),
    };
    if first.channel.is_none() && second.channel.is_none() && first.duty == second.duty {
        "both contacts of one relay or key".to_owned()
    } else if first.channel.is_none() || second.channel.is_none() {
        format!("{}, and then {}", name(&first), name(&second))
    } else if first.channel == second.channel {
        format!(
            "{}, and then {} of the same channel",
            name(&first),
            name(&second)
        )
    } else if name(&first) == name(&second) {
        format!("{} of each channel", name(&first))
    } else {
        format!(
            "{}, and then {} of the other channel",
            name(&first),
            name(&second)
        )
    }
}
