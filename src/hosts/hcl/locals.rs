//! The locals of one file, and the bound on following them.

use std::cell::Cell;
use std::collections::HashMap;

use tree_sitter::Node;

use super::syntax::{self, Expression};

pub(super) struct Locals<'s, 't> {
    source: &'s str,
    /// `None` for a name that is given twice.
    values: HashMap<&'s str, Option<Node<'t>>>,
    /// How many more bytes of locals may be read. Locals that use each other can grow without end.
    allowance: Cell<usize>,
}

impl<'s, 't> Locals<'s, 't> {
    pub(super) fn of(source: &'s str, root: Node<'t>) -> Self {
        let mut values = HashMap::new();
        let blocks =
            syntax::items(root).into_iter().filter(|item| syntax::names(source, *item) == ["locals"]);
        for attribute in blocks.flat_map(syntax::items).filter(|item| item.kind() == "attribute") {
            let value = syntax::child(attribute, "expression").filter(|value| !value.has_error());
            values
                .entry(syntax::names(source, attribute).first().copied().unwrap_or_default())
                .and_modify(|it| *it = None)
                .or_insert(value);
        }
        Self { source, values, allowance: Cell::new((1 << 18) + source.len().min(1 << 20) * 4) }
    }

    /// What `node` is once locals are followed, and whether any was.
    pub(super) fn resolve(&self, node: Node<'t>) -> (Expression<'s, 't>, bool) {
        const LONGEST_CHAIN: usize = 32;
        let mut expression = syntax::expression(self.source, node);
        for followed in 0..LONGEST_CHAIN {
            let Expression::Local(name) = expression else { return (expression, followed > 0) };
            let Some(value) = self.values.get(name).copied().flatten() else { break };
            let Some(left) = self.allowance.get().checked_sub(value.byte_range().len()) else { break };
            self.allowance.set(left);
            expression = syntax::expression(self.source, value);
        }
        (Expression::Other, false)
    }
}
