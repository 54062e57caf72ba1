//! Why a part of a policy is not known.

use std::sync::Arc;

/// Each text is an address, a name, a path or an expression, as the configuration writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    NoValue(Arc<str>),
    Computed(Arc<str>),
    RemoteModule(Arc<str>),
    /// The name is not declared in any file that was read.
    Undeclared(Arc<str>),
    Function(Arc<str>),
    Unsupported(Arc<str>),
    Unreadable(Arc<str>),
    /// The code around a policy fills it in.
    Blank(Arc<str>),
    Refused(Arc<str>),
    /// A collection stands in a template.
    NotText(Arc<str>),
    Broken,
    Circle(Arc<str>),
    TooLarge,
    TooDeep,
}

impl Cause {
    /// Whether its words hold only names, and so give no secret away.
    pub(crate) fn names_no_value(&self) -> bool {
        !matches!(self, Self::Unsupported(_) | Self::Unreadable(_) | Self::Refused(_) | Self::NotText(_))
    }

    /// Whether Terraform has an error there, which `try` passes over.
    pub(crate) fn is_refusal(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::NotText(_))
    }
}
