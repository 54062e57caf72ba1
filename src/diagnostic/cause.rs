//! Why a part of a policy is not known.

use std::sync::Arc;

/// Each text is an address, a name, a path or an expression, as the configuration writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    NoValue(Arc<str>),
    Computed(Arc<str>),
    RemoteModule(Arc<str>),
    /// The name is not declared in any file that was read.
    Undeclared(Arc<str>),
    Function(Arc<str>),
    Unsupported(Arc<str>),
    Unreadable(Arc<str>),
    /// A placeholder that the code around the policy fills in.
    Blank(Arc<str>),
    Refused(Arc<str>),
    /// A collection is interpolated into a template.
    NotText(Arc<str>),
    /// An export lacks this part.
    NotExported(Arc<str>),
    Broken,
    Circle(Arc<str>),
    TooLarge,
    TooDeep,
}

impl Cause {
    /// Whether the message contains only names, and so reveals no sensitive value.
    pub(crate) fn names_no_value(&self) -> bool {
        !matches!(self, Self::Unsupported(_) | Self::Unreadable(_) | Self::Refused(_) | Self::NotText(_))
    }

    /// Whether Terraform reports an error there, which `try` catches.
    pub(crate) fn is_refusal(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::NotText(_))
    }
}
