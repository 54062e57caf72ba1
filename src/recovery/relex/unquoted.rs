//! Text outside any quotes: literals, bad numbers, words that should be strings, and stray symbols.

use super::{Certainty, Relexer};
use crate::diagnostic::{Applicability, Fix, Syntax};
use crate::lexer::{Lexer, Symbol, Token};
use crate::text::characters::{ascii_twin, is_blank};
use crate::text::{Span, escape, quoted};

impl Relexer<'_> {
    pub(super) fn bare_text(&mut self) {
        if self.missing_opening_quote() {
            return;
        }
        let span = Span::new(self.at, self.word_end());
        let word = &self.source[span.range()];
        let literal = Lexer::starting_at(word, 0).token();
        let is_key = self.at_key() && self.source[span.end()..].trim_start().starts_with([':', '：']);
        if literal.symbol.is_scalar() && literal.span.end() == word.len() && !is_key {
            self.push(Token::new(literal.symbol, span), Certainty::Certain);
        } else if is_meant_as_number(word) && !is_key {
            let as_string = quoted(&format!("\"{word}\""));
            self.fault(Syntax::BadNumber { written: quoted(word), as_string }.at(span));
            self.push(Token::new(Symbol::Number, span), Certainty::Flawed);
        } else if word.contains(|c: char| c.is_alphanumeric() || c == '*') {
            self.unquoted(span, is_key);
        } else {
            // The meaning of this character depends on what the grammar expects here, so the repair reports it.
            self.push(Token::new(Symbol::Stray, span), Certainty::Certain);
        }
    }

    fn unquoted(&mut self, span: Span, is_key: bool) {
        let word = &self.source[span.range()];
        let meant = format!("\"{}\"", escape(word));
        // A template variable or another language's null must not be fixed by quoting it.
        let is_plain = word.chars().all(|c| c.is_alphanumeric() || "_-.:/*?@+".contains(c));
        let is_null = ["none", "nil", "null", "undefined"].iter().any(|null| word.eq_ignore_ascii_case(null));
        let certain = is_plain && !is_null && (is_key || !self.open.is_empty());
        let finding = Syntax::Unquoted { is_key, meant: quoted(&meant) }.at(span);
        // A bare name in place of a value may be a variable of the program that the text came from.
        let is_literal =
            self.at_key() || word.contains([':', '*']) || matches!(word, "Allow" | "Deny" | "True" | "False");
        self.fault(finding.replace(Applicability::safe_if(certain && is_literal), meant));
        self.push_string(span.end(), [0, 0], if certain { Certainty::Certain } else { Certainty::Flawed });
    }

    /// Reads `Effect":` as a string, if the next quote can only be a closing one.
    pub(super) fn missing_opening_quote(&mut self) -> bool {
        if self.at < self.searched.lone_closing_quote {
            return false;
        }
        let length = self.run_length(|_, c| matches!(c, '"' | ',' | '[' | ']' | '{' | '}' | '\n' | '\r'));
        let close = self.at + length;
        let text = &self.rest()[..length];
        let closes = self.source[close..].starts_with('"') && self.can_end_at(close + 1);
        if !closes || text.ends_with([' ', ':', '\\']) {
            self.searched.lone_closing_quote = close;
            return false;
        }
        let problem = Syntax::NoOpeningQuote { meant: quoted(&format!("\"{text}\"")) };
        let fix = Fix::new(Applicability::Unsafe).edit(Span::at(self.at), "\"");
        self.fault(problem.at(Span::new(self.at, close + 1)).fix(fix));
        self.push_string(close + 1, [0, 1], Certainty::Flawed);
        true
    }

    /// The end of the word or run of symbols that starts here. It always includes at least one character.
    fn word_end(&self) -> usize {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or(' ');
        if is_separator(first) {
            return self.at + rest.find(|c| !is_separator(c)).unwrap_or(rest.len());
        }
        let at_key = self.at_key() && !self.open.is_empty();
        let continues = |after: &str| {
            after.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '*' | '?' | ':' | '/' | '$' | '<'))
        };
        let length = self.run_length(|index, c| match c {
            _ if index == 0 => false,
            ':' => !continues(&rest[index + 1..]),
            // Several words form one value, but numbers and literals with a missing comma do not.
            ' ' => {
                at_key
                    || !first.is_alphabetic()
                    || is_literal(&rest[..index])
                    || !rest[index + 1..].starts_with(char::is_alphanumeric)
            }
            '/' => rest[index..].starts_with("//") && !rest[..index].ends_with(':'),
            '"' | '“' | '”' | '‘' | '’' | '\'' | '`' | '\\' => true,
            _ => {
                is_blank(c)
                    || is_separator(c)
                    || Symbol::from_punctuation(ascii_twin(c).unwrap_or(c)).is_some()
            }
        });
        let word = &rest[..length];
        // In `{Effect:Allow}` the last colon is JSON's; in `{g:UserName: "a"}` it is the key's.
        let lacks_colon = self.at_key() && !rest[length..].trim_start().starts_with([':', '：']);
        self.at + word.rfind(':').filter(|&colon| lacks_colon && colon > 0 && at_key).unwrap_or(length)
    }

    /// The length of the text from here to the first character that `stops`. A `${...}` is never split.
    fn run_length(&self, stops: impl Fn(usize, char) -> bool) -> usize {
        let rest = self.rest();
        let mut in_variable = false;
        let mut stop = rest.char_indices().filter(|&(index, c)| {
            let was_in_variable = in_variable;
            in_variable = (in_variable && c != '}') || (c == '{' && rest[..index].ends_with('$'));
            matches!(c, '"' | '\n' | '\r') || (!was_in_variable && !in_variable && stops(index, c))
        });
        stop.next().map_or(rest.len(), |(index, _)| index)
    }
}

/// Punctuation of other languages, which is never part of a word.
fn is_separator(c: char) -> bool {
    c == '。' || matches!(ascii_twin(c).unwrap_or(c), ';' | '=' | '(' | ')')
}

fn is_literal(word: &str) -> bool {
    matches!(word, "true" | "false" | "null")
}

fn is_meant_as_number(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['+', '-']);
    let is_hex =
        unsigned.strip_prefix("0x").is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()));
    let is_decimal = unsigned.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
        && unsigned.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | 'e' | 'E' | '+' | '-' | '_'))
        // With more dots or dashes it is an address or a date.
        && unsigned.matches('.').count() <= 2
        && unsigned.matches('-').count() <= 1;
    is_hex || is_decimal || word == "-" || matches!(unsigned, "NaN" | "Infinity")
}
