//! Gives a duplicate key a fix if both members have the same value, because deleting one then chooses nothing.

use crate::diagnostic::{Applicability, Code, Finding, Fix};
use crate::json::value_end;
use crate::lexer::{Lexer, Symbol, Token, string_value};
use crate::text::Span;

/// `source` must be well-formed JSON.
pub(super) fn add_fix(source: &str, finding: &mut Finding) {
    let Some(&(first_key, _)) =
        finding.related.first().filter(|_| finding.problem.code() == Code::DuplicateKey)
    else {
        return;
    };
    let value_start = |key: Span| Some(Lexer::starting_at(source, key.end()).nth(1)?.span.start());
    let Some((first, later)) = value_start(first_key).zip(value_start(finding.span)) else { return };
    let Some(end) = value_end(source, later) else { return };
    let mut pairs = Lexer::starting_at(source, later)
        .take_while(|token| token.span.end() <= end)
        .zip(Lexer::starting_at(source, first));
    if pairs.all(|(one, other)| is_same_token(source, one, other)) {
        let before_comma = source[..finding.span.start()].trim_end().trim_end_matches(',').trim_end().len();
        // The author may have meant another key, such as `NotAction`.
        finding.fix = Some(Fix::new(Applicability::Unsafe).edit(Span::new(before_comma, end), ""));
    }
}

fn is_same_token(source: &str, one: Token, other: Token) -> bool {
    if [one, other].map(|token| token.symbol).into_iter().all(Symbol::is_string) {
        string_value(source, one) == string_value(source, other)
    } else {
        source[one.span.range()] == source[other.span.range()]
    }
}
