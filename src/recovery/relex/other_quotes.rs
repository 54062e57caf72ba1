//! Strings in quotes other than JSON's, and quotes around the whole policy.

use std::ops::Range;

use super::strings::no_closing_quote;
use super::{Certainty, JSON_SPACE, Relexer};
use crate::diagnostic::{Applicability, Fix, Label, Quotes, Syntax};
use crate::lexer::unescape;
use crate::text::{Span, escape, quoted};

/// Quotes that may open and close each other.
const FAMILIES: &[(&[&str], Quotes)] = &[
    (&["“", "”", "„", "″", "〝", "〞"], Quotes::Curly),
    (&["＂"], Quotes::FullWidth),
    (&["'", "‘", "’", "＇"], Quotes::Single),
    (&["「", "」", "『", "』"], Quotes::Corner),
    (&["`"], Quotes::Backticks),
    (&["\\\""], Quotes::Escaped),
    (&["&quot;", "&#34;"], Quotes::Entities),
    (&["\"\""], Quotes::Doubled),
];

/// The number of families that an input method may type in place of one quote of a straight pair.
const DOUBLE_FAMILIES: usize = 2;

fn leading_quote(text: &str, quotes: &[&str]) -> Option<usize> {
    quotes.iter().find(|quote| text.starts_with(**quote)).map(|quote| quote.len())
}

impl Relexer<'_> {
    /// Removes the quotes that a shell command or a program had around the policy.
    pub(super) fn outer_quotes(&mut self) {
        const QUOTES: [char; 7] = ['"', '\'', '`', '“', '”', '‘', '’'];
        let content = self.rest().trim_start_matches(JSON_SPACE);
        let text = content.trim_end_matches(JSON_SPACE);
        let opened = text.trim_start_matches(QUOTES);
        let closed = text.trim_end_matches(QUOTES);
        if opened == text
            || closed == text
            || !opened.trim_start().starts_with('{')
            || !closed.trim_end().ends_with('}')
        {
            return;
        }
        let start = self.source.len() - content.len();
        let open = Span::new(start, start + text.len() - opened.len());
        let close = Span::new(start + closed.len(), start + text.len());
        // The shell or program that used these quotes may treat backslashes differently.
        let fix = Fix::new(Applicability::safe_if(!text.contains('\\'))).edit(open, "").edit(close, "");
        self.skip(Syntax::OuterQuotes.at(open).related(close, Label::QuotesEnd).fix(fix));
        self.source = &self.source[..close.start()];
    }

    pub(super) fn other_quotes(&mut self) -> bool {
        let rest = self.rest();
        let Some((family, width)) =
            FAMILIES.iter().find_map(|(family, _)| Some((*family, leading_quote(rest, family)?)))
        else {
            return false;
        };
        match self.closing_quote(self.at + width, family) {
            Some(close) => self.requote(width, close),
            None if rest[width..].starts_with(char::is_alphanumeric) => self.never_closed(width),
            None => return false,
        }
        true
    }

    /// The string is taken to end where JSON's punctuation starts.
    fn never_closed(&mut self, open_width: usize) {
        let text = &self.rest()[open_width..];
        let ends_it = |&(at, c): &(usize, char)| "\",[]{}\n\r".contains(c) || text[at..].starts_with(": ");
        let value = text[..text.char_indices().find(ends_it).map_or(text.len(), |(at, _)| at)].trim_end();
        let span = Span::new(self.at, self.at + open_width + value.len());
        self.fault(no_closing_quote(span, value));
        self.push_string(span.end(), [open_width, 0], Certainty::Unterminated);
    }

    /// The first quote on the line after which a string can end, or else the first quote of the family.
    fn closing_quote(&mut self, start: usize, family: &[&str]) -> Option<Range<usize>> {
        // Long enough for any string of a policy that fits its size limit.
        const REACH: usize = 8192;
        if start < self.searched.other_quote {
            return None;
        }
        let mut first_of_family = None;
        let mut escaped = false;
        let mut reached = start;
        let line = self.source[start..]
            .char_indices()
            .take_while(|&(index, c)| index < REACH && !matches!(c, '\n' | '\r'));
        for (index, c) in line {
            reached = start + index;
            let own = leading_quote(&self.source[reached..], family).filter(|_| !escaped);
            if let Some(width) = own.or((c == '"' && !escaped).then_some(1)) {
                let quote = reached..reached + width;
                // Inside single quotes a straight one is usually content.
                let is_content =
                    own.is_none() && family.contains(&"'") && self.has_quote_ahead(quote.end, family);
                if self.can_end_at(quote.end) && !is_content {
                    return Some(quote);
                }
                if own.is_some() && self.opens_a_value(quote.end) {
                    return first_of_family.or(Some(quote));
                }
                first_of_family = first_of_family.or(own.map(|_| quote));
            }
            escaped = c == '\\' && !escaped;
        }
        if first_of_family.is_none() {
            self.searched.other_quote = reached;
        }
        first_of_family
    }

    /// Whether the next quote of `family` on this line closes a string.
    fn has_quote_ahead(&self, from: usize, family: &[&str]) -> bool {
        const REACH: usize = 256;
        let line =
            self.source[from..].char_indices().take(REACH).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
        let mut ends = line.filter_map(|(index, _)| {
            Some(from + index + leading_quote(&self.source[from + index..], family)?)
        });
        ends.next().is_some_and(|end| self.can_end_at(end))
    }

    /// Whether a quote or bracket follows `offset` after a space: a comma or colon is then missing.
    fn opens_a_value(&self, offset: usize) -> bool {
        let Some(rest) = self.source[offset..].strip_prefix(' ') else { return false };
        rest.starts_with(['"', '[', '{'])
            || FAMILIES.iter().any(|(family, _)| leading_quote(rest, family).is_some())
    }

    /// Finds a curly quote in the `content` of a straight-quoted string that is really the string's end. Chinese text
    /// uses such quotes too, so the quote must be followed by JSON punctuation and then by another string or nothing.
    pub(super) fn other_closing_quote(
        &self,
        content: Range<usize>,
        closes_anyway: bool,
    ) -> Option<Range<usize>> {
        let text = &self.source[content.clone()];
        let double_quote = |at: usize| {
            FAMILIES[..DOUBLE_FAMILIES].iter().find_map(|(family, _)| leading_quote(&text[at..], family))
        };
        let mut quotes = text
            .char_indices()
            .filter(|(_, c)| !c.is_ascii())
            .filter_map(|(at, _)| Some(at..at + double_quote(at)?));
        let quote = quotes.next()?;
        let next = quotes.next();
        let gap =
            content.start + quote.end..content.start + next.as_ref().map_or(text.len(), |next| next.start);
        let is_punctuation = self.without_punctuation(gap.clone()) == gap.start;
        let opens_next = next.is_some() && !gap.is_empty() && &text[quote.clone()] != "“";
        (is_punctuation && (opens_next || !closes_anyway)).then(|| content.start + quote.start..gap.start)
    }

    /// Reads the string from here to `close`, whose opening quote is `open_width` bytes wide.
    pub(super) fn requote(&mut self, open_width: usize, close: Range<usize>) {
        let span = Span::new(self.at, close.end);
        let name_at = |at: usize| {
            FAMILIES.iter().find(|(family, _)| leading_quote(&self.source[at..], family).is_some())
        };
        let quotes = name_at(self.at).or(name_at(close.start)).map_or(Quotes::Other, |&(_, quotes)| quotes);
        let content = self.at + open_width..close.start;
        let meant = format!("\"{}\"", escape(&unescape(self.source, content.clone()).text));
        let finding = Syntax::OtherQuotes { quotes, meant: quoted(&meant) }.at(span);
        // Other languages read backslashes, doubled quotes and entities in their own ways.
        let text = &self.source[content];
        let has_foreign_escape = text.replace(r"\'", "").contains('\\')
            || text.contains("''")
            || (self.rest().starts_with('&') && text.contains('&'));
        let certain = !has_foreign_escape && self.holds_no_other_string(text);
        self.fault(finding.replace(Applicability::safe_if(certain), meant));
        self.push_string(
            close.end,
            [open_width, close.len()],
            if certain { Certainty::Certain } else { Certainty::Flawed },
        );
    }

    /// A quote after a comma or colon suggests that one string ran into the next.
    fn holds_no_other_string(&self, text: &str) -> bool {
        let starts_with_quote = |rest: &str| {
            rest.starts_with('"') || FAMILIES.iter().any(|(family, _)| leading_quote(rest, family).is_some())
        };
        text.contains("${")
            || !text
                .split([',', ':', '[', '，', '：'])
                .skip(1)
                .any(|rest| starts_with_quote(rest.trim_start()))
    }
}
