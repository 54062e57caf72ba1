//! One policy of a host: a text for the parser, and the way back to the file.

use std::borrow::Cow;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Excerpt};
use crate::lexer::{Token, read_escape};
use crate::pipeline::{Options, Parsed, check};
use crate::text::{InnerText, Relation, Span, escape};
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

/// What a policy's place says about its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Implied {
    Nothing,
    Kind(Kind),
    /// If it is in the language of this kind.
    Likely(Kind),
    Bucket(Option<Format>),
}

/// How the outer text writes the inner one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Verbatim,
    JsonString,
}

/// A text that was taken out of another.
#[derive(Debug)]
pub(super) struct Layer {
    pub(super) inner: InnerText,
    pub(super) notation: Notation,
}

impl Layer {
    pub(super) fn verbatim(source: &str, span: Span) -> Self {
        let mut inner = InnerText::default();
        inner.copy(source, span.range());
        Self { inner, notation: Notation::Verbatim }
    }

    /// The value of a well-formed JSON string.
    pub(super) fn json_string(source: &str, string: Token) -> Self {
        let (mut inner, mut rest) = (InnerText::default(), string.content());
        while let Some(at) = source[rest.clone()].find('\\').map(|length| rest.start + length) {
            inner.copy(source, rest.start..at);
            let (character, length) = read_escape(&source.as_bytes()[at..]).unwrap_or(('\\', 1));
            inner.push(character.encode_utf8(&mut [0; 4]), Span::new(at, at + length), Relation::StandsFor);
            rest.start = at + length;
        }
        inner.copy(source, rest);
        Self { inner, notation: Notation::JsonString }
    }

    fn move_outward(&self, diagnostic: &mut Diagnostic) {
        let worded = &mut diagnostic.worded;
        worded.span = self.inner.outward(worded.span);
        worded.related.iter_mut().for_each(|related| related.span = self.inner.outward(related.span));
        for edit in worded.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
            edit.span = self.inner.outward(edit.span);
            if self.notation == Notation::JsonString {
                edit.text = escape(&edit.text);
            }
        }
    }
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
        }
    }

    pub(super) fn inside(
        source: &'a str,
        span: Span,
        layer: Layer,
        origin: Option<&str>,
        implied: Implied,
    ) -> Self {
        Self {
            layers: vec![layer.into()],
            span,
            origin: origin.map(Arc::from),
            implied,
            ..Self::whole(source)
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

    /// Checks it, as the kind that its place implies if there is one. The diagnostics and their fixes point
    /// into the file; the tree's spans refer to [`Policy::source`](crate::ast::Policy::source).
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        let Some(innermost) = self.layers.first() else { return check(self.source, options) };
        let options = options.clone();
        let options = match self.implied {
            Implied::Nothing => options.any_language(true),
            Implied::Likely(kind) => options.kind(kind).any_language(true),
            Implied::Kind(kind) => options.kind(kind).any_language(false),
            Implied::Bucket(bucket_format) => {
                Options { bucket_format, ..options.kind(Kind::Bucket).any_language(false) }
            }
        };
        let Parsed { tree, mut diagnostics, truncated, .. } = check(self.text(), &options);
        let is_escaped = innermost.notation == Notation::JsonString && !diagnostics.is_empty();
        let unescaped: Option<Arc<str>> = is_escaped.then(|| self.text().into());
        for diagnostic in &mut diagnostics {
            if let Some(policy) = &unescaped {
                diagnostic.excerpt = Excerpt::Unescaped(policy.clone(), diagnostic.worded.clone().into());
            }
            self.layers.iter().for_each(|layer| layer.move_outward(diagnostic));
            if self.is_sensitive {
                diagnostic.conceal();
            }
            self.origin.iter().for_each(|origin| diagnostic.name_origin(origin));
        }
        Parsed {
            source: Cow::Borrowed(self.source),
            tree: tree.map(|tree| tree.into_owned()),
            diagnostics,
            truncated,
        }
    }
}
