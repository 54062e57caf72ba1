//! A rough sketch of a policy, made without a grammar. It tells which grammar the policy should be read by.

use std::borrow::Cow;

use crate::lexer::{Symbol, Token, string_value};
use crate::text::{Span, has_hole};
use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{
    Dialect, Element, ElementSet, Kind, Language, is_foreign_action, is_huawei_action, nearest_element, obs,
};

/// Guessing at a key is slow, and a text with more unknown keys than this is not a policy with mistakes.
const MOST_GUESSES: usize = 100;

#[derive(Default)]
pub(crate) struct Outline<'a> {
    opening: Span,
    /// The first `Version`.
    version: Option<(Cow<'a, str>, Span)>,
    statements: Vec<Sketch<'a>>,
    has_depends: bool,
    guesses: usize,
}

/// The keys and strings of one statement.
#[derive(Default)]
struct Sketch<'a> {
    elements: ElementSet,
    actions: Vec<Cow<'a, str>>,
    principal_types: Vec<Cow<'a, str>>,
    /// Resources and principals.
    names: Vec<Cow<'a, str>>,
    is_for_everyone: bool,
    is_allow: bool,
}

/// An open object, and the element whose value is being read.
#[derive(Clone, Copy)]
struct Object(Option<Element>);

impl<'a> Outline<'a> {
    /// `tokens` must be well-formed.
    pub(crate) fn of(source: &'a str, tokens: impl Iterator<Item = Token>) -> Self {
        use Element::*;
        let mut outline = Self::default();
        let mut objects: Vec<Object> = Vec::new();
        let mut tokens = tokens.peekable();
        let mut is_in_list = false;
        while let Some(token) = tokens.next() {
            if token.symbol == Symbol::OpenBracket && is_in_list {
                // A list in a list is not part of any policy.
                let mut depth = 1;
                tokens.find(|inner| {
                    depth =
                        depth + usize::from(inner.symbol.is_opener()) - usize::from(inner.symbol.is_closer());
                    depth == 0
                });
                continue;
            }
            is_in_list = token.symbol == Symbol::OpenBracket || token.symbol == Symbol::Comma;
            let text = || match token.symbol {
                symbol if symbol.is_string() => string_value(source, token),
                _ => source[token.span.range()].into(),
            };
            let is_key = tokens.peek().is_some_and(|next| next.symbol == Symbol::Colon);
            match (&mut objects[..], outline.statements.last_mut()) {
                _ if matches!(token.symbol, Symbol::Colon | Symbol::Comma) || token.symbol.is_closer() => {}
                ([], _) => outline.opening = token.span,
                ([policy], _) if is_key => {
                    *policy = Object(element(&text(), POLICY.known, &mut outline.guesses));
                    outline.has_depends |= text() == Depends.name();
                }
                ([Object(Some(Version))], _) => _ = outline.version.get_or_insert((text(), token.span)),
                ([Object(Some(Statement))], _) if token.symbol == Symbol::OpenBrace => {
                    outline.statements.push(Sketch::default())
                }
                ([Object(Some(Statement)), statement], Some(sketch)) if is_key => {
                    *statement = Object(element(&text(), STATEMENT.known, &mut outline.guesses));
                    sketch.elements =
                        statement.0.map_or(sketch.elements, |element| sketch.elements.with(element));
                }
                ([Object(Some(Statement)), Object(Some(element)), inner @ ..], Some(sketch))
                    if token.symbol.is_string() =>
                {
                    match (element.positive(), inner.len()) {
                        (Action, 0) => sketch.actions.push(text()),
                        (Effect, 0) => sketch.is_allow |= text() == "Allow",
                        (Principal, 0) if text() == "*" || (*element == Principal && has_hole(&text())) => {
                            sketch.is_for_everyone = true
                        }
                        (Principal, 1) if is_key => sketch.principal_types.push(text()),
                        (Resource | Principal, _) => sketch.names.push(text()),
                        _ => {}
                    }
                }
                _ => {}
            }
            match token.symbol {
                Symbol::OpenBrace => objects.push(Object(None)),
                Symbol::CloseBrace => _ = objects.pop(),
                _ => {}
            }
        }
        outline
    }

    /// The policy's language, if anything shows it, and the token that shows it.
    pub(crate) fn dialect(&self) -> Option<(Dialect, Span)> {
        let is_huawei = self.has_huawei_words();
        let names = || self.statements.iter().flat_map(|sketch| &sketch.names);
        let by_names = || names().filter(|_| !is_huawei).find_map(|name| Dialect::of_name(name));
        let version = self.version.as_ref().map(|(version, _)| &**version);
        let is_open = version.is_some_and(has_hole);
        let dialect = match version.filter(|_| !is_open) {
            None if is_open && self.has_depends => Some(Dialect::Own(Language::Role)),
            None if is_open && self.actions().any(|action| starts_with(action, "sts:")) => None,
            None | Some("2008-10-17")
                if self.is_for_a_bucket() && (is_huawei || !self.has_aws_words()) && by_names().is_none() =>
            {
                Some(Dialect::Own(Language::Bucket))
            }
            Some(version) => Dialect::of_version(version).or_else(by_names).or_else(|| {
                Dialect::of_short_version(version).filter(|_| self.actions().next().is_some() && !is_huawei)
            }),
            None if is_huawei || self.version.is_some() && by_names().is_none() => None,
            None if self.has_aws_words() => by_names().or(Some(Dialect::Aws)),
            None => by_names().or(self.actions().any(is_foreign_action).then_some(Dialect::OtherCloud)),
        };
        Some((dialect?, self.version.as_ref().map_or(self.opening, |(_, span)| *span)))
    }

    /// Whether a `Version` that no language has is nearer to 1.1 than to 5.0.
    pub(crate) fn is_nearly_classic(&self) -> bool {
        self.version
            .as_ref()
            .is_some_and(|(version, _)| version.trim_start_matches(['v', 'V', ' ']).starts_with('1'))
    }

    /// Whether the policy has the principals or actions of a bucket policy, in either format.
    pub(crate) fn is_for_a_bucket(&self) -> bool {
        self.statements.iter().any(Sketch::is_for_a_bucket)
    }

    fn has_aws_words(&self) -> bool {
        let mut types = self.statements.iter().flat_map(|sketch| &sketch.principal_types);
        types.any(|name| name == "AWS" || name == "CanonicalUser")
            || self.actions().any(|action| starts_with(action, "s3:"))
    }

    /// Whether the policy belongs to another cloud or service. If it has Huawei's actions, it is a Huawei policy with
    /// a mistake.
    pub(crate) fn is_foreign(&self) -> bool {
        self.dialect().is_some_and(|(dialect, _)| dialect.is_foreign()) && !self.has_huawei_words()
    }

    /// Whether anything shows that the policy is Huawei's. In a policy with holes, `"Principal": "*"` does not show
    /// that.
    pub(crate) fn is_huawei(&self) -> bool {
        let has_own_version = self
            .version
            .as_ref()
            .and_then(|(version, _)| Dialect::of_version(version))
            .is_some_and(|dialect| !dialect.is_foreign());
        let mut types = self.statements.iter().flat_map(|sketch| &sketch.principal_types);
        has_own_version || self.has_huawei_words() || types.any(|name| name == "ID")
    }

    /// The kind of Version 5.0 policy that it looks like.
    pub(crate) fn kind(&self) -> Kind {
        let all =
            |test: fn(&Sketch<'a>) -> bool| !self.statements.is_empty() && self.statements.iter().all(test);
        let only_assumes = all(Sketch::has_principal_and_only_sts);
        if all(|sketch| sketch.is_for_everyone && !sketch.is_allow)
            && !(only_assumes && self.actions().any(is_huawei_action))
        {
            Kind::Resource
        } else if only_assumes
            || self.statements.iter().any(|sketch| sketch.has_principal() && sketch.assumes())
        {
            Kind::Trust
        } else {
            Kind::Identity
        }
    }

    fn actions(&self) -> impl Iterator<Item = &str> {
        self.statements.iter().flat_map(|sketch| &sketch.actions).map(|action| &**action)
    }

    fn has_huawei_words(&self) -> bool {
        let mut names = self.statements.iter().flat_map(|sketch| &sketch.names);
        self.actions().any(is_huawei_action) || names.any(|name| name.starts_with("domain/"))
    }
}

fn element(key: &str, known: ElementSet, guesses: &mut usize) -> Option<Element> {
    Element::from_name(key).filter(|&element| known.has(element)).or_else(|| {
        *guesses += 1;
        (*guesses <= MOST_GUESSES).then(|| nearest_element(key, known)).flatten()
    })
}

impl Sketch<'_> {
    fn is_for_a_bucket(&self) -> bool {
        let is_for_everyone =
            self.is_for_everyone && !self.actions.iter().any(|action| starts_with(action, "sts:"));
        is_for_everyone
            || self.principal_types.iter().any(|name| matches!(&**name, "ID" | "AWS" | "CanonicalUser"))
            || self.names.iter().any(|name| name.starts_with("domain/") || name == "obs")
            || self.actions.iter().any(|action| obs::action(action).is_some())
    }

    fn has_principal(&self) -> bool {
        self.elements.has(Element::Principal) || self.elements.has(Element::NotPrincipal)
    }

    /// A faulty action says nothing about the kind.
    fn has_principal_and_only_sts(&self) -> bool {
        let mut sound = self.actions.iter().filter(|action| {
            *action == "*" || (is_huawei_action(action) && action.matches(':').count() == 2)
        });
        self.has_principal()
            && !self.elements.has(Element::NotAction)
            && sound.all(|action| starts_with(action, "sts:"))
    }

    fn assumes(&self) -> bool {
        self.actions.iter().any(|action| starts_with(action, "sts:agencies:assume") || has_hole(action))
    }
}

fn starts_with(action: &str, start: &str) -> bool {
    action.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}
