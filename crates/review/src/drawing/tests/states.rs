//! Each diagram's arrows, with the conditions of their numbers, move as the Verilog does.

use std::collections::BTreeSet;

use bpac_hdl::schematic::Machine;
use bpac_hdl::{Channel, Design, Line, Module};

use super::layout::{page_faults, pairs};
use super::shapes::{Area, Shapes};
use super::{icarus, modules};
use crate::drawing::state_diagrams;
use crate::drawing::states::{StateDiagram, draw};

struct Drawn {
    /// Names and codes.
    states: Vec<(String, String)>,
    start: usize,
    /// In the order of their numbers.
    moves: Vec<(usize, usize)>,
}

/// Fails if a number could belong to two arrows, or an arrow to a third state.
fn read(svg: &str) -> Drawn {
    let shapes = Shapes::of(svg);
    assert_eq!(page_faults(&shapes), [""; 0], "{svg}");
    let boxes: Vec<_> = shapes.boxes.iter().map(|(area, _)| *area).collect();
    assert!(pairs(&boxes).all(|(a, b)| !a.touches(*b)), "{svg}");
    let words_in = |area: Area| -> Vec<_> {
        let inside = shapes.texts.iter().filter(|text| area.holds(text.area));
        inside.flat_map(|text| text.words.split(' ')).collect()
    };
    let state_at = |point| {
        boxes
            .iter()
            .position(|area| area.grown(3.0).holds(Area::round(&[point])))
            .unwrap()
    };
    let arrows = shapes.wire_segments();
    assert_eq!(arrows.len(), shapes.circles.len());
    let mut moves = Vec::new();
    for badge in &shapes.circles {
        let area = Area::of_circle(badge);
        assert!(
            boxes.iter().all(|state| !state.touches(area.grown(-2.0))),
            "{svg}"
        );
        let near = |area: Area| -> Vec<_> {
            arrows
                .iter()
                .filter(|arrow| area.is_crossed_by(**arrow))
                .collect()
        };
        let [&arrow] = near(area.grown(-2.0))[..] else {
            panic!("{badge:?} is not on one arrow: {svg}")
        };
        let has_head = |end| shapes.polygons.iter().any(|head| head.corners[0] == end);
        assert!(has_head(arrow.1) && !has_head(arrow.0));
        assert!(
            boxes.iter().all(|state| !state.is_crossed_by(arrow)),
            "{svg}"
        );
        let number: usize = words_in(area)[0].parse().unwrap();
        moves.push((number, (state_at(arrow.0), state_at(arrow.1))));
    }
    moves.sort();
    assert!(moves.iter().map(|(number, _)| *number).eq(1..=arrows.len()));
    let states: Vec<_> = boxes.iter().map(|area| words_in(*area)).collect();
    Drawn {
        start: states
            .iter()
            .position(|words| words.ends_with(&["start"]))
            .unwrap(),
        states: states
            .iter()
            .map(|words| (words[0].to_owned(), words[1].to_owned()))
            .collect(),
        moves: moves.into_iter().map(|(_, ends)| ends).collect(),
    }
}

fn as_verilog(words: &str) -> String {
    let spaced = words.replace('(', "( ").replace(')', " )");
    let signs = spaced.split(' ').map(|word| match word {
        "and" => "&",
        "or" => "|",
        "not" => "~",
        "always" => "1'b1",
        name => name,
    });
    signs.collect::<Vec<_>>().join(" ")
}

/// Clocks the machine, wired as in the block logic, from each drawn state for every level of the
/// wires that the conditions name. Any other wire floats. Returns what differs.
fn differences(design: &Design, machine: &Machine, drawn: &Drawn) -> String {
    let name = &machine.name;
    let mut paragraphs = icarus::block(design).split("\n\n");
    let instance = paragraphs
        .find(|text| text.contains(&format!(" {name} (\n")))
        .unwrap();
    let conditions: Vec<_> = machine
        .moves
        .iter()
        .map(|m| as_verilog(&m.condition))
        .collect();
    let terms: Vec<_> = machine
        .terms
        .iter()
        .map(|t| (&t.name, as_verilog(&t.definition)))
        .collect();
    let words = conditions
        .iter()
        .chain(terms.iter().map(|term| &term.1))
        .flat_map(|text| text.split(' '));
    let wires: BTreeSet<_> = words
        .filter(|word| {
            word.starts_with(char::is_alphabetic) && terms.iter().all(|term| term.0 != word)
        })
        .collect();
    let (cases, wires) = (1 << wires.len(), Vec::from_iter(wires).join(", "));
    let code = |state: usize| format!("'b{}", drawn.states[state].1);

    let mut bench =
        format!("reg clk = 0, step = 1, running, {wires};\ninteger n, expected, applied;\n");
    bench += &format!("reg [{}:1] taken = 0;\n{instance}\n", conditions.len());
    bench.extend(
        terms
            .iter()
            .map(|(term, value)| format!("wire term_{term} = {};\n", prefixed(value, &terms))),
    );
    bench += "initial begin\n";
    for (from, (state, _)) in drawn.states.iter().enumerate() {
        let here = code(from);
        bench += &format!(
            "if ({name}.{state} !== {here}) $display(\"the code of {state}\");
             for (n = 0; n < 2 * {cases}; n = n + 1) begin
             {{running, {wires}}} = n; {name}.state = {here}; expected = {here}; applied = 0; #1;\n"
        );
        for (number, (ends, condition)) in (1..).zip(drawn.moves.iter().zip(&conditions)) {
            if ends.0 == from {
                bench += &format!(
                    "if ({}) begin expected = {}; applied = applied + 1; taken[{number}] = 1; end\n",
                    prefixed(condition, &terms),
                    code(ends.1)
                );
            }
        }
        bench += &format!(
            "if (!running) expected = {};
             clk = 1; #1 clk = 0;
             if ({name}.state !== expected || applied > 1) $display(\"from {state}, case %0d\", n);
             end\n",
            code(drawn.start)
        );
    }
    icarus::run(
        design,
        &(bench + "if (~&taken) $display(\"a move is never made\");\nend"),
    )
}

/// A term may also be an output of the machine, which the bench must not read.
fn prefixed(verilog: &str, terms: &[(&String, String)]) -> String {
    let words = verilog
        .split(' ')
        .map(|word| match terms.iter().any(|term| term.0 == word) {
            true => format!("term_{word}"),
            false => word.to_owned(),
        });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_machine_has_a_diagram_that_moves_as_its_verilog_does() {
    let mut checked = Vec::new();
    for module in modules() {
        let (design, diagrams) = (module.generate(Channel::B), state_diagrams(&module));
        assert_eq!(
            diagrams.len(),
            icarus::block(&design).matches("_machine (\n").count()
        );
        for StateDiagram { machine, svg } in diagrams {
            if checked.contains(&machine) {
                continue;
            }
            checked.push(machine.clone());
            let drawn = read(&svg);
            let listed: Vec<_> = machine.moves.iter().map(|m| (m.from, m.to)).collect();
            assert_eq!(drawn.moves, listed);
            assert_eq!(
                differences(&design, &machine, &drawn),
                "",
                "{} of {}",
                machine.name,
                design.top
            );
        }
    }
}

#[test]
fn a_wrong_diagram_is_caught() {
    let module = Module::new(Line::Single);
    let (design, diagrams) = (module.generate(Channel::B), state_diagrams(&module));
    let sound = diagrams
        .iter()
        .find(|d| d.machine.name == "arrival_machine")
        .unwrap();
    let mistakes: [fn(&mut Machine, &mut Drawn); 6] = [
        |machine, drawn| drop((machine.moves.pop(), drawn.moves.pop())),
        |machine, _| machine.moves[0].condition = "tcfr_up".to_owned(),
        |machine, _| machine.terms[0].definition = "hsatpr_down".to_owned(),
        |_, drawn| drawn.moves[0] = (drawn.moves[0].1, drawn.moves[0].0),
        |_, drawn| drawn.states[1].1 = "111".to_owned(),
        |_, drawn| drawn.start = 1,
    ];
    for (index, mistake) in mistakes.iter().enumerate() {
        let (mut machine, mut drawn) = (sound.machine.clone(), read(&sound.svg));
        mistake(&mut machine, &mut drawn);
        assert_ne!(
            differences(&design, &machine, &drawn),
            "",
            "mistake {index}"
        );
    }
}

#[test]
fn up_to_six_states_draw_clearly_even_with_every_possible_move() {
    for name in ["UP", "TRAIN_ON_LINE", "TRAIN_ON_LINE_LOCKED"] {
        for count in 2..=6 {
            let moves = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
            let moves: Vec<_> = moves.filter(|(from, to)| from != to).collect();
            let svg = draw("machine", &vec![(name, "0011"); count], 0, &moves);
            assert_eq!(read(&svg).moves, moves);
        }
    }
}
