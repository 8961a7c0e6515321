//! The tables and the routine test hold at both ends of the times that a site may set.

use std::time::Duration;

use bpac_evidence::{routine, tables};
use bpac_hdl::{Line, Module};
use bpac_sim::{World, play};
use rayon::prelude::*;

/// The times are in milliseconds, in the order of the settings.
fn timed(line: Line, times: [u64; 6]) -> Module {
    let mut module = Module::new(line);
    let timing = &mut module.timing;
    [
        timing.cancel_time,
        timing.tar1_hold,
        timing.flash_period,
        timing.counter_pulse,
        timing.arrival_step,
        timing.occupation_time,
    ] = times.map(Duration::from_millis);
    module
}

#[test]
fn every_table_follows_the_longest_and_the_shortest_times() {
    let long = timed(Line::Single, [150_000, 30_000, 1300, 2000, 330, 10_000]);
    let short = timed(Line::Double, [120_000, 100, 200, 70, 300, 1000]);
    [long, short].par_iter().for_each(|module| {
        let mut all = tables::built_in(std::slice::from_ref(module)).unwrap();
        all.push(routine::whole(module).unwrap());
        assert!(all.len() > 60);
        let at_rest = World::at_rest(module).unwrap();
        all.par_iter().for_each(|table| {
            assert_eq!(play(table, &mut at_rest.clone()).unwrap().failures, []);
        });
    });
}
