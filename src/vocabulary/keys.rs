use ValueType::{Boolean, Date, IpAddress, Number, String};

/// The type of a condition key's value in a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ValueType {
    String,
    Number,
    Date,
    Boolean,
    IpAddress,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyFacts {
    /// `None` when a schema names a type that is not known here.
    pub(crate) value_type: Option<ValueType>,
    /// The type comes from the key's name or a third party, not from Huawei or live use.
    pub(crate) type_is_inferred: bool,
    pub(crate) multi_valued: bool,
    /// The name is followed by `/` and a tag key.
    pub(crate) tagged: bool,
}

pub(crate) struct KnownKey {
    pub(crate) name: &'static str,
    pub(crate) facts: KeyFacts,
}

const fn key(name: &'static str, value_type: ValueType) -> KnownKey {
    let facts = KeyFacts {
        value_type: Some(value_type),
        type_is_inferred: false,
        multi_valued: false,
        tagged: false,
    };
    KnownKey { name, facts }
}

impl KnownKey {
    const fn inferred(mut self) -> Self {
        self.facts.type_is_inferred = true;
        self
    }

    const fn multi_valued(mut self) -> Self {
        self.facts.multi_valued = true;
        self
    }

    const fn tagged(mut self) -> Self {
        self.facts.tagged = true;
        self
    }
}

/// The global keys, and those of `sts` that Huawei documents. The list is not known to be complete.
pub(crate) const KNOWN_KEYS: &[KnownKey] = &[
    key("g:AssumedByService", String).inferred(),
    key("g:CalledVia", String).inferred().multi_valued(),
    key("g:CalledViaFirst", String).inferred(),
    key("g:CalledViaLast", String).inferred(),
    key("g:CurrentTime", Date),
    key("g:DomainId", String),
    key("g:DomainName", String),
    key("g:EnterpriseProjectId", String).inferred(),
    key("g:FederatedProvider", String).inferred(),
    key("g:MFAAge", Number),
    key("g:MFAPresent", Boolean),
    key("g:PrincipalAccount", String),
    key("g:PrincipalId", String).inferred(),
    key("g:PrincipalIsRootUser", Boolean),
    key("g:PrincipalIsService", Boolean),
    key("g:PrincipalOrgId", String).inferred(),
    key("g:PrincipalOrgManagementAccountId", String).inferred(),
    key("g:PrincipalOrgPath", String),
    key("g:PrincipalServiceName", String).inferred(),
    key("g:PrincipalTag", String).inferred().tagged(),
    key("g:PrincipalType", String),
    key("g:PrincipalUrn", String),
    key("g:ProjectName", String),
    key("g:Referer", String).inferred(),
    key("g:RequestedRegion", String),
    key("g:RequestTag", String).tagged(),
    key("g:ResourceAccount", String).inferred(),
    key("g:ResourceOrgId", String),
    key("g:ResourceOrgPath", String).inferred(),
    key("g:ResourceTag", String).tagged(),
    key("g:SecureTransport", Boolean).inferred(),
    key("g:ServiceName", String),
    key("g:SourceAccount", String).inferred(),
    key("g:SourceIdentity", String).inferred(),
    key("g:SourceIp", IpAddress).inferred(),
    key("g:SourceUrn", String).inferred(),
    key("g:SourceVpc", String).inferred(),
    key("g:SourceVpce", String),
    key("g:TagKeys", String).multi_valued(),
    key("g:TokenIssueTime", Date).inferred(),
    key("g:UserAgent", String).inferred(),
    key("g:UserId", String),
    key("g:UserName", String),
    key("g:ViaService", Boolean).inferred(),
    key("g:VpcSourceIp", IpAddress).inferred(),
    key("sts:AgencySessionName", String),
    key("sts:ExternalId", String),
    key("sts:SourceIdentity", String),
    key("sts:TransitiveTagKeys", String).inferred().multi_valued(),
];

/// Looks up `prefix:name`, without a tag key and without regard to case.
pub(crate) fn known_key(name: &str) -> Option<&'static KnownKey> {
    KNOWN_KEYS.iter().find(|key| key.name.eq_ignore_ascii_case(name))
}
