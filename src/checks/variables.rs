//! Variables that are malformed, cannot be substituted, or are written as another tool writes them.

use super::{CheckContext, key_facts};
use crate::ast::{Piece, Text, Variable, pieces, variable};
use crate::diagnostic::{Applicability, Check, Finding, VariableFault};
use crate::text::{Span, escape, quoted};
use crate::vocabulary::bucket::NULL;
use crate::vocabulary::{Language, known_key};

/// The variable prefixes of other clouds, and of the Serverless Framework.
const FOREIGN_PREFIXES: [&str; 9] = ["aws", "acs", "qcs", "volc", "s3", "self", "opt", "env", "ssm"];

/// The opening and closing marks that people put around a key in place of `${` and `}`.
const OTHER_MARKS: [(&str, &str); 8] =
    [("{{", "}}"), ("&{", "}"), ("#{", "}"), ("%{", "}"), ("{", "}"), ("$(", ")"), ("<", ">"), ("$", "")];

/// Returns whether `text` is anything but literal text.
pub(super) fn check(cx: &mut CheckContext, text: Text<'_>, is_substituted: bool) -> bool {
    let mut found = false;
    let mut dollar_before = None;
    let mut follows_escaped_dollar = false;
    let is_bucket = cx.language == Language::Bucket;
    let is_substituted = is_substituted && !is_bucket;
    for piece in pieces(text) {
        match piece {
            Piece::Malformed(written) if is_bucket && written == NULL => {}
            // After `${$}`, braces are meant as text.
            Piece::Literal(literal) if follows_escaped_dollar && literal.starts_with('{') => {
                found |= other_marks(cx, literal.part(1..literal.len()))
            }
            Piece::Literal(literal) => found |= other_marks(cx, literal),
            Piece::Malformed(written) if !is_substituted => {
                cx.sink.raise(Check::Placeholder(quoted(written.as_str())).at(written.span()))
            }
            Piece::Malformed(written) => cx.sink.raise(malformed(written)),
            Piece::Variable(variable) if !is_substituted => cx
                .sink
                .raise(Check::VariableNotSubstituted(quoted(variable.text().as_str())).at(variable.span())),
            Piece::Variable(variable) => well_formed(cx, variable, dollar_before),
            Piece::Escaped(_) => {}
        }
        found |= !matches!(piece, Piece::Literal(_));
        follows_escaped_dollar = matches!(piece, Piece::Escaped(character) if character == "$");
        dollar_before = match piece {
            Piece::Literal(literal) => {
                literal.as_str().strip_suffix('$').map(|rest| literal.part(rest.len()..rest.len() + 1).span())
            }
            _ => None,
        };
    }
    found
}

fn malformed(written: Text<'_>) -> Finding {
    let fault = variable(written).err().unwrap_or(VariableFault::Unclosed);
    Check::MalformedVariable { written: quoted(written.as_str()), fault }.at(written.span())
}

fn well_formed(cx: &mut CheckContext, variable: Variable<'_>, dollar_before: Option<Span>) {
    let key = variable.key();
    let written = variable.text().as_str();
    if let Some(dollar) = dollar_before {
        let problem = Check::VariableEscapedTwice { meant: quoted(written) };
        cx.sink.raise(problem.at(dollar.to(variable.span())).replace(Applicability::Unsafe, escape(written)));
    } else if FOREIGN_PREFIXES.iter().any(|prefix| key.prefix().as_str().eq_ignore_ascii_case(prefix)) {
        cx.sink.raise(foreign(variable.text(), key.name().as_str()));
    } else if key_facts::facts(cx, key).is_some_and(|facts| facts.multi_valued) {
        cx.sink.raise(Check::MultiValuedVariable(quoted(key.text().as_str())).at(variable.span()));
    }
}

/// Reports each known global key that stands between other marks. Returns whether there was one.
fn other_marks(cx: &mut CheckContext, literal: Text<'_>) -> bool {
    let text = literal.as_str();
    let mut found = false;
    for (at, _) in text.match_indices("g:") {
        let name = text[at + 2..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let before = text[..at].trim_end_matches(' ');
        let after = text[at + 2 + name.len()..].trim_start_matches(' ');
        let marks =
            OTHER_MARKS.iter().find(|(open, close)| before.ends_with(open) && after.starts_with(close));
        if let Some((open, close)) = marks.filter(|_| known_key(&format!("g:{name}")).is_some()) {
            let end =
                if close.is_empty() { at + 2 + name.len() } else { text.len() - after.len() + close.len() };
            cx.sink.raise(foreign(literal.part(before.len() - open.len()..end), name));
            found = true;
        }
    }
    found
}

fn foreign(written: Text<'_>, name: &str) -> Finding {
    let meant = known_key(&format!("g:{name}"))
        .filter(|key| !key.facts.tagged)
        .map(|key| format!("${{{}}}", key.name));
    let problem =
        Check::ForeignVariable { written: quoted(written.as_str()), meant: meant.as_deref().map(quoted) };
    let finding = problem.at(written.span());
    match meant {
        Some(meant) => finding.replace(Applicability::Unsafe, meant),
        None => finding,
    }
}
