//! The actions, resources and principals that a statement applies to.

use std::borrow::Cow;

use super::open_rules::Judge;
use crate::access::matching::{Glob, Style, Variables};
use crate::ast::{Action, Principal, PrincipalType, Resource, Scope, Text};
use crate::diagnostic::Doubt;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::{OBS_PRINCIPAL, bare_action, bare_resource, split_principal};

pub(in crate::access) const ANONYMOUS: &str = "anonymous";

/// The policies of one family name things in the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::access) enum Family {
    #[default]
    Iam,
    Bucket,
}

/// What a request names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::access) enum Part {
    Action,
    Resource,
    Principal,
}

impl Part {
    pub(in crate::access) const ALL: [Self; 3] = [Self::Action, Self::Resource, Self::Principal];
}

impl Family {
    pub(in crate::access) fn of(kind: Kind) -> Self {
        if kind == Kind::Bucket { Self::Bucket } else { Self::Iam }
    }

    /// The normal form of a name, which is the same for all equivalent spellings. `None` stands for no resource, or
    /// for an anonymous caller.
    #[inline]
    pub(in crate::access) fn normal(self, part: Part, name: &str) -> Option<Cow<'_, str>> {
        let is_bare_account = || name != "obs" && !name.contains([':', '/']);
        Some(match (self, part) {
            (_, Part::Resource) if name == "*" => return None,
            (_, Part::Principal) if name == ANONYMOUS => return None,
            (Self::Iam, Part::Action | Part::Resource) => name.into(),
            // A service gets a colon, so that no pattern for accounts matches it.
            (Self::Iam, Part::Principal) => name
                .strip_prefix("service.")
                .map_or(name.into(), |service| format!("service:{service}").into()),
            (Self::Bucket, Part::Action) => bare_action(name).into(),
            (Self::Bucket, Part::Resource) => {
                let path = name.splitn(5, ':').nth(4).filter(|_| name.starts_with("obs:"));
                path.unwrap_or(bare_resource(name)).into()
            }
            (Self::Bucket, Part::Principal) => match split_principal(name) {
                Some((account, who)) => format!("{OBS_PRINCIPAL}{account}:{}", who.unwrap_or("root")).into(),
                None if is_bare_account() => format!("{OBS_PRINCIPAL}{name}:root").into(),
                None => name.into(),
            },
        })
    }

    /// How a request writes a principal that is in its normal form.
    pub(in crate::access) fn written_principal(normal: &str) -> String {
        normal.strip_prefix("service:").map_or(normal.into(), |service| format!("service.{service}"))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::access) struct Names {
    pub(in crate::access) is_negated: bool,
    /// Whether the list has a lone `*`, which is the only pattern that matches a request without this name.
    pub(in crate::access) has_all: bool,
    pub(in crate::access) globs: Vec<Glob>,
}

impl Names {
    pub(in crate::access) const EVERYTHING: Self =
        Self { is_negated: false, has_all: true, globs: Vec::new() };

    /// A lone `*` is given as `None`.
    fn of(scope: Scope<impl Iterator<Item = Option<Glob>>>) -> Self {
        let mut names = Self { is_negated: matches!(scope, Scope::AllExcept(_)), ..Self::default() };
        for glob in scope.listed() {
            names.has_all |= glob.is_none();
            names.globs.extend(glob);
        }
        names
    }

    pub(super) fn actions<'p>(scope: Scope<impl IntoIterator<Item = Action<'p>>>, family: Family) -> Self {
        let glob = |action: Action<'_>| {
            let name = family.normal(Part::Action, action.text().as_str()).filter(|name| name != "*")?;
            Some(Glob::in_parts(&name, true))
        };
        Self::of(scope.map(|actions| actions.into_iter().map(glob)))
    }

    pub(super) fn resources<'p>(scope: Scope<impl IntoIterator<Item = Resource<'p>>>) -> Self {
        let glob = |resource: Resource<'_>| {
            let Some(urn) = resource.urn() else {
                let name = Some(bare_resource(resource.text().as_str())).filter(|name| *name != "*")?;
                return Some(Glob::of(name, Style::WHOLE));
            };
            Some(Self::urn([urn.service(), urn.region(), urn.account(), urn.resource_type(), urn.path()]))
        };
        Self::of(scope.map(|resources| resources.into_iter().map(glob)))
    }

    pub(super) fn urn([service, region, account, resource_type, path]: [Text<'_>; 5]) -> Glob {
        let plain = Style::PART;
        let folded = Style::PART.in_any_case();
        let head = [(service, folded), (region, plain), (account, plain), (resource_type, folded)];
        let add = |glob: Glob, (part, style)| glob.then_with_variables(part, style).then(":", style);
        head.into_iter().fold(Glob::default(), add).then_with_variables(path, Style::WHOLE)
    }

    pub(super) fn principals(scope: Scope<Principal<'_>>, family: Family) -> Self {
        Self::of(scope.map(|principal| {
            let named = principal.names().flat_map(|(sort, name)| callers(family, sort, name.as_str()));
            principal.everyone().map(|_| None).into_iter().chain(named.map(Some).collect::<Vec<_>>())
        }))
    }

    #[inline]
    pub(in crate::access) fn take(&self, name: Option<&str>, variables: &Variables, judge: &Judge) -> bool {
        let mut has_failed = false;
        let is_listed = self.has_all
            || self.globs.iter().any(|glob| match glob.filled(variables) {
                Some(glob) => name.is_some_and(|name| glob.matches(name)),
                None => {
                    has_failed = true;
                    false
                }
            });
        if self.is_negated {
            !(is_listed || (has_failed && judge.says_yes(Doubt::FailedVariableUnderNegation)))
        } else {
            is_listed
        }
    }

    pub(in crate::access) fn has_variables(&self) -> bool {
        self.globs.iter().any(|glob| !glob.slots.is_empty())
    }
}

/// The callers that one listed principal stands for.
pub(super) fn callers(family: Family, sort: PrincipalType, name: &str) -> Vec<Glob> {
    let all = |patterns: &[&str]| patterns.iter().map(|pattern| Glob::in_parts(pattern, false)).collect();
    let normal = family.normal(Part::Principal, name).unwrap_or(name.into());
    match (family, sort) {
        (Family::Bucket, PrincipalType::Federated) if name == "*" => {
            all(&["domain/*:identity-provider/*", "domain/*:group/*"])
        }
        (Family::Bucket, PrincipalType::Service) if name == "*" => all(&["obs"]),
        (Family::Iam, PrincipalType::Federated | PrincipalType::IdentityProvider) if name == "*" => {
            all(&["iam::*:*Provider:*"])
        }
        // An account includes its users and agencies.
        (Family::Iam, PrincipalType::Iam) if !normal.contains(':') => {
            let members = [("iam", "user"), ("iam", "agency"), ("sts", "assumed-agency")];
            let members =
                members.map(|(service, sort)| Glob::in_parts(&format!("{service}::{name}:{sort}:*"), false));
            [Glob::of(name, Style::PART)].into_iter().chain(members).collect()
        }
        _ => all(&[&normal]),
    }
}
