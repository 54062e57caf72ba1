//! Longer explanations of the diagnostic codes.

use super::samples::{Samples, samples};
use super::table;
use super::table::Facts;
use crate::diagnostic::Code::{self, *};
use crate::text::Lang;
use crate::vocabulary::Kind;

/// The result of [`Code::explanation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// One sentence on what the code reports.
    pub summary: &'static str,
    /// The default severity, Huawei's codes for the same rule, and what the examples assume.
    pub facts: String,
    /// Why the mistake matters.
    pub reason: &'static str,
    /// A policy that has the mistake. `«3 × x»` stands for that many `x`, and `«bytes C3»` for that byte.
    pub bad: String,
    /// The same policy without the mistake.
    pub good: String,
    /// The kind to read the examples as, if it cannot be detected.
    pub kind: Option<Kind>,
}

impl Code {
    /// Returns one English sentence that says what the code reports.
    pub fn summary(self) -> &'static str {
        (table(Lang::English).summary_and_reason)(self)[0]
    }

    /// Returns the reason for the code, with a bad and a good example.
    pub fn explanation(self, lang: Lang) -> Explanation {
        let [summary, reason] = (table(lang).summary_and_reason)(self);
        let Samples { bad, good, kind } = samples(self);
        let facts =
            Facts { code: self, huawei: huawei_codes(self), kind, needs_schema: bad.contains("demo:") };
        Explanation { summary, facts: (table(lang).facts)(&facts), reason, bad, good, kind }
    }
}

/// Huawei's codes for the same mistake, from Access Analyzer and from Version 1.1, if they are documented or were
/// observed.
fn huawei_codes(code: Code) -> Option<&'static str> {
    Some(match code {
        UnexpectedCharacter | WrongQuotes | Comment | InvalidEscape | ControlCharacter
        | UnterminatedString | InvalidNumber | MissingComma | MissingColon | TrailingComma
        | UnclosedDelimiter | UnexpectedToken | TrailingContent => "JSON_SYNTAX_ERROR",
        UnknownElement => "INVALID_POLICY_ELEMENT, IAM.1059",
        MissingElement => "MISSING_VERSION, MISSING_STATEMENT",
        UnsupportedElement => "UNSUPPORTED_PRINCIPAL, IAM.1025",
        WrongType => "DATA_TYPE_MISMATCH, IAM.1020, IAM.1049, IAM.1051",
        InvalidVersion => "INVALID_VERSION, IAM.1024, IAM.1026",
        MissingSetQualifier => "MISSING_QUALIFIER",
        ConflictingElements => "IAM.1031",
        InvalidEffect => "IAM.1029",
        InvalidAction => "IAM.1034, IAM.1035",
        InvalidResource => "IAM.1038, IAM.1041, IAM.1043, IAM.1047",
        InvalidConditionKey | UnknownConditionKey => "IAM.1052",
        ExpectedArray => "IAM.1027, IAM.1030, IAM.1049, IAM.1053",
        NoStatements => "IAM.1028",
        PolicyTooLarge => "IAM.1021",
        OperatorTypeMismatch => "IAM.1055",
        UnknownAction => "IAM.1036",
        UndocumentedElement => "IAM.1039, IAM.1059",
        PartnerLimit => "IAM.1028, IAM.1033, IAM.1037, IAM.1040, IAM.1050",
        _ => return None,
    })
}
