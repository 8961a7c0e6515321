//! The module reacts within 100 ms of simulated time.

mod measure;

use std::time::Duration;

use bpac_hdl::Module;
use bpac_sim::Error;

#[track_caller]
fn within_100_ms(module: &Module, reaction: Result<Duration, Error>) {
    let worst = reaction.unwrap_or_else(|error| panic!("{error}"));
    assert!(
        worst <= Duration::from_millis(100),
        "{worst:?} on {}",
        module.name()
    );
}

#[test]
fn a_train_s_entry_drops_the_signal_s_driver() {
    for module in Module::kinds() {
        for signal in measure::signals(&module) {
            within_100_ms(&module, measure::train_entry(&module, signal));
        }
    }
}

/// Each planted error costs a compilation, so a module with one option is left to the benchmark.
#[test]
fn a_difference_drops_every_driver() {
    for module in Module::kinds() {
        if module.options.intermediate_block == module.options.siding_keys {
            within_100_ms(&module, measure::difference(&module));
        }
    }
}
