//! Skips text that has no meaning in a policy: unusual spaces, comments and code fences.

use super::Relexer;
use crate::diagnostic::{Applicability, Fix, Label, Syntax};
use crate::text::Span;
use crate::text::characters::{is_blank, is_invisible};

impl Relexer<'_> {
    /// Skips a run of white space that JSON does not allow. Web pages mix such characters with plain spaces, so those
    /// belong to the run.
    pub(super) fn odd_blanks(&mut self) {
        let rest = self.rest();
        let length = rest.find(|c| !is_blank(c) || matches!(c, '\n' | '\r')).unwrap_or(rest.len());
        let run = rest[..length].trim_end_matches([' ', '\t']);
        let first = run.chars().next().unwrap_or(' ');
        let more = run.chars().filter(|c| !matches!(c, ' ' | '\t')).count().saturating_sub(1);
        let spaces: String = run.chars().filter(|&c| c == '\t' || !is_invisible(c)).map(|_| ' ').collect();
        let problem = Syntax::OddBlanks { first, more, takes_room: !spaces.is_empty() };
        // Removing a zero-width character must not join the text on its two sides.
        let span = Span::new(self.at, self.at + run.len());
        let is_word = |c: char| c.is_alphanumeric();
        let parts_words =
            self.source[..span.start()].ends_with(is_word) && self.source[span.end()..].starts_with(is_word);
        self.skip(problem.at(span).replace(Applicability::safe_if(!parts_words), spaces));
    }

    pub(super) fn comment(&mut self) -> bool {
        let rest = self.rest();
        let end = if rest.starts_with("//") || rest.starts_with('#') {
            self.line_end(self.at)
        } else if rest.starts_with("/*") {
            self.block_comment_end()
        } else {
            return false;
        };
        let span = Span::new(self.at, end);
        // The fix is unsafe, because it deletes something that the author wrote.
        let fix = Fix::new(Applicability::Unsafe).edit(self.with_its_margin(span), "");
        self.skip(Syntax::Comment.at(span).fix(fix));
        true
    }

    /// A comment that is never closed is taken to end with its line, before any brackets at the end of that line.
    fn block_comment_end(&mut self) -> usize {
        let body = self.at + "/*".len();
        if self.searched.comment_end <= body {
            match self.source[body..].find("*/") {
                Some(length) => return body + length + "*/".len(),
                None => self.searched.comment_end = usize::MAX,
            }
        }
        self.without_punctuation(body..self.line_end(body))
    }

    /// The two lines of a Markdown fence are one mistake.
    pub(super) fn code_fence(&mut self) -> bool {
        let rest = self.rest();
        if !rest.starts_with("```") && !rest.starts_with("~~~") {
            return false;
        }
        let language = rest.trim_start_matches(['`', '~']);
        let after = language.trim_start_matches(' ').trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let span = Span::new(self.at, self.at + rest[..rest.len() - after.len()].trim_end().len());
        let removal = self.with_its_margin(span);
        if let Some(index) = self.open_fence.take() {
            let opening = &mut self.faults[index].finding;
            let fix = opening.fix.take().map(|fix| fix.edit(removal, ""));
            *opening = opening.clone().related(span, Label::FenceEnd).fix(fix);
            self.at = span.end();
        } else {
            self.open_fence = Some(self.faults.len());
            self.skip(Syntax::CodeFence.at(span).fix(Fix::new(Applicability::Safe).edit(removal, "")));
        }
        true
    }

    /// What to delete with `span`: its whole line if nothing else is on it, or else the spaces before it.
    fn with_its_margin(&self, span: Span) -> Span {
        let before = self.source[..span.start()].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r', crate::text::BOM]);
        let after = self.source[span.end()..].trim_start_matches([' ', '\t']);
        match ["\r\n", "\n", "\r"].iter().find_map(|line_end| after.strip_prefix(line_end)) {
            Some(next_line) if starts_line => Span::new(before.len(), self.source.len() - next_line.len()),
            Some(_) => Span::new(before.len(), span.end()),
            None => span,
        }
    }
}
