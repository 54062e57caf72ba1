//! What a variant of a policy means, or the mistakes that make its meaning uncertain.

use super::policy::{Extent, Policy, Provenance, Variant};
use crate::access::{Citation, Holes, PlacedHole, Prepared, Repeat};
use crate::ast::Effect;
use crate::diagnostic::{Cause, Code, Diagnostic, Level, Severity};
use crate::lexer::{Lexer, Symbol, Token};
use crate::messages::say;
use crate::pipeline::Options;
use crate::sources::{Location, SourceMap};
use crate::symbolic::{Assumption, Identity, Note};
use crate::text::{Lang, Span};
use crate::vocabulary::Kind;

/// An error that makes the meaning of a policy uncertain.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub(crate) location: Location,
    /// The spans are offsets in the policy's text.
    pub(crate) diagnostic: Diagnostic,
}

/// A statement that an answer rests on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CitedStatement {
    /// Where the statement is written.
    pub location: Location,
    /// The statement's position in its policy, counted from 0.
    pub index: usize,
    /// The statement's `Sid`, unless the policy is sensitive.
    pub sid: Option<String>,
    /// The statement's `Effect`.
    pub effect: Effect,
    /// The field or attribute that holds the policy, or the name of a system policy.
    pub origin: Option<String>,
    /// Whether the policy is sensitive, in which case the statement must not be shown.
    pub is_sensitive: bool,
    /// Whether the policy was given as a limit.
    pub is_limit: bool,
}

impl Mistake {
    /// Returns where the mistake is.
    pub fn location(&self) -> Location {
        self.location
    }

    /// The diagnostic, with the offsets of its own file.
    pub(crate) fn in_file(&self, sources: &SourceMap) -> Diagnostic {
        let base = self.location.0.start() - self.diagnostic.span().start();
        let mut diagnostic = self.diagnostic.clone();
        diagnostic.worded.map_spans(|span| Location(span).shifted(base).0);
        sources.file_at(self.location.0.start()).localize(diagnostic)
    }
}

/// A dropped element is gone from the text. A policy with a warning that a team has made an error still has a meaning.
fn obscures_meaning(diagnostic: &Diagnostic) -> bool {
    match diagnostic.code() {
        Code::NotChecked => true,
        Code::DroppedElement => false,
        code => diagnostic.severity() == Severity::Error && code.default_severity() == Severity::Error,
    }
}

impl Variant {
    fn holes(&self) -> Holes {
        let mut holes = Holes::default();
        for (span, note) in self.text.notes() {
            match note {
                Note::Hole(hole) => holes.all.push(PlacedHole {
                    offset: span.start(),
                    identity: hole.identity,
                    expression: hole.expression.to_string(),
                }),
                Note::Repeated(identity) => holes.repeats.push(Repeat { span: *span, identity: *identity }),
                _ => {}
            }
        }
        holes.all.sort_by_key(|hole| hole.offset);
        holes
    }
}

impl Policy {
    /// The meaning of `variant`, or `None` if it has [`mistakes`](Self::mistakes).
    pub(crate) fn meaning<'v>(&self, variant: &'v Variant) -> Option<&'v Prepared> {
        let prepare = || {
            let parsed = self.check_variant(variant, "", &self.options_for_meaning());
            if parsed.diagnostics.iter().any(obscures_meaning) {
                return None;
            }
            let tree = parsed.tree.as_ref().filter(|_| variant.is_read);
            let known = tree.and_then(|tree| Prepared::new(tree, &variant.holes(), 0).ok());
            let prepared = known.unwrap_or_else(|| {
                Prepared::unknown(self.kind().unwrap_or(Kind::Identity), self.fingerprint_of(variant))
            });
            Some(if self.provenance == Provenance::NamedSystem {
                prepared.only(Effect::Allow)
            } else {
                prepared
            })
        };
        variant.prepared.get_or_init(prepare).as_ref()
    }

    /// A policy that is too large still has a meaning, and one that was not checked has none.
    fn options_for_meaning(&self) -> Options {
        let options = self.with_suppressions(&self.options);
        options.level(Code::NotChecked, Level::Warn).level(Code::PolicyTooLarge, Level::Allow)
    }

    pub(crate) fn mistakes(&self, variant: &Variant, lang: Lang) -> Vec<Mistake> {
        let options = self.options_for_meaning().lang(lang);
        let diagnostics =
            self.check_variant(variant, "", &options).diagnostics.into_iter().filter(obscures_meaning);
        diagnostics
            .map(|diagnostic| Mistake {
                location: Location(diagnostic.span()).shifted(self.base),
                diagnostic,
            })
            .collect()
    }

    /// Every diagnostic of every variant, except those that a comment allows.
    pub(crate) fn findings(&self, lang: Lang) -> Vec<Mistake> {
        let options = self.with_suppressions(&self.options).lang(lang);
        let variants = self.distinct_variants().filter(|_| self.standing != super::Standing::Skipped);
        let diagnostics = variants.flat_map(|variant| self.check_variant(variant, "", &options).diagnostics);
        diagnostics
            .map(|diagnostic| Mistake {
                location: Location(diagnostic.span()).shifted(self.base),
                diagnostic,
            })
            .collect()
    }

    /// The meaning of the policy in an account where `conditions` hold, for combining with other policies. `number`
    /// gives each variant its index in citations. A policy with errors may mean anything.
    pub(crate) fn meanings_under<'p>(
        &'p self,
        conditions: &[Assumption],
        mut number: impl FnMut(&'p Variant) -> usize,
    ) -> Vec<Prepared> {
        let mut meanings = Vec::new();
        for variant in
            self.distinct_variants().filter(|variant| Assumption::can_both_hold(&variant.assumed, conditions))
        {
            let unknown =
                || Prepared::unknown(self.kind().unwrap_or(Kind::Identity), self.fingerprint_of(variant));
            let prepared = self.meaning(variant).cloned().unwrap_or_else(unknown).numbered(number(variant));
            let is_certain = variant.assumed.iter().all(|assumption| conditions.contains(assumption));
            meanings.push(if is_certain {
                prepared
            } else {
                prepared.perhaps(Identity::of(&variant.assumed))
            });
        }
        meanings
    }

    /// Whether some variant has, or may have, a statement with this effect.
    pub(crate) fn may_have(&self, effect: Effect) -> bool {
        self.distinct_variants()
            .any(|variant| self.meaning(variant).is_none_or(|prepared| prepared.has(effect)))
    }

    pub(crate) fn depends_on_roles(&self) -> bool {
        self.distinct_variants()
            .filter_map(|variant| self.meaning(variant))
            .any(|meaning| !meaning.depends.is_empty())
    }

    /// Whether the policy limits what other policies grant.
    pub(crate) fn is_ceiling(&self) -> bool {
        self.variants[0].implied.is_ceiling || matches!(self.kind(), Some(Kind::Scp | Kind::Session))
    }

    /// False only if a variant with errors has no Deny, however the errors are fixed and the holes are filled.
    pub(crate) fn may_deny_once_fixed(&self, variant: &Variant) -> bool {
        let text = variant.text.as_str().to_ascii_lowercase();
        !variant.is_read
            || self.is_read_in_part()
            || text.contains("deny")
            || text.matches("effect").count() != text.matches("\"allow\"").count()
    }

    /// Equal for two variants that differ only in layout.
    pub(crate) fn fingerprint_of(&self, variant: &Variant) -> Identity {
        let text = variant.text.as_str();
        let holes = variant.holes();
        // The lexer stops at a stray character, so everything after one counts as it is written.
        let extent = |token: Token| {
            if token.symbol == Symbol::Stray { Span::new(token.span.start(), text.len()) } else { token.span }
        };
        let tokens: Vec<Span> = Lexer::new(text).map(extent).collect();
        let count_before = |offset: usize| tokens.partition_point(|token| token.start() < offset);
        let repeats = holes.repeats.iter().map(|repeat| {
            (count_before(repeat.span.start()), count_before(repeat.span.end()), repeat.identity)
        });
        Identity::of((
            tokens.iter().map(|span| text[span.range()].replace("\r\n", "\n")).collect::<Vec<_>>(),
            holes.all.iter().map(|hole| hole.identity).collect::<Vec<_>>(),
            repeats.collect::<Vec<_>>(),
            (
                self.kind().map(Kind::name),
                variant.implied.is_ceiling,
                variant.implied.format.map(|format| format as u8),
            ),
        ))
    }

    /// Equal for two policies that differ only in name, place and layout.
    pub(crate) fn fingerprint(&self) -> Identity {
        let variants =
            self.distinct_variants().map(|variant| (&variant.assumed, self.fingerprint_of(variant)));
        Identity::of((variants.collect::<Vec<_>>(), self.target))
    }

    pub(crate) fn cite(&self, variant: &Variant, citation: &Citation) -> CitedStatement {
        let origin = if self.provenance == Provenance::Written { self.origin() } else { Some(&*self.name) };
        CitedStatement {
            location: self.locate(variant, citation.span),
            index: citation.index,
            sid: citation.sid.clone().filter(|_| !self.is_sensitive),
            effect: citation.effect,
            origin: origin.map(Into::into),
            is_sensitive: self.is_sensitive,
            is_limit: false,
        }
    }

    /// Returns the reasons why the policy was not read completely.
    pub fn why(&self, lang: Lang) -> Vec<String> {
        if self.extent() == Extent::Whole {
            return Vec::new();
        }
        let unread = self.variants.iter().filter(|variant| !variant.is_read);
        let mistakes = unread.flat_map(|variant| self.mistakes(variant, lang));
        let messages: Vec<String> = mistakes.map(|mistake| mistake.diagnostic.message().into()).collect();
        let causes = self.causes();
        if !messages.is_empty() {
            messages
        } else if self.is_sensitive && !causes.iter().all(Cause::names_no_value) {
            vec![say!(lang, "a sensitive part of the policy is unknown", "策略中有敏感的部分无法确定")]
        } else if causes.is_empty() {
            vec![say!(lang, "the policy depends on an unknown condition", "策略取决于一个无法确定的条件")]
        } else {
            causes.iter().map(|cause| cause.in_lang(lang)).collect()
        }
    }
}
