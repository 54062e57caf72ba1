//! A string of a policy, in which text from a user stays apart from the author's wildcards.

use super::WriteError;
use crate::ast::escape_wildcards;
use crate::text::escape;
use crate::vocabulary::{BaseOperator, Language};

/// An action, resource, principal or condition value, made of literal text and patterns.
///
/// Start one with [`literal`] or [`pattern`]. There is no conversion from a plain string, so every piece of text says
/// which of the two it is.
///
/// ```
/// use hwpolicy::write::pattern;
///
/// # let user_name = "alice";
/// let folder = pattern("obs:*:*:object:home/").then_segment(user_name).then_pattern("/*");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Template(Vec<TemplatePart>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum TemplatePart {
    Literal(String),
    Segment(String),
    Pattern(String),
}

/// What a template is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    Action,
    Resource,
    Principal,
    Value(BaseOperator),
}

/// Makes a template that matches only `text`.
///
/// In a Version 5.0 resource or condition value, `*`, `?` and `$` are escaped. Nothing else has escapes, so there a
/// literal with a special character gives [`WriteError::Unescapable`].
pub fn literal(text: impl Into<String>) -> Template {
    Template(vec![TemplatePart::Literal(text.into())])
}

/// Makes a template in which `*`, `?` and `${…}` have their usual meaning. Never pass it a user's text.
pub fn pattern(text: impl Into<String>) -> Template {
    Template(vec![TemplatePart::Pattern(text.into())])
}

impl Template {
    /// Appends text that matches only itself. See [`literal`].
    pub fn then_literal(self, text: impl Into<String>) -> Self {
        self.then(TemplatePart::Literal(text.into()))
    }

    /// Appends a literal that must be exactly one segment of a path, such as the name of a user's folder.
    ///
    /// The name `a/b` would reach into the folder of `a`, so it gives [`WriteError::NotASegment`]. So do `.`, `..`
    /// and an empty name.
    pub fn then_segment(self, name: impl Into<String>) -> Self {
        self.then(TemplatePart::Segment(name.into()))
    }

    /// Appends text with wildcards or variables. See [`pattern`].
    pub fn then_pattern(self, text: impl Into<String>) -> Self {
        self.then(TemplatePart::Pattern(text.into()))
    }

    fn then(mut self, part: TemplatePart) -> Self {
        self.0.push(part);
        self
    }

    /// The template as a JSON string.
    pub(super) fn to_json(&self, usage: Usage, language: Language) -> Result<String, WriteError> {
        let mut text = String::new();
        let mut last_literal = None;
        for part in &self.0 {
            let piece = match part {
                TemplatePart::Segment(name) if name.contains('/') || ["", ".", ".."].contains(&&**name) => {
                    return Err(WriteError::NotASegment(name.clone()));
                }
                TemplatePart::Literal(literal) | TemplatePart::Segment(literal) => {
                    last_literal = Some(literal);
                    written_literal(literal, &text, usage, language)
                        .ok_or_else(|| WriteError::Unescapable(literal.clone()))?
                }
                TemplatePart::Pattern(pattern) => pattern.clone(),
            };
            let starts_a_variable = text.ends_with('$') && piece.starts_with('{');
            if let Some(literal) = last_literal.filter(|_| starts_a_variable) {
                return Err(WriteError::Unescapable(literal.clone()));
            }
            text += &piece;
        }
        Ok(json_string(&text))
    }
}

pub(super) fn json_string(text: &str) -> String {
    format!("\"{}\"", escape(text))
}

/// How `literal` is written after the text `before`, or `None` if it cannot be made to match only itself.
fn written_literal(literal: &str, before: &str, usage: Usage, language: Language) -> Option<String> {
    const COLONS_BEFORE_A_PATH: usize = 4;
    let is_in_variable = before.rsplit_once("${").is_some_and(|(_, rest)| !rest.contains('}'));
    let colon_is_separator = match usage {
        _ if before.is_empty() => false,
        Usage::Action | Usage::Principal => true,
        Usage::Resource => language != Language::Bucket && before.matches(':').count() < COLONS_BEFORE_A_PATH,
        Usage::Value(_) => false,
    };
    if is_in_variable || (colon_is_separator && literal.contains(':')) {
        return None;
    }
    if language == Language::V5 && matches!(usage, Usage::Resource | Usage::Value(_)) {
        return Some(escape_wildcards(literal));
    }
    let has_wildcards = match usage {
        Usage::Value(operator) => operator == operator.matcher(),
        _ => true,
    };
    let is_special = literal.contains("${") || (has_wildcards && literal.contains(['*', '?']));
    (!is_special).then(|| literal.into())
}
