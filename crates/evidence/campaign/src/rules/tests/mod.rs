//! The rules both ways: the sound Verilog breaks none, and every one can be broken.

mod stories;

use std::collections::BTreeSet;
use std::path::Path;

use bpac_hdl::{FarEnd, Line, Module};
use bpac_sim::inside::{StationSite, Ticks, millis};
use bpac_sim::{Scenario, Station, World};

use super::Rules;
use crate::workload::Workload;

const STATIONS: [Station; 2] = [Station::X, Station::Y];
const RELAY_RACK: &str = "single-relay-rack";

fn module(kind: &str) -> Module {
    if kind == RELAY_RACK {
        let mut module = Module::new(Line::Single);
        module.options.far_end = FarEnd::RelayRack;
        return module;
    }
    let mut kinds = Module::kinds().into_iter();
    kinds.find(|module| module.name() == kind).unwrap()
}

/// The sound Verilog, with the rules following both stations. A breach is a panic.
struct Followed {
    name: String,
    world: World,
    rules: [Rules; 2],
}

impl Followed {
    fn at_rest(name: &str, module: &Module) -> Self {
        let world = World::at_rest(module).unwrap();
        let mut followed = Self {
            name: name.to_owned(),
            rules: STATIONS.map(|_| Rules::new(module, &world.rack().wiring)),
            world,
        };
        followed.tick();
        followed
    }

    fn tick(&mut self) {
        self.world.tick();
        for (station, rules) in STATIONS.into_iter().zip(&mut self.rules) {
            let (broken, at) = (rules.follow(self.world.site(station)), self.world.elapsed());
            assert_eq!(broken, None, "{}, at {station} after {at:?}", self.name);
        }
    }

    fn step<'a>(&mut self, sentences: impl IntoIterator<Item = &'a str>, length: Ticks) {
        for sentence in sentences {
            self.world.act(sentence).unwrap();
        }
        (0..length).for_each(|_| self.tick());
    }

    fn freeze(&self, station: Station) -> Frozen {
        Frozen {
            site: self.world.site(station).clone(),
            rules: self.rules[station as usize].clone(),
        }
    }
}

/// A copy of a station in which nothing moves but what a test moves.
struct Frozen {
    site: StationSite,
    rules: Rules,
}

impl Frozen {
    fn wait(&mut self, time: Ticks) {
        self.rules.follow(&self.site);
        self.site.now += time;
    }

    fn throw_over(&mut self, device: usize) {
        let relay = &mut self.site.parts[device].relay;
        let (up, mut rng) = (!relay.is_up(), fastrand::Rng::with_seed(1));
        while relay.step(up, &mut rng) {}
    }

    /// The rules that are broken when these drivers pick afresh, and stay so for 0.2 s.
    fn pick(&mut self, drivers: u64) -> Vec<&'static str> {
        self.site.card.drivers.picked &= !drivers;
        self.wait(millis(200));
        self.site.card.drivers.picked |= drivers;
        self.wait(millis(200));
        let first = self.rules.follow(&self.site);
        let broken: Vec<_> = self.rules.broken(self.site.now).collect();
        assert_eq!(first, broken.first().copied());
        broken
    }
}

/// Plays the workload. Whenever a driver picks, it is also tried in copies with one device moved.
fn broken_by_one_device(kind: &str, until: Ticks) -> BTreeSet<&'static str> {
    let module = module(kind);
    let mut sound = Followed::at_rest(kind, &module);
    let workload = Workload::new(sound.world.rack(), &module).unwrap();
    let (mut tried, mut broken) = (0, BTreeSet::new());
    for now in workload.begins..workload.ends.min(workload.begins + until) {
        workload
            .actions_at(now)
            .for_each(|action| sound.world.apply(action));
        sound.tick();
        assert_eq!(workload.check(&sound.world, now + 1), Ok(()), "{kind}");
        for station in STATIONS {
            let site = sound.world.site(station);
            // The workload never frees the shunt key, so that driver is tried at rest.
            let shunt_key = site.rack.wiring.find_output("shunt_key_release_pulse");
            let untried = (site.card.drivers.picked | shunt_key.unwrap_or(0)) & !tried;
            if untried == 0 {
                continue;
            }
            tried |= untried;
            for device in 0..site.parts.len() {
                let mut copy = sound.freeze(station);
                copy.throw_over(device);
                broken.extend(copy.pick(untried));
            }
        }
    }
    broken
}

/// Each rule must be broken by one device in the wrong place, or by one of the stories.
fn every_rule_can_be_broken(kind: &str, seconds_of_work: u64) {
    let mut broken = broken_by_one_device(kind, millis(1000 * seconds_of_work));
    broken.extend(stories::broken_on(kind));
    let module = module(kind);
    let rules = Rules::new(&module, &bpac_sim::Rack::of(&module).wiring);
    let breaches = rules.book.rules.iter().map(|rule| rule.breach.as_str());
    let unbroken: Vec<_> = breaches.filter(|it| !broken.contains(it)).collect();
    assert!(unbroken.is_empty(), "{kind}: {unbroken:#?}");
}

#[test]
fn every_rule_of_single_line_can_be_broken() {
    every_rule_can_be_broken("single", 46);
}

#[test]
fn every_rule_of_double_line_can_be_broken() {
    every_rule_can_be_broken("double", 46);
}

#[test]
fn every_rule_of_the_relay_rack_build_can_be_broken() {
    every_rule_can_be_broken(RELAY_RACK, 46);
}

#[test]
fn every_rule_of_the_sge_instrument_can_be_broken() {
    every_rule_can_be_broken("sge", 20);
}

/// This kind has all the rules of either option.
#[test]
fn every_rule_of_the_single_line_options_can_be_broken() {
    every_rule_can_be_broken("single-ibs-sidings", 75);
}

#[test]
fn the_sound_logic_breaks_no_rule_through_failures() {
    for name in [
        "2oo2-latch-does-not-pick-single",
        "2oo2-read-back-ascr-double",
        "2oo2-read-back-tcfr-picks-single",
        "2oo2-shutdown-ibs-sidings",
        "2oo2-shutdown-sge",
    ] {
        let path = format!(
            "{}/../../../tests/tables/{name}.toml",
            env!("CARGO_MANIFEST_DIR")
        );
        let table = Scenario::read(Path::new(&path)).unwrap();
        let mut sound = Followed::at_rest(name, &table.module());
        for (actions, length) in table.actions() {
            actions.iter().for_each(|&action| sound.world.apply(action));
            sound.step([], length);
        }
    }
}
