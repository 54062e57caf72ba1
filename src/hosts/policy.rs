//! One policy of a host: a text for the parser, and the way back to the file.

use std::borrow::Cow;
use std::sync::Arc;

use super::layer::{Layer, Notation};
use crate::diagnostic::{Code, Diagnostic, Excerpt, Level};
use crate::pipeline::{Options, Parsed, check, kind_and_language};
use crate::text::Span;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{Kind, Language};

/// What a policy's place says about its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Implied {
    Nothing,
    Kind(Kind),
    /// If it is in the language of this kind.
    Likely(Kind),
    Bucket(Option<Format>),
}

/// A policy that was found in a [`Document`](super::Document).
#[derive(Clone, Debug)]
pub struct HostedPolicy<'a> {
    pub(super) source: &'a str,
    /// From the policy outward; none if it is the whole file.
    pub(super) layers: Vec<Arc<Layer>>,
    pub(super) span: Span,
    pub(super) origin: Option<Arc<str>>,
    pub(super) implied: Implied,
    pub(super) is_sensitive: bool,
    /// Its place is Huawei's alone, so another cloud's policy there is a mistake.
    pub(super) is_surely_huawei: bool,
    pub(super) has_holes: bool,
    /// The codes that a comment accepts.
    pub(super) allowed: Vec<Code>,
}

impl<'a> HostedPolicy<'a> {
    pub(super) fn whole(source: &'a str) -> Self {
        let span = Span::new(0, source.len());
        Self {
            source,
            layers: Vec::new(),
            span,
            origin: None,
            implied: Implied::Nothing,
            is_sensitive: false,
            is_surely_huawei: false,
            has_holes: false,
            allowed: Vec::new(),
        }
    }

    /// The policy that `layer` has taken out of `source` at `span`.
    pub(super) fn inside(source: &'a str, span: Span, layer: Layer) -> Self {
        Self { layers: vec![layer.into()], span, ..Self::whole(source) }
    }

    /// The same policy, seen from the text that `layer` took its source out of.
    pub(super) fn seen_from<'o>(self, source: &'o str, layer: &Arc<Layer>) -> HostedPolicy<'o> {
        let Self {
            mut layers,
            span,
            origin,
            implied,
            is_sensitive,
            is_surely_huawei,
            has_holes,
            allowed,
            ..
        } = self;
        layers.push(layer.clone());
        HostedPolicy {
            source,
            layers,
            span: layer.inner.outward(span),
            origin,
            implied,
            is_sensitive,
            is_surely_huawei,
            has_holes,
            allowed,
        }
    }

    pub(super) fn text(&self) -> &str {
        self.layers.first().map_or(self.source, |layer| &layer.inner.text)
    }

    /// The field or attribute that holds it, after its resource's address if it is Terraform's.
    pub fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }

    /// Where it stands in the file.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The place in the file of a span of its tree.
    pub fn locate(&self, span: Span) -> Span {
        self.layers.iter().fold(span, |span, layer| layer.inner.outward(span))
    }

    /// Whether parts of it are unknown until apply.
    pub fn has_holes(&self) -> bool {
        self.has_holes
    }

    /// Whether Terraform marks it as sensitive, so that none of its text may be shown.
    pub fn is_sensitive(&self) -> bool {
        self.is_sensitive
    }

    /// Checks it, as the kind that its place implies if there is one. The diagnostics and their fixes point
    /// into the file; the tree's spans refer to [`Policy::source`](crate::ast::Policy::source). A policy with
    /// [holes](Self::has_holes) has no tree.
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        let Some(innermost) = self.layers.first() else { return check(self.source, options) };
        let Parsed { tree, mut diagnostics, truncated, .. } = self.check_inner(options);
        let is_escaped = innermost.notation == Notation::JsonString && !diagnostics.is_empty();
        let unescaped: Option<Arc<str>> = is_escaped.then(|| self.text().into());
        for diagnostic in &mut diagnostics {
            diagnostic.leave_the_formatter_out();
            if let Some(policy) = &unescaped {
                diagnostic.excerpt = Excerpt::Unescaped(policy.clone(), diagnostic.worded.clone().into());
            }
            self.move_outward(diagnostic);
        }
        // A local may stand before the policy that uses it.
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        let tree = tree.filter(|_| !self.has_holes).map(|tree| tree.into_owned());
        Parsed { source: Cow::Borrowed(self.source), tree, diagnostics, truncated }
    }

    /// What it is read as, however broken.
    pub(crate) fn reading(&self, options: &Options) -> Option<(Kind, Language)> {
        let options = self.options(options);
        let told = options.wanted.kind.map(|kind| (kind, kind.language()));
        kind_and_language(self.text(), &options).or(told)
    }

    /// `options` as its place and the comments above it change them.
    pub(super) fn options(&self, options: &Options) -> Options {
        let mut options =
            self.allowed.iter().fold(options.clone(), |options, &code| options.level(code, Level::Allow));
        options.wanted.has_holes = self.has_holes;
        match self.implied {
            Implied::Nothing if self.layers.is_empty() => options,
            Implied::Nothing => options.any_language(true),
            Implied::Likely(kind) => options.kind(kind).any_language(true),
            Implied::Kind(kind) => options.kind(kind).any_language(false),
            Implied::Bucket(bucket_format) => {
                Options { bucket_format, ..options.kind(Kind::Bucket).any_language(false) }
            }
        }
    }

    fn check_inner(&self, options: &Options) -> Parsed<'_> {
        let options = self.options(options);
        let mut parsed = check(self.text(), &options);
        let lacks_version = parsed
            .tree
            .as_ref()
            .is_some_and(|tree| tree.version().is_none() && tree.language == Language::V5);
        if self.has_holes && lacks_version && options.wanted.any_language {
            // A hole may say 1.1, so only what is wrong in both languages is.
            let classic = check(self.text(), &options.kind(Kind::Classic));
            let is_shared = |it: &Diagnostic| {
                classic.diagnostics.iter().any(|other| (other.code(), other.span()) == (it.code(), it.span()))
            };
            parsed.diagnostics.retain(is_shared);
        }
        parsed
    }

    fn move_outward(&self, diagnostic: &mut Diagnostic) {
        let outer_texts = self.layers.iter().skip(1).map(|layer| &*layer.inner.text).chain([self.source]);
        self.layers.iter().zip(outer_texts).for_each(|(layer, outer)| layer.move_outward(diagnostic, outer));
        if self.is_sensitive {
            diagnostic.conceal();
        }
        self.origin.iter().for_each(|origin| diagnostic.name_origin(origin));
    }
}
