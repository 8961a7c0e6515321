//! A part's assignments as networks of contacts.

use rust_hdl_core::ast::{
    VerilogExpression as Ast, VerilogOp as Op, VerilogOpUnary as Unary,
    VerilogStatement as Statement,
};

use super::net;
use crate::assembly::{Instance, Node};
use crate::verilog;

/// One commented assignment.
pub struct Coil {
    /// The wire that it feeds.
    pub wire: String,
    pub comment: String,
    /// As printed, with the names that its own module gives the wires.
    pub verilog: String,
    pub network: Network,
}

pub enum Network {
    Series(Vec<Network>),
    Parallel(Vec<Network>),
    /// Made while the wire has this level.
    Contact {
        wire: String,
        made_when: bool,
    },
}

/// Each statement of the part must be a comment, and then `&` and `|` of wires and inverted wires.
pub fn coils(part: &Instance) -> Vec<Coil> {
    let Node::Part { description, .. } = &part.node else {
        return Vec::new();
    };
    let coil = |(statements, printed): (&[Statement], String)| {
        let [
            Statement::Comment(comment),
            Statement::Assignment(Ast::Signal(coil), feed),
        ] = statements
        else {
            panic!(
                "each circuit of {} is a comment and one assignment",
                description.type_name
            )
        };
        let code = printed
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        Coil {
            wire: net(part, coil).to_owned(),
            comment: verilog::comment_text(comment),
            verilog: code.map(|line| &line[2..]).collect::<Vec<_>>().join("\n"),
            network: network(part, feed),
        }
    };
    let printed = verilog::paragraphs(description);
    description.body.chunks(2).zip(printed).map(coil).collect()
}

fn network(part: &Instance, ast: &Ast) -> Network {
    let contact = |path: &str, made_when| Network::Contact {
        wire: net(part, path).to_owned(),
        made_when,
    };
    match ast {
        Ast::Paren(inner) => network(part, inner),
        Ast::Signal(path) => contact(path, true),
        Ast::Unary(Unary::Not, inner) => match inner.as_ref() {
            Ast::Signal(path) => contact(path, false),
            _ => panic!("only a contact can be inverted, not {inner:?}"),
        },
        Ast::Binary(left, op @ (Op::BitAnd | Op::BitOr), right) => {
            let series = matches!(op, Op::BitAnd);
            let parts = [left, right]
                .into_iter()
                .flat_map(|side| match network(part, side) {
                    Network::Series(parts) if series => parts,
                    Network::Parallel(parts) if !series => parts,
                    other => vec![other],
                });
            if series {
                Network::Series(parts.collect())
            } else {
                Network::Parallel(parts.collect())
            }
        }
        other => panic!("{other:?} is not a network of contacts"),
    }
}
