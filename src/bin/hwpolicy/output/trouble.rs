/// A usage or I/O error, in words for the user.
pub(crate) struct Trouble(pub(crate) String);

impl Trouble {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self(hwpolicy::printable(message.as_ref()).into_owned())
    }
}

impl From<hwpolicy::access::Refusal> for Trouble {
    fn from(refusal: hwpolicy::access::Refusal) -> Self {
        Self::new(refusal.in_lang(super::lang::current()))
    }
}
