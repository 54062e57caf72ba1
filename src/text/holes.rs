//! The parts of a policy that are unknown until apply. A host writes each as a character that Unicode
//! keeps for such private use, so the lexer needs to know nothing of them.

/// Any text, inside a string.
pub(crate) const TEXT_HOLE: char = '\u{fdd0}';

/// A string token that stands for any value, or for any number of items or members.
pub(crate) const VALUE_HOLE: &str = "\"\u{fdd1}\"";

pub(crate) fn is_hole(c: char) -> bool {
    matches!(c, TEXT_HOLE | '\u{fdd1}')
}

pub(crate) fn has_hole(text: &str) -> bool {
    !text.is_ascii() && text.contains(is_hole)
}
