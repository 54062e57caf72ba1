//! Puts each patch into words. A fix that adds or drops a bracket or a value is never safe: brackets
//! decide which statement a condition belongs to, and a missing one may have gone with other text.

use super::patch::{Closer, Patch};
use crate::diagnostic::{Applicability, Code, Finding, Fix, Sink};
use crate::lexer::{Symbol, Token};
use crate::recovery::mend::{Lexeme, Reading};
use crate::text::characters::{ascii_twin, describe};
use crate::text::{Span, quoted};
use crate::vocabulary::Element;

pub(super) fn report(
    source: &str,
    lexemes: &[Lexeme],
    patches: &[Patch],
    trailing: Option<usize>,
    sink: &mut Sink<'_>,
) {
    for patch in patches.iter().filter(|patch| !patch.completes_another) {
        let site = Site { source, lexemes, patches, patch };
        if let Some((code, finding)) = site.diagnose() {
            sink.report(code, || finding);
        }
    }
    if let Some(first) = trailing {
        sink.report(Code::TrailingContent, || trailing_content(source, &lexemes[first..]));
    }
}

fn trailing_content(source: &str, rest: &[Lexeme]) -> Finding {
    let span = extent(rest);
    let text = &source[span.range()];
    let only_punctuation = rest.iter().all(|lexeme| !lexeme.token.symbol.is_scalar());
    if only_punctuation {
        Finding::new(span, format!("{} after the end of the policy", quoted(text)), "delete it")
            .replace(Applicability::safe_if(matches!(text, "," | ";" | "，" | "；")), "")
    } else if rest.iter().take(2).any(|lexeme| lexeme.token.symbol == Symbol::OpenBrace) {
        let help = "keep one policy in a file, with all its statements in one `Statement` list";
        Finding::new(span, "a second object follows the policy", help)
    } else {
        Finding::new(
            span,
            "text follows the end of the policy",
            "delete it, or move it inside the policy's braces",
        )
    }
}

fn extent(lexemes: &[Lexeme]) -> Span {
    let (first, last) = (lexemes.first(), lexemes.last());
    first.zip(last).map_or(Span::default(), |(first, last)| first.token.span.to(last.token.span))
}

#[derive(Clone, Copy)]
struct Site<'a> {
    source: &'a str,
    lexemes: &'a [Lexeme],
    patches: &'a [Patch],
    patch: &'a Patch,
}

impl<'a> Site<'a> {
    fn dropped(self) -> &'a [Lexeme] {
        &self.lexemes[self.patch.dropped.clone()]
    }

    fn before(self) -> Option<Lexeme> {
        self.lexemes[..self.patch.dropped.start].last().copied()
    }

    fn after(self) -> Option<Token> {
        self.lexemes.get(self.patch.dropped.end).map(|lexeme| lexeme.token)
    }

    fn shown(self, span: Span) -> String {
        let text = &self.source[span.range()];
        match text.split_once(['\n', '\r']) {
            Some((first_line, _)) => quoted(&format!("{first_line} ...")),
            None => quoted(text),
        }
    }

    fn supplied_text(self) -> String {
        self.patch.supplied.iter().map(|symbol| symbol.punctuation()).collect()
    }

    fn lacks_a_value(self) -> bool {
        self.patch.supplied.contains(&Symbol::EncodedString)
    }

    /// What the patch replaces, or where it inserts.
    fn place(self) -> Span {
        let opens = self.patch.supplied.first().is_some_and(|symbol| symbol.is_opener());
        match (self.before(), self.after()) {
            _ if !self.dropped().is_empty() => extent(self.dropped()),
            (Some(before), _) if !opens => Span::at(before.token.span.end()),
            (_, after) => Span::at(after.map_or(0, |after| after.span.start())),
        }
    }

    fn closing_patch(self) -> Option<Self> {
        let Some(Closer::Patch(index)) = self.patch.closer else { return None };
        Some(Self { patch: &self.patches[index], ..self })
    }

    fn fix(self, applicability: Applicability) -> Option<Fix> {
        let edit = |fix: Fix, site: Self| fix.edit(site.place(), site.supplied_text());
        (!self.lacks_a_value())
            .then(|| [self].into_iter().chain(self.closing_patch()).fold(Fix::new(applicability), edit))
    }

    fn diagnose(self) -> Option<(Code, Finding)> {
        let dropped = self.dropped();
        let only_commas = dropped.iter().all(|lexeme| lexeme.token.symbol == Symbol::Comma);
        let after_unterminated = self.before().is_some_and(|before| before.reading == Reading::Unterminated);
        let is_rest_of_string = dropped.iter().all(|lexeme| lexeme.token.symbol == Symbol::Colon);
        let is_odd = |lexeme: &&Lexeme| match lexeme.token.symbol {
            Symbol::Stray => true,
            symbol => !symbol.is_scalar() && lexeme.token.span.range().len() > 1,
        };
        Some(
            if after_unterminated
                && (self.after().is_none() || (is_rest_of_string && self.patch.closes.is_empty()))
            {
                // The open string swallowed what is missing, or the text was cut off inside it.
                return None;
            } else if let Some(odd) = dropped.first().filter(is_odd) {
                (Code::UnexpectedCharacter, self.odd_character(odd.token.span))
            } else if let Some(&opener) = self.patch.closes.first().filter(|_| only_commas) {
                (Code::UnclosedDelimiter, self.unclosed(opener))
            } else if dropped.is_empty() {
                self.gap()
            } else if only_commas && self.patch.supplied.is_empty() {
                self.extra_commas()
            } else if let Some(finding) = self.member_in_one_string() {
                (Code::UnexpectedToken, finding)
            } else {
                (Code::UnexpectedToken, self.misplaced())
            },
        )
    }

    fn odd_character(self, first: Span) -> Finding {
        let span = extent(self.dropped());
        let text = &self.source[span.range()];
        let character = self.source[first.range()].chars().next().unwrap_or(' ');
        let is_single = text.len() == character.len_utf8();
        let name = if is_single { describe(character) } else { self.shown(span) };
        let meant = self.supplied_text();
        if meant.is_empty() || self.lacks_a_value() {
            let help = if self.lacks_a_value() {
                "write a value in its place, or delete it with its comma"
            } else {
                "delete it"
            };
            let ends_a_list = matches!(character, ';' | '；' | '，' | '、') && is_single;
            return Finding::new(span, format!("{name} has no meaning here"), help)
                .fix(self.fix(Applicability::safe_if(ends_a_list)));
        }
        let twin = ascii_twin(character).unwrap_or(character);
        let is_certain = is_single && matches!((twin, meant.as_str()), (';' | '.', ",") | ('=' | ';', ":"));
        Finding::new(span, format!("{name} where JSON needs `{meant}`"), format!("write `{meant}`"))
            .fix(self.fix(Applicability::safe_if(is_certain)))
    }

    fn unclosed(self, opener: Token) -> Finding {
        let closers = self.supplied_text();
        let finding =
            Finding::new(opener.span, format!("this `{}` is never closed", opener.symbol.punctuation()), "");
        let finding = if self.lacks_a_value() {
            Finding {
                help: "the text stops in the middle of a member: check that none of it was cut off".into(),
                ..finding
            }
            .related(self.place(), "the text stops here")
        } else {
            let caution = if self.patch.closes.len() > 1 && self.after().is_none() {
                ", and check that nothing was cut off"
            } else {
                ""
            };
            Finding {
                help: format!(
                    "add `{closers}` after {}{caution}",
                    self.before().map_or(String::new(), |it| self.shown(it.token.span))
                ),
                ..finding
            }
            .related(self.place(), format!("`{closers}` belongs here"))
        };
        let outer = self.patch.closes.iter().skip(1).take(4);
        outer
            .fold(finding, |finding, outer| finding.related(outer.span, "this is left open too"))
            .fix(self.fix(Applicability::Unsafe))
    }

    /// Something is missing between two tokens, and nothing is too much.
    fn gap(self) -> (Code, Finding) {
        let place = self.place();
        let before = self.before().map_or(String::new(), |before| self.shown(before.token.span));
        let next = self.after().map_or(place, |after| after.span);
        let after = self.shown(next);
        match self.patch.supplied[..] {
            [Symbol::Comma] => {
                let finding = Finding::new(
                    place,
                    format!("a comma is missing between {before} and {after}"),
                    format!("add `,` after {before}"),
                );
                (Code::MissingComma, finding.fix(self.fix(Applicability::Safe)))
            }
            [Symbol::Colon, ..] if self.lacks_a_value() => (
                Code::MissingColon,
                Finding::new(
                    place,
                    format!("the key {before} has no colon and no value"),
                    "add `:` and a value, or delete the key",
                ),
            ),
            [Symbol::Colon] => {
                let finding = Finding::new(
                    place,
                    format!("a colon is missing after the key {before}"),
                    format!("add `:` after {before}"),
                );
                (Code::MissingColon, finding.fix(self.fix(Applicability::Safe)))
            }
            _ if self.lacks_a_value() => {
                let lacks_key = self.patch.supplied.contains(&Symbol::Colon)
                    || self.after().is_some_and(|after| after.symbol == Symbol::Colon);
                let (what, help) = if lacks_key {
                    ("key", "add a key in double quotes, and a colon")
                } else {
                    ("value", "add a value, or delete its key")
                };
                (
                    Code::UnexpectedToken,
                    Finding::new(next, format!("a {what} is missing before {after}"), help),
                )
            }
            _ => {
                let missing = self.supplied_text();
                let finding = Finding::new(
                    next,
                    format!("`{missing}` is missing before {after}"),
                    format!("add `{missing}` before {after}"),
                );
                (Code::UnexpectedToken, self.with_closer(finding).fix(self.fix(Applicability::Unsafe)))
            }
        }
    }

    /// Points at the other end of a supplied bracket.
    fn with_closer(self, finding: Finding) -> Finding {
        match (self.patch.closer, self.closing_patch()) {
            (Some(Closer::Written(closer)), _) => {
                finding.related(closer.span, format!("this `{}` closes it", closer.symbol.punctuation()))
            }
            (_, Some(site)) => {
                let closer = site.supplied_text();
                Finding { help: format!("{}, and `{closer}` at its end", finding.help), ..finding }
                    .related(site.place(), format!("`{closer}` belongs here"))
            }
            _ => finding,
        }
    }

    fn extra_commas(self) -> (Code, Finding) {
        let span = extent(self.dropped());
        let follows_a_value = self
            .before()
            .is_some_and(|before| before.token.symbol.is_scalar() || before.token.symbol.is_closer());
        let (code, message) = match self.after().filter(|after| after.symbol.is_closer() && follows_a_value) {
            Some(closer) => (
                Code::TrailingComma,
                format!("JSON allows no comma before `{}`", closer.symbol.punctuation()),
            ),
            None => (Code::UnexpectedToken, "this comma separates nothing".into()),
        };
        // One edit for each, so that a comment between them stays.
        let fix = self
            .dropped()
            .iter()
            .fold(Fix::new(Applicability::Safe), |fix, comma| fix.edit(comma.token.span, ""));
        (code, Finding::new(span, message, "delete it").fix(fix))
    }

    /// `"Effect:Deny"`, which must not be deleted.
    fn member_in_one_string(self) -> Option<Finding> {
        let mut tokens = self.dropped().iter().map(|it| it.token).filter(|it| it.symbol != Symbol::Comma);
        let string = tokens.next().filter(|it| it.symbol.is_string() && tokens.next().is_none())?;
        let (key, value) = self.source[string.content()].split_once([':', '：'])?;
        let meant = format!("\"{}\": \"{}\"", Element::from_name(key.trim())?, value.trim());
        let message = "a key and its value share one pair of quotes";
        Some(
            Finding::new(string.span, message, format!("write {}", quoted(&meant)))
                .replace(Applicability::Unsafe, meant),
        )
    }

    fn misplaced(self) -> Finding {
        let span = extent(self.dropped());
        let (shown, meant) = (self.shown(span), self.supplied_text());
        let symbols: Vec<Symbol> = self.dropped().iter().map(|lexeme| lexeme.token.symbol).collect();
        let finding = match (&symbols[..], self.patch.closes.first()) {
            _ if self.lacks_a_value() => {
                Finding::new(span, format!("{shown} where a value belongs"), "write a value in its place")
            }
            (_, Some(opener)) => {
                let message = format!("{shown} cannot close a `{}`", opener.symbol.punctuation());
                Finding::new(span, message, format!("write `{meant}`")).related(opener.span, "opened here")
            }
            _ if !meant.is_empty() => self.with_closer(Finding::new(
                span,
                format!("{shown} where `{meant}` belongs"),
                format!("write `{meant}`"),
            )),
            ([one], _) if one.is_closer() => Finding::new(
                span,
                format!("this {shown} is one too many"),
                "delete it, or add the bracket that it should close",
            ),
            ([one], _) if !one.is_scalar() => match self.closing_patch() {
                Some(closer) => {
                    let help = format!("delete this {shown} and its closer");
                    Finding::new(span, "one pair of brackets too many", help)
                        .related(closer.place(), "its closer")
                }
                None => Finding::new(span, format!("this {shown} is one too many"), "delete it"),
            },
            _ => Finding::new(span, format!("{shown} does not belong here"), "delete it"),
        };
        let is_doubled_colon = symbols == [Symbol::Colon] && meant.is_empty();
        finding.fix(self.fix(Applicability::safe_if(is_doubled_colon)))
    }
}
