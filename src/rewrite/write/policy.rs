//! A whole policy, built from statements.

use super::WriteError;
use super::statement::{Bucket, Classic, StatementBuilder, Version5, member, object};
use super::template::json_string;
use crate::pipeline::{Options, Parsed, check};
use crate::vocabulary::{Element, Kind};

/// Builds a new policy in the language `L`.
///
/// ```
/// use hwpolicy::ast::PrincipalType;
/// use hwpolicy::write::{PolicyBuilder, StatementBuilder, literal, pattern};
///
/// let statement = StatementBuilder::allow([literal("GetObject")])
///     .by(PrincipalType::Id, [pattern("domain/0a1b2c3d4e5f60718293a4b5c6d7e8f9:user/").then_literal("alice")])
///     .on([literal("reports").then_pattern("/*")]);
/// let policy = PolicyBuilder::bucket().statement(statement).build()?.into_result()?;
/// assert!(policy.source().contains(r#""Resource":["reports/*"]"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PolicyBuilder<L> {
    kind: Kind,
    statements: Vec<StatementBuilder<L>>,
}

impl PolicyBuilder<Version5> {
    /// Starts a Version 5.0 identity policy.
    pub fn identity() -> Self {
        Self::new(Kind::Identity)
    }

    /// Starts a trust policy.
    pub fn trust() -> Self {
        Self::new(Kind::Trust)
    }

    /// Starts a service control policy.
    pub fn scp() -> Self {
        Self::new(Kind::Scp)
    }

    /// Starts a session policy.
    pub fn session() -> Self {
        Self::new(Kind::Session)
    }

    /// Starts a control or endpoint policy, whose kind is [`Kind::Resource`].
    pub fn resource() -> Self {
        Self::new(Kind::Resource)
    }
}

impl PolicyBuilder<Classic> {
    /// Starts a Version 1.1 policy.
    pub fn classic() -> Self {
        Self::new(Kind::Classic)
    }
}

impl PolicyBuilder<Bucket> {
    /// Starts an OBS bucket policy.
    pub fn bucket() -> Self {
        Self::new(Kind::Bucket)
    }
}

impl<L> PolicyBuilder<L> {
    fn new(kind: Kind) -> Self {
        Self { kind, statements: Vec::new() }
    }

    /// Appends a statement.
    pub fn statement(mut self, statement: StatementBuilder<L>) -> Self {
        self.statements.push(statement);
        self
    }

    /// Writes the policy without white space, and [checks](crate::check) it. The result has the
    /// [text](Parsed::source), the tree and the diagnostics.
    pub fn build(&self) -> Result<Parsed<'static>, WriteError> {
        self.build_with(&Options::new())
    }

    /// Like [`build`](Self::build), with the levels, catalog and lints of `options`.
    pub fn build_with(&self, options: &Options) -> Result<Parsed<'static>, WriteError> {
        let language = self.kind.language();
        let statements: Vec<String> =
            self.statements.iter().map(|statement| statement.to_json(language)).collect::<Result<_, _>>()?;
        let mut members = Vec::new();
        if self.kind != Kind::Bucket {
            members.push(member(Element::Version.name(), &json_string(language.version())));
        }
        members.push(member(Element::Statement.name(), &format!("[{}]", statements.join(","))));
        Ok(check(&object(&members), &options.clone().kind(self.kind)).into_owned())
    }
}
