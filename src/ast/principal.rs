use std::fmt;

use super::nodes::{ListNode, PrincipalNode};
use super::{List, Policy, Text};
use crate::text::Span;
use crate::vocabulary::PrincipalType;

/// The value of `Principal` or `NotPrincipal`.
///
/// ```
/// use hwpolicy::ast::{PrincipalType, Scope};
///
/// let source = r#"{"Version": "5.0", "Statement": [
///     {"Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"Service": ["service.OBS"]}}]}"#;
/// let policy = hwpolicy::check(source, &hwpolicy::Options::new()).into_result()?;
/// let Some(Scope::Only(principal)) = policy.statements().next().unwrap().principal() else { unreachable!() };
/// let group = principal.groups().unwrap().get(0).unwrap();
/// assert_eq!(group.principal_type(), PrincipalType::Service);
/// assert_eq!(group.names().get(0).unwrap(), "service.OBS");
/// # Ok::<(), hwpolicy::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Principal<'p> {
    groups: List<'p, PrincipalGroup<'p>>,
    everyone: bool,
}

impl<'p> Principal<'p> {
    pub(super) fn new(policy: &'p Policy<'p>, node: &'p ListNode, everyone: bool) -> Self {
        let group =
            |policy: &'p Policy<'p>, index| PrincipalGroup { policy, node: &policy.nodes.principals[index] };
        Self { groups: List::new(policy, node, group), everyone }
    }

    /// Returns the range of the key, `"Principal"` or `"NotPrincipal"`.
    pub fn key_span(self) -> Span {
        self.groups.key_span()
    }

    /// Returns the range of the element's value.
    pub fn span(self) -> Span {
        self.groups.span()
    }

    /// The range that names everyone, as `"*"` or as a bucket policy's `{"ID": "*"}`.
    pub(crate) fn everyone(self) -> Option<Span> {
        let Some(groups) = self.groups() else { return Some(self.span()) };
        let takes_anonymous = |group: &PrincipalGroup<'_>| {
            matches!(
                group.principal_type(),
                PrincipalType::Id | PrincipalType::Aws | PrincipalType::CanonicalUser
            )
        };
        groups
            .iter()
            .filter(takes_anonymous)
            .flat_map(PrincipalGroup::names)
            .find(|name| *name == "*")
            .map(Text::span)
    }

    /// Every name, with its type.
    pub(crate) fn names(self) -> impl Iterator<Item = (PrincipalType, Text<'p>)> {
        self.groups()
            .into_iter()
            .flatten()
            .flat_map(|group| group.names().iter().map(move |name| (group.principal_type(), name)))
    }

    /// Returns the principals by type, or `None` for the string `"*"`, which means everyone.
    pub fn groups(self) -> Option<List<'p, PrincipalGroup<'p>>> {
        (!self.everyone).then_some(self.groups)
    }
}

impl PartialEq for Principal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.groups() == other.groups()
    }
}

impl Eq for Principal<'_> {}

impl fmt::Debug for Principal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.groups() {
            Some(groups) => groups.fmt(f),
            None => write!(f, "Everyone @ {:?}", self.span()),
        }
    }
}

/// The principals of one type, such as `"Service": ["service.OBS"]`.
#[derive(Clone, Copy)]
pub struct PrincipalGroup<'p> {
    policy: &'p Policy<'p>,
    node: &'p PrincipalNode,
}

impl<'p> PrincipalGroup<'p> {
    /// Returns the range from the type to the end of its names.
    pub fn span(self) -> Span {
        self.names().key_span().to(self.names().span())
    }

    /// Returns the type of these principals.
    pub fn principal_type(self) -> PrincipalType {
        self.node.principal_type
    }

    /// Returns the account IDs, service names or URNs of these principals.
    pub fn names(self) -> List<'p, Text<'p>> {
        List::new(self.policy, &self.node.names, |policy, index| policy.string(index))
    }
}

impl PartialEq for PrincipalGroup<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.principal_type() == other.principal_type() && self.names() == other.names()
    }
}

impl Eq for PrincipalGroup<'_> {}

impl fmt::Debug for PrincipalGroup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.principal_type().name()).field(&self.names()).finish()
    }
}
