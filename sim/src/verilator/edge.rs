//! Arranges Verilator's C++ so that a clock edge costs only the logic that it uses.
//!
//! Verilator works out every wire after every edge and stores it, although the block logic is read
//! at one edge in 540. Here the same statements run in another order: the wires first, as local
//! variables, then the registers. The C++ compiler can then drop the wires that an edge does not read.
//! Output of any other shape is left alone, and runs through Verilator's own `eval`.

use std::collections::BTreeSet;

const MEMBER: &str = "vlSelf->";

/// The harness's ports for the contacts and straps.
const INPUTS: [&str; 2] = ["inputs", "more_inputs"];

/// Verilator's statements for one clock edge.
pub struct Edge {
    /// Those for the wires that read nothing but [`INPUTS`], and need only run when one of them moves.
    of_inputs: String,
    /// Those for the other wires.
    settle: String,
    clocked: String,
}

impl Edge {
    pub fn read(sources: &str) -> Option<Self> {
        // Later releases reach the same members through a reference.
        let sources = sources.replace("vlSelfRef.", MEMBER);
        let (settle, clocked) = (only_body(&sources, "stl")?, only_body(&sources, "nba")?);
        let reads_only_inputs = |statement: &&str| {
            let target = statement.trim_start().strip_prefix(MEMBER).map(split_name);
            target.is_some_and(|(wire, value)| {
                let others = INPUTS.iter().fold(value.to_owned(), |value, port| {
                    value.replace(&format!("{MEMBER}{port}"), "")
                });
                // Every other variable has an underscore in its name, or is a member.
                others != value
                    && others.trim_start().starts_with("= ")
                    && !others.contains(['_', '{', '}'])
                    && !others.contains(MEMBER)
                    && assignments(settle).filter(|it| *it == wire).count() == 1
                    && assignments(clocked).all(|it| it != wire)
            })
        };
        let mut depth = 0;
        let (of_inputs, settle) = settle.split_inclusive(';').partition(|statement| {
            depth += statement.matches('{').count();
            depth -= statement.matches('}').count();
            depth == 0 && reads_only_inputs(statement)
        });
        Some(Self {
            of_inputs,
            settle,
            clocked: clocked.to_owned(),
        })
    }

    /// C++ for `wires_of_inputs`, for `wires_then_registers`, and for each of these outputs of the harness.
    pub fn rearranged(&self, outputs: &[&str]) -> String {
        const ROOT: &str = "(Vchannel___024root* __restrict vlSelf)";
        let Self {
            of_inputs,
            settle,
            clocked,
        } = self;
        let wires: BTreeSet<_> = assignments(settle).collect();
        // A wire starts as it was at power-up, since Verilator sets constant bits only then.
        let declarations: String = wires
            .iter()
            .map(|wire| format!("    auto wire_{wire} = {MEMBER}{wire};\n"))
            .collect();
        let function = |signature: &str, statements: String| {
            let statements = localised(&statements, &wires);
            format!("static inline {signature}{ROOT} {{\n{declarations}{statements}\n}}\n")
        };
        let output = |name| {
            let statements = format!("{{{settle}}}\nreturn {MEMBER}{name};");
            function(&format!("bool {name}"), statements)
        };
        let edge =
            format!("{{{settle}}}\n{{{clocked}}}\nreturn {{{MEMBER}outputs, {MEMBER}probes}};");
        format!("static __attribute__((noinline)) void wires_of_inputs{ROOT} {{{of_inputs}\n}}\n")
            + &outputs.iter().map(output).collect::<String>()
            + &function("Levels wires_then_registers", edge)
    }

    /// Every member that an edge reads or writes, but for the wires and the inputs.
    pub fn registers(&self) -> BTreeSet<&str> {
        let wires = assignments(&self.settle).chain(assignments(&self.of_inputs));
        let others: BTreeSet<_> = wires.chain(INPUTS).chain(["frame", "vlSymsp"]).collect();
        let all = members(&self.settle).chain(members(&self.clocked));
        all.filter(|name| !others.contains(name)).collect()
    }
}

/// The statements of a scheduling region, if they are all in one function.
fn only_body<'s>(sources: &'s str, region: &str) -> Option<&'s str> {
    let prefix = format!("void Vchannel___024root___{region}_");
    let mut bodies = sources.split(&prefix).skip(1).filter_map(|after| {
        let (signature, rest) = after.split_once('\n')?;
        Some((signature.strip_suffix('{')?, rest.split_once("\n}\n")?.0))
    });
    let (signature, body) = bodies.next()?;
    (signature.starts_with("sequent__TOP__") && bodies.next().is_none()).then_some(body)
}

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    )
}

fn members(body: &str) -> impl Iterator<Item = &str> {
    body.split(MEMBER).skip(1).map(|after| split_name(after).0)
}

/// The members that are plainly assigned. One that this misses stays a member, which is only slower.
fn assignments(body: &str) -> impl Iterator<Item = &str> {
    let target = |after| {
        let (name, rest) = split_name(after);
        let rest = rest
            .strip_prefix('[')
            .and_then(|index| index.split_once(']'))
            .map_or(rest, |(_, rest)| rest);
        rest.trim_start().starts_with("= ").then_some(name)
    };
    body.split(MEMBER).skip(1).filter_map(target)
}

fn localised(statements: &str, wires: &BTreeSet<&str>) -> String {
    let mut pieces = statements.split(MEMBER);
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        text + if wires.contains(split_name(piece).0) {
            "wire_"
        } else {
            MEMBER
        } + piece
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn function(name: &str, body: &str) -> String {
        format!("void Vchannel___024root___{name}(Vchannel___024root* vlSelf) {{\n{body}\n}}\n")
    }

    #[test]
    fn wires_become_locals_and_registers_stay() {
        let settle = function(
            "stl_sequent__TOP__0",
            "vlSelf->w[1U] \n = (vlSelf->r == vlSelf->w2);",
        );
        let clocked = function("nba_sequent__TOP__0", "vlSelf->r = vlSelf->w[1U];");
        let edge = Edge::read(&(settle.clone() + &clocked)).unwrap();
        assert_eq!(edge.registers(), BTreeSet::from(["r", "w2"]));
        let code = edge.rearranged(&[]);
        assert!(
            code.contains("wire_w[1U] \n = (vlSelf->r == vlSelf->w2);"),
            "{code}"
        );
        assert!(code.contains("vlSelf->r = wire_w[1U];"), "{code}");
        assert!(Edge::read(&(settle + &clocked + &function("nba_comb__TOP__0", ""))).is_none());
    }

    #[test]
    fn only_a_wire_of_the_inputs_alone_waits_for_them_to_move() {
        let settle = "vlSelf->pins = (vlSelf->inputs >> 1U);
            vlSelf->mixed = (vlSelf->inputs & vlSelf->r);
            vlSelf->heard = (vlSelf->inputs & vlSelf->frame);
            vlSelf->through = (vlSelf->inputs & a_local);
            vlSelf->twice = vlSelf->inputs;
            if (vlSelf->r) { vlSelf->twice = 0U; vlSelf->held = vlSelf->inputs; }";
        let sources = function("stl_sequent__TOP__0", settle)
            + &function("nba_sequent__TOP__0", "vlSelf->r = vlSelf->pins;");
        let edge = Edge::read(&sources).unwrap();
        assert_eq!(edge.of_inputs, "vlSelf->pins = (vlSelf->inputs >> 1U);");
    }
}
