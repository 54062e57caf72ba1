//! Reads strings that open with a straight quote. One lost or doubled quote would invert every later string, so a
//! closing quote is accepted only if the text after it fits.

use std::ops::Range;

use super::{Certainty, MAX_MISTAKES, Relexer};
use crate::diagnostic::{Applicability, Finding, Fix, Label, Syntax};
use crate::lexer::{BadEscape, Symbol, Token, read_escape};
use crate::text::characters::ascii_twin;
use crate::text::{Span, escape, quoted};

pub(super) fn no_closing_quote(span: Span, value: &str) -> Finding {
    Syntax::NoClosingQuote { meant: quoted(&format!("\"{value}\"")) }.at(span)
}

impl Relexer<'_> {
    pub(super) fn string(&mut self) {
        let start = self.at + 1;
        let stop = self.next_quote(start);
        let (Ok(end) | Err(end)) = stop;
        let fits = stop.is_ok() && self.can_end_at(end + 1);
        if let Some(quote) = self.other_closing_quote(start..end, fits) {
            return self.requote(1, quote);
        }
        if fits {
            return self.closed_string(end);
        }
        if stop.is_err() {
            return self.unterminated(end);
        }
        let next = self.source[end + 1..].chars().next();
        let value_end = self.without_punctuation(start..end);
        let ate_a_separator = self.source[value_end..end].contains([',', ':', '，', '：']);
        let next_is_a_string = next == Some('"') && !self.can_end_at(end + 2);
        if ate_a_separator && next != Some(' ') && !next_is_a_string {
            self.missing_closing_quote(value_end, value_end);
        } else if next == Some('"') && !next_is_a_string {
            self.doubled_quote(end + 1, end + 2, [1, 2]);
        } else if let Some(close) =
            self.next_quote(end + 1).ok().filter(|&close| start == end && self.encloses_a_value(end, close))
        {
            self.doubled_quote(start, close + 1, [2, 1]);
        } else if let Some(close) = self.doubled_pair() {
            self.requote(2, close);
        } else if !self.inner_quotes(end) {
            self.closed_string(end);
        }
    }

    /// The next unescaped `"` on the line, or else the end of the line.
    pub(super) fn next_quote(&self, mut at: usize) -> Result<usize, usize> {
        let bytes = self.source.as_bytes();
        loop {
            match bytes.get(at) {
                Some(b'"') => return Ok(at),
                None | Some(b'\n' | b'\r') => return Err(at),
                Some(b'\\') if matches!(bytes.get(at + 1), Some(b'"' | b'\\')) => at += 2,
                Some(_) => at += 1,
            }
        }
    }

    /// Whether the quotes at `open` and `close` hold a value, rather than the gap between two strings.
    fn encloses_a_value(&self, open: usize, close: usize) -> bool {
        self.without_punctuation(open + 1..close) > open + 1 && self.can_end_at(close + 1)
    }

    /// The end of `content`, without the JSON punctuation that an unclosed string has swallowed.
    pub(super) fn without_punctuation(&self, content: Range<usize>) -> usize {
        let is_punctuation =
            |c: char| c.is_whitespace() || Symbol::from_punctuation(ascii_twin(c).unwrap_or(c)).is_some();
        let text = &self.source[content.clone()];
        let value = text.trim_end_matches(is_punctuation);
        let in_variable = value.rfind("${").is_some_and(|open| !value[open..].contains('}'));
        let closes_variable = in_variable && text[value.len()..].starts_with('}');
        content.start + value.len() + usize::from(closes_variable)
    }

    fn closed_string(&mut self, close: usize) {
        let content = self.at + 1..close;
        let certainty = self.check_content(content.clone());
        let symbol = if self.source[content].contains('\\') { Symbol::EncodedString } else { Symbol::String };
        self.push(Token::new(symbol, Span::new(self.at, close + 1)), certainty);
    }

    /// Reports the bad escapes and raw control characters of a string.
    fn check_content(&mut self, content: Range<usize>) -> Certainty {
        let faults_before = self.faults.len();
        let bytes = &self.source.as_bytes()[..content.end];
        let mut at = content.start;
        while at < content.end && self.faults.len() < MAX_MISTAKES {
            at += match bytes[at] {
                b'\\' => read_escape(&bytes[at..])
                    .map_or_else(|bad| self.bad_escape(at, bad), |(_, length)| length),
                ..0x20 => self.control_characters(at..content.end),
                _ => 1,
            };
        }
        if self.faults.len() == faults_before { Certainty::Certain } else { Certainty::Flawed }
    }

    fn bad_escape(&mut self, at: usize, bad: BadEscape) -> usize {
        let span = Span::new(at, at + bad.length());
        let written = &self.source[span.range()];
        let shown = quoted(written);
        let double_backslash = Fix::new(Applicability::Unsafe).edit(span, format!("\\{written}"));
        let finding = match bad {
            BadEscape::UnknownLetter(_) if written == r"\'" => {
                Syntax::EscapedSingleQuote.at(span).replace(Applicability::Unsafe, "'")
            }
            BadEscape::UnknownLetter(_) => Syntax::UnknownEscape(shown).at(span).fix(double_backslash),
            BadEscape::ShortHex(_) => Syntax::ShortHexEscape(shown).at(span).fix(double_backslash),
            BadEscape::LoneSurrogate => Syntax::LoneSurrogate(shown).at(span),
        };
        self.fault(finding);
        bad.length()
    }

    fn control_characters(&mut self, rest: Range<usize>) -> usize {
        let bytes = &self.source.as_bytes()[rest.clone()];
        let length = bytes.iter().take_while(|&&byte| byte == bytes[0]).count();
        let span = Span::new(rest.start, rest.start + length);
        let escaped = escape(&self.source[span.range()]);
        let problem = Syntax::RawControl { found: char::from(bytes[0]), escaped: quoted(&escaped) };
        self.fault(problem.at(span).replace(Applicability::Safe, escaped));
        length
    }

    fn unterminated(&mut self, line_end: usize) {
        let value_end = self.without_punctuation(self.at + 1..line_end);
        let next_line = self.source.len() - self.source[line_end..].trim_start().len();
        let runs_on = self.source[value_end..line_end].trim().is_empty();
        match self.next_quote(next_line) {
            Ok(close) if runs_on && self.encloses_a_value(next_line - 1, close) => {
                let finding = Syntax::StringRunsOn.at(Span::new(self.at, line_end));
                self.fault(finding.related(Span::new(close, close + 1), Label::StringEnd));
                self.push_string(close + 1, [1, 1], Certainty::Flawed);
            }
            // If the text was cut off inside the string, a final colon or comma belongs to the string.
            _ if next_line == self.source.len() && !self.source[value_end..].contains([']', '}']) => {
                self.missing_closing_quote(line_end, line_end)
            }
            _ => self.missing_closing_quote(value_end, line_end),
        }
    }

    fn missing_closing_quote(&mut self, value_end: usize, span_end: usize) {
        let value = &self.source[self.at + 1..value_end];
        let finding = no_closing_quote(Span::new(self.at, span_end), value);
        // After a backslash the new quote would be escaped, and close nothing.
        let fix =
            (!value.ends_with('\\')).then(|| Fix::new(Applicability::Unsafe).edit(Span::at(value_end), "\""));
        self.fault(finding.fix(fix));
        self.push_string(value_end, [1, 0], Certainty::Unterminated);
    }

    fn doubled_quote(&mut self, extra: usize, end: usize, quotes: [usize; 2]) {
        self.fault(Syntax::DoubledQuote.at(Span::new(extra, extra + 1)).replace(Applicability::Unsafe, ""));
        let certainty = self.check_content(self.at + quotes[0]..end - quotes[1]);
        self.push_string(end, quotes, certainty);
    }

    /// The closing quotes of `""text""`, as a spreadsheet or PowerShell escapes a string.
    fn doubled_pair(&self) -> Option<Range<usize>> {
        let content = self.rest().strip_prefix("\"\"")?;
        let close = self.next_quote(self.at + 2).ok()?;
        let is_text = content.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '*' | '$'));
        (is_text && self.source[close + 1..].starts_with('"')).then_some(close..close + 2)
    }

    /// Reads `"say "hi" there"` as one string, if the text up to a fitting quote has no JSON punctuation.
    fn inner_quotes(&mut self, first: usize) -> bool {
        const MOST_QUOTES: usize = 8;
        let mut quotes = vec![first];
        while let Some(&last) = quotes.last().filter(|&&last| !self.can_end_at(last + 1)) {
            let Ok(next) = self.next_quote(last + 1) else { return false };
            let between = &self.source[last + 1..next];
            let is_a_gap = between.trim().is_empty() && quotes.len() == 1;
            if is_a_gap
                || quotes.len() == MOST_QUOTES
                || between.contains([',', ':', ';', '=', '[', '{', '；'])
            {
                return false;
            }
            quotes.push(next);
        }
        // `"a" x "b"` is two strings with a stray word between; quoted words touch their quotes.
        let quotes_a_word = self.source[first + 1..].starts_with(char::is_alphanumeric);
        let Some(close) = quotes.pop().filter(|_| quotes_a_word) else { return false };
        let fix = quotes
            .iter()
            .fold(Fix::new(Applicability::Unsafe), |fix, &quote| fix.edit(Span::at(quote), "\\"));
        self.fault(Syntax::InnerQuote.at(Span::new(first, first + 1)).fix(fix));
        self.push_string(close + 1, [1, 1], Certainty::Flawed);
        true
    }
}
