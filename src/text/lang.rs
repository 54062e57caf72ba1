/// The language of messages. Codes and names are the same in every language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lang {
    /// English, which is the default.
    #[default]
    English,
    /// Simplified Chinese.
    Chinese,
}

impl Lang {
    pub(crate) fn pick<T>(self, english: T, chinese: T) -> T {
        match self {
            Self::English => english,
            Self::Chinese => chinese,
        }
    }
}
