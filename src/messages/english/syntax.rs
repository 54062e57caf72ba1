use super::characters::{self, describe};
use crate::diagnostic::{Culprit, Oversized, Quotes, Syntax};
use crate::messages::{Words, words};
use crate::text::BadEncoding;

pub(super) fn words(problem: &Syntax) -> Words {
    use Syntax::*;
    match problem {
        Encoding(reason) => {
            let message = encoding(*reason);
            words!("{message}", "save the file as UTF-8 (in Notepad: Save as, Encoding, UTF-8)")
        }
        Empty => words!(
            "there is no policy in this text",
            r#"write a policy: `{{"Version": "5.0", "Statement": [...]}}`"#
        ),
        TooLarge(what, limit) => {
            let what = match what {
                Oversized::Input => "this input",
                Oversized::Policy => "this policy",
                Oversized::Formatted => "the formatted policy",
            };
            words!(
                "{what} is over the limit of {limit} MiB",
                "check that this is the right file: Huawei takes policies of a few kilobytes"
            )
        }
        TooDeep(limit) => words!(
            "brackets are nested more than {limit} deep",
            "check that this is the right file: a policy is at most 6 deep"
        ),
        OddBlanks { first, more, takes_room } => {
            let first = describe(*first);
            let others = if *more > 0 { format!(" and {more} more like it") } else { String::new() };
            let help = if *takes_room {
                "write plain spaces; JSON has no other kind"
            } else {
                "delete it; such characters come from text copied out of a web page or a chat"
            };
            words!("{first}{others} outside a string", help)
        }
        CodeFence => words!(
            "the policy is wrapped in a Markdown code fence",
            "delete the fence lines and keep only the JSON"
        ),
        OuterQuotes => words!("the policy is wrapped in quotes", "delete the quotes before and after it"),
        WidePunctuation { found, meant } => {
            let found = describe(*found);
            words!(
                "{found} where JSON needs `{meant}`",
                "write `{meant}`, with the input method set to English punctuation"
            )
        }
        DoubledQuote => words!("one quote too many", "delete this `\"`"),
        InnerQuote => {
            words!("this quote ends the string too early", r#"write `\"` for a quote inside a string"#)
        }
        Meaningless { culprit, stands_for_value } => {
            let name = characters::culprit(culprit);
            let help = match culprit {
                _ if *stands_for_value => "write a value in its place, or delete it with its comma",
                Culprit::Character(_) => "delete this character",
                Culprit::Text(_) => "delete this text",
            };
            words!("{name} has no meaning here", help)
        }
        InPlaceOfPunctuation { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("{name} where JSON needs `{meant}`", "write `{meant}`")
        }
        OtherQuotes { quotes: found, meant } => {
            let name = quotes(*found);
            words!("{name} where JSON needs straight double quotes", "write {meant}")
        }
        Unquoted { is_key: true, meant } => words!("this key is not in quotes", "write {meant}"),
        Unquoted { is_key: false, meant } => words!("this text is not in quotes", "write {meant}"),
        NoOpeningQuote { meant } => words!("this string has no opening quote", "write {meant}"),
        Comment => {
            words!("JSON has no comments", "delete the comment; a statement's `Sid` can hold a short label")
        }
        EscapedSingleQuote => {
            words!("a single quote is not escaped in JSON", "write `'` without the backslash")
        }
        UnknownEscape(escape) => words!("{escape} is not an escape in JSON", r"write `\\` for a backslash"),
        ShortHexEscape(escape) => words!(
            "{escape} needs four hexadecimal digits",
            r"write four digits, as in `\u00e9`, or `\\` for a backslash"
        ),
        LoneSurrogate(escape) => words!(
            "{escape} is half of a surrogate pair",
            r"write both halves, as in `\ud83d\ude00`, or the character itself"
        ),
        RawControl { found, escaped } => {
            let found = describe(*found);
            words!("raw {found} in a string", "delete it, or write {escaped} if it is meant")
        }
        NoClosingQuote { meant } => words!("this string has no closing quote", "write {meant}"),
        StringRunsOn => words!(
            "this string runs on to the next line",
            r"keep a string on one line, and write `\n` for a line break"
        ),
        BadNumber { written, as_string } => words!(
            "{written} is not a number in JSON",
            "write a number such as `600` or `0.5`, or text such as {as_string}"
        ),
        NoComma { before, after } => {
            words!("a comma is missing between {before} and {after}", "add `,` after {before}")
        }
        NoColon { key } => words!("a colon is missing after the key {key}", "add `:` after {key}"),
        KeyAlone { key } => {
            words!("the key {key} has no colon and no value", "add `:` and a value, or delete the key")
        }
        CommaBefore(closer) => words!("JSON allows no comma before `{closer}`", "delete the comma"),
        NeverClosed { opener, closers, after, may_be_cut_off } => {
            let caution = if *may_be_cut_off { ", and check that nothing was cut off" } else { "" };
            words!("this `{opener}` is never closed", "add `{closers}` after {after}{caution}")
        }
        CutOffInMember { opener } => words!(
            "this `{opener}` is never closed",
            "the text stops in the middle of a member: check that none of it was cut off"
        ),
        Yaml => words!(
            "this looks like YAML, but a policy is JSON",
            r#"convert it to JSON: `{{"Version": "5.0", "Statement": [...]}}`"#
        ),
        BrokenBeyondRepair => {
            words!("the JSON is broken or cut off here", "write the file again with the tool that made it")
        }
        NoKey { before } => {
            words!("a key is missing before {before}", "add a key in double quotes, and a colon")
        }
        NoValue { before } => words!("a value is missing before {before}", "add a value, or delete its key"),
        NoPunctuation { missing, before, closer } => {
            let also = and_closer(closer.as_deref());
            words!("`{missing}` is missing before {before}", "add `{missing}` before {before}{also}")
        }
        IdleComma => words!("this comma separates nothing", "delete the comma"),
        MemberInOneString { meant } => {
            words!("a key and its value share one pair of quotes", "write {meant}")
        }
        InPlaceOfValue(found) => words!("{found} where a value belongs", "write a value in its place"),
        WrongCloser { found, opener, meant } => {
            words!("{found} cannot close a `{opener}`", "write `{meant}`")
        }
        WrongPunctuation { found, meant, closer } => {
            let also = and_closer(closer.as_deref());
            words!("{found} where `{meant}` belongs", "write `{meant}`{also}")
        }
        ExtraCloser(found) => {
            words!("this {found} is one too many", "delete it, or add the bracket that it should close")
        }
        ExtraPair(opener) => words!("one pair of brackets too many", "delete this {opener} and its closer"),
        ExtraPunctuation(found) => words!("this {found} is one too many", "delete this {found}"),
        Misplaced(found) => words!("{found} does not belong here", "delete {found}"),
        TrailingPunctuation(found) => words!("{found} after the end of the policy", "delete {found}"),
        SecondObject => words!(
            "a second object follows the policy",
            "keep one policy in a file, with all its statements in one `Statement` list"
        ),
        TrailingText => {
            words!("text follows the end of the policy", "delete it, or move it inside the policy's braces")
        }
    }
}

fn and_closer(closer: Option<&str>) -> String {
    closer.map_or(String::new(), |closer| format!(", and `{closer}` at its end"))
}

fn encoding(reason: BadEncoding) -> &'static str {
    match reason {
        BadEncoding::Gbk => "this file is not UTF-8: it looks like GBK, which Chinese Windows calls ANSI",
        BadEncoding::Windows1252 => {
            "this file is not UTF-8: it looks like Windows-1252, which Western Windows calls ANSI"
        }
        BadEncoding::Unidentified => "this file is not UTF-8: it may have been saved as ANSI on Windows",
        BadEncoding::Utf32 => "this file is not UTF-8: it looks like UTF-32",
        BadEncoding::BrokenUtf8 => {
            "this byte is not UTF-8: the text was cut inside a character, or part of it is in another encoding"
        }
        BadEncoding::BrokenUtf16 => "this file starts as UTF-16, but is damaged here",
    }
}

fn quotes(quotes: Quotes) -> &'static str {
    match quotes {
        Quotes::Curly => "curly quotes",
        Quotes::FullWidth => "full-width quotes",
        Quotes::Single => "single quotes",
        Quotes::Corner => "corner brackets",
        Quotes::Backticks => "backticks",
        Quotes::Escaped => "escaped quotes",
        Quotes::Entities => "HTML entities",
        Quotes::Doubled => "doubled quotes",
        Quotes::Other => "other quotes",
    }
}
