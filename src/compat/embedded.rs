//! Replaced by [`Document`](crate::hosts::Document). This API reads only JSON, and only Version 5.0.

use crate::hosts::HostedPolicy;
use crate::hosts::json::{self, Sort};
use crate::json::Json;
use crate::model::{Implied, Policy};
use crate::pipeline::{Error, Options, Parsed, json_errors};
use crate::text::{Lang, Span};
use crate::vocabulary::{Kind, Language};

/// The kind of content that a JSON text has.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `hwpolicy::hosts::Document`")]
pub enum Contents<'a> {
    /// A policy, in any of Huawei's languages and however broken: pass it to [`check`](crate::check).
    Policy,
    /// JSON of a known shape that holds policies as strings.
    Container(Container<'a>),
    /// Something else, such as `package.json`.
    Other,
}

/// Says whether a text is a policy, JSON that holds policies, or neither. A doubtful text counts as a policy.
#[deprecated(note = "use `hwpolicy::hosts::Document`")]
pub fn classify(source: &str) -> Contents<'_> {
    match json::sort(source) {
        Sort::Policy | Sort::Foreign | Sort::NotAPolicy(_) => Contents::Policy,
        Sort::Unrelated(_) | Sort::Other
            if Json::root(source).fields(["Effect", "Action"]).iter().all(Option::is_some) =>
        {
            Contents::Policy
        }
        Sort::Unrelated(_) | Sort::Other => Contents::Other,
        Sort::Container(found) => {
            let all = found.policies.len() + found.skipped();
            let mut policies: Vec<_> =
                found.policies.into_iter().filter_map(|policy| EmbeddedPolicy::new(source, policy)).collect();
            policies.sort_by_key(EmbeddedPolicy::span);
            let skipped = all - policies.len();
            Contents::Container(Container { policies, skipped, error: json_errors(source, Lang::English) })
        }
    }
}

/// An API body, or a Terraform plan or state.
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::hosts::Document`")]
pub struct Container<'a> {
    policies: Vec<EmbeddedPolicy<'a>>,
    skipped: usize,
    error: Option<Error>,
}

impl<'a> Container<'a> {
    /// Returns the file's Version 5.0 policies, in source order and without duplicates.
    pub fn policies(&self) -> &[EmbeddedPolicy<'a>] {
        &self.policies
    }

    /// Returns how many other policies are in another language, or are unknown until `terraform apply`.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// Returns the syntax errors and duplicate keys of the outer JSON. If there are any, policies may have been
    /// missed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

/// A policy that is a string or object of other JSON.
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::hosts::HostedPolicy`")]
pub struct EmbeddedPolicy<'a> {
    policy: HostedPolicy<'a>,
    kind: Kind,
}

impl<'a> EmbeddedPolicy<'a> {
    fn new(source: &'a str, mut policy: Policy) -> Option<Self> {
        let kind = policy.variants[0].implied.kind.filter(|kind| kind.language() == Language::V5)?;
        policy.variants[0].implied = Implied::kind(kind);
        Some(Self { policy: HostedPolicy { source, policy }, kind })
    }

    /// Returns the field that holds the policy, preceded by the resource's address in a Terraform file.
    pub fn origin(&self) -> &str {
        self.policy.origin().unwrap_or_default()
    }

    /// Returns the kind that the policy's field implies.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Returns the range of the string or object in the outer text.
    pub fn span(&self) -> Span {
        self.policy.span()
    }

    /// Checks the policy as its own [kind](Self::kind). The spans of diagnostics and fixes refer to the outer text.
    /// The spans of the tree refer to [`Policy::source`](crate::ast::Policy::source).
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        self.policy.check(options)
    }
}
