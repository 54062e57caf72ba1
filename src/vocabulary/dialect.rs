/// A policy language other than Version 5.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Role,
    Classic,
    Aws,
    Bucket,
}

impl Dialect {
    pub(crate) fn of_version(version: &str) -> Option<Self> {
        match version {
            "1.0" => Some(Self::Role),
            "1.1" => Some(Self::Classic),
            "2012-10-17" | "2008-10-17" => Some(Self::Aws),
            _ => None,
        }
    }
}
