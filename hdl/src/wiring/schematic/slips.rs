//! The slips that could be made in channel A's circuits, and a design for testing in which a number
//! selects one. Nothing here reaches a bitstream.

use bpac_generator::assembly::Instance;
use bpac_generator::part::prelude::*;
use bpac_generator::slips::ContactSlips;
pub use bpac_generator::slips::{SLIP_BITS, SLIP_DECLARATION};
use bpac_generator::verilog;

use super::{Circuit, circuits};
use crate::kinds::module::{Channel, Module};
use crate::wiring::block::{HOLDERS, assemble as assemble_block};
use crate::wiring::channel::Parts;
use crate::wiring::timers;

const LAST_CYCLE: &str = "last_cycle";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slip {
    /// Such as `car/hsgncr_up/shorted` or `cancel_time_timer/halved`.
    pub name: String,
    /// Selects it. No slip has 0.
    pub number: u16,
    pub site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    Contact {
        /// Its place in [`circuits`].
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
pub fn slips(module: &Module) -> Vec<Slip> {
    let mut named = Vec::new();
    for (circuit, drawn) in circuits(module).iter().enumerate() {
        for (place, contact) in contact_names(drawn).iter().enumerate() {
            named.extend(Change::ALL.map(|change| {
                let name = format!("{}/{contact}/{}", drawn.stem, change.name());
                let site = Site::Contact {
                    circuit,
                    place,
                    change,
                };
                (name, site)
            }));
        }
    }
    for timer in super::timers(module) {
        let site = Site::Timer {
            contact: timer.contact,
            wire: timer.wire,
            run: timer.run,
            cycles: timer.cycles,
        };
        named.push((format!("{}/halved", timer.instance), site));
    }
    assert!(named.len() < 1 << SLIP_BITS, "too many slips to number");
    let numbered = (1..).zip(named);
    numbered
        .map(|(number, (name, site))| Slip { name, number, site })
        .collect()
}

fn halved(timer: &Instance) -> String {
    format!("{}/halved", timer.name)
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

part! {
    /// Relay circuits have no state codes, so none is illegal.
    struct NoStates;
    feeds { illegal_state }
}

impl Logic for NoStates {
    #[hdl_gen]
    fn update(&mut self) {
        self.illegal_state.next = false;
    }
}

/// A channel's core round channel A's circuits and timers, with every slip built in. Both channels
/// can thus have the same one.
pub fn verilog_with_slips(module: &Module, channel: Channel) -> String {
    let (circuits, slips, terminals) = (circuits(module), slips(module), module.terminals());
    let contact_slips = |feed: &str, place| {
        let stem = feed.strip_suffix("_feed")?;
        let circuit = circuits.iter().position(|it| it.stem == stem)?;
        let [shorted, opened, reversed] = Change::ALL.map(|change| {
            let site = Site::Contact {
                circuit,
                place,
                change,
            };
            let slip = slips.iter().find(|slip| slip.site == site);
            slip.expect("the sheets show every contact").number
        });
        Some(ContactSlips {
            shorted,
            opened,
            reversed,
        })
    };
    let mut block = assemble_block(module, Channel::A, &terminals);
    let slipped = |part: Instance| match HOLDERS.contains(&part.name.as_str()) {
        true => part,
        false => part.with_contact_slips(contact_slips),
    };
    block.instances = block.instances.into_iter().map(slipped).collect();

    let mut parts = Parts::of(module, channel, module.identity());
    let halve = |timer: Instance| {
        let slip = slips.iter().find(|slip| slip.name == halved(&timer));
        timer.with_halving_slip(LAST_CYCLE, slip.expect("every timer has a slip").number)
    };
    let timers = timers::parts(module, &terminals, &block);
    parts.timers = timers.into_iter().map(halve).collect();
    if parts.block.links.contains_key("illegal_state") {
        parts.timers.push(Instance::of::<NoStates>("no_states"));
    }
    parts.block = Instance::nested("block", block);
    verilog::print(&module.top(channel), &parts.assemble(module))
}
