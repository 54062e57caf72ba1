//! The entry point for making a policy smaller.

use crate::ast::Policy;
use crate::diagnostic::{Code, Level, SplitError};
use crate::pipeline::{Error, Options, check};
use crate::shrinking::{self, Effort, Sids};

/// The result of [`shrink`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Shrunk {
    policy: Policy<'static>,
    size_before: usize,
}

impl Shrunk {
    /// Returns the smaller policy. If nothing could be saved, it is the input.
    pub fn policy(&self) -> &Policy<'static> {
        &self.policy
    }

    /// Returns the text of the smaller policy, in the layout of the input.
    pub fn text(&self) -> &str {
        self.policy.source()
    }

    /// Returns the [size](Policy::size) of the input.
    pub fn size_before(&self) -> usize {
        self.size_before
    }

    /// Returns whether the smaller policy is within the [size limit](crate::Kind::size_limit) of its kind.
    pub fn fits(&self) -> bool {
        self.policy.kind().size_limit().is_none_or(|limit| self.policy.size() <= limit)
    }

    /// Spreads the statements over policies that each fit the size limit. All of them must be attached together. The
    /// first has every Deny.
    ///
    /// `previous` has the parts of an earlier split, if there was one. A statement then stays in its part, unless new
    /// Denies need the room.
    pub fn split(&self, previous: &[Policy<'_>]) -> Result<Vec<Policy<'static>>, SplitError> {
        shrinking::split(&self.policy, previous)
    }
}

/// Merges statements and removes what is redundant. A policy with any error other than its size is refused.
///
/// [`compare`](crate::access::compare) proves that the result has the same meaning, both alone and beside full access.
/// No wildcard is invented, because it would match actions that Huawei adds later. The result is deterministic, and a
/// second run does not change it.
///
/// ```
/// use hwpolicy::{Options, Sids};
///
/// let source = r#"{"Version": "5.0", "Statement": [
///   {"Effect": "Allow", "Action": ["ecs:servers:list"]},
///   {"Effect": "Allow", "Action": ["evs:volumes:list"]}
/// ]}"#;
/// let shrunk = hwpolicy::shrink(source, &Options::new(), Sids::Keep)?;
/// assert!(shrunk.text().contains(r#"["ecs:servers:list", "evs:volumes:list"]"#));
/// assert_eq!((shrunk.size_before(), shrunk.policy().size()), (129, 99));
/// # Ok::<(), hwpolicy::Error>(())
/// ```
pub fn shrink(source: &str, options: &Options, sids: Sids) -> Result<Shrunk, Error> {
    let options = options
        .clone()
        .level(Code::PolicyTooLarge, Level::Allow)
        .level(Code::TooLargeAsWritten, Level::Allow);
    let policy = check(source, &options).into_result()?;
    Ok(Shrunk { policy: shrinking::shrink(&policy, sids, Effort::Thorough), size_before: policy.size() })
}
