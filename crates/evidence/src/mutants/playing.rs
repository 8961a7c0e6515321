//! Plays a table on a mutant, through Verilator. One pair of models serves for them all.

use std::sync::Arc;

use bpac_hdl::schematic::slips::{Site, Slip};
use bpac_hdl::{CLOCK_HZ, Channel, Fault};
use bpac_host::error::{Error, Result};
use bpac_host::text::squash;
use bpac_sim::inside::Tally;
use bpac_sim::{Circuit, Compiler, Failure, Model, Rack, Scenario, Setup, World, play};

use super::excitation::Excitation;
use super::kind::Kind;

pub struct Player<'k> {
    kind: &'k Kind,
    rack: Arc<Rack>,
    models: [Model; 2],
    excitation: Excitation<'k>,
}

/// A table that the sound logic passes.
pub struct Table {
    pub name: String,
    scenario: Scenario,
    /// For each slip, by its number: the clocks for which it would have mattered.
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
            let mut circuit = Circuit::from(&rack.designs[channel as usize]);
            circuit.has_setting = true;
            circuit.verilog = kind.verilog(channel, |range| {
                format!("wire {range} SLIP = bpac_harness.setting{range};")
            });
            circuit
        });
        let in_block = |wire| format!("block.{wire}");
        a.watched = excitation.wires.iter().map(in_block).collect();
        b.relays.clear();
        let (a, b) = rayon::join(|| compiler.compile(a), || compiler.compile(b));
        Ok(Self {
            models: [a.map_err(Error::cannot_run)?, b.map_err(Error::cannot_run)?],
            kind,
            rack,
            excitation,
        })
    }

    /// Plays a table on the sound logic. The inner error is its first failed check.
    pub fn survey(&self, scenario: Scenario) -> Result<Result<Table, Failure>> {
        let (tally, [a, b]) = (Tally::default(), &self.models);
        if let Some(failure) = self.play(&scenario, [a.with_tally(&tally), b.clone()])? {
            return Ok(Err(failure));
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
            excited: self.excitation.of(&tally.take()),
            names: names.collect(),
            sentences: text.matches("\"X ").chain(text.matches("\"Y ")).count(),
            scenario,
        }))
    }

    /// The first check that the mutant fails, if any.
    pub fn try_on(&self, table: &Table, slip: &Slip) -> Result<Option<Failure>> {
        let models = self
            .models
            .each_ref()
            .map(|it| it.with_setting(slip.number));
        self.play(&table.scenario, models)
            .map_err(|error| error.about(&format!("{} on {}", slip.name, table.name)))
    }

    fn play(&self, scenario: &Scenario, models: [Model; 2]) -> Result<Option<Failure>> {
        let mut world = World::new(&self.rack, [models.clone(), models], &Setup::default());
        world.start_up();
        let outcome = play(scenario, &mut world).map_err(Error::cannot_run)?;
        for gauge in ["X FAULT(A)", "X FAULT(B)", "Y FAULT(A)", "Y FAULT(B)"] {
            let fault = world.shows(gauge).map_err(Error::cannot_run)?;
            if squash(&fault) == squash(Fault::Difference.name()) {
                return Err(Error::check_failed(
                    "the channels differed, so they do not have the same slip",
                ));
            }
        }
        Ok(outcome.failures.into_iter().next())
    }
}

impl Table {
    pub fn excites(&self, slip: &Slip) -> bool {
        self.excited[usize::from(slip.number)] > 0
    }

    /// A guess at the chance of a catch for each second played. It only decides the order.
    pub fn promise(&self, slip: &Slip) -> f64 {
        let seconds = self.excited[usize::from(slip.number)] as f64 / f64::from(CLOCK_HZ);
        let is_looked_at = match slip.site {
            Site::Contact { circuit, .. } => self.names[circuit],
            Site::Timer { .. } => true,
        };
        let chance = seconds.clamp(0.2, 3.0) * if is_looked_at { 1.0 } else { 0.2 };
        chance * self.sentences as f64 / (self.scenario.duration().as_secs_f64() + 10.0)
    }
}
