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
            NotJson,
        }
        NotEncoded => {
            NotText,
            EncodedInQuotes,
            /// With what to write.
            CollectionInText(Quoted),
        }
        DroppedElement => { Dropped { key: Quoted, meant: Option<Element> }, }
        InvalidVariable => { UnescapedVariable { written: Quoted, meant: Quoted }, }
        UnexpectedToken => { TextBeforeJson, }
        TrailingContent => { TextAfterJson, }
    }
}

/// What people hand over in place of a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotAPolicy {
    TerraformTemplate,
    Template,
    MergeConflict,
    LineNumbers,
    /// Each line starts with this, as in a quoted mail or a comment.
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
