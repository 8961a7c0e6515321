//! The module reacts within 60 ms of a train's entry or a cut wire, and 35 ms of a difference, in simulated time.

mod measure;

use std::time::Duration;

use bpac_hdl::Module;
use bpac_sim::Error;

#[track_caller]
fn within(millis: u64, module: &Module, reaction: Result<Duration, Error>) {
    let worst = reaction.unwrap_or_else(|error| panic!("{error}"));
    assert!(
        worst <= Duration::from_millis(millis),
        "{worst:?} on {}",
        module.name()
    );
}

#[test]
fn a_train_s_entry_drops_the_signal_s_driver() {
    for module in Module::kinds() {
        for signal in measure::signals(&module) {
            within(60, &module, measure::train_entry(&module, signal));
        }
    }
}

#[test]
fn hum_on_a_cut_wire_drops_the_signal_s_driver_for_good() {
    for module in Module::kinds() {
        for signal in measure::signals(&module) {
            let times = measure::hum(&module, signal);
            println!("{}: {times:?}", module.name());
            within(60, &module, times.map(|[from_break, _]| from_break));
        }
    }
}

/// Each planted error costs a compilation, so a module with one option is left to the benchmark.
#[test]
fn a_difference_drops_every_driver() {
    for module in Module::kinds() {
        if module.options.intermediate_block == module.options.siding_keys {
            within(35, &module, measure::difference(&module));
        }
    }
}
