//! The results of a review.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::facts::{Benefit, Event, Reason};
use super::grant::{Grant, Occurrence};
use super::severity::Impact;
use crate::access::{Doubt, Example};
use crate::diagnostic::Diagnostic;
use crate::hosts::FileReason;
use crate::model::{Both, CitedStatement, Declaration, Location, Mistake, PolicyId, Side, Terms};
use crate::sources::{Place, SourceMap};
use crate::symbolic::Identity;

/// What a review has found, with the text of every file that it refers to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assessment {
    /// The results that grant more, most severe first; then the unknown ones; then the rest.
    ///
    /// A policy that is unchanged, or that has only moved, has no result.
    pub results: Vec<Judgment>,
    /// Changes that are out of scope, and were therefore not judged.
    pub notes: Vec<String>,
    pub(crate) sources: Both<SourceMap>,
    /// Each changed file, with the reason that it has unless a result says otherwise.
    pub(super) files: BTreeMap<String, FileReason>,
}

/// Whether something is granted, ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Grants {
    /// Nothing is granted, whatever any unknown value turns out to be.
    No,
    /// Something that could change the answer is unknown.
    Unknown,
    /// Something is granted.
    Yes,
}

/// What a change does to a policy, a link or another resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Only the new side has the object.
    Added,
    /// Only the old side has the object.
    Removed,
    /// Both sides have the object.
    Changed,
}

/// A location on one side of a change. [`Assessment::place`] gives its file and range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    /// The side whose files the location is in.
    pub side: Side,
    /// The location in those files.
    pub location: Location,
}

/// The result for one changed policy, link or other resource.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgment {
    /// The object's Terraform address, or else its file.
    pub name: String,
    /// The field or attribute that holds the policy, unless the policy is a whole file.
    pub origin: Option<String>,
    /// What happens, in a few words, if the name alone does not say it.
    pub summary: Option<String>,
    /// Where the object is declared. This is on the new side unless the object is removed.
    pub site: Site,
    /// What the change does to the object.
    pub change: Change,
    /// Whether a new request is allowed, either alone or if full access were also granted.
    pub grants_more: Grants,
    /// Whether a request is no longer allowed.
    pub grants_less: Grants,
    /// Why the answer is unknown, or why `gains` may be incomplete.
    pub why: Vec<Uncertainty>,
    /// The new access, most severe first. A policy that is known only by name has none.
    pub gains: Vec<NewAccess>,
    /// The access that reversing the change would add.
    pub losses: Vec<NewAccess>,
    /// Who gains which policy, if links or an ACL have changed.
    pub consequences: Vec<Consequence>,
    /// The principals that are affected, including members.
    pub holders: Vec<String>,
    /// The links that are added or removed.
    pub links: Vec<LinkChange>,
    /// The names of the deployments that have this result.
    pub deployments: Vec<String>,
    /// The variable file that the result needs, unless a deployment without such a file has it too.
    pub var_file: Option<String>,
    /// The reason that an approval gives, once [`Assessment::approve`] has matched it.
    pub approved: Option<String>,
    /// Whether Terraform marks the policy as sensitive, in which case gains and losses are left out.
    pub is_sensitive: bool,
    /// Whether the object says who holds a policy, and not what a policy allows.
    pub is_attachment: bool,
    /// The changed files that can reach the access of the result's deployments.
    pub(super) edited_files: BTreeSet<String>,
    /// Whether the result is for a workload whose gains are known. Version 1 of approvals has it as unknown.
    pub(super) is_workload: bool,
    pub(super) event: Option<Event>,
    pub(super) reasons: Vec<Reason>,
    /// The declared groups that a member leaves.
    pub(super) left_groups: Vec<String>,
    pub(crate) declaration: Option<Declaration>,
    pub(crate) policies: Both<Option<PolicyId>>,
    /// Covers the whole meaning of the change, and nothing of its layout or language.
    pub(super) meaning: Identity,
    /// The parts of the meaning that the digests of version 1 leave out.
    pub(super) details: BTreeSet<Identity>,
    /// What is gained, until it is moved into an occurrence.
    pub(super) described: Vec<Grant>,
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) impact: Impact,
}

/// One reason why an answer is unknown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Uncertainty {
    /// The kind of reason.
    pub doubt: Doubt,
    /// The reason in words.
    pub text: String,
    /// What the user can do to get an answer.
    pub next_step: String,
    /// Where the cause is, if that is more precise than the result's own site.
    pub site: Option<Site>,
    pub(crate) mistake: Option<Mistake>,
}

/// One action pattern through which more is allowed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewAccess {
    /// The pattern as its author wrote it. There are several only for a `NotAction`.
    pub actions: Vec<String>,
    /// Whether `actions` are a `NotAction`.
    pub is_negated: bool,
    /// Whether `actions` belong to a Deny that is lifted, or to a limit that no longer applies.
    pub is_lifted: bool,
    /// For a loss, whether the new policy still allows some requests that match the pattern.
    pub is_partial: bool,
    /// Where the pattern is written.
    pub site: Site,
    /// A request that shows the new access. It has been replayed on both sides.
    pub example: Example,
    /// The statements that allow the example on one side, followed by those that deny it on the other.
    pub statements: Vec<(Side, CitedStatement)>,
    /// What the statement applies to, without the resources and principals that had this access before.
    pub terms: Terms,
    /// The Denies that the change adds.
    pub(super) new_denies: std::sync::Arc<[Terms]>,
    /// For a changed policy, the index of the variant that was compared on each side.
    pub(crate) variants: Both<usize>,
    pub(super) impact: Impact,
}

/// Principals that gain the same thing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Consequence {
    /// The principals, such as `user:alice` or `anyone`.
    pub holders: Vec<String>,
    /// What they gain and in which scope, in words.
    pub gain: String,
    /// The newly allowed patterns, where the words do not already cover them.
    pub access: Vec<NewAccess>,
    pub(super) benefit: Benefit,
    pub(super) impact: Impact,
}

/// A link from a principal to a policy or to another principal, which a change adds or removes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkChange {
    /// Whether the link is added or removed.
    pub change: Change,
    /// The principal that the link starts from.
    pub holder: String,
    /// The policy that the link leads to.
    pub policy: Option<String>,
    /// The group, agency, permission set or organizational unit that the link leads to.
    pub group: Option<String>,
    /// The scope, such as `account` or `project:cn-north-4`. It is empty if the link has none.
    pub scope: String,
}

impl Assessment {
    /// Returns the worst answer of any result, whether or not that result is approved.
    pub fn grants_more(&self) -> Grants {
        self.results.iter().map(|result| result.grants_more).max().unwrap_or(Grants::No)
    }

    /// Returns the results that grant more or are unknown, and that no approval covers.
    pub fn unapproved(&self) -> impl Iterator<Item = &Judgment> {
        self.results.iter().filter(|result| result.grants_more != Grants::No && result.approved.is_none())
    }

    /// Marks the result that has this name and [digest](Judgment::digest) as approved. Returns false if there is none.
    pub fn approve(&mut self, name: &str, digest: &str, reason: &str) -> bool {
        let mut is_matched = false;
        for result in self.results.iter_mut().filter(|result| {
            result.grants_more != Grants::No && result.name == name && result.digest() == digest
        }) {
            result.approved.get_or_insert_with(|| reason.into());
            is_matched = true;
        }
        is_matched
    }

    /// Returns the file and range of a site.
    pub fn place(&self, site: Site) -> Place<'_> {
        self.sources[site.side].place(site.location)
    }

    /// Returns the diagnostic, if the reason is a mistake in a policy. Its spans are in the file of the reason's site.
    pub fn diagnostic(&self, reason: &Uncertainty) -> Option<Diagnostic> {
        Some(reason.mistake.as_ref()?.in_file(&self.sources[reason.site?.side]))
    }
}

pub(super) fn sort(results: &mut [Judgment]) {
    results.sort_by_cached_key(|result| {
        (Reverse(result.grants_more), result.impact, Reverse(result.grants_less), result.name.clone())
    });
}

impl Site {
    /// Makes the site of a location on `side`.
    pub fn new(side: Side, location: Location) -> Self {
        Self { side, location }
    }
}

impl Judgment {
    /// A result that changes nothing so far.
    pub(super) fn new(name: String, site: Site, change: Change) -> Self {
        Self {
            name,
            origin: None,
            summary: None,
            site,
            change,
            grants_more: Grants::No,
            grants_less: Grants::No,
            why: Vec::new(),
            gains: Vec::new(),
            losses: Vec::new(),
            consequences: Vec::new(),
            holders: Vec::new(),
            links: Vec::new(),
            deployments: Vec::new(),
            var_file: None,
            approved: None,
            is_sensitive: false,
            is_attachment: false,
            edited_files: BTreeSet::new(),
            is_workload: false,
            event: None,
            reasons: Vec::new(),
            left_groups: Vec::new(),
            declaration: None,
            policies: Both::default(),
            meaning: Identity::default(),
            details: BTreeSet::new(),
            described: Vec::new(),
            occurrences: Vec::new(),
            impact: Impact::Nothing,
        }
    }

    /// Returns a hash of the whole meaning of the result, which an approval of version 1 stores.
    ///
    /// The digest is the same on every machine and in every language, and does not depend on layout.
    pub fn digest(&self) -> String {
        let answer = if self.is_workload { Grants::Unknown } else { self.grants_more };
        Identity::of((&self.name, answer.name(), self.meaning)).to_string()
    }

    pub(super) fn add_doubt(&mut self, reason: Reason) {
        self.grants_more = self.grants_more.max(Grants::Unknown);
        // Each member has one such reason, and searching the list for each would be slow in a large group.
        if matches!(reason, Reason::NewEntry { .. }) || !self.reasons.contains(&reason) {
            self.reasons.push(reason);
        }
    }

    /// Turns gains that may not be real into a doubt.
    pub(super) fn make_unknown(&mut self, reason: Reason) {
        self.grants_more = Grants::Unknown;
        self.impact = Impact::Nothing;
        self.gains.clear();
        self.consequences.clear();
        self.reasons.insert(0, reason);
    }
}

impl Consequence {
    pub(super) fn new(benefit: Benefit, access: Vec<NewAccess>, impact: Impact) -> Self {
        Self { holders: Vec::new(), gain: String::new(), access, benefit, impact }
    }
}

impl Grants {
    /// Returns `no`, `unknown` or `yes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::No => "no",
            Self::Unknown => "unknown",
            Self::Yes => "yes",
        }
    }
}

impl Change {
    pub(super) fn of<T>(old: Option<T>, new: Option<T>) -> Self {
        match (old, new) {
            (None, _) => Self::Added,
            (_, None) => Self::Removed,
            _ => Self::Changed,
        }
    }

    /// Returns `added`, `removed` or `changed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }

    /// The side on which the object is shown.
    pub(crate) fn side(self) -> Side {
        if self == Self::Removed { Side::Old } else { Side::New }
    }
}

impl Side {
    pub(super) fn at(self, location: Location) -> Site {
        Site { side: self, location }
    }
}
