//! What a change grants, in the form that an approval lists.

use std::collections::BTreeSet;

use crate::model::Terms;
use crate::symbolic::Identity;

/// One thing that a change grants, as an approval lists it. Every field is matched.
///
/// A name with an unknown value ends in `#` and a hash of where that value comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Grant {
    /// The [name](super::Judgment::name) of the result.
    pub name: String,
    /// The provider settings that select the account.
    pub account: Option<String>,
    /// The deployments in which this is granted.
    pub deployments: BTreeSet<String>,
    /// The principals that gain it.
    pub holders: BTreeSet<String>,
    /// The group, agency or organizational unit that the holders enter.
    pub joins: Option<String>,
    /// A system policy, or a policy whose contents are not known.
    pub policy: Option<String>,
    /// Where the grant applies, or what the policy is attached to.
    pub scope: Option<String>,
    /// Whether a Deny is lifted, instead of an Allow being added.
    pub is_lifted: bool,
    /// The requests that become allowed.
    pub terms: Terms,
    /// The new Denies that narrow the gain, and must therefore stay.
    pub still_denied: BTreeSet<String>,
    /// Every new Deny. One that an approval lists may no longer concern the actions once they are narrowed.
    pub(super) new_denies: BTreeSet<String>,
    /// The kinds of [doubt](crate::access::Doubt), if the result is unknown.
    pub unknown: BTreeSet<String>,
    /// A hash of the whole change to an object that is unknown or sensitive.
    pub digest: Option<String>,
}

/// A result in one account, before the results of all accounts are merged.
#[derive(Clone, Debug)]
pub(super) struct Occurrence {
    pub(super) account: Option<String>,
    pub(super) deployments: BTreeSet<String>,
    pub(super) grants: Vec<Grant>,
    /// Set unless `grants` describe the whole result.
    pub(super) digest: Option<Identity>,
}
