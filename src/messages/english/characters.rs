use crate::diagnostic::Culprit;
use crate::messages::with_code_point;
use crate::text::characters::Named;

/// A character in words, such as "full-width comma `，` (U+FF0C)".
pub(super) fn describe(c: char) -> String {
    let name = match Named::of(c) {
        Named::Space => return "space".into(),
        Named::Tab => "tab",
        Named::LineBreak => "line break",
        Named::NoBreakSpace => "no-break space",
        Named::IdeographicSpace => "ideographic space",
        Named::SoftHyphen => "soft hyphen",
        Named::ZeroWidthSpace => "zero-width space",
        Named::ZeroWidthNonJoiner => "zero-width non-joiner",
        Named::ZeroWidthJoiner => "zero-width joiner",
        Named::WordJoiner => "word joiner",
        Named::LineSeparator => "line separator",
        Named::ParagraphSeparator => "paragraph separator",
        Named::ByteOrderMark => "byte-order mark",
        Named::TextDirectionControl => "text-direction control",
        Named::FullWidthComma => "full-width comma",
        Named::FullWidthColon => "full-width colon",
        Named::FullWidthSemicolon => "full-width semicolon",
        Named::IdeographicComma => "ideographic comma",
        Named::IdeographicFullStop => "ideographic full stop",
        Named::FullWidthBrace => "full-width brace",
        Named::FullWidthBracket => "full-width bracket",
        Named::FullWidthCharacter => "full-width character",
        Named::CurlyQuote => "curly quote",
        Named::TypographicDash => "typographic dash",
        Named::ControlCharacter => "control character",
        Named::TypographicSpace => "typographic space",
        Named::InvisibleCharacter => "invisible character",
        Named::Other => "character",
    };
    with_code_point(name, c)
}

pub(super) fn culprit(culprit: &Culprit) -> String {
    match culprit {
        Culprit::Character(c) => describe(*c),
        Culprit::Text(text) => text.to_string(),
    }
}
