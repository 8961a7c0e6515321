//! The railway round one kind of module: its sections, signals and tracks.

use bpac_hdl::{CLOCK_HZ, CYCLE_CLOCKS, FarEnd, Line, Module, Timing};
use bpac_sim::inside::Wiring;
use bpac_sim::railway::Survey;
use bpac_sim::{Station, World};

use super::script::{Latch, Relay};
use super::troubles::Trouble;

pub const STATIONS: [Station; 2] = [Station::X, Station::Y];
/// A station's signals in the order in which a train meets them: each one's name and relay.
pub const SIGNALS: [(&str, &str); 2] = [("LSS", "ascr"), ("IBS", "ibscr")];
pub const TRACKS: [&str; 2] = ["HSAT", "HSBT"];

pub struct Layout {
    pub module: Module,
    pub survey: Survey,
    /// The station that has a rack of real relays in the place of a module.
    pub relay_rack: Option<Station>,
    /// If given, every run has these often, and no others.
    pub troubles: Option<Vec<Trouble>>,
    pub wiring: Wiring,
    /// Between the stations, each with a signal at its entrance. Line clear is for the last.
    pub sections: usize,
    /// Past the home signal.
    pub tracks: usize,
    pub signal_relays: Vec<usize>,
    pub latches: Vec<(Latch, usize)>,
    /// CANCEL, or the plunger of an SGE instrument.
    pub cancelling_button: usize,
    pub running_lamp: u64,
    /// DIRECTION-COMING, or 0.
    pub coming_lamp: u64,
}

impl Layout {
    pub fn new(module: &Module, survey: Survey, world: &World) -> Self {
        let wiring = world.rack().wiring.clone();
        let signals = SIGNALS.iter().filter_map(|(_, relay)| wiring.device(relay));
        let signal_relays: Vec<_> = signals.collect();
        let latch = |it: Latch| Some((it, wiring.device(&it.name().to_lowercase())?));
        Self {
            module: module.clone(),
            survey,
            troubles: None,
            relay_rack: (module.options.far_end == FarEnd::RelayRack).then_some(Station::Y),
            sections: signal_relays.len(),
            tracks: 1 + usize::from(wiring.device("hsbtpr").is_some()),
            signal_relays,
            latches: [Latch::Tgtr, Latch::Tcfr]
                .into_iter()
                .filter_map(latch)
                .collect(),
            cancelling_button: (wiring.device("plunger"))
                .unwrap_or_else(|| wiring.known("cancel_button")),
            coming_lamp: wiring.find_output("direction_coming_lamp").unwrap_or(0),
            running_lamp: wiring.output("running_lamp"),
            wiring,
        }
    }

    pub fn is_single(&self) -> bool {
        self.module.line == Line::Single
    }

    pub fn is_sge(&self) -> bool {
        self.module.line == Line::Sge
    }

    pub fn has_ib_signal(&self) -> bool {
        self.sections > 1
    }

    pub fn block_section(&self) -> usize {
        self.sections - 1
    }

    /// Each relay that the module feeds and reads back.
    pub fn relays(&self) -> Vec<Relay> {
        let latches = self.latches.iter().map(|&(latch, _)| Relay::Latch(latch));
        latches
            .chain((0..self.sections).map(Relay::Signal))
            .collect()
    }

    pub fn device(&self, relay: Relay) -> usize {
        self.wiring.known(&relay.name().to_lowercase())
    }

    /// A section, as a scenario names it, on the route of a train from a station.
    pub fn section_name(&self, from: Station, section: usize) -> String {
        match (self.has_ib_signal(), section) {
            (false, _) => format!("{from}-{}", from.other()),
            (true, 0) => format!("{from}-IB"),
            (true, _) => format!("{}-IB", from.other()),
        }
    }

    /// The length of the cancellation timer, in milliseconds.
    pub fn cancel_time(&self) -> u64 {
        let clocks = u64::from(self.module.timing.cancel_cycles()) * u64::from(CYCLE_CLOCKS);
        clocks * 1000 / u64::from(CLOCK_HZ)
    }

    /// In milliseconds.
    pub fn shortest_running_time(&self) -> u64 {
        let floor = Timing::default().occupation_time;
        self.module.timing.occupation_time.max(floor).as_millis() as u64
    }
}
