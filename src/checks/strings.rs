//! What can hide in any string: placeholders, invisible characters, broken variables and repeats.

use super::repeats::for_each_repeat;
use super::{Context, key_facts};
use crate::ast::{List, Piece, PrincipalGroup, Statement, Text, pieces, placeholders, variable};
use crate::diagnostic::{Applicability, Check, Finding, Label, VariableFault};
use crate::text::characters::is_blank;
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables {
    Substituted,
    Ignored,
}

/// Every string of the statement outside its condition.
pub(super) fn check(cx: &mut Context, statement: Statement<'_>) {
    if let Some(sid) = statement.sid().filter(|&sid| !is_plain(sid)) {
        invisible_characters(cx, sid);
    }
    if let Some(resources) = statement.resources() {
        resources
            .listed()
            .iter()
            .for_each(|resource| _ = inspect(cx, resource.text(), Variables::Substituted));
    }
    if let Some(groups) = statement.principal().and_then(|scope| scope.listed().groups()) {
        for names in groups.iter().map(PrincipalGroup::names) {
            names.iter().for_each(|name| _ = inspect(cx, name, Variables::Ignored));
            duplicates(cx, names, |name| name);
        }
    }
}

#[inline]
fn is_plain(text: Text<'_>) -> bool {
    !text.scan().any(|bytes| !bytes.within(b' '..=b'~') | bytes.is(b'<') | bytes.is(b'$'))
}

/// Returns whether the string is simply its own value, with none of these in it.
#[inline]
pub(super) fn inspect(cx: &mut Context, text: Text<'_>, variables: Variables) -> bool {
    is_plain(text) || inspect_closely(cx, text, variables)
}

fn inspect_closely(cx: &mut Context, text: Text<'_>, variables: Variables) -> bool {
    let mut is_literal = !invisible_characters(cx, text);
    for placeholder in placeholders(text.as_str()).map(|range| text.part(range)) {
        is_literal = false;
        cx.sink.raise(Check::Placeholder(quoted(placeholder.as_str())).at(placeholder.span()));
    }
    for piece in pieces(text).filter(|_| variables == Variables::Substituted) {
        is_literal &= matches!(piece, Piece::Literal(_));
        match piece {
            Piece::Malformed(written) => cx.sink.raise(malformed(written)),
            Piece::Variable(variable)
                if key_facts::facts(cx, variable.key()).is_some_and(|facts| facts.multi_valued) =>
            {
                cx.sink.raise(
                    Check::MultiValuedVariable(quoted(variable.key().text().as_str())).at(variable.span()),
                );
            }
            _ => {}
        }
    }
    is_literal
}

fn malformed(written: Text<'_>) -> Finding {
    let fault = variable(written).err().unwrap_or(VariableFault::Unclosed);
    Check::MalformedVariable { written: quoted(written.as_str()), fault }.at(written.span())
}

/// Returns whether there were any.
fn invisible_characters(cx: &mut Context, text: Text<'_>) -> bool {
    let value = text.as_str();
    let is_hidden = |c: char| is_blank(c) && !matches!(c, ' ' | '\t' | '\n' | '\r');
    let (mut at, mut found) = (0, false);
    while let Some(start) = value[at..].find(is_hidden).map(|index| at + index) {
        at = value[start..].find(|c| !is_hidden(c)).map_or(value.len(), |length| start + length);
        let follows_script = value[..start].ends_with(|c: char| !c.is_ascii());
        let precedes_script = value[at..].starts_with(|c: char| !c.is_ascii());
        // Emoji, Persian and spaced-out Chinese are written with these.
        let is_spelling = value[start..at].chars().all(|c| match c {
            '\u{fe00}'..='\u{fe0f}' => follows_script,
            '\u{200c}' | '\u{200d}' | '\u{3000}' => follows_script && precedes_script,
            _ => false,
        });
        if !is_spelling {
            found = true;
            cx.sink.raise(invisible(text.part(start..at)));
        }
    }
    found
}

fn invisible(run: Text<'_>) -> Finding {
    let first = run.as_str().chars().next().unwrap_or(' ');
    let is_space = first.is_whitespace() && !matches!(first, '\u{2028}' | '\u{2029}');
    let finding = Check::Invisible { found: first, is_space }.at(run.span());
    if is_space { finding } else { finding.replace(Applicability::Unsafe, "") }
}

#[inline]
pub(super) fn duplicates<'p, T>(cx: &mut Context, list: List<'p, T>, text_of: impl Fn(T) -> Text<'p>) {
    if list.len() < 2 {
        return;
    }
    let Context { sink, budget, .. } = cx;
    let text = |index| text_of(list.at(index));
    for_each_repeat(
        list.len(),
        |index| text(index).as_str(),
        |first, later| text(first) == text(later),
        budget,
        |later, first| {
            let problem = Check::DuplicateValue(quoted(text(later).as_str()));
            sink.raise(problem.at(text(later).span()).related(text(first).span(), Label::First));
        },
    );
}
