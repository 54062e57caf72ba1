//! `hwpolicy: allow CODE, CODE` and `hwpolicy: skip`, in a comment above what they cover.

use crate::diagnostic::Code;
use crate::text::Span;

#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) span: Span,
    /// `None` to skip everything.
    pub(super) allowed: Option<Vec<Code>>,
}

impl Request {
    pub(super) fn covers(&self, code: Code, span: Span) -> bool {
        self.span.contains(span)
            && self.allowed.as_ref().is_none_or(|codes| code.is_adjustable() && codes.contains(&code))
    }
}

/// What the comment lines directly above `span` ask for it.
pub(super) fn above(source: &str, span: Span) -> impl Iterator<Item = Request> {
    /// Looking no further keeps the time linear.
    const REACH: usize = 2000;
    let start = (span.start().saturating_sub(REACH)..).find(|&at| source.is_char_boundary(at)).unwrap_or(0);
    let mut lines = source[start..span.start()].rsplit('\n');
    lines.next();
    // In Markdown the comment may be quoted with its fence, and a blank line may part them.
    let lines = lines
        .map(|line| line.trim_start_matches([' ', '\t', '>', '\u{feff}']).trim_end())
        .filter(|line| !line.is_empty());
    let comments = lines
        .map_while(|line| ["#", "//", "/*", "<!--", ".."].iter().find_map(|mark| line.strip_prefix(mark)));
    comments.filter_map(move |comment| {
        let mut words = comment
            .trim_start()
            .strip_prefix("hwpolicy:")?
            .split([' ', '\t', ','])
            .filter(|word| !word.is_empty());
        let allowed = match words.next()?.trim_end_matches("-->") {
            "skip" => None,
            "allow" => Some(words.filter_map(|word| Code::from_name(word.trim_end_matches("-->"))).collect()),
            _ => return None,
        };
        Some(Request { span, allowed })
    })
}
