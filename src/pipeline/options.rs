use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::lints::Lints;
use crate::ast::Policy;
use crate::catalog::Catalog;
use crate::diagnostic::{Code, Diagnostic, Level, Levels};
use crate::parser::Wanted;
use crate::text::Lang;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

/// The options that say how [`check`](crate::check) reads and checks a policy.
///
/// ```
/// use hwpolicy::{Code, Kind, Level, Options};
///
/// let options = Options::new().kind(Kind::Scp).level(Code::EmptyArray, Level::Deny);
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": []}]}"#;
/// assert!(hwpolicy::check(source, &options).has_errors());
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) wanted: Wanted,
    /// The format that the host's field requires for a bucket policy.
    pub(crate) bucket_format: Option<Format>,
    pub(crate) levels: Levels,
    pub(crate) catalog: Option<Arc<Catalog>>,
    pub(crate) lints: Option<Arc<Lints>>,
    pub(crate) lang: Lang,
}

impl Options {
    /// Makes the default options: only Version 5.0 is read, its kind is detected, each code has its default severity,
    /// and there is no catalog.
    pub const fn new() -> Self {
        Self {
            wanted: Wanted::only(None),
            bucket_format: None,
            levels: Levels::DEFAULT,
            catalog: None,
            lints: None,
            lang: Lang::English,
        }
    }

    /// Reads the policy as this kind.
    ///
    /// With `None`, the kind is detected: a policy with principals and an assume action is a trust policy, one that
    /// only has Denies for `"Principal": "*"` is a resource policy, and any other is an identity policy.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<Option<Kind>>) -> Self {
        self.wanted.kind = kind.into();
        self
    }

    /// Also reads Version 1.1 policies, roles and bucket policies, which otherwise get `other-dialect`. Check the
    /// tree's [`kind`](crate::ast::Policy::kind) before you rely on its meaning.
    #[must_use]
    pub fn any_language(mut self, any_language: bool) -> Self {
        self.wanted.any_language = any_language;
        self
    }

    /// Makes `not-resource`, `empty-array` and `too-large-as-written` errors, as on Huawei's grammar page.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.levels.strict = strict;
        self
    }

    /// Sets the level of a code, which overrides both its default and strict mode. A code that is not
    /// [adjustable](Code::is_adjustable) stays an error. [`Code::Custom`] stands for all of the caller's own codes.
    #[must_use]
    pub fn level(mut self, code: Code, level: Level) -> Self {
        match code {
            Code::Custom => self.lints_mut().general_level = Some(level),
            _ => self.levels.set(code, level),
        }
        self
    }

    /// Sets the level of one of the caller's own codes, which is the name given to [`Diagnostic::custom`].
    #[must_use]
    pub fn custom_level(mut self, code: &str, level: Level) -> Self {
        self.lints_mut().level_by_name.insert(code.into(), level);
        self
    }

    /// Adds a lint of the caller's own, which [`check`](crate::check) and [`fix`](crate::fix()) then run with the
    /// built-in checks. A lint is not given a policy that has unknown values, or that could not be read completely.
    ///
    /// ```
    /// use hwpolicy::{Diagnostic, Options, Severity};
    ///
    /// let options = Options::new().lint(|policy| {
    ///     let unnamed = policy.statements().filter(|statement| statement.sid().is_none());
    ///     unnamed.map(|it| Diagnostic::custom("missing-sid", Severity::Warning, it.span(), "no `Sid`")).collect()
    /// });
    /// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#;
    /// assert_eq!(hwpolicy::check(source, &options).diagnostics()[0].code_name(), "missing-sid");
    /// ```
    #[must_use]
    pub fn lint(
        mut self,
        lint: impl Fn(&Policy<'_>) -> Vec<Diagnostic> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.lints_mut().functions.push(Arc::new(lint));
        self
    }

    fn lints_mut(&mut self) -> &mut Lints {
        Arc::make_mut(self.lints.get_or_insert_default())
    }

    /// Checks actions, resources and condition keys against the services in `catalog`.
    #[must_use]
    pub fn catalog(mut self, catalog: impl Into<Arc<Catalog>>) -> Self {
        self.catalog = Some(catalog.into());
        self
    }

    /// Sets the language of messages, help and labels, and of the texts of [`assist`](crate::assist).
    #[must_use]
    pub fn lang(mut self, lang: Lang) -> Self {
        self.lang = lang;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
