//! The messages that each human language must provide. A missing field or case is a compile error.

use super::examples::Examples;
use crate::diagnostic::{Code, Doubt, Label, Problem, Refused, SchemaFault};
use crate::vocabulary::Kind;

pub(crate) struct Table {
    pub(super) problem: fn(&Problem, Examples) -> Words,
    pub(super) label: fn(&Label) -> String,
    /// One sentence on what a code reports, and why that matters.
    pub(super) summary_and_reason: fn(Code) -> [&'static str; 2],
    pub(super) facts: fn(&Facts) -> String,
    pub(super) doubt: fn(Doubt) -> &'static str,
    pub(super) refusal: fn(&Refused) -> String,
    pub(crate) schema_fault: fn(SchemaFault) -> &'static str,
    /// This text and the next are appended to a message.
    pub(super) origin: fn(&str) -> String,
    pub(crate) more_errors: fn(usize) -> String,
    /// This text and the next replace a help.
    pub(super) concealed: &'static str,
    pub(super) minify_in_host: &'static str,
    /// The renderer prints this text and the next two around diagnostics.
    pub(crate) help: &'static str,
    pub(crate) unescaped: &'static str,
    pub(crate) left_out: &'static str,
}

/// What is wrong, and what to write instead.
pub(super) struct Words {
    pub(super) message: String,
    pub(super) help: String,
}

/// What an explanation states besides its prose.
pub(super) struct Facts {
    pub(super) code: Code,
    pub(super) huawei: Option<&'static str>,
    pub(super) kind: Option<Kind>,
    pub(super) needs_schema: bool,
}

impl Words {
    /// Appends pairs of an old and a new name to the help.
    pub(super) fn with_renamed(mut self, introduction: &str, renamed: &[[crate::text::Quoted; 2]]) -> Self {
        if !renamed.is_empty() {
            self.help += introduction;
            self.help +=
                &renamed.iter().map(|[old, new]| format!("{old} → {new}")).collect::<Vec<_>>().join(", ");
        }
        self
    }
}
