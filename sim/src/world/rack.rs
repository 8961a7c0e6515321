//! What a module plugs into, and the compiled channels that belong there.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::thread;

use bpac_hdl::{Channel, Design, Module};

use super::workings;
use crate::world::wiring::Wiring;
use crate::{Circuit, Compiler, Error, Model, World};

/// The ways in which a channel's Verilog is compiled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clocking {
    Plain,
    Rearranged,
    Memoised,
}

/// A station's relay rack, wired and keyed for one kind of module.
pub struct Rack {
    pub(crate) module: Module,
    #[doc(hidden)]
    pub designs: [Design; 2],
    #[doc(hidden)]
    pub wiring: Wiring,
    /// For each [`Clocking`].
    models: Arc<[Mutex<Option<[Model; 2]>>; 3]>,
    /// For each [`Clocking`], the world in which a scenario begins.
    pub(super) at_rest: [Mutex<Option<World>>; 3],
}

impl Rack {
    /// The rack for a module. It is made once in a process.
    pub fn of(module: &Module) -> Arc<Self> {
        type Racks = HashMap<Module, Arc<OnceLock<Arc<Rack>>>>;
        static RACKS: LazyLock<Mutex<Racks>> = LazyLock::new(Mutex::default);
        let entry = RACKS
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(module.clone())
            .or_default()
            .clone();
        entry.get_or_init(|| Arc::new(Self::new(module))).clone()
    }

    fn new(module: &Module) -> Self {
        // The reset unit is outside the module, so a rack with one has the channels of a rack without.
        let mut bare = module.clone();
        let (designs, models) = if bare.options.axle_counter_reset.take().is_some() {
            let bare = Self::of(&bare);
            (bare.designs.clone(), bare.models.clone())
        } else {
            (
                Channel::ALL.map(|channel| module.generate(channel)),
                Arc::default(),
            )
        };
        let mut wiring = Wiring::new(&designs[0]);
        workings::wire(module, &mut wiring);
        Self {
            module: module.clone(),
            designs,
            wiring,
            models,
            at_rest: Default::default(),
        }
    }

    /// The Verilog of the channels A and B that belong in this rack, compiled.
    pub fn models(&self) -> Result<[Model; 2], Error> {
        self.models_for(Clocking::Rearranged)
    }

    pub(super) fn models_for(&self, clocking: Clocking) -> Result<[Model; 2], Error> {
        let models = &self.models[clocking as usize];
        let mut models = models.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(models) = &*models {
            return Ok(models.clone());
        }
        Ok(models.insert(self.compile(clocking)?).clone())
    }

    fn compile(&self, clocking: Clocking) -> Result<[Model; 2], Error> {
        let compiler = Compiler::find()?;
        let [mut a, mut b] = self.designs.each_ref().map(Circuit::from);
        match clocking {
            Clocking::Plain => (a.enables, b.enables) = (None, None),
            Clocking::Rearranged => {}
            Clocking::Memoised => (a, b) = (a.memoised(), b.memoised()),
        }
        // Inner relays are read from channel A, and a probe costs time at every clock edge.
        b.relays.clear();
        let (a, b) = thread::scope(|scope| {
            let b = scope.spawn(|| compiler.compile(b));
            (
                compiler.compile(a),
                b.join().expect("compiling does not panic"),
            )
        });
        Ok([a?, b?])
    }
}
