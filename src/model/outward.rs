//! Maps a diagnostic from a policy's own text to its file: the spans, the fixes, and the notation of the help.

use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic, Edit, Excerpt, Finding, Fix};
use crate::messages::respelled_value;
use crate::symbolic::{Note, Text};
use crate::text::{Notation, Span, has_hole, is_hole, printable};
use crate::vocabulary::{Element, Language, Operator, ValueType};

pub(crate) fn finding(finding: Finding, text: &Text) -> Finding {
    Finding {
        span: text.outward(finding.span),
        related: finding.related.into_iter().map(|(span, label)| (text.outward(span), label)).collect(),
        fix: finding.fix.and_then(|own| fix(own, text, None)),
        problem: finding.problem,
    }
}

/// `text` was taken out of `source`.
pub(super) fn diagnostics(diagnostics: &mut [Diagnostic], text: &Text, source: &str) {
    let is_one_string = || text.origins().all(|origin| origin.notation == Notation::JsonString);
    let unescaped: Option<Arc<str>> =
        (!diagnostics.is_empty() && is_one_string()).then(|| text.as_str().into());
    let has_directives = text.notes().iter().any(|(_, note)| matches!(note, Note::Directive));
    for diagnostic in diagnostics {
        diagnostic.leave_the_formatter_out();
        if let Some(policy) = &unescaped {
            diagnostic.excerpt = Excerpt::Unescaped(policy.clone(), diagnostic.worded.clone().into());
        }
        let code = diagnostic.code();
        let compares_strings = compares_strings(diagnostic.pointer());
        let worded = &mut diagnostic.worded;
        let inner = worded.span;
        let notation = text.notation_at(worded.span);
        // The file may spell a number differently from how it is sent.
        if let Some(quoting) = worded.fix.as_mut().filter(|_| code == Code::UnquotedValue) {
            quoting.edits =
                vec![Edit { span: inner, text: format!("\"{}\"", &text.as_str()[inner.range()]) }];
        }
        let own_fix = worded.fix.take().filter(|_| !(has_directives && code.is_syntax()));
        worded.fix = own_fix.and_then(|own| fix(own, text, Some(source)));
        worded.span = place(inner, text);
        for related in &mut worded.related {
            related.span = place(related.span, text);
        }
        // YAML reads `no` as false and `010` as 10. Only an operator for strings needs the word as it is written.
        if code == Code::UnquotedValue && worded.fix.is_none() && compares_strings {
            let sent = &text.as_str()[inner.range()];
            let written = source.get(worded.span.range()).filter(|written| is_respelled(written, sent));
            if let Some(written) = written {
                (worded.message, worded.help) = respelled_value(written, sent, diagnostic.lang);
            }
        }
        // The excerpt of a JSON string is shown unescaped, so its help is not escaped either.
        if notation != Notation::JsonString {
            worded.help = in_notation(&worded.help, notation);
        }
        if !text.is_known() {
            [&mut worded.message, &mut worded.help].into_iter().for_each(without_holes);
        }
    }
}

/// Whether `pointer` leads to a value under an operator for strings.
fn compares_strings(pointer: &str) -> bool {
    let operator = pointer.split('/').skip_while(|step| *step != Element::Condition.name()).nth(1);
    let languages = [Language::V5, Language::Classic, Language::Bucket];
    let operator = languages.into_iter().find_map(|language| Operator::named(operator?, language));
    operator.is_some_and(|operator| operator.base().compares() == Some(ValueType::String))
}

/// Whether `written` is one word or number that is sent in another spelling.
fn is_respelled(written: &str, sent: &str) -> bool {
    const WORDS: [&str; 8] = ["y", "n", "yes", "no", "on", "off", "true", "false"];
    written != sent && (written.parse::<f64>().is_ok() || WORDS.contains(&&*written.to_ascii_lowercase()))
}

/// Maps a span to the file. If a string's whole content is written elsewhere, the result points there.
pub(crate) fn place(span: Span, text: &Text) -> Span {
    let whole = text.outward(span);
    let written = text.as_str().get(span.range()).unwrap_or_default();
    let is_string = written.len() > 2 && written.starts_with('"') && written.ends_with('"');
    let content = is_string
        .then(|| Span::new(span.start() + 1, span.end() - 1))
        .filter(|&content| text.is_copied(content));
    content.map(|content| text.outward(content)).filter(|&content| !whole.contains(content)).unwrap_or(whole)
}

fn fix(fix: Fix, text: &Text, source: Option<&str>) -> Option<Fix> {
    let edit = |edit: &Edit| {
        let span = text.editable(edit.span).filter(|_| !has_hole(&edit.text))?;
        let old = source.and_then(|source| source.get(span.range())).unwrap_or_default();
        Some(Edit { span, text: text.notation_at(edit.span).replacement(&edit.text, old) })
    };
    let edits: Vec<Edit> = fix.edits.iter().map(edit).collect::<Option<_>>()?;
    edits.is_sorted_by(|one, next| one.span.end() <= next.span.start()).then_some(Fix { edits, ..fix })
}

/// Rewrites the code between backticks in the file's notation, unless the code is a command.
fn in_notation(help: &str, notation: Notation) -> String {
    let stretch = |(index, text): (usize, &str)| {
        if index % 2 == 1 && !text.contains("hwpolicy") { notation.write(text) } else { text.into() }
    };
    help.split('`').enumerate().map(stretch).collect::<Vec<_>>().join("`")
}

fn without_holes(words: &mut String) {
    for hole in ('\u{fdd0}'..='\u{fdd1}').filter(|&c| is_hole(c)).map(String::from) {
        *words = words.replace(&*printable(&hole), "${…}").replace(&hole, "${…}");
    }
}
