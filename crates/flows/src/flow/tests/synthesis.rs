use super::*;
use crate::flow::synthesise;

const ALARM: &str = "always @(posedge clk) alarm <= alarm | illegal | (first != second);";

fn synthesised(source: &Source, target: &Target) -> Result<usize> {
    Ok(synthesise(&runner(), source, target, &|_| {})?.flip_flops)
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_latch_fails() {
    let latch = "reg held; always @* if (go) held = illegal; always @(posedge clk) alarm <= held;";
    let source = planted(&[(ALARM, latch)]);
    assert_check_fails(
        synthesised(&source, ICE40),
        "`held` in module `sound` is a latch",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_register_that_does_not_start_at_zero_fails() {
    for declaration in ["reg alarm", "reg alarm = 1"] {
        let source = planted(&[("reg alarm = 0", declaration)]);
        let expected = "`alarm` in module `sound` is a register without the initial value 0";
        assert_check_fails(synthesised(&source, ICE40), expected);
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_logic_loop_fails() {
    let ring = "wire ring = go & ~ring; always @(posedge clk) alarm <= ring;";
    assert_check_fails(
        synthesised(&planted(&[(ALARM, ring)]), ICE40),
        "check -assert",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_memory_fails() {
    let memory = "reg store [0:3]; \
        always @(posedge clk) begin store[{first, go}] <= busy; alarm <= store[{second, go}]; end";
    let source = planted(&[(ALARM, memory)]);
    assert_check_fails(
        synthesised(&source, ICE40),
        "`store` in module `sound` is a memory",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_ram_cell_fails() {
    // A black box until synthesis, when the real cell of that name takes its place.
    for (target, cell) in [(ICE40, "SB_RAM40_4K"), (MACHXO2, "DP8KC")] {
        let ram = format!("(* keep *) {cell} ram (); {ALARM}");
        let mut source = planted(&[(ALARM, &ram)]);
        source.verilog += &format!("(* blackbox *) module {cell}; endmodule");
        assert_check_fails(synthesised(&source, target), &format!("has a {cell} cell"));
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_checker_that_was_merged_away_fails() {
    let source = planted(&[("(* keep_hierarchy *) module copy", "module copy")]);
    let expected = "checker `copy`: the netlist has 0 of its 2 instances";
    assert_check_fails(synthesised(&source, MACHXO2), expected);
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_checker_that_nothing_listens_to_fails() {
    let source = planted(&[("(first != second)", "first")]);
    let expected = "checker `copy`: the netlist has 1 of its 2 instances";
    assert_check_fails(synthesised(&source, ICE40), expected);
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn twin_flip_flops_merged_inside_a_checker_fail() {
    let twins = "(* keep *) reg twin = 0; always @(posedge clk) begin q <= d; twin <= d; end";
    let mut source = planted(&[("always @(posedge clk) q <= d;", twins)]);
    source.checkers[0].flip_flops = 2;
    let expected = "checker `copy`: the netlist has 1 of its 2 flip-flops";
    assert_check_fails(synthesised(&source, ICE40), expected);
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_recoded_state_machine_fails() {
    let source = planted(&[(r#"fsm_encoding = "none""#, r#"fsm_encoding = "one-hot""#)]);
    assert_check_fails(synthesised(&source, ICE40), "the state machine `machine`");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn one_untrapped_state_code_fails() {
    let source = planted(&[("state == 3'b101)", "state == 3'b101 || state == 3'b100)")]);
    for target in Target::all() {
        let expected = "`machine` does not trap the illegal code 100";
        assert_check_fails(synthesised(&source, target), expected);
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_trap_that_an_input_can_mask_fails() {
    let source = planted(&[("assign illegal = ", "assign illegal = go && ")]);
    assert_check_fails(
        synthesised(&source, MACHXO2),
        "does not trap the illegal code 001",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn finding_no_state_machine_is_no_pass() {
    let source = planted(&[("illegal", "wrong")]);
    assert_check_fails(synthesised(&source, ICE40), "found no state machine");
}
