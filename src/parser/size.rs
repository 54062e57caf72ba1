//! The size limit of each kind of policy. Huawei's API reference leaves white space out of the count,
//! its quota page does not, so only the compact size can be an error.

use super::tokens::Tokens;
use crate::diagnostic::{Grammar, Sink, Size};
use crate::text::{Span, VALUE_HOLE, content_start, is_hole};
use crate::vocabulary::{Kind, SizeLimit, SizeUnit};

#[inline]
pub(super) fn check(tokens: &Tokens<'_>, kind: Kind, sink: &mut Sink<'_>) {
    if let Some(limit) = kind.rules().size_limit.filter(|limit| tokens.source.len() > limit.certain) {
        measure(tokens, kind, limit, sink);
    }
}

#[cold]
fn measure(tokens: &Tokens<'_>, kind: Kind, limit: SizeLimit, sink: &mut Sink<'_>) {
    let source = tokens.source;
    let SizeLimit { unit, certain, most } = limit;
    let whole = Span::new(content_start(source), source.len());
    let (written, written_over) = size(source, [whole].into_iter(), certain, unit);
    let compact_over = |most| size(source, tokens.iter().map(|token| token.span), most, unit);
    let (compact, over_certain) = compact_over(certain);
    let size = |most| Size { kind, unit, most, written, compact, shrunk: None };
    if let Some(span) = over_certain.and_then(|_| compact_over(most).1) {
        sink.raise(Grammar::TooLarge(size(most)).at(span));
    } else if let Some(span) = over_certain.filter(|_| written <= most) {
        sink.raise(Grammar::LargerThanOnceDocumented(size(certain)).at(span));
    } else if let Some(span) = written_over {
        sink.raise(Grammar::TooLargeAsWritten(size(certain)).at(span));
    }
}

/// The size of the text in `spans`, and the character at which it passes the limit.
fn size(
    source: &str,
    spans: impl Iterator<Item = Span>,
    most: usize,
    unit: SizeUnit,
) -> (usize, Option<Span>) {
    // A hole counts as empty. So does the comma after a hole that may contain no item.
    let weigh = |text: &str| -> usize {
        let mut stretches = text.split(VALUE_HOLE);
        let known =
            stretches.next().into_iter().chain(stretches.map(|rest| rest.strip_prefix(',').unwrap_or(rest)));
        let characters = known.flat_map(str::chars).filter(|&c| !is_hole(c));
        characters.map(|c| if matches!(unit, SizeUnit::Bytes) { c.len_utf8() } else { 1 }).sum()
    };
    let mut total = 0;
    let mut over = None;
    for span in
        spans.filter(|span| !(source[span.range()] == *"," && source[..span.start()].ends_with(VALUE_HOLE)))
    {
        let text = &source[span.range()];
        let mut before = total;
        total += weigh(text);
        if over.is_none() && total > most {
            let mut characters = text
                .char_indices()
                .map(|(at, c)| Span::new(span.start() + at, span.start() + at + c.len_utf8()));
            over = characters.find(|character| {
                before += weigh(&source[character.range()]);
                before > most
            });
        }
    }
    (total, over)
}
