use std::fs;

use bpac_flows::flow::logic::Logic;
use bpac_flows::flow::{self, Source};
use serde_json::Value;

use super::circuit::FlipFlop;
use super::*;

/// `full` first rises after 63 presses, so no look at the first few clocks can judge it.
const COUNTER: &str = "module counter (input wire clk, input wire go, output reg full = 1'b0);
  reg [5:0] count = 6'd0;
  always @(posedge clk) begin
    if (go) count <= count + 6'd1;
    full <= count == 6'd63;
  end
endmodule
";

fn counter(verilog: &str) -> Source {
    Source {
        top: "counter".to_owned(),
        verilog: verilog.to_owned(),
        ports: Vec::new(),
        clock_hz: bpac_hdl::CLOCK_HZ,
        checkers: Vec::new(),
        flip_flops: 7,
        has_state_machines: false,
        divided_clock_hz: None,
    }
}

fn written(verilog: &str) -> Result<Circuit> {
    let runner = Runner::new(&Target::defaults())?;
    Circuit::read(&Logic::of_source(&runner, &counter(verilog), &|_| {})?)
}

fn prover() -> Prover {
    Prover::find(Duration::from_secs(240)).unwrap()
}

fn differs(verdict: Result<Verdict>) -> bool {
    matches!(verdict.unwrap(), Verdict::Different(_))
}

/// Inverts the first LUT of the design.
fn change_a_lut(netlist: &mut Value) {
    let cells = netlist["modules"]["counter"]["cells"].as_object_mut();
    let mut cells = cells.unwrap().values_mut();
    let lut = cells.find(|cell| cell["type"] == "LUT4").unwrap();
    let table = &mut lut["parameters"]["INIT"];
    let inverted = !u16::from_str_radix(table.as_str().unwrap(), 2).unwrap();
    *table = format!("{inverted:016b}").into();
}

#[test]
fn a_netlist_is_proved_and_a_changed_lut_or_a_time_out_is_not() {
    let runner = Runner::new(&Target::defaults()).unwrap();
    let source = counter(COUNTER);
    let mut synthesis = flow::synthesise(&runner, &source, Target::defaults()[0], &|_| {}).unwrap();
    let verilog = written(COUNTER).unwrap();
    let netlist = Logic::of_netlist(&runner, &synthesis, &|_| {}).unwrap();
    let netlist = Circuit::read(&netlist).unwrap();
    let within = |limit| {
        Prover::find(limit)
            .unwrap()
            .in_service(&verilog, &netlist)
            .unwrap()
    };
    assert_eq!(within(Duration::from_secs(240)), Verdict::Equivalent);
    assert_eq!(within(Duration::ZERO), Verdict::OutOfTime);

    let mut json = serde_json::from_slice(&fs::read(&synthesis.netlist).unwrap()).unwrap();
    change_a_lut(&mut json);
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, json.to_string()).unwrap();
    synthesis.netlist = file.path().to_owned();
    let changed = Logic::of_netlist(&runner, &synthesis, &|_| {}).unwrap();
    let (changed, prover) = (Circuit::read(&changed).unwrap(), prover());
    assert!(differs(prover.in_service(&verilog, &changed)));

    // A placed design needs both links, and a remembered verdict serves only its own circuits.
    let placed = |netlist: &Circuit, placed: &Circuit| {
        let [verilog, netlist, placed] = [&verilog, netlist, placed].map(Circuit::clone);
        prover.placed(&Forms {
            verilog,
            netlist,
            placed,
        })
    };
    assert_eq!(placed(&netlist, &netlist).unwrap(), Verdict::Equivalent);
    assert!(differs(placed(&netlist, &changed)));
    assert!(differs(placed(&changed, &changed)));
}

#[test]
fn wrong_names_never_pass_a_changed_design() {
    let verilog = written(COUNTER).unwrap();
    let misname = |circuit: &mut Circuit| {
        let mut names: Vec<_> = circuit
            .flip_flops
            .iter()
            .map(|it| it.names.clone())
            .collect();
        names.rotate_left(1);
        for (flip_flop, names) in circuit.flip_flops.iter_mut().zip(names) {
            flip_flop.names = names;
        }
    };
    let mut early = written(&COUNTER.replace("6'd63", "6'd62")).unwrap();
    assert_eq!(
        prover().in_every_state(&verilog, &early).unwrap(),
        Verdict::Different("the next value of `full`".into())
    );
    assert!(differs(prover().in_service(&verilog, &early)));
    misname(&mut early);
    assert!(differs(prover().in_every_state(&verilog, &early)));
    assert!(differs(prover().in_service(&verilog, &early)));
    early.flip_flops.iter_mut().for_each(|it| it.names.clear());
    assert!(differs(prover().in_every_state(&verilog, &early)));

    let mut sound = written(COUNTER).unwrap();
    misname(&mut sound);
    assert_eq!(
        prover().in_service(&verilog, &sound).unwrap(),
        Verdict::Equivalent
    );
}

/// A flip-flop that is its own next value, and drives the output `port`.
fn holder(port: &str, start: Option<bool>) -> Circuit {
    let names = vec!["held".into()];
    Circuit {
        inputs: vec!["clk".into()],
        flip_flops: vec![FlipFlop {
            names,
            next: 4,
            start,
        }],
        outputs: vec![(port.into(), 4)],
        gates: Vec::new(),
    }
}

#[test]
fn power_up_values_and_ports_must_agree() {
    let [low, high, undefined] = [Some(false), Some(true), None].map(|start| holder("q", start));
    let prover = prover();
    assert_eq!(
        prover.in_service(&high, &high).unwrap(),
        Verdict::Equivalent
    );
    for (first, second) in [
        (&low, &high),
        (&undefined, &undefined),
        (&low, &holder("p", Some(false))),
    ] {
        assert!(differs(prover.in_service(first, second)));
        assert!(differs(prover.in_every_state(first, second)));
    }
}

/// Synthesis merges flip-flops that always agree. A shared name must not be taken as proof of that.
#[test]
fn two_flip_flops_may_be_merged_only_if_they_always_agree() {
    let circuit = |flip_flops: &[(&[&str], usize)], second_output| Circuit {
        inputs: vec!["d".into()],
        flip_flops: (flip_flops.iter())
            .map(|&(names, next)| FlipFlop {
                names: names.iter().map(|&name| name.into()).collect(),
                next,
                start: Some(false),
            })
            .collect(),
        outputs: vec![("p".into(), 4), ("q".into(), second_output)],
        gates: Vec::new(),
    };
    let merged = circuit(&[(&["p", "q"], 2)], 4);
    let twins = circuit(&[(&["p"], 2), (&["q"], 2)], 6);
    let opposites = circuit(&[(&["p"], 2), (&["q"], 3)], 6);
    assert_eq!(
        prover().in_service(&twins, &merged).unwrap(),
        Verdict::Equivalent
    );
    assert!(differs(prover().in_service(&opposites, &merged)));
    assert!(differs(prover().in_every_state(&twins, &merged)));
}

#[test]
fn another_clock_or_edge_and_an_asynchronous_reset_are_refused() {
    let reset = "always @(posedge clk, posedge go) if (go) full <= 0; else full <= !full;";
    let head = COUNTER.lines().next().unwrap();
    for verilog in [
        COUNTER.replace("posedge clk", "negedge clk"),
        COUNTER.replace("posedge clk", "posedge go"),
        format!("{head} {reset} endmodule"),
    ] {
        let refusal = written(&verilog).err().unwrap();
        assert!(
            refusal.to_string().contains("rising edge of clk"),
            "{refusal}"
        );
    }
}

#[test]
fn a_net_with_two_drivers_is_refused() {
    for other in ["1'b0", "go"] {
        let shorted = format!(
            "module counter (input clk, input go, output full);
             assign full = !clk; assign full = {other}; endmodule"
        );
        let refusal = written(&shorted).err().unwrap();
        assert!(refusal.is_check_failed(), "{refusal}");
    }
}

#[test]
fn a_sample_follows_its_seed_and_a_name_must_match() {
    let settings = Settings::default();
    let modules = settings.modules();
    let chosen = |names: &[String], sample, seed| {
        let (bitstreams, out, timeout) = (None, Path::new(""), Duration::ZERO);
        let request = Request {
            names,
            sample,
            seed,
            bitstreams,
            out,
            timeout,
        };
        choose(&settings, &modules, &request).map(|jobs| jobs.iter().map(Job::name).collect())
    };
    let sample = |seed| -> Vec<_> { chosen(&[], Some(3), seed).unwrap() };
    assert_eq!(chosen(&[], None, 0).unwrap().len(), 16);
    assert_eq!((sample(1).len(), sample(1)), (3, sample(1)));
    assert_ne!(sample(1), sample(2));
    assert_eq!(
        chosen(&[" ICE40-single-a".into()], None, 0).unwrap(),
        ["ice40-single-a-netlist", "ice40-single-a-bitstream"]
    );
    assert_eq!(chosen(&["ECP5-single".into()], None, 0).unwrap().len(), 4);
    let refusal = chosen(&["max5".into()], None, 0).unwrap_err().to_string();
    assert!(refusal.contains("machxo2-double-b-routed"), "{refusal}");
}
