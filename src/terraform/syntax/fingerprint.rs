//! Hashes of syntax that ignore comments and layout.

use super::tree::{Body, Expression, Form, Loop, Part, Traversal};
use crate::symbolic::Identity;

impl Body {
    pub(crate) fn fingerprint(&self) -> Identity {
        Identity::of(
            self.names().into_keys().map(|name| (name, self.fingerprint_of(name))).collect::<Vec<_>>(),
        )
    }

    /// Covers the argument `name` and all nested blocks of that name.
    pub(crate) fn fingerprint_of(&self, name: &str) -> Identity {
        let blocks = self.blocks.iter().filter(|block| block.made_name() == name);
        let blocks: Vec<_> =
            blocks.map(|block| (&block.keyword, &block.labels, block.body.fingerprint())).collect();
        Identity::of((self.attribute(name).map(|attribute| attribute.value.fingerprint()), blocks))
    }
}

fn of_all<'e>(expressions: impl IntoIterator<Item = &'e Expression>) -> Vec<Identity> {
    expressions.into_iter().map(Expression::fingerprint).collect()
}

impl Expression {
    pub(crate) fn fingerprint(&self) -> Identity {
        match &self.form {
            Form::Literal(value) => value.identity(),
            Form::Name(name) => Identity::of(("name", name)),
            Form::Template(parts) => Identity::of(("template", of_parts(parts))),
            Form::Tuple(items) => Identity::of(("tuple", of_all(items))),
            Form::Object(members) => {
                Identity::of(("object", of_all(members.iter().flat_map(|(key, value)| [key, value]))))
            }
            Form::Call { name, arguments, spreads } => {
                Identity::of(("call", name, of_all(arguments), spreads))
            }
            Form::Steps(start, steps) => {
                let steps: Vec<_> = steps.iter().map(|(step, _)| of_step(step)).collect();
                Identity::of(("steps", start.fingerprint(), steps))
            }
            Form::Not(inner) => Identity::of(("not", inner.fingerprint())),
            Form::Negative(inner) => Identity::of(("negative", inner.fingerprint())),
            Form::Binary(operator, operands) => {
                Identity::of(("binary", *operator as usize, of_all(operands.iter())))
            }
            Form::Conditional(parts) => Identity::of(("conditional", of_all(parts.iter()))),
            Form::For(each) => {
                let parts = (of_all(&each.key), each.value.fingerprint(), each.groups, of_all(&each.filter));
                Identity::of(("for", of_loop(&each.over), parts))
            }
            Form::Unsupported(written) => Identity::of(("unsupported", written)),
            Form::Broken => Identity::of("broken"),
        }
    }
}

fn of_step(step: &Traversal) -> Identity {
    match step {
        Traversal::Attribute(name) => Identity::of(("attribute", name)),
        Traversal::Index(index) => index.fingerprint(),
        Traversal::Splat { takes_all } => Identity::of(("splat", takes_all)),
    }
}

fn of_loop(over: &Loop) -> Identity {
    Identity::of((&over.key, &over.value, over.collection.fingerprint()))
}

fn of_parts(parts: &[Part]) -> Vec<Identity> {
    let of_part = |part: &Part| match part {
        Part::Literal(text) => text.identity(),
        Part::Interpolation(inner, _) => Identity::of(("interpolation", inner.fingerprint())),
        Part::If(condition, [yes, no]) => {
            Identity::of(("if", condition.fingerprint(), of_parts(yes), of_parts(no)))
        }
        Part::For(over, body) => Identity::of(("for", of_loop(over), of_parts(body))),
    };
    parts.iter().map(of_part).collect()
}
