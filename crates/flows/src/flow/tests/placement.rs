use std::fs;

use super::*;
use crate::flow::constraints::{PinOut, Pld};
use crate::flow::placement::Bitstream;
use crate::flow::plan::Plan;
use crate::flow::read_back::check_ports;
use crate::flow::routed::Routed;
use crate::flow::{place_and_pack, synthesise};

/// Pins that suit the sound design.
fn pins(target: &Target) -> PinOut {
    let names = match target.name {
        "ecp5" => ["A7", "B3", "P3"],
        _ => ["128", "1", "73"],
    };
    let pins = names.map(|name| Pin::parse(name).unwrap());
    ports().into_iter().zip(pins).collect()
}

fn built(source: &Source, target: &Target, part: &Pld) -> Result<Bitstream> {
    let runner = runner();
    let synthesis = synthesise(&runner, source, target, &|_| {})?;
    place_and_pack(&runner, &synthesis, part, &pins(target), &|_| {})
}

fn built_afresh(target: &Target) -> Result<Bitstream> {
    let (runner, _folder) = fresh_runner();
    let source = sound();
    let synthesis = synthesise(&runner, &source, target, &|_| {})?;
    place_and_pack(
        &runner,
        &synthesis,
        &target.constraints(None)?.part,
        &pins(target),
        &|_| {},
    )
}

fn built_for(target: &Target) -> Result<Bitstream> {
    built(&sound(), target, &target.constraints(None)?.part)
}

/// `target`, but with a fault planted in the pin file of its plan.
macro_rules! misled {
    ($target:expr, $old:expr, $new:expr) => {
        &Target {
            plan: |part, pins, mhz| mislead(($target.plan)(part, pins, mhz), $old, $new),
            ..*$target
        }
    };
}

fn mislead(mut plan: Plan, old: &str, new: &str) -> Plan {
    let pin_file = plan.files.values_mut().next().unwrap();
    *pin_file = edited(str::from_utf8(pin_file).unwrap(), old, new).into();
    plan
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_sound_design_gives_the_same_bytes_in_any_folder() {
    for target in Target::all() {
        let [first, second] = [built_for(target), built_afresh(target)].map(Result::unwrap);
        assert!(first.bytes == second.bytes, "{}", target.name);
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn failed_timing_fails() {
    let source = Source {
        clock_hz: 2_000_000_000,
        ..sound()
    };
    let result = built(&source, MACHXO2, &MACHXO2.constraints(None).unwrap().part);
    assert_check_fails(result, "FAIL at 2000.00 MHz");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_clock_constraint_that_was_ignored_fails() {
    let target = misled!(
        MACHXO2,
        "FREQUENCY PORT \"clk\"",
        "FREQUENCY PORT \"clock\""
    );
    assert_check_fails(
        built_for(target),
        "the clock was timed at 12 MHz, not 0.032768 MHz",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_second_clock_fails() {
    let second = "reg [1:0] n = 0; always @(posedge go) n <= n + 1; \
                  always @(posedge clk) alarm <= n[1] |";
    let source = planted(&[("always @(posedge clk) alarm <=", second)]);
    assert_check_fails(
        built(&source, ICE40, &ICE40.constraints(None).unwrap().part),
        "timed 2 clocks",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn more_logic_than_the_part_is_rated_for_fails() {
    let mut part = ICE40.constraints(None).unwrap().part;
    part.luts = 3;
    assert_check_fails(built(&sound(), ICE40, &part), "the iCE40HX4K has 3");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_port_that_nextpnr_was_not_told_of_fails() {
    let target = misled!(MACHXO2, "COMP \"go\"", "COMP \"og\"");
    assert_check_fails(built_for(target), "'go' is unconstrained");
}

/// iCE40 with a nextpnr that is not told of `alarm`, and places it where it likes.
const LENIENT: Target = Target {
    plan: |part, pins, mhz| {
        let mut plan = (ICE40.plan)(part, &pins[..2].to_vec(), mhz);
        plan.steps[0]
            .args
            .push("--pcf-allow-unconstrained".to_owned());
        plan
    },
    ..*ICE40
};

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_pin_that_nextpnr_chose_fails() {
    assert_check_fails(built_for(&LENIENT), "did not place `alarm` on pin 73");

    let unlisted = Target {
        check: |folder, routed, pins| (ICE40.check)(folder, routed, &pins[..2].to_vec()),
        ..LENIENT
    };
    assert_check_fails(built_for(&unlisted), "placed `alarm`, which has no pin");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_port_on_another_pin_fails() {
    let target = misled!(MACHXO2, "SITE \"73\"", "SITE \"74\"");
    assert_check_fails(built_for(target), "did not place `alarm` on pin 73");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn an_ecp5_pin_that_is_moved_or_is_not_plain_3_3_v_fails() {
    let target = misled!(ECP5, "SITE \"P3\"", "SITE \"P4\"");
    assert_check_fails(built_for(target), "did not place `alarm` on pin P3");
    let target = misled!(
        ECP5,
        "\"alarm\" IO_TYPE=LVCMOS33",
        "\"alarm\" IO_TYPE=LVCMOS25"
    );
    assert_check_fails(built_for(target), "`alarm` on pin P3 has");
    let target = misled!(ECP5, "\"alarm\" IO_TYPE", "\"alarm\" OPENDRAIN=ON IO_TYPE");
    assert_check_fails(built_for(target), "`alarm` on pin P3 has");
    let target = misled!(ECP5, "\"go\" IO_TYPE=LVCMOS33", "\"go\" IO_TYPE=LVCMOS12");
    assert_check_fails(built_for(target), "`go` on pin B3 has BASE_TYPE");
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn an_input_that_is_not_pulled_down_fails() {
    let target = misled!(
        MACHXO2,
        "\"go\" IO_TYPE=LVCMOS33 PULLMODE=DOWN",
        "\"go\" IO_TYPE=LVCMOS33 PULLMODE=UP"
    );
    assert_check_fails(built_for(target), "`go` on pin 1 has PULLMODE UP, not DOWN");
    let target = misled!(
        ECP5,
        "\"go\" IO_TYPE=LVCMOS33 PULLMODE=DOWN",
        "\"go\" IO_TYPE=LVCMOS33 PULLMODE=NONE"
    );
    assert_check_fails(
        built_for(target),
        "`go` on pin B3 has PULLMODE NONE, not DOWN",
    );
    let target = misled!(ICE40, "-pullup no go", "-pullup yes go");
    assert_check_fails(built_for(target), "`go` on pin 1 is pulled up");
}

/// Checks the sound design's .bit after one line of its text has been changed and packed again.
fn repacked_with(target: &Target, change: fn(&str) -> String) -> Result<()> {
    let (runner, source) = (runner(), sound());
    let synthesis = synthesise(&runner, &source, target, &|_| {})?;
    let part = target.constraints(None)?.part;
    let mut plan = (target.plan)(&part, &pins(target), source.clock_mhz());
    let routed = runner.run(
        &(target.plan)(&part, &pins(target), source.clock_mhz())
            .file("netlist.json", fs::read(&synthesis.netlist).unwrap()),
        &|_| {},
    )?;
    let config = fs::read_to_string(routed.join("routed.config")).unwrap();
    plan.steps.remove(0);
    plan.steps[0].args[0] = "changed.config".to_owned();
    let plan = plan
        .file("changed.config", change(&config))
        .file("routed.config", config);
    let folder = runner.run(&plan, &|_| {})?;
    (target.check)(&folder, &Routed::read(&routed)?, &pins(target))
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_trellis_bitstream_that_is_not_the_routed_design_fails() {
    let one_lut_bit = |config: &str| {
        let at = config.find(".INIT ").unwrap() + ".INIT ".len();
        let other = if config[at..].starts_with('0') { 1 } else { 0 };
        format!("{}{other}{}", &config[..at], &config[at + 1..])
    };
    let starts_high = |config: &str| edited(config, "REGSET RESET", "REGSET SET");
    let cut_wire = |config: &str| edited(config, "arc: CLK0 ", "arc: CLK1 ");
    for target in [MACHXO2, ECP5] {
        assert_check_fails(repacked_with(target, one_lut_bit), ".INIT ");
        assert_check_fails(
            repacked_with(target, starts_high),
            "REGSET SET, where the routed",
        );
        assert_check_fails(repacked_with(target, cut_wire), "differ in the switch");
    }
    let untied_input = |config: &str| edited(config, ".A0MUX 1", ".A0MUX A0");
    assert_check_fails(
        repacked_with(ECP5, untied_input),
        "A0MUX A0, where the routed",
    );
    let falling_edge = |config: &str| edited(config, "CLKMUX CLK", "CLKMUX INV");
    assert_check_fails(
        repacked_with(ECP5, falling_edge),
        "CLKMUX INV, where the routed",
    );
}

#[test]
fn a_bitstream_read_back_must_use_just_its_own_pins() {
    let check = |ports| check_ports(&format!("\nmodule sound ({ports});\n"), &pins(ICE40));
    check("input go, output alarm, input clk").unwrap();
    assert_check_fails(
        check("input go, input alarm, input clk"),
        "no output on pin 73, where `alarm` belongs",
    );
    assert_check_fails(
        check("input go, output alarm, input clk, output io_0_5_1"),
        "leave free: output io_0_5_1",
    );
    let tri_state = "module sound (input go, output alarm, input clk);\n// IO Cell (0, 5, 1)\n";
    assert_check_fails(
        check_ports(tri_state, &pins(ICE40)),
        "(0, 5, 1) is not a plain",
    );
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_bitstream_that_does_not_survive_unpacking_fails() {
    let target = Target {
        check: |folder, routed, pins| {
            let mut bytes = fs::read(folder.join("bitstream")).unwrap();
            bytes[1000] ^= 1;
            fs::write(folder.join("bitstream"), bytes).unwrap();
            (MACHXO2.check)(folder, routed, pins)
        },
        ..*MACHXO2
    };
    assert_check_fails(
        built_afresh(&target),
        "changes when unpacked and packed again",
    );
}
