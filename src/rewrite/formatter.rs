//! One canonical layout. Only white space changes: every token is copied as it was written.

use std::borrow::Cow;

use crate::diagnostic::Oversized;
use crate::lexer::{Lexer, Symbol};
use crate::parser::{MAX_POLICY_BYTES, too_large};
use crate::pipeline::{Error, json_errors, refuse};
use crate::text::{Lang, content_start};

/// How [`format()`] lays a policy out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One line for each member and item, indented by two spaces, with a final line end.
    Pretty,
    /// No white space outside strings, not even at the end: the smallest form.
    Minified,
}

/// Formats `source`, and keeps its order, content, byte-order mark and kind of line end. Text with a syntax error or
/// a duplicate key is refused. Other mistakes are not checked.
///
/// ```
/// use hwpolicy::Layout;
///
/// assert_eq!(hwpolicy::format(r#"{ "Action" : [ "*" ] }"#, Layout::Minified)?, r#"{"Action":["*"]}"#);
/// assert_eq!(hwpolicy::format(r#"{"Action":["*"]}"#, Layout::Pretty)?, "{\n  \"Action\": [\n    \"*\"\n  ]\n}\n");
/// assert!(hwpolicy::format(r#"{"Sid": "a", "Sid": "b"}"#, Layout::Pretty).is_err());
/// # Ok::<(), hwpolicy::Error>(())
/// ```
pub fn format(source: &str, layout: Layout) -> Result<String, Error> {
    format_in(source, layout, Lang::English)
}

/// Like [`format()`], with any error in the language `lang`.
pub fn format_in(source: &str, layout: Layout, lang: Lang) -> Result<String, Error> {
    let over_the_limit =
        |what| refuse(Cow::Borrowed(source), too_large(what, MAX_POLICY_BYTES), lang).into_error();
    if source.len() > MAX_POLICY_BYTES {
        return Err(over_the_limit(Oversized::Policy));
    }
    json_errors(source, lang).map_or(Ok(()), Err)?;
    let line_end = match source.find(['\n', '\r']).map(|at| &source[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let mut text = source[..content_start(source)].to_owned();
    let mut depth = 0;
    let mut previous = Symbol::End;
    for token in Lexer::new(source) {
        depth -= usize::from(token.symbol.is_closer());
        let is_empty_pair = previous.is_opener() && token.symbol.is_closer();
        let starts_line = previous.is_opener() || previous == Symbol::Comma || token.symbol.is_closer();
        match layout {
            Layout::Pretty if starts_line && !is_empty_pair => {
                text.extend([line_end].into_iter().chain(std::iter::repeat_n("  ", depth)))
            }
            Layout::Pretty if previous == Symbol::Colon => text.push(' '),
            _ => {}
        }
        text.push_str(&source[token.span.range()]);
        if text.len() >= MAX_POLICY_BYTES {
            return Err(over_the_limit(Oversized::Formatted));
        }
        depth += usize::from(token.symbol.is_opener());
        previous = token.symbol;
    }
    Ok(if layout == Layout::Pretty { text + line_end } else { text })
}
