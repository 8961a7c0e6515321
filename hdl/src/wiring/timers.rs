//! The timers of the block logic. Those that shut the module down are in `shutdown_times`.

use std::time::Duration;

use bpac_generator::assembly::{Assembly, Instance};
use bpac_generator::part::Part;
use bpac_generator::sized;

use crate::block::timers::TIMERS;
use crate::kinds::module::Module;
use crate::kinds::terminals::Terminals;
use crate::kinds::timing::{self, BlockTimer, Timing};
use crate::two_out_of_two::timer::{Flasher, Timer};
use crate::two_out_of_two::watchdog::Watchdog;

/// The flasher's wire.
pub const FLASH: &str = "flash";

/// The timers that `block` reads.
pub fn read_by(module: &Module, block: &Assembly) -> Vec<&'static BlockTimer> {
    let known = TIMERS
        .iter()
        .chain(module.workings().flat_map(|it| it.timers));
    known.filter(|it| block.is_read(&it.done())).collect()
}

/// The wire that runs a timer.
pub fn run_wire(timer: &BlockTimer, terminals: &Terminals) -> String {
    let output = terminals.vital.iter().find(|it| it.wire == timer.run_by);
    output.map_or(timer.run_by.to_owned(), |output| output.demand())
}

pub fn parts(module: &Module, terminals: &Terminals, block: &Assembly) -> Vec<Instance> {
    let mut parts = Vec::new();
    for each in read_by(module, block) {
        let cycles = (each.cycles)(&module.timing);
        let part = timer(each.name, cycles, &run_wire(each, terminals));
        parts.push(match each.contact {
            "120EJ" => part.note(
                "120EJ, the cancellation timer (3.8.2.19, 3.8.3.20, 6.11), set a little long.",
            ),
            _ => part,
        });
    }
    if block.is_read(FLASH) {
        parts.insert(TIMERS.len().min(parts.len()), flasher(&module.timing));
    }
    parts
}

pub fn flasher_cycles(timing: &Timing) -> u32 {
    timing::cycles(timing.flash_period / 2)
}

fn flasher(timing: &Timing) -> Instance {
    let half = flasher_cycles(timing);
    let flasher = sized!(bits_for(half), 1..=8, N => Flasher::<N>::new(half));
    Instance::boxed("flasher", flasher).explain("last_cycle", &timing::in_words(half))
}

fn timer(name: &str, cycles: u32, run: &str) -> Instance {
    let timer = sized!(bits_for(cycles), 1..=16, N => Timer::<N>::new(cycles));
    named(timer, name, cycles, run)
}

/// A timer of a fault, whose self-test raises its alarm too.
pub fn watchdog(name: &str, time: Duration, run: &str) -> Instance {
    let cycles = timing::cycles(time);
    let watchdog = sized!(bits_for(cycles), 5..=6, N => Watchdog::<N>::new(cycles));
    named(watchdog, name, cycles, run).wire("test_fault", format!("{name}_test_fault"))
}

fn named(timer: Box<dyn Part>, name: &str, cycles: u32, run: &str) -> Instance {
    Instance::boxed(&format!("{name}_timer"), timer)
        .own_module()
        .explain("last_cycle", &timing::in_words(cycles))
        .wire("run", run)
        .wire("due", format!("{name}_due"))
        .wire("done", format!("{name}_done"))
}

fn bits_for(cycles: u32) -> u32 {
    (cycles - 1).ilog2() + 1
}
