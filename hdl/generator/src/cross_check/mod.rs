//! Holds the printed Verilog against rust-hdl's own simulation, on seeded random inputs.
//!
//! The Verilog runs in Icarus, which would also show a register with no initial value as `x`.

mod rust_side;

use std::collections::HashSet;
use std::fmt::Write;
use std::process::Command;

use crate::assembly::{Assembly, Instance, Node};
use crate::part::{Member, MemberKind};
use crate::verilog;
use rust_side::Values;

/// A part alone, with each of its ports brought out.
fn alone(mut part: Instance) -> Assembly {
    for (port, link) in &mut part.links {
        *link = vec![port.into()];
    }
    Assembly::new("", part.ports().cloned().collect(), vec![part])
}

/// The level that a one-bit input mostly has in half of the trial. With an even toss, a long chain
/// of ANDs would almost never be true.
pub type Lean = fn(&str) -> bool;

fn random_value(rng: &mut fastrand::Rng, port: &Member, usual: Option<bool>) -> u128 {
    let any = rng.u128(..) & (u128::MAX >> (128 - port.width));
    match usual {
        Some(level) if port.width == 1 && rng.u8(..8) != 0 => u128::from(level),
        _ => any,
    }
}

/// Gives a Verilog testbench for `module`, and what rust-hdl says that it must print.
fn trial(module: &str, assembly: &mut Assembly, clocks: usize, lean: Lean) -> (String, String) {
    let ports = assembly.ports.clone();
    let of_kind = |kind| {
        ports
            .iter()
            .filter(move |port| port.kind == kind && port.name != "clk")
    };
    let mut bench = format!("module try_{module};\nreg clk = 0;\n");
    for (kind, keyword) in [(MemberKind::Input, "reg"), (MemberKind::Output, "wire")] {
        of_kind(kind)
            .for_each(|p| writeln!(bench, "{keyword} [{}:0] {};", p.width - 1, p.name).unwrap());
    }
    let links: Vec<_> = ports
        .iter()
        .map(|port| format!(".{0}({0})", port.name))
        .collect();
    let formats: String = of_kind(MemberKind::Output)
        .map(|port| format!(" {}=%0h", port.name))
        .collect();
    let outputs: String = of_kind(MemberKind::Output)
        .map(|port| format!(", {}", port.name))
        .collect();
    writeln!(bench, "{module} tried({});", links.join(", ")).unwrap();
    writeln!(bench, "task look; begin #1 $display(\"{module}{formats}\"{outputs}); clk = 1; #1 clk = 0; end endtask").unwrap();
    bench += "initial begin\n#1;\n";

    let (mut rng, mut nets, mut expected) =
        (fastrand::Rng::with_seed(105), Values::new(), String::new());
    for clock in 0..clocks {
        for port in of_kind(MemberKind::Input) {
            let value = random_value(&mut rng, port, (clock % 64 < 32).then(|| lean(&port.name)));
            if nets.insert(port.name.clone(), value) != Some(value) {
                write!(bench, "{} = {}'h{value:x}; ", port.name, port.width).unwrap();
            }
        }
        bench += "look;\n";
        nets.insert("clk".into(), 0);
        rust_side::settle(assembly, &mut nets);
        expected += module;
        of_kind(MemberKind::Output)
            .for_each(|p| write!(expected, " {}={:x}", p.name, nets[&p.name]).unwrap());
        expected += "\n";
        nets.insert("clk".into(), 1);
        rust_side::settle(assembly, &mut nets);
    }
    (bench + "end\nendmodule\n", expected)
}

/// What the module `top` of `source` prints in Icarus Verilog.
pub fn icarus(source: &str, top: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.v"), source).unwrap();
    let run = |tool: &str, arguments: &[&str]| {
        let output = Command::new(tool)
            .args(arguments)
            .current_dir(&folder)
            .output();
        let output =
            output.expect("Icarus Verilog is needed: `make test` or `apt-get install iverilog`");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "-s", top, "-o", "all", "all.v"]);
    run("vvp", &["-n", "all"])
}

/// The first line on which Icarus differs from `expected`.
fn first_difference(verilog: &str, (bench, expected): &(String, String)) -> Option<String> {
    let top = bench.split([' ', ';']).nth(1).unwrap();
    let printed = icarus(&format!("{verilog}{bench}"), top);
    assert_eq!(printed.lines().count(), expected.lines().count());
    let mut lines = printed.lines().zip(expected.lines()).enumerate();
    let (clock, (verilog, rust)) = lines.find(|(_, (verilog, rust))| verilog != rust)?;
    Some(format!(
        "at clock {clock}:\n Verilog:  {verilog}\n rust-hdl: {rust}"
    ))
}

/// Panics unless `verilog` does what the assembly does, as a whole and part by part.
/// `checked` collects the text of each part, so that one which several designs have is tried once.
pub fn assert_matches(
    top: &str,
    verilog: &str,
    assemble: impl Fn() -> Assembly,
    lean: Lean,
    checked: &mut HashSet<String>,
) {
    let mut trials = vec![trial(top, &mut assemble(), 40, lean)];

    let (mut waiting, mut tried, mut nested) = (assemble().instances, Vec::new(), 0);
    while let Some(instance) = waiting.pop() {
        let name = verilog::module_name(top, &instance);
        if let Node::Assembly(inner) = instance.node {
            waiting.extend(inner.instances);
            nested += 1;
        } else if !tried.contains(&name) {
            let text = verilog
                .split("\nmodule ")
                .find(|it| it.starts_with(&format!("{name} (")));
            let text = text.and_then(|it| it.split("endmodule").next());
            if checked.insert(text.expect("each part is printed").replace(top, "")) {
                trials.push(trial(&name, &mut alone(instance), 600, lean));
            }
            tried.push(name);
        }
    }
    assert_eq!(
        1 + tried.len() + nested,
        verilog.matches("\nmodule ").count(),
        "all but the nested assemblies"
    );
    for trial in &trials {
        if let Some(difference) = first_difference(verilog, trial) {
            panic!("{difference}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::part::prelude::*;

    part! {
        /// Three expressions that rust-hdl's own Verilog gets wrong.
        struct Traps;
        feeds { masked_equal, wraps, all_ones }
        has {
            a: Signal<In, Bits<4>>,
            b: Signal<In, Bits<4>>,
            c: Signal<In, Bits<4>>,
        }
    }

    impl Logic for Traps {
        #[hdl_gen]
        fn update(&mut self) {
            self.masked_equal.next = self.a.val() & self.b.val() == self.c.val();
            self.wraps.next = (self.a.val() + 1) == 0;
            self.all_ones.next = (!self.a.val()) == 0;
        }
    }

    #[test]
    fn widths_and_precedence_survive_and_their_loss_would_be_seen() {
        let mut traps = alone(Instance::of::<Traps>("traps"));
        let verilog = verilog::print("top", &traps);
        let trial = trial("top", &mut traps, 400, |_| true);
        assert_eq!(first_difference(&verilog, &trial), None);
        for (ours, stock) in [
            ("(a & b) == c", "a & b == c"),
            ("4'd1", "32'd1"),
            ("~a == 4'd0", "~a == 32'd0"),
        ] {
            assert!(verilog.contains(ours), "{verilog}");
            assert!(
                first_difference(&verilog.replace(ours, stock), &trial).is_some(),
                "{stock}"
            );
        }
    }
}
