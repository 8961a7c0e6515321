use std::cell::Cell;
use std::{fs, thread};

use super::*;
use crate::flow::plan::Plan;
use crate::flow::tools;

/// Has Yosys run `script`, which is meant to write `out.txt`.
fn plan(script: &str) -> Plan {
    Plan::default().file("script.ys", script).step(
        "trying",
        tools::YOSYS,
        &["-s", "script.ys"],
        &["out.txt"],
    )
}

fn steps_run(runner: &Runner, plan: &Plan) -> usize {
    let steps = Cell::new(0);
    runner.run(plan, &|_| steps.set(steps.get() + 1)).unwrap();
    steps.get()
}

#[test]
fn a_plan_runs_again_only_if_its_files_or_tools_change_or_its_result_is_lost() {
    let (mut runner, _folder) = fresh_runner();
    let first = plan("tee -o out.txt log one");
    assert_eq!(steps_run(&runner, &first), 1);
    assert_eq!(steps_run(&runner, &first), 0);
    assert_eq!(steps_run(&runner, &plan("tee -o out.txt log two")), 1);

    fs::remove_file(runner.run(&first, &|_| {}).unwrap().join("out.txt")).unwrap();
    assert_eq!(steps_run(&runner, &first), 1);

    runner.programs.get_mut(&tools::YOSYS).unwrap().identity += " upgraded";
    assert_eq!(steps_run(&runner, &first), 1);
}

#[test]
fn a_plan_asked_for_twice_at_once_runs_once() {
    let (runner, _folder) = fresh_runner();
    let plan = plan("tee -o out.txt log one");
    let steps = thread::scope(|scope| {
        let threads = [(); 2].map(|()| scope.spawn(|| steps_run(&runner, &plan)));
        threads.map(|thread| thread.join().unwrap())
    });
    assert_eq!(steps.iter().sum::<usize>(), 1);
}

#[test]
fn success_without_the_output_is_a_failure() {
    let (runner, _folder) = fresh_runner();
    let result = runner.run(&plan("tee -o elsewhere.txt log one"), &|_| {});
    assert_cannot_run(result, "yosys reported success but wrote no out.txt");
}

#[test]
fn the_output_of_a_failed_run_is_never_reused() {
    let (runner, _folder) = fresh_runner();
    let plan = plan("tee -o out.txt log one\nno_such_command");
    for _ in 0..2 {
        assert_check_fails(runner.run(&plan, &|_| {}), "No such command");
    }
}
