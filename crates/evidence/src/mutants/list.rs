//! Every mistake that can be planted in channel A's circuits.

use bpac_hdl::Module;
use bpac_hdl::schematic::{self, Circuit};

#[derive(Clone, Debug)]
pub struct Mutant {
    /// Such as `car/hsgncr_up/shorted` or `cancel_time_timer/halved`.
    pub name: String,
    /// Selects it. No mutant has 0.
    pub number: u16,
    pub mistake: Mistake,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    Contact {
        /// Its place in [`schematic::circuits`].
        circuit: usize,
        /// Its place among that circuit's contacts.
        place: usize,
        change: Change,
    },
    /// A timer, which is halved.
    Timer {
        /// Its name on a circuit sheet.
        contact: &'static str,
        /// The wire that its contacts read.
        wire: String,
        /// The wire that runs it. The flasher has none.
        run: Option<String>,
        cycles: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Shorted,
    Opened,
    /// Front for back, or back for front.
    Reversed,
}

impl Change {
    pub const ALL: [Self; 3] = [Self::Shorted, Self::Opened, Self::Reversed];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shorted => "shorted",
            Self::Opened => "opened",
            Self::Reversed => "reversed",
        }
    }
}

/// Three for each contact, in the order of the circuits, and then one for each timer.
pub fn all(module: &Module) -> Vec<Mutant> {
    let mut named = Vec::new();
    for (circuit, drawn) in schematic::circuits(module).iter().enumerate() {
        for (place, contact) in contact_names(drawn).iter().enumerate() {
            named.extend(Change::ALL.map(|change| {
                let name = format!("{}/{contact}/{}", drawn.stem, change.name());
                let mistake = Mistake::Contact {
                    circuit,
                    place,
                    change,
                };
                (name, mistake)
            }));
        }
    }
    for timer in schematic::timers(module) {
        let mistake = Mistake::Timer {
            contact: timer.contact,
            wire: timer.wire,
            run: timer.run,
            cycles: timer.cycles,
        };
        named.push((format!("{}/halved", timer.instance), mistake));
    }
    let numbered = (1..).zip(named);
    numbered
        .map(|(number, (name, mistake))| Mutant {
            name,
            number,
            mistake,
        })
        .collect()
}

/// Each contact's wire. A wire's second contact in the circuit has `.2` after it.
fn contact_names(circuit: &Circuit) -> Vec<String> {
    let contacts = circuit.network.contacts();
    let name = |place: usize| {
        let wire = &contacts[place].wire;
        match contacts[..place]
            .iter()
            .filter(|it| it.wire == *wire)
            .count()
        {
            0 => wire.clone(),
            earlier => format!("{wire}.{}", earlier + 1),
        }
    };
    (0..contacts.len()).map(name).collect()
}
