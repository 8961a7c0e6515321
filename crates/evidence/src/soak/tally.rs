//! Counts of what a soak did, so that one that exercised nothing cannot pass.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Count {
    /// Signals passed while off.
    SignalledTrains,
    /// Signals passed after they were put back.
    Overruns,
    PaperTrains,
    /// IB signals passed at ON with no authority.
    Runaways,
    PushBacks,
    ShuntMoves,
    /// Closings at the receiver after a train had reached it.
    Arrivals,
    /// Other closings there.
    Cancellations,
    StrayDrops,
    Dips,
    LinkFailures,
    PowerFailures,
    ContactFaults,
    HummingWires,
    StuckLatches,
    StuckSignals,
    MovedLatches,
    /// Each for a fault.
    Shutdowns,
    /// Times that the block was brought back to Line Closed at the end of a run.
    Restorations,
    /// Trains that were then worked by the book, and closed it.
    HealthyTrains,
}

impl Count {
    /// Any soak that is long enough to mean something has these.
    const NEEDED: [Self; 10] = [
        Self::SignalledTrains,
        Self::Arrivals,
        Self::Cancellations,
        Self::Dips,
        Self::LinkFailures,
        Self::PowerFailures,
        Self::ContactFaults,
        Self::StuckLatches,
        Self::Restorations,
        Self::HealthyTrains,
    ];
    const OTHERS: [Self; 10] = [
        Self::Overruns,
        Self::PaperTrains,
        Self::PushBacks,
        Self::ShuntMoves,
        Self::Shutdowns,
        Self::Runaways,
        Self::StrayDrops,
        Self::HummingWires,
        Self::StuckSignals,
        Self::MovedLatches,
    ];

    pub fn words(self) -> &'static str {
        match self {
            Self::SignalledTrains => "trains past a signal that was off",
            Self::Overruns => "trains past a signal just put back",
            Self::PaperTrains => "trains on paper authority",
            Self::PushBacks => "trains pushed back",
            Self::ShuntMoves => "shunt moves past the home signal",
            Self::Arrivals => "closings by arrival",
            Self::Cancellations => "closings by cancellation",
            Self::Runaways => "trains past an IB signal at ON",
            Self::StrayDrops => "stray drops of an axle counter",
            Self::HummingWires => "cut wires with hum",
            Self::StuckSignals => "stuck signal relays",
            Self::MovedLatches => "latches moved with the power off",
            Self::HealthyTrains => "healthy trains that then closed the block",
            Self::Dips => "supply dips",
            Self::LinkFailures => "link failures",
            Self::PowerFailures => "power failures",
            Self::ContactFaults => "contact faults",
            Self::StuckLatches => "stuck latches",
            Self::Shutdowns => "shutdowns for a fault",
            Self::Restorations => "returns to Line Closed",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally(pub BTreeMap<Count, u64>);

impl Default for Tally {
    fn default() -> Self {
        let all = Count::NEEDED.into_iter().chain(Count::OTHERS);
        Self(all.map(|count| (count, 0)).collect())
    }
}

impl Tally {
    pub(super) fn add(&mut self, count: Count, number: u64) {
        *self.0.entry(count).or_default() += number;
    }

    /// What should have happened, and never did.
    pub fn missing(&self) -> Vec<&'static str> {
        let never = |count: &Count| self.0.get(count).is_none_or(|&number| number == 0);
        let missing = Count::NEEDED.into_iter().filter(never);
        missing.map(Count::words).collect()
    }
}
