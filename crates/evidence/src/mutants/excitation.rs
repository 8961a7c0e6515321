//! Works out, from a table played on the sound logic, how long each mutant would have changed a feed.
//! Until it does, a mutant runs exactly as the sound logic ran, so no other table can catch it.

use std::collections::HashMap;

use bpac_hdl::CYCLE_CLOCKS;
use bpac_hdl::schematic::Network;
use bpac_sim::inside::Watched;

use super::kind::Kind;
use super::list::{Change, Mistake};

/// A [`Network`] with its wires and contacts numbered.
enum Path {
    Series(Vec<Path>),
    Parallel(Vec<Path>),
    Contact(usize),
}

impl Path {
    fn conducts(&self, made: &[bool]) -> bool {
        match self {
            Self::Contact(place) => made[*place],
            Self::Series(parts) => parts.iter().all(|part| part.conducts(made)),
            Self::Parallel(parts) => parts.iter().any(|part| part.conducts(made)),
        }
    }

    fn of(network: &Network, next_place: &mut usize) -> Self {
        let mut each =
            |parts: &[Network]| parts.iter().map(|it| Self::of(it, next_place)).collect();
        match network {
            Network::Series(parts) => Self::Series(each(parts)),
            Network::Parallel(parts) => Self::Parallel(each(parts)),
            Network::Contact(_) => {
                *next_place += 1;
                Self::Contact(*next_place - 1)
            }
        }
    }
}

pub struct Excitation<'k> {
    kind: &'k Kind,
    /// The block's wires that must be watched.
    pub wires: Vec<String>,
    /// Each circuit's path, and each of its contacts' wire and the level that makes it.
    circuits: Vec<(Path, Vec<(usize, bool)>)>,
}

impl<'k> Excitation<'k> {
    pub fn new(kind: &'k Kind) -> Self {
        let mut wires = vec!["running".to_owned()];
        let mut number = |wire: &String| {
            wires.iter().position(|it| it == wire).unwrap_or_else(|| {
                wires.push(wire.clone());
                wires.len() - 1
            })
        };
        for mutant in &kind.mutants {
            if let Mistake::Timer { run: Some(run), .. } = &mutant.mistake {
                number(run);
            }
        }
        let networks = kind.circuits.iter().map(|circuit| &circuit.network);
        let circuits = networks.map(|network| {
            let contacts = network.contacts().into_iter();
            let contacts = contacts.map(|contact| (number(&contact.wire), contact.made_when));
            (Path::of(network, &mut 0), contacts.collect())
        });
        let circuits = circuits.collect();
        Self {
            kind,
            wires,
            circuits,
        }
    }

    /// The clocks for which each mutant would have mattered, by its number.
    pub fn of(&self, tally: &HashMap<Watched, u64>) -> Vec<u64> {
        let mut clocks = vec![0; self.kind.mutants.len() + 1];
        for (levels, &spent) in tally.iter().filter(|(levels, _)| levels.level(0)) {
            let deciding = self.deciding(levels);
            for mutant in &self.kind.mutants {
                if self.matters(&mutant.mistake, levels, &deciding) {
                    clocks[usize::from(mutant.number)] += spent;
                }
            }
        }
        for mutant in &self.kind.mutants {
            // A long timer that runs for moments never gets half way.
            if let Mistake::Timer { cycles, .. } = mutant.mistake {
                let clocks = &mut clocks[usize::from(mutant.number)];
                *clocks = clocks.saturating_sub(u64::from(cycles * CYCLE_CLOCKS) / 4);
            }
        }
        clocks
    }

    /// For each contact on which its circuit's feed hangs, whether it is made.
    fn deciding(&self, levels: &Watched) -> Vec<Vec<Option<bool>>> {
        let circuit = |(path, contacts): &(Path, Vec<(usize, bool)>)| {
            let is_made = |&(wire, made_when)| levels.level(wire) == made_when;
            let mut made: Vec<_> = contacts.iter().map(is_made).collect();
            let fed = path.conducts(&made);
            let decides = |place: usize| {
                made[place] ^= true;
                let decides = path.conducts(&made) != fed;
                made[place] ^= true;
                decides.then_some(made[place])
            };
            (0..contacts.len()).map(decides).collect()
        };
        self.circuits.iter().map(circuit).collect()
    }

    fn matters(&self, site: &Mistake, levels: &Watched, deciding: &[Vec<Option<bool>>]) -> bool {
        match site {
            &Mistake::Contact {
                circuit,
                place,
                change,
            } => deciding[circuit][place].is_some_and(|made| match change {
                Change::Shorted => !made,
                Change::Opened => made,
                Change::Reversed => true,
            }),
            Mistake::Timer { run: Some(run), .. } => {
                let run = self.wires.iter().position(|wire| wire == run);
                run.is_some_and(|run| levels.level(run))
            }
            Mistake::Timer { wire, .. } => {
                let contacts = self.circuits.iter().flat_map(|(_, contacts)| contacts);
                let mut contacts = contacts.zip(deciding.iter().flatten());
                contacts.any(|((read, _), made)| made.is_some() && self.wires[*read] == *wire)
            }
        }
    }
}
