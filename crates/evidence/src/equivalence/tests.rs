use std::fs;

use serde_json::Value;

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
        has_state_machines: false,
    }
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
    let runner = Runner::new(Target::ALL).unwrap();
    let source = counter(COUNTER);
    let mut synthesis = flow::synthesise(&runner, &source, Target::ALL[0], &|_| {}).unwrap();
    let written = Gates::of_source(&runner, &source, &|_| {}).unwrap();
    let netlist = Gates::of_netlist(&runner, &synthesis, &|_| {}).unwrap();
    let compare = |seconds, netlist| {
        let abc = Abc::find(Duration::from_secs(seconds)).unwrap();
        abc.compare(&written, netlist).unwrap()
    };
    assert_eq!(compare(240, &netlist), Equivalence::Equivalent);
    assert_eq!(compare(0, &netlist), Equivalence::Undecided);

    let mut json = serde_json::from_slice(&fs::read(&synthesis.netlist).unwrap()).unwrap();
    change_a_lut(&mut json);
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, json.to_string()).unwrap();
    synthesis.netlist = file.path().to_owned();
    let changed = Gates::of_netlist(&runner, &synthesis, &|_| {}).unwrap();
    assert_eq!(compare(240, &changed), Equivalence::Different);

    let early = counter(&COUNTER.replace("6'd63", "6'd62"));
    let early = Gates::of_source(&runner, &early, &|_| {}).unwrap();
    assert_eq!(compare(240, &early), Equivalence::Different);
}

#[test]
fn a_flip_flop_on_another_clock_or_edge_is_refused() {
    let runner = Runner::new(Target::ALL).unwrap();
    for clock in ["negedge clk", "posedge go"] {
        let source = counter(&COUNTER.replace("posedge clk", clock));
        let refusal = Gates::of_source(&runner, &source, &|_| {}).err().unwrap();
        assert!(
            refusal.to_string().contains("selection is not empty"),
            "{refusal}"
        );
    }
}
