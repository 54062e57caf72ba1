//! Describes the mistake behind each patch. A fix that adds or drops a bracket or a value is never safe: brackets
//! decide which statement a condition belongs to, and other text may have been lost with a missing bracket.

use super::patch::{Closer, Patch};
use crate::diagnostic::{Applicability, Culprit, Finding, Fix, Label, Sink, Syntax};
use crate::lexer::{Symbol, Token};
use crate::recovery::relex::{Certainty, Lexeme};
use crate::text::characters::ascii_twin;
use crate::text::{Quoted, Span, quoted};
use crate::vocabulary::Element;

pub(super) fn report(
    source: &str,
    lexemes: &[Lexeme],
    patches: &[Patch],
    trailing: Option<usize>,
    sink: &mut Sink<'_>,
) {
    for patch in patches.iter().filter(|patch| !patch.completes_another) {
        let site = RepairSite { source, lexemes, patches, patch };
        if let Some(finding) = site.diagnose() {
            sink.raise(finding);
        }
    }
    if let Some(first) = trailing {
        sink.raise(trailing_content(source, &lexemes[first..]));
    }
}

fn trailing_content(source: &str, rest: &[Lexeme]) -> Finding {
    let span = extent(rest);
    let text = &source[span.range()];
    let only_punctuation = rest.iter().all(|lexeme| !lexeme.token.symbol.is_scalar());
    if only_punctuation {
        Syntax::TrailingPunctuation(quoted(text))
            .at(span)
            .replace(Applicability::safe_if(matches!(text, "," | ";" | "，" | "；")), "")
    } else if rest.iter().take(2).any(|lexeme| lexeme.token.symbol == Symbol::OpenBrace) {
        Syntax::SecondObject.at(span)
    } else {
        Syntax::TrailingText.at(span)
    }
}

fn extent(lexemes: &[Lexeme]) -> Span {
    let first = lexemes.first();
    let last = lexemes.last();
    first.zip(last).map_or(Span::default(), |(first, last)| first.token.span.to(last.token.span))
}

#[derive(Clone, Copy)]
struct RepairSite<'a> {
    source: &'a str,
    lexemes: &'a [Lexeme],
    patches: &'a [Patch],
    patch: &'a Patch,
}

impl<'a> RepairSite<'a> {
    fn dropped(self) -> &'a [Lexeme] {
        &self.lexemes[self.patch.dropped.clone()]
    }

    fn before(self) -> Option<Lexeme> {
        self.lexemes[..self.patch.dropped.start].last().copied()
    }

    fn after(self) -> Option<Token> {
        self.lexemes.get(self.patch.dropped.end).map(|lexeme| lexeme.token)
    }

    fn shown(self, span: Span) -> Quoted {
        let text = &self.source[span.range()];
        match text.split_once(['\n', '\r']) {
            Some((first_line, _)) => quoted(&format!("{first_line} ...")),
            None => quoted(text),
        }
    }

    fn shown_before(self) -> Quoted {
        self.shown(self.before().map_or(Span::default(), |before| before.token.span))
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

    fn diagnose(self) -> Option<Finding> {
        let dropped = self.dropped();
        let only_commas = dropped.iter().all(|lexeme| lexeme.token.symbol == Symbol::Comma);
        let after_unterminated =
            self.before().is_some_and(|before| before.certainty == Certainty::Unterminated);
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
                self.odd_character(odd.token.span)
            } else if let Some(&opener) = self.patch.closes.first().filter(|_| only_commas) {
                self.unclosed(opener)
            } else if dropped.is_empty() {
                self.gap()
            } else if only_commas && self.patch.supplied.is_empty() {
                self.extra_commas()
            } else {
                self.member_in_one_string().unwrap_or_else(|| self.misplaced())
            },
        )
    }

    fn odd_character(self, first: Span) -> Finding {
        let span = extent(self.dropped());
        let text = &self.source[span.range()];
        let character = self.source[first.range()].chars().next().unwrap_or(' ');
        let is_single = text.len() == character.len_utf8();
        let culprit = if is_single { Culprit::Character(character) } else { Culprit::Text(self.shown(span)) };
        let meant = self.supplied_text();
        if meant.is_empty() || self.lacks_a_value() {
            let ends_a_list = matches!(character, ';' | '；' | '，' | '、') && is_single;
            let problem = Syntax::Meaningless { culprit, stands_for_value: self.lacks_a_value() };
            return problem.at(span).fix(self.fix(Applicability::safe_if(ends_a_list)));
        }
        let twin = ascii_twin(character).unwrap_or(character);
        let is_certain = is_single && matches!((twin, meant.as_str()), (';' | '.', ",") | ('=' | ';', ":"));
        Syntax::InPlaceOfPunctuation { culprit, meant }
            .at(span)
            .fix(self.fix(Applicability::safe_if(is_certain)))
    }

    fn unclosed(self, open: Token) -> Finding {
        let opener = open.symbol.punctuation();
        let closers = self.supplied_text();
        let finding = if self.lacks_a_value() {
            Syntax::CutOffInMember { opener }.at(open.span).related(self.place(), Label::TextStops)
        } else {
            let may_be_cut_off = self.patch.closes.len() > 1 && self.after().is_none();
            let label = Label::BelongsHere(closers.clone());
            let problem = Syntax::NeverClosed { opener, closers, after: self.shown_before(), may_be_cut_off };
            problem.at(open.span).related(self.place(), label)
        };
        let outer = self.patch.closes.iter().skip(1).take(4);
        outer
            .fold(finding, |finding, outer| finding.related(outer.span, Label::LeftOpenToo))
            .fix(self.fix(Applicability::Unsafe))
    }

    /// Reports that something is missing between two tokens, where nothing is dropped.
    fn gap(self) -> Finding {
        let place = self.place();
        let next = self.after().map_or(place, |after| after.span);
        let before = self.shown_before();
        let after = self.shown(next);
        let lacks_key = self.patch.supplied.contains(&Symbol::Colon)
            || self.after().is_some_and(|after| after.symbol == Symbol::Colon);
        match self.patch.supplied[..] {
            [Symbol::Comma] => {
                // A number in a list may be a line number, and would become a value.
                let beside = self.lexemes.iter().skip(self.patch.dropped.start.saturating_sub(2)).take(3);
                let tokens: Vec<Token> = beside.map(|lexeme| lexeme.token).collect();
                let is_count = |token: Token| self.source[token.span.range()].parse::<u32>().is_ok();
                let is_stray =
                    tokens.windows(2).any(|pair| pair[0].symbol != Symbol::Colon && is_count(pair[1]));
                let applicability = Applicability::safe_if(!is_stray);
                Syntax::NoComma { before, after }.at(place).fix(self.fix(applicability))
            }
            [Symbol::Colon, ..] if self.lacks_a_value() => Syntax::KeyAlone { key: before }.at(place),
            [Symbol::Colon] => Syntax::NoColon { key: before }.at(place).fix(self.fix(Applicability::Safe)),
            _ if self.lacks_a_value() && lacks_key => Syntax::NoKey { before: after }.at(next),
            _ if self.lacks_a_value() => Syntax::NoValue { before: after }.at(next),
            _ => {
                let missing = self.supplied_text();
                let closer = self.supplied_closer();
                let problem = Syntax::NoPunctuation { missing, before: after, closer };
                self.with_closer(problem.at(next)).fix(self.fix(Applicability::Unsafe))
            }
        }
    }

    fn supplied_closer(self) -> Option<String> {
        self.closing_patch().map(Self::supplied_text)
    }

    /// Points at the other end of a supplied bracket.
    fn with_closer(self, finding: Finding) -> Finding {
        match (self.patch.closer, self.closing_patch()) {
            (Some(Closer::Written(closer)), _) => {
                finding.related(closer.span, Label::ClosedBy(closer.symbol.punctuation()))
            }
            (_, Some(site)) => finding.related(site.place(), Label::BelongsHere(site.supplied_text())),
            _ => finding,
        }
    }

    fn extra_commas(self) -> Finding {
        let follows_a_value = self
            .before()
            .is_some_and(|before| before.token.symbol.is_scalar() || before.token.symbol.is_closer());
        let closer = self.after().filter(|after| after.symbol.is_closer() && follows_a_value);
        let problem =
            closer.map_or(Syntax::IdleComma, |closer| Syntax::CommaBefore(closer.symbol.punctuation()));
        // Each token gets its own edit, so that a comment between them is kept.
        let fix = self
            .dropped()
            .iter()
            .fold(Fix::new(Applicability::Safe), |fix, comma| fix.edit(comma.token.span, ""));
        problem.at(extent(self.dropped())).fix(fix)
    }

    /// Reports a member that is written as one string, such as `"Effect:Deny"`. It must not be deleted.
    fn member_in_one_string(self) -> Option<Finding> {
        let mut tokens =
            self.dropped().iter().map(|lexeme| lexeme.token).filter(|lexeme| lexeme.symbol != Symbol::Comma);
        let string = tokens.next().filter(|token| token.symbol.is_string() && tokens.next().is_none())?;
        let (key, value) = self.source[string.content()].split_once([':', '：'])?;
        let meant = format!("\"{}\": \"{}\"", Element::from_name(key.trim())?, value.trim());
        Some(
            Syntax::MemberInOneString { meant: quoted(&meant) }
                .at(string.span)
                .replace(Applicability::Unsafe, meant),
        )
    }

    fn misplaced(self) -> Finding {
        let span = extent(self.dropped());
        let found = self.shown(span);
        let meant = self.supplied_text();
        let symbols: Vec<Symbol> = self.dropped().iter().map(|lexeme| lexeme.token.symbol).collect();
        let is_doubled_colon = symbols == [Symbol::Colon] && meant.is_empty();
        let finding = match (&symbols[..], self.patch.closes.first()) {
            _ if self.lacks_a_value() => Syntax::InPlaceOfValue(found).at(span),
            (_, Some(open)) => Syntax::WrongCloser { found, opener: open.symbol.punctuation(), meant }
                .at(span)
                .related(open.span, Label::OpenedHere),
            _ if !meant.is_empty() => self.with_closer(
                Syntax::WrongPunctuation { found, meant, closer: self.supplied_closer() }.at(span),
            ),
            ([one], _) if one.is_closer() => Syntax::ExtraCloser(found).at(span),
            ([one], _) if !one.is_scalar() => match self.closing_patch() {
                Some(closer) => Syntax::ExtraPair(found).at(span).related(closer.place(), Label::ItsCloser),
                None => Syntax::ExtraPunctuation(found).at(span),
            },
            _ => Syntax::Misplaced(found).at(span),
        };
        finding.fix(self.fix(Applicability::safe_if(is_doubled_colon)))
    }
}
