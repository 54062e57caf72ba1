//! The notations in which a file can write a text. A fix must write its replacement in the same notation.

use super::escape;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    #[default]
    Verbatim,
    JsonString,
    /// A heredoc or a template file.
    Template,
    QuotedTemplate,
    /// HCL that is turned into JSON.
    Expression,
    /// Blocks whose arguments are elements in lowercase.
    Blocks,
}

impl Notation {
    /// The notation of a text that is written in this notation, and then again in the notation `outer`.
    pub(crate) fn within(self, outer: Self) -> Option<Self> {
        match (self, outer) {
            (only, Self::Verbatim) | (Self::Verbatim, only) => Some(only),
            (Self::Template, Self::JsonString) => Some(Self::QuotedTemplate),
            _ => None,
        }
    }

    /// Writes `json`, which may be a fragment, in this notation.
    pub(crate) fn write(self, json: &str) -> String {
        let for_terraform = |text: &str| text.replace("${", "$${").replace("%{", "%%{");
        match self {
            Self::Verbatim => json.into(),
            Self::JsonString => escape(json),
            Self::Template => for_terraform(json),
            Self::QuotedTemplate => for_terraform(&escape(json)),
            Self::Expression => for_terraform(&with_assignments(json, str::to_owned)),
            Self::Blocks => for_terraform(&with_assignments(json, str::to_lowercase)),
        }
    }

    /// Writes `json` as a replacement for `old`. A key without quotes stays without quotes.
    pub(crate) fn replacement(self, json: &str, old: &str) -> String {
        let bare =
            json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|name| is_name(name));
        match (self, bare) {
            (Self::Expression, Some(name)) if is_name(old) && !matches!(old, "true" | "false" | "null") => {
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
