//! Plays a table on a mutant, through Verilator. One pair of models serves for them all.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use bpac_hdl::{CLOCK_HZ, Channel, Fault};
use bpac_host::error::{Error, Result};
use bpac_host::text::squash;
use bpac_sim::inside::{Tally, Watched};
use bpac_sim::{Circuit, Compiler, Failure, Model, Rack, Scenario, Setup, World, play};

use super::excitation::Excitation;
use super::kind::Kind;
use super::list::{Mistake, Mutant};

pub struct Player<'k> {
    kind: &'k Kind,
    rack: Arc<Rack>,
    models: [Model; 2],
    excitation: Excitation<'k>,
    /// The sound logic as a table begins, and what its watched wires did on the way there.
    at_rest: World,
    start_up: HashMap<Watched, u64>,
    /// By number, the same for each mutant that may have started differently. It is made at first use.
    own_starts: Vec<Option<OnceLock<World>>>,
}

/// A table that the sound logic passes.
pub struct Table {
    pub name: String,
    scenario: Scenario,
    /// For each mutant, by its number: the clocks for which it would have mattered.
    excited: Vec<u64>,
    /// For each circuit: whether the table names what it feeds.
    names: Vec<bool>,
    /// Roughly how many actions and checks it has.
    sentences: usize,
}

pub fn name_of(table: &Scenario) -> String {
    let name = table.path().file_stem().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

impl<'k> Player<'k> {
    pub fn new(kind: &'k Kind) -> Result<Self> {
        let (rack, excitation) = (Rack::of(&kind.module), Excitation::new(kind));
        let compiler = Compiler::find().map_err(Error::cannot_run)?;
        let [mut a, mut b] = Channel::ALL.map(|channel| {
            let mut circuit = Circuit::from(&rack.designs[channel as usize]).memoised();
            circuit.has_setting = true;
            circuit.verilog = super::planting::verilog(&kind.module, channel, |range| {
                format!("wire {range} MUTANT = bpac_harness.setting{range};")
            });
            circuit
        });
        let in_block = |wire| format!("block.{wire}");
        a.watched = excitation.wires.iter().map(in_block).collect();
        b.relays.clear();
        let (a, b) = rayon::join(|| compiler.compile(a), || compiler.compile(b));
        let (a, b) = (a.map_err(Error::cannot_run)?, b.map_err(Error::cannot_run)?);
        let tally = Tally::default();
        let at_rest = started(&rack, [a.with_tally(&tally), b.clone()]);
        let start_up = tally.take();
        let excited = excitation.of(&start_up);
        let mut own_starts = vec![None; excited.len()];
        for mutant in &kind.mutants {
            let number = usize::from(mutant.number);
            // A halved timer counts differently even while it only tests itself.
            if excited[number] > 0 || matches!(mutant.mistake, Mistake::Timer { .. }) {
                own_starts[number] = Some(OnceLock::new());
            }
        }
        Ok(Self {
            models: [a, b],
            at_rest,
            start_up,
            own_starts,
            kind,
            rack,
            excitation,
        })
    }

    /// Plays a table on the sound logic. The inner error is its first failed check.
    pub fn survey(&self, scenario: Scenario) -> Result<Result<Table, Failure>> {
        let (tally, [a, b]) = (Tally::default(), &self.models);
        let mut world = self.at_rest.clone();
        world.instrument(&[a.with_tally(&tally), b.clone()]);
        if let Some(failure) = first_failure(&scenario, world)? {
            return Ok(Err(failure));
        }
        let mut clocks = tally.take();
        for (&levels, spent) in &self.start_up {
            *clocks.entry(levels).or_default() += spent;
        }
        let text = scenario.sentences();
        let names = self.kind.circuits.iter().map(|circuit| {
            // A table sees a relay, and not its coils or the word that picks it.
            let name = circuit.name.split(' ').next().unwrap_or_default();
            let subject = ["FAR-", "-PICK", "-RELEASE", "-FEED"]
                .iter()
                .fold(name.to_owned(), |name, part| name.replace(part, ""));
            text.contains(&format!("X {subject} ")) || text.contains(&format!("Y {subject} "))
        });
        Ok(Ok(Table {
            name: name_of(&scenario),
            excited: self.excitation.of(&clocks),
            names: names.collect(),
            sentences: text.matches("\"X ").chain(text.matches("\"Y ")).count(),
            scenario,
        }))
    }

    /// The first check that the mutant fails, if any.
    pub fn try_on(&self, table: &Table, mutant: &Mutant) -> Result<Option<Failure>> {
        first_failure(&table.scenario, self.at_rest_with(mutant))
            .map_err(|error| error.about(&format!("{} on {}", mutant.name, table.name)))
    }

    /// The same, with every clock edge simulated and none looked up.
    pub fn replay(&self, table: &Table, mutant: &Mutant) -> Result<Option<Failure>> {
        let mut world = self.at_rest_with(mutant);
        world.stop_looking_up();
        first_failure(&table.scenario, world)
    }

    fn at_rest_with(&self, mutant: &Mutant) -> World {
        let models = (self.models.each_ref()).map(|it| it.with_setting(mutant.number));
        if let Some(own) = &self.own_starts[usize::from(mutant.number)] {
            return own.get_or_init(|| started(&self.rack, models)).clone();
        }
        let mut world = self.at_rest.clone();
        world.instrument(&models);
        world
    }
}

fn started(rack: &Arc<Rack>, models: [Model; 2]) -> World {
    let mut world = World::new(rack, [models.clone(), models], &Setup::default());
    world.start_up();
    world
}

fn first_failure(scenario: &Scenario, mut world: World) -> Result<Option<Failure>> {
    let outcome = play(scenario, &mut world).map_err(Error::cannot_run)?;
    for gauge in ["X FAULT(A)", "X FAULT(B)", "Y FAULT(A)", "Y FAULT(B)"] {
        let fault = world.shows(gauge).map_err(Error::cannot_run)?;
        if squash(&fault) == squash(Fault::Difference.name()) {
            return Err(Error::check_failed(
                "the channels differed, so they are not the same mutant",
            ));
        }
    }
    Ok(outcome.failures.into_iter().next())
}

impl Table {
    pub fn excites(&self, mutant: &Mutant) -> bool {
        self.excited[usize::from(mutant.number)] > 0
    }

    /// A guess at the chance of a catch for each second played. It only decides the order.
    pub fn promise(&self, mutant: &Mutant) -> f64 {
        let seconds = self.excited[usize::from(mutant.number)] as f64 / f64::from(CLOCK_HZ);
        let is_looked_at = match mutant.mistake {
            Mistake::Contact { circuit, .. } => self.names[circuit],
            Mistake::Timer { .. } => true,
        };
        let chance = seconds.clamp(0.2, 3.0) * if is_looked_at { 1.0 } else { 0.2 };
        chance * self.sentences as f64 / (self.scenario.duration().as_secs_f64() + 10.0)
    }
}
