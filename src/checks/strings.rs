//! What can hide in any string: placeholders, invisible characters, broken variables and repeats.

use super::repeats::for_each_repeat;
use super::{Context, keys};
use crate::ast::{
    List, Piece, PrincipalGroup, Statement, Text, VariableFault, pieces, placeholders, variable,
};
use crate::diagnostic::{Applicability, Code, Finding};
use crate::text::characters::{describe, is_blank};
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

#[inline(always)]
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
        cx.sink.report(Code::Placeholder, || {
            let message =
                format!("{} looks like a placeholder that was not filled in", quoted(placeholder.as_str()));
            Finding::new(
                placeholder.span(),
                message,
                "write the real value in its place, without `<` and `>`",
            )
        });
    }
    for piece in pieces(text).filter(|_| variables == Variables::Substituted) {
        is_literal &= matches!(piece, Piece::Literal(_));
        match piece {
            Piece::Malformed(written) => cx.sink.report(Code::InvalidVariable, || malformed(written)),
            Piece::Variable(variable)
                if keys::facts(cx, variable.key()).is_some_and(|facts| facts.multi_valued) =>
            {
                cx.sink.report(Code::InvalidVariable, || {
                    let message = format!(
                        "{} has several values, so it is never substituted",
                        quoted(variable.key().text().as_str())
                    );
                    Finding::new(variable.span(), message, "use a key with a single value")
                });
            }
            _ => {}
        }
    }
    is_literal
}

fn malformed(written: Text<'_>) -> Finding {
    let (problem, help) = match variable(written) {
        Err(VariableFault::EmptyName) => {
            ("names no key", "write a condition key in it, as in `${g:UserName}`")
        }
        Err(VariableFault::SpaceInName) => {
            ("has a space in its key", "delete the space; a default goes after a comma")
        }
        Err(VariableFault::NotAKey) => (
            "does not name a condition key",
            "write one, as in `${g:UserName}`, or fill in the value if a template left it",
        ),
        Err(VariableFault::UnquotedDefault) => {
            ("has a default without single quotes", "write it like `${g:UserName, 'guest'}`")
        }
        Err(VariableFault::UnbalancedQuotes) => (
            "has unbalanced single quotes",
            "write it like `${g:UserName, 'guest'}`, with `''` for a quote inside",
        ),
        Err(VariableFault::Unclosed) | Ok(_) => {
            ("has no closing `}`", "close it, or write `${$}` for a real dollar sign")
        }
    };
    Finding::new(written.span(), format!("the variable {} {problem}", quoted(written.as_str())), help)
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
            cx.sink.report(Code::InvisibleCharacter, || invisible(text.part(start..at)));
        }
    }
    found
}

fn invisible(run: Text<'_>) -> Finding {
    let first = run.as_str().chars().next().unwrap_or(' ');
    let message = format!("{} in this string: it is not the text that it looks like", describe(first));
    if matches!(first, '\u{2028}' | '\u{2029}') || !first.is_whitespace() {
        Finding::new(run.span(), message, "delete it").replace(Applicability::Unsafe, "")
    } else {
        Finding::new(run.span(), message, "delete it, or write a plain space")
    }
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
            sink.report(Code::DuplicateValue, || {
                let message = format!("{} is listed twice", quoted(text(later).as_str()));
                Finding::new(text(later).span(), message, "delete it, or write the value that was meant")
                    .related(text(first).span(), "first here")
            });
        },
    );
}
