//! Adds a series contact to a relay circuit, or takes one out.

use rust_hdl_core::ast::{
    VerilogExpression as Ast, VerilogOp as Op, VerilogStatement as Statement,
};

use crate::assembly::{Instance, Tap};
use crate::part::{Description, Member, MemberKind};

impl Instance {
    /// Puts `contact` in series after `beside`, in the circuit that feeds `coil`.
    pub fn add_contact(mut self, coil: &str, beside: &str, contact: &str) -> Self {
        let part = self.description();
        let chain = chain_ending_in(feed(part, coil), beside);
        let chain = chain.unwrap_or_else(|| panic!("{coil} has no series contact {beside}"));
        let added = Ast::Signal(contact.to_owned());
        *chain = Ast::Binary(Box::new(chain.clone()), Op::BitAnd, Box::new(added));
        if part.members.iter().all(|member| member.name != contact) {
            let port = Member::new(contact, "", (MemberKind::Input, 1));
            part.members.push(port);
            self.links
                .insert(contact.to_owned(), vec![Tap::from(contact)]);
        }
        self
    }

    /// Takes `contact` out of the circuit that feeds `coil`, and its port too if that is then spare.
    pub fn remove_contact(mut self, coil: &str, contact: &str) -> Self {
        let part = self.description();
        let Some(chain) = chain_ending_in(feed(part, coil), contact) else {
            panic!("{coil} has no series contact {contact}")
        };
        if let Ast::Binary(before, ..) = chain {
            *chain = before.as_ref().clone();
        }
        let is_read = part.body.iter().any(
            |statement| matches!(statement, Statement::Assignment(_, feed) if reads(feed, contact)),
        );
        if !is_read {
            part.members.retain(|member| member.name != contact);
            self.links.remove(contact);
        }
        self
    }
}

fn is_wire(ast: &Ast, wire: &str) -> bool {
    matches!(ast, Ast::Signal(path) if path.split('$').next() == Some(wire))
}

fn feed<'p>(part: &'p mut Description, coil: &str) -> &'p mut Ast {
    let feed = part.body.iter_mut().find_map(|statement| match statement {
        Statement::Assignment(target, feed) if is_wire(target, coil) => Some(feed),
        _ => None,
    });
    feed.unwrap_or_else(|| panic!("no circuit feeds {coil}"))
}

/// The run of series contacts whose last is `contact`.
fn chain_ending_in<'a>(ast: &'a mut Ast, contact: &str) -> Option<&'a mut Ast> {
    if matches!(ast, Ast::Binary(_, Op::BitAnd, last) if is_wire(last, contact)) {
        return Some(ast);
    }
    match ast {
        Ast::Paren(inner) => chain_ending_in(inner, contact),
        Ast::Binary(left, _, right) => {
            chain_ending_in(left, contact).or_else(|| chain_ending_in(right, contact))
        }
        _ => None,
    }
}

fn reads(ast: &Ast, wire: &str) -> bool {
    match ast {
        Ast::Paren(inner) | Ast::Unary(_, inner) => reads(inner, wire),
        Ast::Binary(left, _, right) => reads(left, wire) || reads(right, wire),
        _ => is_wire(ast, wire),
    }
}
