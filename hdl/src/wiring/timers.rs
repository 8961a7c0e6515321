//! The timers of the block logic. Those that shut the module down are in `shutdown_times`.

use std::time::Duration;

use bpac_generator::assembly::{Assembly, Instance};
use bpac_generator::part::Part;
use bpac_generator::sized;

use crate::kinds::terminals::Terminals;
use crate::kinds::timing::{self, Timing};
use crate::two_out_of_two::timer::{Flasher, Timer};
use crate::two_out_of_two::watchdog::Watchdog;

/// The flasher's wire.
pub const FLASH: &str = "flash";

pub struct BlockTimer {
    name: &'static str,
    /// Its name on a circuit sheet.
    pub contact: &'static str,
    /// The stem of the relay or output that runs it.
    pub run_by: &'static str,
    cycles: fn(&Timing) -> u32,
}

#[rustfmt::skip]
pub const TIMERS: [BlockTimer; 8] = [
    BlockTimer { name: "cancel_time", contact: "120EJ", run_by: "ejr", cycles: Timing::cancel_cycles },
    BlockTimer { name: "occupation_time", contact: "OCCUPATION-TIMER", run_by: "tasr", cycles: Timing::occupation_cycles },
    BlockTimer { name: "step_time", contact: "STEP-TIMER", run_by: "tar_step", cycles: Timing::arrival_step_cycles },
    BlockTimer { name: "tar1_hold", contact: "HOLD-TIMER", run_by: "tar1_hold", cycles: |it| timing::cycles(it.tar1_hold) },
    BlockTimer { name: "counter_pulse", contact: "PULSE-TIMER", run_by: "counter", cycles: |it| timing::cycles(it.counter_pulse) },
    BlockTimer { name: "direction_time", contact: "DIRECTION-TIMER", run_by: "dtr", cycles: |_| timing::cycles(Timing::DIRECTION_TIME) },
    BlockTimer { name: "passage_time", contact: "PASSAGE-TIMER", run_by: "lspr", cycles: Timing::occupation_cycles },
    BlockTimer { name: "approach_lock_time", contact: "LOCK-TIMER", run_by: "altr", cycles: Timing::cancel_cycles },
];

impl BlockTimer {
    pub fn done(&self) -> String {
        format!("{}_done", self.name)
    }
}

/// The timers that `block` reads.
pub fn parts(timing: &Timing, terminals: &Terminals, block: &Assembly) -> Vec<Instance> {
    let mut parts = Vec::new();
    for each in TIMERS.iter().filter(|each| block.is_read(&each.done())) {
        let output = terminals.vital.iter().find(|it| it.wire == each.run_by);
        let run = output.map_or(each.run_by.to_owned(), |output| output.demand());
        let part = timer(each.name, (each.cycles)(timing), &run);
        parts.push(match each.contact {
            "120EJ" => part.note(
                "120EJ, the cancellation timer (3.8.2.19, 3.8.3.20, 6.11), set a little long.",
            ),
            _ => part,
        });
        if each.name == "counter_pulse" {
            parts.push(flasher(timing));
        }
    }
    parts
}

fn flasher(timing: &Timing) -> Instance {
    let half = timing::cycles(timing.flash_period / 2);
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
