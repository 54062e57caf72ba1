//! Replaced by [`Document`](crate::hosts::Document). This API reads only JSON, and only Version 5.0.

use crate::hosts::HostedPolicy;
use crate::hosts::json::{self, Sort};
use crate::json::Json;
use crate::model::{Implied, Policy};
use crate::pipeline::{Error, Options, Parsed, json_errors};
use crate::text::{Lang, Span};
use crate::vocabulary::{Kind, Language};

/// What a JSON text is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Contents<'a> {
    /// A policy, in any of Huawei's languages and however broken: pass it to [`check`](crate::check).
    Policy,
    /// JSON of a known shape that holds policies as strings.
    Container(Container<'a>),
    /// Something else, such as `package.json`.
    Other,
}

/// Tells policies from JSON that holds some and from JSON that is neither. When in doubt, it is a policy.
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
pub struct Container<'a> {
    policies: Vec<EmbeddedPolicy<'a>>,
    skipped: usize,
    error: Option<Error>,
}

impl<'a> Container<'a> {
    /// The file's Version 5.0 policies, each once, in source order.
    pub fn policies(&self) -> &[EmbeddedPolicy<'a>] {
        &self.policies
    }

    /// How many more it holds that are in another language, or are unknown until `terraform apply`.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The syntax errors and repeated keys of the outer JSON. With any, policies may have been missed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

/// A policy that is a string or object of other JSON.
#[derive(Clone, Debug)]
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

    /// The field that holds it, after its resource's address if it is Terraform's.
    pub fn origin(&self) -> &str {
        self.policy.origin().unwrap_or_default()
    }

    /// The kind that its field implies.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The string or object in the outer text.
    pub fn span(&self) -> Span {
        self.policy.span()
    }

    /// Checks it as its own [kind](Self::kind). The diagnostics and their fixes point through the escapes
    /// into the outer text; the tree's spans refer to [`Policy::source`](crate::ast::Policy::source).
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        self.policy.check(options)
    }
}
