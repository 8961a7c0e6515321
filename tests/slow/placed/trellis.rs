//! Changes to the routed designs of MachXO2 and ECP5.

use serde_json::json;

use super::*;

fn with_each_family(test: impl Fn(&Design, Read)) {
    for target in ["machxo2", "ecp5"] {
        with_channel_b(target, &test);
    }
}

fn table(cell: &Value) -> u16 {
    u16::from_str_radix(cell["parameters"]["INITVAL"].as_str().unwrap(), 2).unwrap()
}

/// A LUT of the block logic with four inputs, which tells input A from input B.
fn lopsided_lut(design: &mut Design) -> &mut Value {
    design.cell(|name, cell| {
        name.starts_with("block.")
            && cell["type"] == "TRELLIS_COMB"
            && cell["connections"]["A"] != json!([])
            && table(cell) >> 1 & 0x1111 != table(cell) >> 2 & 0x1111
    })
}

/// The wires of that LUT's inputs A and B, such as `X4/Y5/A2_SLICE`.
fn input_wires(design: &mut Design) -> [String; 2] {
    let place = place(lopsided_lut(design));
    let (tile, cell) = place.split_once("/SLICE").unwrap();
    let number = 2 * (cell.as_bytes()[0] - b'A') + cell.as_bytes()[3] - b'0';
    ["A", "B"].map(|input| format!("{tile}/{input}{number}_SLICE"))
}

/// Has `change` edit the wire and the switch of every step of every route, or drop the step.
fn edit_routes(design: &mut Design, change: impl Fn(&str, &str) -> Option<[String; 2]>) {
    for net in design.all("netnames").values_mut() {
        let route = &mut net["attributes"]["ROUTING"];
        let words: Vec<_> = route.as_str().unwrap().split(';').collect();
        let steps = words
            .chunks_exact(3)
            .filter_map(|step| change(step[0], step[1]));
        let steps: Vec<_> = steps
            .map(|[wire, switch]| format!("{wire};{switch};1"))
            .collect();
        *route = steps.join(";").into();
    }
}

fn swap_routes(design: &mut Design) {
    let wires = input_wires(design);
    edit_routes(design, |wire, switch| {
        let Some(input) = wires.iter().position(|it| it == wire) else {
            return Some([wire.into(), switch.into()]);
        };
        let other = &wires[1 - input];
        let [old, new] = [wire, other].map(|wire| wire.rsplit_once('/').unwrap().1);
        Some([other.clone(), switch.replace(old, new)])
    });
}

fn swap_connections(design: &mut Design) {
    let ports = &mut lopsided_lut(design)["connections"];
    (ports["A"], ports["B"]) = (ports["B"].take(), ports["A"].take());
}

fn cut_route(design: &mut Design) {
    let [cut, _] = input_wires(design);
    edit_routes(design, |wire, switch| {
        (wire != cut).then(|| [wire.into(), switch.into()])
    });
}

#[test]
fn the_routed_design_is_proved_and_a_time_out_is_no_proof() {
    with_each_family(|design, read| {
        let forms = read(design).unwrap();
        assert_eq!(prover().placed(&forms).unwrap(), Verdict::Equivalent);
        let hurried = Prover::find(Duration::from_millis(1)).unwrap();
        assert_eq!(hurried.placed(&forms).unwrap(), Verdict::OutOfTime);
    });
}

#[test]
fn one_changed_lut_bit_fails() {
    with_each_family(|design, read| {
        let changed = design.changed(|design| {
            let lut = lopsided_lut(design);
            lut["parameters"]["INITVAL"] = format!("{:016b}", table(lut) ^ 1).into();
        });
        assert_differs(read(&changed), "the next value of");
    });
}

#[test]
fn swapped_inputs_fail_in_the_connections_the_routes_or_both() {
    with_each_family(|design, read| {
        assert_refused(read(&design.changed(swap_connections)), "but routed from");
        let rerouted = design.changed(swap_routes);
        assert_refused(read(&rerouted), "but routed from");
        assert_differs(
            read(&rerouted.changed(swap_connections)),
            "the next value of",
        );
    });
}

#[test]
fn an_open_lut_input_is_refused() {
    with_each_family(|design, read| {
        let cut = design.changed(cut_route);
        assert_refused(read(&cut), "but routed from nothing");
        let open = cut.changed(|design| lopsided_lut(design)["connections"]["A"] = json!([]));
        assert_refused(read(&open), "depends on A, which is not connected");
    });
}

#[test]
fn a_changed_flip_flop_mode_fails() {
    with_each_family(|design, read| {
        let set = |setting: &str, value: &str| {
            read(&design.changed(|design| {
                let flip_flop = design.cell(|_, cell| {
                    let is_used = |port| cell["connections"][port][0].is_number();
                    ["DI", "LSR"].into_iter().all(is_used) && cell["parameters"]["CEMUX"] == "CE"
                });
                flip_flop["parameters"][setting] = value.into();
            }))
        };
        assert_differs(set("REGSET", "SET"), "the power-up value of");
        assert_differs(set("CEMUX", "INV"), "the next value of");
        assert_differs(set("LSRMUX", "INV"), "the next value of");
        assert_refused(set("CLKMUX", "INV"), "has CLKMUX INV");
        assert_refused(set("SRMODE", "ASYNC"), "has SRMODE ASYNC");
        assert_refused(set("REGMODE", "LATCH"), "has REGMODE LATCH");
        assert_refused(set("SD", "0"), "depends on M, which is not connected");
    });
}

#[test]
fn a_pin_in_the_wrong_direction_is_refused() {
    with_each_family(|design, read| {
        let changed = design.changed(|design| {
            let pin = design.cell(|_, cell| cell["parameters"]["DIR"] == "INPUT");
            pin["parameters"]["DIR"] = "OUTPUT".into();
        });
        assert_refused(read(&changed), "has the wrong direction");
    });
}
