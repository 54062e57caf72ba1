//! Lays out a new statement like an existing one.

use crate::lexer::{Lexer, Symbol};

pub(super) struct StatementStyle<'a> {
    /// What follows a colon, and a comma within a line.
    space: &'static str,
    /// For a statement with one member on each line: a line end with the margin of the statement, and one level of
    /// indentation.
    lines: Option<(&'a str, &'a str)>,
    has_item_on_each_line: bool,
}

impl<'a> StatementStyle<'a> {
    /// `statement` is the text of a well-formed statement.
    pub(super) fn of(statement: &'a str) -> Self {
        let inside = &statement[1..statement.len() - 1];
        let before_first = &inside[..inside.len() - inside.trim_start().len()];
        let after_last = &inside[inside.trim_end().len()..];
        let indentation =
            before_first.strip_prefix(after_last).filter(|_| after_last.starts_with(['\n', '\r']));
        Self {
            space: if statement.contains("\": ") { " " } else { "" },
            lines: indentation.map(|indentation| (after_last, indentation)),
            has_item_on_each_line: statement.contains("[\n") || statement.contains("[\r"),
        }
    }

    /// Changes only the white space of `json`.
    pub(super) fn lay_out(&self, json: &str) -> String {
        let mut text = String::new();
        // For each open bracket, whether its contents are on lines of their own.
        let mut is_block: Vec<bool> = Vec::new();
        let mut previous = Symbol::End;
        for token in Lexer::new(json) {
            let is_closer = token.symbol.is_closer();
            let may_break = previous.is_opener() || previous == Symbol::Comma || is_closer;
            match self.lines.filter(|_| may_break && is_block.last() == Some(&true)) {
                Some((margin, indentation)) => {
                    text += margin;
                    text += &indentation.repeat(is_block.len() - usize::from(is_closer));
                }
                None if matches!(previous, Symbol::Colon | Symbol::Comma) => text += self.space,
                None => {}
            }
            text += &json[token.span.range()];
            if is_closer {
                is_block.pop();
            } else if token.symbol.is_opener() {
                is_block.push(token.symbol == Symbol::OpenBrace || self.has_item_on_each_line);
            }
            previous = token.symbol;
        }
        text
    }
}
