use std::sync::Arc;

use crate::catalog::Catalog;
use crate::diagnostic::{Code, Level, Levels};
use crate::parser::Wanted;
use crate::text::Lang;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

/// How [`check`](crate::check) reads and judges a policy.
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
    /// That which a host's field asks for.
    pub(crate) bucket_format: Option<Format>,
    pub(crate) levels: Levels,
    pub(crate) catalog: Option<Arc<Catalog>>,
    pub(crate) lang: Lang,
}

impl Options {
    /// The defaults: only Version 5.0 is read, its kind is detected, each code has its default severity, and there is no catalog.
    pub const fn new() -> Self {
        Self {
            wanted: Wanted::only(None),
            bucket_format: None,
            levels: Levels::DEFAULT,
            catalog: None,
            lang: Lang::English,
        }
    }

    /// Reads the policy as this kind. With `None` it is an identity policy, unless principals and an assume
    /// action make it a trust policy, or it is all Denies for `"Principal": "*"` and so of kind `Resource`.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<Option<Kind>>) -> Self {
        self.wanted.kind = kind.into();
        self
    }

    /// Reads Version 1.1 policies, roles and bucket policies as what they are, where they would get
    /// `other-dialect`. Look at the tree's [`kind`](crate::ast::Policy::kind) before you trust its meaning.
    #[must_use]
    pub fn any_language(mut self, any_language: bool) -> Self {
        self.wanted.any_language = any_language;
        self
    }

    /// Makes errors of `not-resource`, `empty-array` and `too-large-as-written`, as Huawei's grammar page has it.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.levels.strict = strict;
        self
    }

    /// Sets the level of a code, over its default and over strict mode. A code that is not
    /// [adjustable](Code::is_adjustable) stays an error.
    #[must_use]
    pub fn level(mut self, code: Code, level: Level) -> Self {
        self.levels.set(code, level);
        self
    }

    /// Checks actions, resources and condition keys against the services in `catalog`.
    #[must_use]
    pub fn catalog(mut self, catalog: impl Into<Arc<Catalog>>) -> Self {
        self.catalog = Some(catalog.into());
        self
    }

    /// The language of messages, help and labels, and of what [`assist`](crate::assist) says.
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
