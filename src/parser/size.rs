//! The size limit of each kind of policy. Huawei's API reference leaves white space out of the count,
//! its quota page does not, so only the compact size can be an error.

use super::tokens::Tokens;
use crate::diagnostic::{Grammar, Sink, Size};
use crate::text::{Span, content_start};
use crate::vocabulary::{Kind, SizeLimit, Unit};

#[inline]
pub(super) fn check(tokens: &Tokens<'_>, kind: Kind, sink: &mut Sink<'_>) {
    if let Some(limit) = kind.rules().size_limit.filter(|limit| tokens.source.len() > limit.0) {
        measure(tokens, kind, limit, sink);
    }
}

#[cold]
fn measure(tokens: &Tokens<'_>, kind: Kind, limit: SizeLimit, sink: &mut Sink<'_>) {
    let source = tokens.source;
    let (written, written_over) =
        size(source, [Span::new(content_start(source), source.len())].into_iter(), limit);
    let (compact, compact_over) = size(source, tokens.iter().map(|token| token.span), limit);
    let size = Size { kind, unit: limit.1, most: limit.0, written, compact };
    if let Some(span) = compact_over {
        sink.raise(Grammar::TooLarge(size).at(span));
    } else if let Some(span) = written_over {
        sink.raise(Grammar::TooLargeAsWritten(size).at(span));
    }
}

/// The size of the text in `spans`, and the character at which it passes the limit.
fn size(
    source: &str,
    spans: impl Iterator<Item = Span>,
    SizeLimit(most, unit): SizeLimit,
) -> (usize, Option<Span>) {
    let weigh = |text: &str| match unit {
        Unit::Bytes => text.len(),
        Unit::Characters => text.chars().count(),
    };
    let (mut total, mut over) = (0, None);
    for span in spans {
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
