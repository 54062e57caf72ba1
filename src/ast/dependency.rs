use super::{Policy, Text};
use crate::text::Span;

/// An item of a role's `Depends`: another role that must be granted with it.
#[derive(Clone, Copy, Debug)]
pub struct Dependency<'p> {
    span: Span,
    catalog: Text<'p>,
    display_name: Text<'p>,
}

impl<'p> Dependency<'p> {
    pub(super) fn at(policy: &'p Policy<'p>, index: usize) -> Self {
        let node = &policy.nodes.extras().map_or(&[][..], |extras| &extras.dependencies)[index];
        Self {
            span: node.span,
            catalog: policy.text(node.catalog),
            display_name: policy.text(node.display_name),
        }
    }

    /// Returns the range from the item's `{` to its `}`.
    pub fn span(self) -> Span {
        self.span
    }

    /// Returns the service that owns the role, such as `BASE`.
    pub fn catalog(self) -> Text<'p> {
        self.catalog
    }

    /// Returns the role's name, such as `Tenant Guest`.
    pub fn display_name(self) -> Text<'p> {
        self.display_name
    }
}

impl PartialEq for Dependency<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.catalog, self.display_name) == (other.catalog, other.display_name)
    }
}

impl Eq for Dependency<'_> {}
