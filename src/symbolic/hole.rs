//! Unknown values, with their causes and identities.

use std::sync::Arc;

use super::encoding::Encode;
use super::identity::Identity;
use crate::diagnostic::Cause;
use crate::text::{Address, Span};

/// Says that a hole is an attribute of a known object, such as the ID of a group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reference {
    pub(crate) address: Address,
    /// The known arguments of a data source, which say what it looks up.
    pub(crate) filters: Vec<(String, String)>,
    /// Every argument of a data source, known or not.
    pub(crate) arguments: Vec<(String, Identity)>,
    /// The provider configuration of a data source, if that is known.
    pub(crate) provider: Option<String>,
    /// The steps from the object to the attribute.
    pub(crate) path: Vec<String>,
}

/// A value that is not known.
#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub(crate) identity: Identity,
    /// The expression to show, such as `var.bucket`.
    pub(crate) expression: Arc<str>,
    pub(crate) cause: Cause,
    pub(crate) place: Span,
    /// Whether the value is known to be a list, a map or an object.
    pub(crate) is_collection: bool,
    /// Whether the value is known to be `true`, `false` or null.
    pub(crate) is_bool: bool,
    /// If the hole is the result of a comparison, the assumption under which it is true.
    pub(crate) claim: Option<Assumption>,
    pub(crate) reference: Option<Arc<Reference>>,
}

impl Hole {
    pub(crate) fn new(identity: Identity, expression: &str, cause: Cause, place: Span) -> Self {
        const LONGEST: usize = 200;
        let kept: String = expression.chars().take(LONGEST).collect();
        let dots = if kept.len() < expression.len() { "…" } else { "" };
        let expression = (kept.split_whitespace().collect::<Vec<_>>().join(" ") + dots).into();
        Self {
            identity,
            expression,
            cause,
            place,
            is_collection: false,
            is_bool: false,
            claim: None,
            reference: None,
        }
    }

    /// Whether this is an object's own ID, which is always a string that is not empty.
    pub(crate) fn is_id(&self) -> bool {
        self.reference.as_ref().is_some_and(
            |reference| matches!(&reference.path[..], [name] if name == "id" || name == "root_id"),
        )
    }

    /// The assumption that the hole is `true`.
    pub(crate) fn as_condition(&self) -> Assumption {
        self.claim.unwrap_or(Assumption { subject: self.identity, equals: None, holds: true })
    }
}

/// One outcome of an unknown condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Assumption {
    pub(crate) subject: Identity,
    /// The known value that the subject is compared with. If there is none, the subject is itself the condition.
    pub(crate) equals: Option<Identity>,
    pub(crate) holds: bool,
}

impl Encode for Assumption {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.subject, self.equals, self.holds).encode(bytes);
    }
}

impl Assumption {
    /// The assumption that the unknown condition `subject` holds.
    pub(crate) fn that(subject: Identity) -> Self {
        Self { subject, equals: None, holds: true }
    }

    /// The assumption that an unknown collection has an item.
    pub(crate) fn of_repetition(collection: Identity) -> Self {
        Self::that(Identity::of(("any", collection)))
    }

    pub(crate) fn negated(self) -> Self {
        Self { holds: !self.holds, ..self }
    }

    pub(crate) fn rules_out(self, other: Self) -> bool {
        let has_two_values = self.holds && other.holds && self.equals.is_some() && other.equals.is_some();
        self.subject == other.subject
            && if self.equals == other.equals { self.holds != other.holds } else { has_two_values }
    }

    pub(crate) fn can_both_hold(ours: &[Self], theirs: &[Self]) -> bool {
        !ours.iter().any(|one| theirs.iter().any(|&other| one.rules_out(other)))
    }
}
