//! Lets one design use the parts of another: where they had one wire, they get another.
//! The names inside a part change too, so that its Verilog says what it is wired to.

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogExpression as Ast, VerilogStatement as Statement,
};

use crate::assembly::{Instance, Tap};
use crate::part::Description;

/// Uses the second net of each pair wherever a part used the first. Some part must have.
pub fn substitute(parts: &mut [Instance], pairs: &[(&str, &str)]) {
    for (from, to) in pairs {
        let changed = parts.iter_mut().map(|part| part.replace_net(from, to));
        let found = changed.fold(false, |any, changed| any | changed);
        assert!(found, "no part uses {from}, so {to} would be left out");
    }
}

/// Gives the circuit that feeds `output` another comment. Some part must have that circuit.
pub fn reword(parts: &mut [Instance], output: &str, comment: &str) {
    let statements = parts.iter_mut().map(|part| &mut part.description().body);
    for pair in statements.flat_map(|body| body.chunks_mut(2)) {
        if let [
            Statement::Comment(old),
            Statement::Assignment(Ast::Signal(path), _),
        ] = pair
            && path.split('$').next() == Some(output)
        {
            return comment.clone_into(old);
        }
    }
    panic!("no circuit feeds {output}")
}

impl Instance {
    /// False if the part does not use `from`.
    fn replace_net(&mut self, from: &str, to: &str) -> bool {
        let (mut found, mut renamed) = (false, None);
        for (port, link) in &mut self.links {
            if matches!(link.as_slice(), [Tap::Net(net)] if net == from) {
                *link = vec![Tap::from(to)];
                found = true;
                renamed = renamed.or((port == from).then(|| link.clone()));
            }
        }
        if let Some(link) = renamed {
            self.links.remove(from);
            self.links.insert(to.to_owned(), link);
            rename(self.description(), from, to);
        }
        found
    }

    /// Replaces the comment at the head of the part's module.
    pub fn document(mut self, doc: &str) -> Self {
        doc.clone_into(&mut self.description().doc);
        self
    }
}

fn rename(part: &mut Description, from: &str, to: &str) {
    for member in part.members.iter_mut().filter(|m| m.name == from) {
        to.clone_into(&mut member.name);
    }
    let mut change = |path: &mut String| {
        if path.split('$').next() == Some(from) {
            path.replace_range(..from.len(), to);
        }
    };
    for statement in &mut part.body {
        visit(statement, &mut change);
    }
}

/// The printer refuses a name that is no member, so one that this missed would be found.
fn visit(statement: &mut Statement, change: &mut impl FnMut(&mut String)) {
    let inner: Vec<&mut Statement> = match statement {
        Statement::Assignment(target, value) => {
            visit_expression(target, change);
            return visit_expression(value, change);
        }
        Statement::If(choice) => {
            visit_expression(&mut choice.test, change);
            let otherwise = match &mut choice.otherwise {
                Otherwise::Block(block) => block.as_mut_slice(),
                Otherwise::Conditional(next) => std::slice::from_mut(next.as_mut()),
                Otherwise::None => &mut [],
            };
            choice.then.iter_mut().chain(otherwise).collect()
        }
        Statement::Match(choice) => {
            let cases = choice.cases.iter_mut();
            cases.flat_map(|case| &mut case.block).collect()
        }
        _ => return,
    };
    inner.into_iter().for_each(|inner| visit(inner, change));
}

fn visit_expression(ast: &mut Ast, change: &mut impl FnMut(&mut String)) {
    match ast {
        Ast::Signal(path) => change(path),
        Ast::Paren(inner) | Ast::Cast(inner, _) | Ast::Unary(_, inner) => {
            visit_expression(inner, change);
        }
        Ast::Binary(left, _, right) => {
            visit_expression(left, change);
            visit_expression(right, change);
        }
        _ => {}
    }
}
