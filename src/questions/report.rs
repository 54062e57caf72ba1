//! The report of an audit, as plain data.

/// Who holds what in a project, as [`audit`](super::audit()) reports it.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Audit {
    /// What was read, and what was not.
    pub summary: Summary,
    /// Those who control IAM, followed by those who can gain control of it, and those who may.
    pub administrators: Vec<Entry>,
    /// Other accounts, identity providers and the public.
    pub outside: Vec<Entry>,
    /// The findings in policies and the violations of rules, the most severe first.
    pub findings: Vec<Finding>,
    /// What could be removed.
    pub leftovers: Vec<Leftover>,
    /// Every principal, with all that it holds.
    pub principals: Vec<Entry>,
}

/// The extent of an [`Audit`].
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Summary {
    /// The name of each account.
    pub accounts: Vec<String>,
    /// How many principals there are.
    pub principals: usize,
    /// How many policies are written in the files.
    pub policies: usize,
    /// What was not read, and could therefore change the report.
    pub unread: Vec<String>,
    /// What the report assumes or rests on.
    pub notes: Vec<String>,
}

/// One principal in an [`Audit`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Entry {
    /// The principal, such as `user:alice` or `anyone`.
    pub name: String,
    /// The account that the principal has access to.
    pub account: String,
    /// False if the access depends on something that is not known.
    pub certain: bool,
    /// Whether the principal is disabled or has expired.
    pub disabled: bool,
    /// The routes to the policies that matter here.
    pub holds: Vec<Access>,
    /// How the principal can come to control IAM.
    pub steps: Vec<super::Step>,
}

/// A [held policy](super::HeldPolicy), with its file and line.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Access {
    /// The policy's name.
    pub policy: String,
    /// Whether the policy is one of Huawei's.
    pub system: bool,
    /// The scope, such as `project:cn-north-4`, or nothing.
    pub scope: String,
    /// The groups and agencies on the route.
    pub via: Vec<String>,
    /// The actions of a bucket policy's statement.
    pub actions: Vec<String>,
    /// The resources that the access is limited to.
    pub resources: Vec<String>,
    /// The conditions that must hold.
    pub conditions: Vec<String>,
    /// The scope and other remarks, in words.
    pub remarks: Vec<String>,
    /// The file to edit.
    pub file: String,
    /// The line to edit, from 1.
    pub line: usize,
}

/// A diagnostic in an [`Audit`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Finding {
    /// The diagnostic's code.
    pub code: String,
    /// The diagnostic's severity.
    pub severity: String,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// The policy, unless the finding is about a rule.
    pub policy: Option<String>,
    /// The file, unless the finding is about a rule as a whole.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: Option<usize>,
}

/// Something that grants nothing now, and may be forgotten.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Leftover {
    /// Why it is listed.
    pub kind: LeftoverKind,
    /// The policy or principal.
    pub name: String,
    /// Its account.
    pub account: String,
    /// The file that declares it.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
}

/// Why something is a [`Leftover`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum LeftoverKind {
    /// A policy that nobody holds.
    UnheldPolicy,
    /// A group without members.
    EmptyGroup,
    /// A disabled user or an expired agency that still holds access.
    Disabled,
}
