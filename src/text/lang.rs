/// The language that people are spoken to in. Codes and names never change with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lang {
    /// The default.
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
