//! Adds nodes to the tree.

use super::damage::Mark;
use super::{Key, Parser, Step};
use crate::ast::UnknownNode;
use crate::ast::nodes::{Extras, ListNode, Literal, Node, Nodes};
use crate::text::Span;

impl Parser<'_, '_, '_> {
    #[inline]
    pub(in crate::parser) fn keep<N: Node>(&mut self, node: N) {
        N::shelf(&mut self.nodes).push(node);
    }

    /// The member at `key`, as a list of the nodes that `read` keeps.
    #[inline]
    pub(in crate::parser) fn list_of<N: Node>(
        &mut self,
        key: Key,
        read: impl FnOnce(&mut Self) -> Step<Span>,
    ) -> Step<ListNode> {
        let first = N::shelf(&mut self.nodes).len();
        let span = read(self)?;
        Ok(ListNode::new(key.span(), span, first..N::shelf(&mut self.nodes).len()))
    }

    #[inline]
    pub(in crate::parser) fn keep_version(&mut self, version: Option<Literal>) {
        self.nodes.version = version;
    }

    pub(in crate::parser) fn extras(&mut self) -> &mut Extras {
        self.nodes.extras_mut()
    }

    /// Records a part that a hole prevents the parser from reading. It replaces any such parts inside it.
    #[cold]
    pub(in crate::parser) fn keep_unknown(&mut self, node: UnknownNode) {
        let unknown = &mut self.nodes.extras_mut().unknown;
        unknown.truncate(unknown.partition_point(|earlier| earlier.span().start() < node.span().start()));
        unknown.push(node);
    }

    /// Notes that the member with this key and value is left out of the tree.
    #[cold]
    pub(in crate::parser) fn leave_out(&mut self, key: Key, value: Span) {
        if self.has_hole(key.span()) {
            self.keep_unknown(UnknownNode::Member(key.span().to(value)));
        }
    }

    /// Skips the value of a member that is left out of the tree.
    #[cold]
    pub(in crate::parser) fn skip_member(&mut self, key: Key) -> Step {
        let value = self.value()?;
        self.leave_out(key, value);
        Ok(())
    }

    /// Marks every statement so far as incomplete.
    pub(in crate::parser) fn doubt_statements(&mut self) {
        // The earlier statements are already marked.
        let fresh = self.damage_log.doubted..self.nodes.statements.len();
        self.damage_log.doubted = fresh.end;
        for statement in &mut self.nodes.statements[fresh] {
            statement.complete = false;
        }
    }

    /// Returns the nodes, and whether they represent the whole text.
    #[inline]
    pub(in crate::parser) fn finish(self) -> (Box<Nodes>, bool) {
        let is_intact = self.is_intact_since(Mark::default());
        (self.nodes, is_intact)
    }
}
