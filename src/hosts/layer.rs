//! The one way from a host to the parser and back: a text, and how the outer text writes it.

use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::lexer::{Token, read_escape};
use crate::text::{InnerText, Relation, Span, escape};

/// How the outer text writes the inner one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "hcl-and-markdown"), expect(dead_code, reason = "only HCL has the last three"))]
pub(super) enum Notation {
    Verbatim,
    JsonString,
    /// A heredoc or a template file.
    TerraformText,
    TerraformString,
    /// The argument of `jsonencode`.
    TerraformValue,
    /// `statement {}` blocks.
    TerraformBlocks,
}

/// A text that was taken out of another.
#[derive(Debug)]
pub(super) struct Layer {
    pub(super) inner: InnerText,
    pub(super) notation: Notation,
}

impl Layer {
    pub(super) fn verbatim(source: &str, span: Span) -> Self {
        let mut inner = InnerText::default();
        inner.copy(source, span.range());
        Self { inner, notation: Notation::Verbatim }
    }

    /// The value of a well-formed JSON string.
    pub(super) fn json_string(source: &str, string: Token) -> Self {
        let (mut inner, mut rest) = (InnerText::default(), string.content());
        while let Some(at) = source[rest.clone()].find('\\').map(|length| rest.start + length) {
            inner.copy(source, rest.start..at);
            let (character, length) = read_escape(&source.as_bytes()[at..]).unwrap_or(('\\', 1));
            inner.push(character.encode_utf8(&mut [0; 4]), Span::new(at, at + length), Relation::StandsFor);
            rest.start = at + length;
        }
        inner.copy(source, rest);
        Self { inner, notation: Notation::JsonString }
    }

    /// `outer` is the text that this layer was taken from.
    pub(super) fn move_outward(&self, diagnostic: &mut Diagnostic, outer: &str) {
        let worded = &mut diagnostic.worded;
        worded.span = self.inner.outward(worded.span);
        worded.related.iter_mut().for_each(|related| related.span = self.inner.outward(related.span));
        worded.fix = worded.fix.take().and_then(|fix| {
            let edit = |edit: &Edit| {
                let span = self.inner.editable(edit.span)?;
                Some(Edit { span, text: self.notation.replacement(&edit.text, &outer[span.range()]) })
            };
            Some(Fix { edits: fix.edits.iter().map(edit).collect::<Option<_>>()?, ..fix })
        });
        // The excerpt of a JSON string is shown unescaped, and its help goes with that.
        if !matches!(self.notation, Notation::Verbatim | Notation::JsonString) {
            let stretches = worded.help.split('`').enumerate();
            let stretches = stretches.map(|(index, text)| {
                if index % 2 == 1 && !text.contains("hwpolicy") {
                    self.notation.write(text)
                } else {
                    text.into()
                }
            });
            worded.help = stretches.collect::<Vec<_>>().join("`");
        }
    }
}

impl Notation {
    /// `json`, which may be a fragment, as this notation writes it.
    pub(super) fn write(self, json: &str) -> String {
        let for_terraform = |text: &str| text.replace("${", "$${").replace("%{", "%%{");
        match self {
            Self::Verbatim => json.into(),
            Self::JsonString => escape(json),
            Self::TerraformText => for_terraform(json),
            Self::TerraformString => for_terraform(&escape(json)),
            Self::TerraformValue => for_terraform(&with_assignments(json, str::to_owned)),
            Self::TerraformBlocks => for_terraform(&with_assignments(json, str::to_lowercase)),
        }
    }

    /// The same in place of `old`. A bare key stays bare.
    fn replacement(self, json: &str, old: &str) -> String {
        let bare =
            json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|name| is_name(name));
        match (self, bare) {
            (Self::TerraformValue, Some(name))
                if is_name(old) && !matches!(old, "true" | "false" | "null") =>
            {
                name.into()
            }
            _ => self.write(json),
        }
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// `Key = value` in place of `"Key": value`.
fn with_assignments(json: &str, spell: fn(&str) -> String) -> String {
    let assign = |stretch: &str| match stretch.strip_suffix("\": ").and_then(|rest| rest.rsplit_once('"')) {
        Some((before, key)) if is_name(key) => format!("{before}{} = ", spell(key)),
        Some((before, key)) => format!("{before}\"{key}\" = "),
        None => stretch.into(),
    };
    json.split_inclusive("\": ").map(assign).collect()
}
