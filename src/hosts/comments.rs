//! Suppression comments: `hwpolicy: allow CODE, CODE -- reason` and `hwpolicy: skip`.

use crate::diagnostic::{Account, Code, Finding};
use crate::text::{Span, quoted};
use crate::vocabulary::nearest;

/// The limit keeps the time linear.
const REACH: usize = 2000;
const COMMENT_MARKS: [&str; 5] = ["#", "//", "/*", "<!--", ".."];

#[derive(Clone, Debug)]
pub(super) struct Suppression {
    /// The attribute, block or fence that the comment applies to.
    pub(super) span: Span,
    /// Each word after `allow`, with its place. `None` to skip everything.
    pub(super) allowed: Option<Vec<(String, Span)>>,
    /// For a comment on a module call, what the names of the policies in that module start with.
    pub(super) module: Option<String>,
    /// False if the comment is in a file that the user did not ask about.
    pub(super) is_selected: bool,
}

impl Suppression {
    /// The place of the word that suppresses `code`, or of the covered text if everything is skipped.
    pub(super) fn word_for(&self, code: Code) -> Option<Span> {
        let Some(words) = &self.allowed else { return Some(self.span) };
        words.iter().find(|(word, _)| code.is_adjustable() && word == code.name()).map(|&(_, place)| place)
    }

    /// A finding for each word that is not a code, or that has suppressed nothing according to `is_used`.
    pub(super) fn unused(&self, is_used: impl Fn(Code, Span) -> bool) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (word, place) in self.allowed.iter().flatten() {
            match Code::from_name(word) {
                Some(code) if is_used(code, *place) => {}
                Some(_) => findings.push(Account::NothingSuppressed(quoted(word)).at(*place)),
                None => {
                    let meant =
                        nearest(word, Code::ALL.iter().map(|code| (code.name(), code.name()))).map(quoted);
                    findings.push(Account::UnknownCode { name: quoted(word), meant }.at(*place));
                }
            }
        }
        findings
    }
}

/// The suppressions in the comment lines directly above `span`.
pub(super) fn above(source: &str, span: Span) -> Vec<Suppression> {
    let start = (span.start().saturating_sub(REACH)..).find(|&at| source.is_char_boundary(at)).unwrap_or(0);
    let mut end = start + source[start..span.start()].rfind('\n').unwrap_or(0);
    let mut suppressions = Vec::new();
    for line in source[start..end].rsplit('\n') {
        // In Markdown the comment may be quoted with its fence, and a blank line may come between them.
        let text = line.trim_start_matches([' ', '\t', '>', '\u{feff}']);
        if let Some(comment) = COMMENT_MARKS.iter().find_map(|mark| text.strip_prefix(mark)) {
            suppressions.extend(parse(comment, end - comment.len(), span));
        } else if !text.trim().is_empty() {
            break;
        }
        end = end.saturating_sub(line.len() + 1);
    }
    suppressions
}

/// The suppression in a comment that follows `offset` on the same line.
pub(super) fn at_end_of_line(source: &str, offset: usize, span: Span) -> Option<Suppression> {
    let rest = source[offset..].trim_start_matches([' ', '\t', ',', '{']);
    let comment = COMMENT_MARKS[..3].iter().find_map(|mark| rest.strip_prefix(mark))?;
    parse(comment.lines().next()?, source.len() - comment.len(), span)
}

/// `comment` starts at `offset`.
fn parse(comment: &str, offset: usize, span: Span) -> Option<Suppression> {
    let directive = comment.trim_start().strip_prefix("hwpolicy:")?;
    let mut position = offset + comment.len() - directive.len();
    let without_reason = directive.split("--").next()?.split("*/").next()?;
    let mut words = Vec::new();
    for word in without_reason.split([' ', '\t', '\r', ',']) {
        if !word.is_empty() {
            words.push((word.to_owned(), Span::new(position, position + word.len())));
        }
        position += word.len() + 1;
    }
    let allowed = match &*words.first()?.0 {
        "skip" => None,
        "allow" => Some(words.split_off(1)),
        _ => return None,
    };
    Some(Suppression { span, allowed, module: None, is_selected: true })
}
