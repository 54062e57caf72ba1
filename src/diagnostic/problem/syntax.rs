use crate::text::{BadEncoding, Quoted};

problems! {
    /// The text is not JSON. A plain string here is punctuation, never the user's text.
    Syntax {
        InvalidEncoding => { Encoding(BadEncoding), }
        EmptyDocument => { Empty, }
        LimitExceeded => {
            /// The number is the limit in MiB.
            TooLarge(Oversized, usize),
            TooDeep(usize),
        }
        UnexpectedCharacter => {
            OddBlanks { first: char, more: usize, takes_room: bool },
            CodeFence,
            OuterQuotes,
            WidePunctuation { found: char, meant: &'static str },
            DoubledQuote,
            InnerQuote,
            Meaningless { culprit: Culprit, stands_for_value: bool },
            InPlaceOfPunctuation { culprit: Culprit, meant: String },
        }
        WrongQuotes => {
            OtherQuotes { quotes: Quotes, meant: Quoted },
            Unquoted { is_key: bool, meant: Quoted },
            NoOpeningQuote { meant: Quoted },
        }
        Comment => { Comment, }
        InvalidEscape => {
            EscapedSingleQuote,
            UnknownEscape(Quoted),
            ShortHexEscape(Quoted),
            LoneSurrogate(Quoted),
        }
        ControlCharacter => { RawControl { found: char, escaped: Quoted }, }
        UnterminatedString => {
            NoClosingQuote { meant: Quoted },
            StringRunsOn,
        }
        InvalidNumber => { BadNumber { written: Quoted, as_string: Quoted }, }
        MissingComma => { NoComma { before: Quoted, after: Quoted }, }
        MissingColon => {
            NoColon { key: Quoted },
            KeyAlone { key: Quoted },
        }
        TrailingComma => { CommaBefore(&'static str), }
        UnclosedDelimiter => {
            NeverClosed { opener: &'static str, closers: String, after: Quoted, may_be_cut_off: bool },
            CutOffInMember { opener: &'static str },
        }
        UnexpectedToken => {
            Yaml,
            BrokenBeyondRepair,
            NoKey { before: Quoted },
            NoValue { before: Quoted },
            /// If `closer` is set, that character is missing too, at the other end.
            NoPunctuation { missing: String, before: Quoted, closer: Option<String> },
            IdleComma,
            MemberInOneString { meant: Quoted },
            InPlaceOfValue(Quoted),
            WrongCloser { found: Quoted, opener: &'static str, meant: String },
            WrongPunctuation { found: Quoted, meant: String, closer: Option<String> },
            ExtraCloser(Quoted),
            ExtraPair(Quoted),
            ExtraPunctuation(Quoted),
            Misplaced(Quoted),
        }
        TrailingContent => {
            TrailingPunctuation(Quoted),
            SecondObject,
            TrailingText,
        }
    }
}

/// One character, which the message names, or a piece of text.
#[derive(Clone, Debug)]
pub(crate) enum Culprit {
    Character(char),
    Text(Quoted),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Oversized {
    Input,
    Policy,
    Formatted,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Quotes {
    Curly,
    FullWidth,
    Single,
    Corner,
    Backticks,
    Escaped,
    Entities,
    Doubled,
    Other,
}
