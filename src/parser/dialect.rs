//! What a parse learns about the language and the kind of the whole document.

use crate::diagnostic::Finding;
use crate::text::Span;

#[derive(Clone, Copy)]
pub(super) enum Dialect {
    Role,
    Classic,
    Aws,
    Bucket,
}

impl Dialect {
    pub(super) fn of_version(version: &str) -> Option<Self> {
        match version {
            "1.0" => Some(Self::Role),
            "1.1" => Some(Self::Classic),
            "2012-10-17" | "2008-10-17" => Some(Self::Aws),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Clues {
    pub(super) opening_brace: Span,
    pub(super) has_version: bool,
    pub(super) other_version: Option<(Dialect, Span)>,
    /// A principal is `*`, or is keyed `ID` or `AWS`.
    pub(super) has_bucket_principal: bool,
    pub(super) has_two_statement_lists: bool,
    pub(super) statements: usize,
    /// Those with a principal and only `sts:` actions.
    pub(super) trust_statements: usize,
}

impl Clues {
    #[inline]
    pub(super) fn looks_like_trust(&self) -> bool {
        self.statements > 0 && self.trust_statements == self.statements
    }

    #[inline]
    pub(super) fn other_dialect(&self) -> Option<Finding> {
        let is_bucket_policy = !self.has_version && self.has_bucket_principal;
        let (dialect, span) =
            self.other_version.or(is_bucket_policy.then_some((Dialect::Bucket, self.opening_brace)))?;
        Some(finding(dialect, span))
    }
}

#[cold]
fn finding(dialect: Dialect, span: Span) -> Finding {
    let (name, help) = match dialect {
        Dialect::Role => ("a Version 1.0 role", "write a 5.0 policy with the actions that it needs"),
        Dialect::Classic => {
            ("a Version 1.1 policy", "changing the number is not enough: look up the 5.0 name of each action")
        }
        Dialect::Aws => (
            "an AWS or S3-style policy",
            "write `\"Version\": \"5.0\"` with Huawei Cloud's actions, and URNs in place of ARNs",
        ),
        Dialect::Bucket => (
            "an OBS bucket policy",
            "check it with OBS; if it is meant as a 5.0 policy, add `\"Version\": \"5.0\"`",
        ),
    };
    Finding::new(span, format!("this is {name}, and only Version 5.0 policies are read"), help)
}
