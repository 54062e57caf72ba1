//! Variables inside resources and condition values.

use std::borrow::Cow;
use std::ops::Range;

use super::{ConditionKey, Text};
use crate::diagnostic::VariableFault;
use crate::text::Span;

/// A piece of a resource or condition value.
///
/// ```
/// use hwpolicy::ast::Piece;
///
/// let source = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"],
///     "Condition": {"StringEquals": {"g:ResourceTag/owner": "${g:UserName, 'it''s'}"}}}]}"#;
/// let policy = hwpolicy::parse(source).into_result()?;
/// let clause = policy.statements().next().unwrap().condition().unwrap().get(0).unwrap();
/// let value = clause.tests().get(0).unwrap().values().get(0).unwrap();
/// let Some(Piece::Variable(variable)) = value.pieces().next() else { unreachable!() };
/// assert_eq!(variable.key().name(), "UserName");
/// assert_eq!(variable.default().as_deref(), Some("it's"));
/// # Ok::<(), hwpolicy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece<'p> {
    /// Text in which `*` and `?` are wildcards, where wildcards apply.
    Literal(Text<'p>),
    /// An escape: `${*}`, `${?}` or `${$}`. The text is the character that the escape stands for.
    Escaped(Text<'p>),
    /// A variable, such as `${g:UserName}`.
    Variable(Variable<'p>),
    /// A `${` that does not start a valid variable. [`check`](crate::check) warns about it.
    Malformed(Text<'p>),
}

/// A policy variable: `${key}` or `${key, 'default'}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable<'p> {
    text: Text<'p>,
    key: ConditionKey<'p>,
    default: Option<Text<'p>>,
}

impl<'p> Variable<'p> {
    /// Returns the range from the variable's `${` to its `}`.
    pub fn span(self) -> Span {
        self.text.span()
    }

    pub(crate) fn text(self) -> Text<'p> {
        self.text
    }

    /// Returns the key whose value replaces the variable.
    pub fn key(self) -> ConditionKey<'p> {
        self.key
    }

    /// Returns the value that is used if the key is absent, with `''` read as `'`.
    pub fn default(self) -> Option<Cow<'p, str>> {
        let written = self.default?.as_str();
        Some(if written.contains('\'') {
            Cow::Owned(written.replace("''", "'"))
        } else {
            Cow::Borrowed(written)
        })
    }
}

impl Piece<'_> {
    /// Returns where the piece is written. For an escape, that is the one character inside it.
    pub fn span(self) -> Span {
        match self {
            Self::Literal(text) | Self::Escaped(text) | Self::Malformed(text) => text.span(),
            Self::Variable(variable) => variable.span(),
        }
    }
}

/// Escapes a user's text, so that it matches only itself in a resource's path or in a condition value.
///
/// This is for Version 5.0, and the result still needs JSON's own escaping. A `/` has no escape, so the name `a/b`
/// reaches into the folder of `a`. [`Template::then_segment`](crate::write::Template::then_segment) refuses such a name.
///
/// ```
/// assert_eq!(hwpolicy::escape_wildcards("a*${g:UserName}"), "a${*}${$}{g:UserName}");
/// ```
pub fn escape_wildcards(text: &str) -> String {
    let escape = |character: char| {
        if matches!(character, '*' | '?' | '$') { format!("${{{character}}}") } else { character.into() }
    };
    text.chars().map(escape).collect()
}

pub(crate) fn pieces(text: Text<'_>) -> impl Iterator<Item = Piece<'_>> {
    stretches(text.as_str()).map(move |stretch| {
        let piece = text.part(stretch);
        match piece.as_str() {
            literal if !literal.starts_with("${") => Piece::Literal(piece),
            "${*}" | "${?}" | "${$}" => Piece::Escaped(piece.part(2..3)),
            _ => variable(piece).map_or(Piece::Malformed(piece), Piece::Variable),
        }
    })
}

/// Splits `text` before and after each `${...}`. A `${` that is never closed extends to the end.
pub(crate) fn stretches(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        let rest = &text[at..];
        at += if rest.starts_with("${") { variable_length(rest.as_bytes()) } else { rest.find("${") }
            .unwrap_or(rest.len());
        (at > start).then_some(start..at)
    })
}

/// The length of the `${...}` that `text` starts with. A brace inside the quoted default does not end it.
pub(super) fn variable_length(text: &[u8]) -> Option<usize> {
    let mut quoted = false;
    let outside_quotes = text.iter().position(|&byte| {
        quoted ^= byte == b'\'';
        byte == b'}' && !quoted
    });
    Some(outside_quotes.or_else(|| text.iter().position(|&byte| byte == b'}'))? + 1)
}

/// `variable ::= '${' ' '* VARIABLE_KEY ' '* (',' ' '* DEFAULT ' '*)? '}'`
pub(crate) fn variable(text: Text<'_>) -> Result<Variable<'_>, VariableFault> {
    let length = text.as_str().strip_suffix('}').ok_or(VariableFault::Unclosed)?.len();
    let inside = text.part("${".len()..length);
    let (name, default) =
        inside.split_once(b',').map_or((inside, None), |(name, default)| (name, Some(default)));
    let name = trimmed(name);
    // As in a condition key, only a tag key may hold spaces.
    let untagged = name.as_str().split('/').next().unwrap_or_default();
    match untagged.split_once(':') {
        _ if name.as_str().is_empty() => Err(VariableFault::EmptyName),
        _ if untagged.contains(char::is_whitespace) => Err(VariableFault::SpaceInName),
        _ if name.as_str().contains('\'') => Err(VariableFault::UnbalancedQuotes),
        _ if name.as_str().contains("${") => Err(VariableFault::Unclosed),
        None | Some(("", _) | (_, "")) => Err(VariableFault::NotAKey),
        Some(_) => {
            Ok(Variable { text, key: ConditionKey(name), default: default.map(default_value).transpose()? })
        }
    }
}

fn default_value(written: Text<'_>) -> Result<Text<'_>, VariableFault> {
    let written = trimmed(written);
    match written.as_str().strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inside) if !inside.replace("''", "").contains('\'') => Ok(written.part(1..1 + inside.len())),
        _ if written.as_str().contains('\'') => Err(VariableFault::UnbalancedQuotes),
        _ => Err(VariableFault::UnquotedDefault),
    }
}

fn trimmed(text: Text<'_>) -> Text<'_> {
    let end = text.as_str().trim_end_matches(' ').len();
    text.part(end - text.as_str()[..end].trim_start_matches(' ').len()..end)
}
