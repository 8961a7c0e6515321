//! Sorts a part's statements into the three forms that a careful person writes: `assign`
//! for a wire, `always @*` for a decision, and one clocked block for the registers.

use std::collections::BTreeSet;

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogExpression as Ast, VerilogStatement as Statement,
};

use super::expression::Scope;
use super::layout;
use crate::part::{Member, MemberKind};

pub struct Body {
    pub paragraphs: Vec<String>,
    /// Signals set in an `always @*` block, which Verilog calls `reg`.
    pub decided: BTreeSet<String>,
}

pub fn print(scope: &mut Scope, statements: &[Statement]) -> Body {
    let mut groups: Vec<(Vec<&Statement>, Vec<&Member>)> = Vec::new();
    let mut comments = Vec::new();
    for statement in statements {
        match statement {
            // `dff_setup!` says that registers share the clock and hold their value,
            // as a clocked Verilog block does without being told.
            Statement::Macro(_) => {}
            Statement::Comment(_) => comments.push(statement),
            _ if note_alias(scope, statement) => {}
            _ => {
                comments.push(statement);
                groups.push((std::mem::take(&mut comments), targets(scope, statement)));
            }
        }
    }
    let is_decision =
        |group: &[&Statement]| !matches!(group.last(), Some(Statement::Assignment(..)));
    let decisions = groups.iter().filter(|(group, _)| is_decision(group));
    let decided: BTreeSet<String> = decisions
        .flat_map(|(_, targets)| targets)
        .filter(|target| target.kind != MemberKind::Register)
        .map(|target| target.name.clone())
        .collect();

    let (mut paragraphs, mut clocked, mut deciding) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (group, targets)) in groups.iter().enumerate() {
        let registers = targets
            .iter()
            .filter(|target| target.kind == MemberKind::Register)
            .count();
        assert!(
            registers == 0 || registers == targets.len(),
            "wires and registers set together"
        );
        if registers > 0 {
            clocked.extend(group.iter().map(|s| procedural(scope, s, 4)));
        } else if decided.contains(&targets[0].name) {
            deciding.extend(group.iter().map(|s| procedural(scope, s, 4)));
            let next = groups.get(index + 1).map(|(_, targets)| &targets[0].name);
            if next != Some(&targets[0].name) {
                paragraphs.push(format!("  always @* begin\n{}\n  end", deciding.join("\n")));
                deciding.clear();
            }
        } else {
            let lines: Vec<_> = group.iter().map(|s| continuous(scope, s)).collect();
            paragraphs.push(lines.join("\n"));
        }
        check_order(scope, targets, &groups[index + 1..]);
    }
    if !clocked.is_empty() {
        paragraphs.push(format!(
            "  always @(posedge clk) begin\n{}\n  end",
            clocked.join("\n")
        ));
    }
    Body {
        paragraphs,
        decided,
    }
}

/// Rust runs statements in order and Verilog does not. They agree when no wire is read
/// before its last assignment, which is also the order in which a reader meets them.
fn check_order(scope: &Scope, set_now: &[&Member], later: &[(Vec<&Statement>, Vec<&Member>)]) {
    let set_later = later.iter().flat_map(|(_, targets)| targets);
    for wire in set_now
        .iter()
        .chain(set_later)
        .filter(|t| t.kind != MemberKind::Register)
    {
        assert!(
            !scope.used.borrow().contains(&wire.name),
            "{} is read before it is set",
            wire.name
        );
    }
}

/// `self.x.next = self.x_reg.q.val()` is printed by declaring `x` an `output reg`.
fn note_alias(scope: &mut Scope, statement: &Statement) -> bool {
    let Statement::Assignment(Ast::Signal(to), Ast::Signal(from)) = statement else {
        return false;
    };
    let (to, from) = (scope.member(to), scope.member(from));
    let aliased = to.kind == MemberKind::Output && from.name == format!("{}_reg", to.name);
    if aliased {
        scope.aliases.insert(from.name.clone(), to.name.clone());
    }
    aliased
}

fn targets<'a>(scope: &Scope<'a>, statement: &Statement) -> Vec<&'a Member> {
    let within = |block: &[Statement]| block.iter().flat_map(|s| targets(scope, s)).collect();
    match statement {
        Statement::Assignment(Ast::Signal(path), _) => vec![scope.member(path)],
        Statement::If(choice) => {
            let mut found: Vec<_> = within(&choice.then);
            match &choice.otherwise {
                Otherwise::Block(block) => found.extend(within(block)),
                Otherwise::Conditional(next) => found.extend(targets(scope, next)),
                Otherwise::None => {}
            }
            found
        }
        Statement::Match(choice) => choice.cases.iter().flat_map(|c| within(&c.block)).collect(),
        _ => Vec::new(),
    }
}

fn continuous(scope: &Scope, statement: &Statement) -> String {
    match statement {
        Statement::Assignment(Ast::Signal(path), value) => {
            let target = scope.member(path);
            scope
                .print(value, target.width)
                .between(&format!("  assign {} = ", target.name), ";")
        }
        other => procedural(scope, other, 2),
    }
}

fn procedural(scope: &Scope, statement: &Statement, indent: usize) -> String {
    let margin = " ".repeat(indent);
    let block = |block: &[Statement], indent: usize| -> String {
        block
            .iter()
            .map(|s| procedural(scope, s, indent) + "\n")
            .collect()
    };
    match statement {
        Statement::Comment(tokens) => layout::comment(indent, &comment_text(tokens)),
        Statement::Assignment(Ast::Signal(path), value) => {
            let target = scope.member(path);
            let sign = if target.kind == MemberKind::Register {
                "<="
            } else {
                "="
            };
            let lead = format!("{margin}{} {sign} ", scope.name(target));
            scope.print(value, target.width).between(&lead, ";")
        }
        Statement::If(choice) => {
            let mut text = scope
                .print(&choice.test, 1)
                .between(&format!("{margin}if ("), ") begin");
            text += &format!("\n{}{margin}end", block(&choice.then, indent + 2));
            match &choice.otherwise {
                Otherwise::Block(rest) => {
                    text + &format!(" else begin\n{}{margin}end", block(rest, indent + 2))
                }
                Otherwise::Conditional(next) => {
                    text + " else " + procedural(scope, next, indent).trim_start()
                }
                Otherwise::None => text,
            }
        }
        Statement::Match(choice) => {
            let width = scope.own_width(&choice.test);
            let mut text = format!(
                "{margin}case ({})\n",
                scope.print(&choice.test, width).flat()
            );
            for case in &choice.cases {
                let label = match case.condition.as_str() {
                    "default" => "default".to_owned(),
                    name => scope.print(&Ast::Signal(name.to_owned()), width).flat(),
                };
                let body = block(&case.block, indent + 4);
                text += &match case.block.as_slice() {
                    [Statement::Assignment(..)] => {
                        format!("{margin}  {label}: {}", body.trim_start())
                    }
                    _ => format!("{margin}  {label}: begin\n{body}{margin}  end\n"),
                };
            }
            text + &margin + "endcase"
        }
        other => panic!("the printer does not know {other:?}"),
    }
}

/// rust-hdl keeps a comment as the source text of the `comment!` call, less its last `")`.
pub fn comment_text(tokens: &str) -> String {
    let text = tokens.split_once('"').map_or(tokens, |(_, text)| text);
    let words = text.split_whitespace().filter(|word| *word != "\\");
    words.collect::<Vec<_>>().join(" ")
}
