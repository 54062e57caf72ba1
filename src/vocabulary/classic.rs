//! The vocabulary that only Version 1.1 has.

/// The global keys that are documented for Version 1.1. Huawei says that the list is partial.
pub(crate) const KEYS: [&str; 14] = [
    "g:CurrentTime",
    "g:DomainId",
    "g:DomainName",
    "g:MFAAge",
    "g:MFAPresent",
    "g:ProjectName",
    "g:ResourceTag",
    "g:ServiceName",
    "g:SourceIp",
    "g:SourceVpc",
    "g:SourceVpce",
    "g:TagKeys",
    "g:UserId",
    "g:UserName",
];

pub(crate) const AGENCY_PREFIX: &str = "/iam/agencies/";

/// The most characters in an action or an agency's `uri`.
pub(crate) const LONGEST_NAME: usize = 128;

/// Where a custom policy is granted. One policy has one scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    Global,
    Project,
}

/// `None` if the service's scope is unknown. No complete list is public.
pub(crate) fn reach_of(service: &str) -> Option<Reach> {
    let is = |known: &str| known.eq_ignore_ascii_case(service);
    match *service.as_bytes() {
        [a, b, c] => match &[a | 0x20, b | 0x20, c | 0x20] {
            b"obs" | b"iam" | b"tms" | b"rms" | b"cdn" => Some(Reach::Global),
            b"ecs" | b"evs" | b"vpc" | b"cts" | b"smn" | b"kms" => Some(Reach::Project),
            _ => None,
        },
        _ => (is("config") || is("organizations")).then_some(Reach::Global),
    }
}

/// The things that older and partner clouds limit in number.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Counted {
    Statements,
    Actions,
    Resources,
    Agencies,
    Conditions,
}

impl Counted {
    pub(crate) fn most(self) -> usize {
        match self {
            Self::Statements => 8,
            Self::Actions => 100,
            Self::Resources | Self::Conditions => 10,
            Self::Agencies => 20,
        }
    }
}
