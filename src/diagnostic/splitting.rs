use crate::vocabulary::Kind;

/// The error for a policy that cannot be [split](crate::Shrunk::split).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SplitError {
    /// An agency, a bucket or a session has only one policy of this kind.
    OnlyOneAllowed(Kind),
    /// The Denies must all be in the first part, and they do not fit there.
    DeniesTooLarge,
    /// One statement is over the limit, and has no list that can be divided.
    StatementTooLarge,
    /// The parts could not be proven equal to the policy.
    Unproven,
}
