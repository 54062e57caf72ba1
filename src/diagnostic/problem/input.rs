use crate::text::Quoted;
use crate::vocabulary::Element;

problems! {
    /// The input is not a policy that can be read.
    Input {
        NotAPolicy => {
            Is(NotAPolicy),
            FailedPlan,
        }
        NotChecked => {
            NotChecked(NotAPolicy),
            BrokenSource,
            UnreadableFile,
            PartialList,
            NotExported,
            NotJson,
        }
        NotEncoded => {
            NotText,
            EncodedInQuotes,
            /// The value is what to write instead.
            CollectionInText(Quoted),
        }
        DroppedElement => { Dropped { key: Quoted, meant: Option<Element> }, }
        InvalidVariable => { UnescapedVariable { written: Quoted, meant: Quoted }, }
        UnexpectedToken => { TextBeforeJson, }
        TrailingContent => { TextAfterJson, }
    }
}

/// Other things that users pass in place of a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotAPolicy {
    TerraformTemplate,
    Template,
    MergeConflict,
    LineNumbers,
    /// Each line starts with this prefix, as in a quoted email or a comment.
    Prefixed(&'static str),
    Diff,
    ColourCodes,
    Hcl,
    Html,
    UrlEncoded,
    Base64,
    BinaryPlan,
    Binary,
    PlanLog,
    EncryptedState,
    ApiError,
    PolicyList,
    Statements,
    OtherJson,
    TooDeep,
}

/// Why a text is not an authorization schema.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SchemaFault {
    TooLarge,
    NotJson,
    OtherJson,
    NotAList,
    NoActionName,
    NoKeyName,
    NoTemplate,
}
