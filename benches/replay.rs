//! Replay speed on one core, peak memory, and the reaction times, for each kind of module.

#[path = "../sim/tests/testbench/reaction/measure.rs"]
mod reaction;

use std::error::Error;
use std::fs;
use std::time::{Duration, Instant};

use bpac_hdl::Module;
use bpac_sim::{Scenario, World, play, spoken};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Plays once every table that holds on a module. The models are compiled before the clock starts.
fn speed(module: &Module, tables: &[Scenario]) -> Result<()> {
    let at_rest = World::at_rest(module)?;
    let tables: Vec<_> = tables
        .iter()
        .filter_map(|table| table.for_module(module))
        .collect();
    let (start, mut simulated) = (Instant::now(), Duration::ZERO);
    for table in &tables {
        let outcome = play(table, &mut at_rest.clone())?;
        if let Some(failure) = outcome.failures.first() {
            return Err(failure.to_string().into());
        }
        simulated += outcome.simulated;
    }
    let (simulated, took) = (simulated.as_secs_f64(), start.elapsed().as_secs_f64());
    println!(
        "{}: replay at {:.0} times real time ({simulated:.0} s in {took:.1} s)",
        module.name(),
        simulated / took
    );
    Ok(())
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}

fn main() -> Result<()> {
    let tables = Scenario::read_folder("tests/tables".as_ref())?;
    for module in Module::kinds() {
        speed(&module, &tables)?;
    }
    match peak_megabytes() {
        Some(megabytes) => println!("peak memory: {megabytes:.0} MB"),
        None => println!("peak memory: not reported by this system"),
    }
    for module in Module::kinds() {
        let (name, millis) = (module.name(), |time: Duration| time.as_secs_f64() * 1000.0);
        for signal in reaction::signals(&module) {
            let [section, relay] = [signal.axle_counter, signal.relay].map(spoken);
            let worst = millis(reaction::train_entry(&module, signal)?);
            println!(
                "{name}: {section} front contact open to {relay} driver dropped, worst {worst:.0} ms"
            );
        }
        for signal in reaction::signals(&module) {
            let [section, relay] = [signal.axle_counter, signal.relay].map(spoken);
            let [open, cut] = reaction::hum(&module, signal)?.map(millis);
            println!(
                "{name}: hum on {section}'s cut wire to {relay} driver dropped, worst {open:.0} ms from its first whole break and {cut:.0} ms from the cut"
            );
        }
        let worst = millis(reaction::difference(&module)?);
        println!("{name}: channel difference to all vital outputs off, worst {worst:.0} ms");
    }
    Ok(())
}
