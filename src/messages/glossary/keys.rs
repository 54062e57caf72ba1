use crate::text::Lang;
use crate::vocabulary::{KeyFacts, ValueType};

/// The keys by name, without `g:` or any other prefix.
#[rustfmt::skip]
const KEYS: &[(&str, &str, &str)] = &[
    ("acl", "The canned ACL that the request sets.", "请求设置的预定义 ACL。"),
    ("AgencySessionName", "The name of the session in which the agency is assumed.", "切换委托时指定的会话名称。"),
    ("AssumedByService", "The service that assumed the agency.", "切换到该委托的云服务。"),
    ("CalledVia", "The services that passed the request on.", "转发过该请求的各个云服务。"),
    ("CalledViaFirst", "The first service that passed the request on.", "第一个转发该请求的云服务。"),
    ("CalledViaLast", "The last service that passed the request on.", "最后一个转发该请求的云服务。"),
    ("copy-source", "The object that is copied, as `/BUCKET/KEY`.", "被复制的对象，格式为 `/桶名/对象名`。"),
    ("CurrentTime", "The time of the request.", "请求发生的时间。"),
    ("CustomDomain", "The custom domain name by which the bucket is reached.", "访问桶所用的自定义域名。"),
    ("delimiter", "The character by which a listing groups objects.", "列举对象时用于分组的字符。"),
    ("DomainId", "The ID of the caller's account.", "请求者所属账号的 ID。"),
    ("DomainName", "The name of the caller's account.", "请求者所属账号的名称。"),
    ("EnterpriseProjectId", "The enterprise project that the request is about.", "请求涉及的企业项目。"),
    ("EpochTime", "The time of the request, in seconds since 1970.", "请求发生的时间，即自 1970 年起的秒数。"),
    ("ExternalId", "The external ID that is given to assume the agency.", "切换委托时提供的外部 ID。"),
    ("FederatedProvider", "The identity provider of a federated caller.", "联邦用户所用的身份提供商。"),
    ("max-keys", "The most objects that a listing asks for.", "列举对象时请求的最大个数。"),
    ("metadata-directive", "Whether a copy keeps its metadata: `COPY` or `REPLACE`.", "复制对象时是否保留元数据：`COPY` 或 `REPLACE`。"),
    ("MFAAge", "How long ago the caller passed MFA. Test `g:MFAPresent` with it.", "请求者通过多因素认证至今的时长。需与 `g:MFAPresent` 一起使用。"),
    ("MFAPresent", "Whether the credentials were obtained with MFA.", "凭证是否通过多因素认证获得。"),
    ("prefix", "What the objects of a listing start with.", "列举对象时指定的前缀。"),
    ("PrincipalAccount", "The ID of the caller's account.", "请求者所属账号的 ID。"),
    ("PrincipalId", "The caller's ID.", "请求者的 ID。"),
    ("PrincipalIsRootUser", "Whether the caller is the account's root user.", "请求者是否为账号的根用户。"),
    ("PrincipalIsService", "Whether the caller is a cloud service.", "请求者是否为云服务。"),
    ("PrincipalOrgId", "The ID of the caller's organization.", "请求者所属组织的 ID。"),
    ("PrincipalOrgManagementAccountId", "The management account of the caller's organization.", "请求者所属组织的管理账号。"),
    ("PrincipalOrgPath", "The caller's place in its organization: IDs from the organization down to the account, with `/` between them.", "请求者在组织中的路径：从组织到账号的各级 ID，以 `/` 分隔。"),
    ("PrincipalServiceName", "The name of a service that calls.", "发起请求的云服务的名称。"),
    ("PrincipalTag", "A tag on the caller. Its key follows the `/`.", "请求者的标签，标签键写在 `/` 之后。"),
    ("PrincipalType", "`User`, `AssumedAgency` or `ExternalUser`.", "请求者的类型：`User`、`AssumedAgency` 或 `ExternalUser`。"),
    ("PrincipalUrn", "The caller's URN.", "请求者的 URN。"),
    ("ProjectName", "The name of the project.", "项目的名称。"),
    ("Referer", "The HTTP header `Referer`, which the caller can set freely.", "HTTP 请求头 `Referer`，请求者可以随意设置。"),
    ("RequestedRegion", "The region that is called. Only some services supply it.", "请求的目标区域。只有部分云服务提供该值。"),
    ("RequestTag", "A tag that the request sends. Its key follows the `/`.", "请求中携带的标签，标签键写在 `/` 之后。"),
    ("ResourceAccount", "The account that owns the resource.", "资源所属的账号。"),
    ("ResourceOrgId", "The organization that owns the resource.", "资源所属的组织。"),
    ("ResourceOrgPath", "The place of the resource's account in its organization.", "资源所属账号在组织中的路径。"),
    ("ResourceTag", "A tag on the resource. Its key follows the `/`.", "资源上的标签，标签键写在 `/` 之后。"),
    ("SecureTransport", "Whether the request came over TLS.", "请求是否通过 TLS 发送。"),
    ("server-side-encryption", "How an upload is to be encrypted: `kms` or `AES256`.", "上传对象时的服务端加密方式：`kms` 或 `AES256`。"),
    ("ServiceName", "The name of the service that is called.", "被访问的云服务的名称。"),
    ("SourceAccount", "The account for which a service acts.", "云服务代表哪个账号发起请求。"),
    ("SourceIdentity", "The source identity that is set when an agency is assumed.", "切换委托时设置的源身份。"),
    ("SourceIp", "The address that the request comes from.", "请求的源 IP 地址。"),
    ("SourceUrn", "The resource for which a service acts.", "云服务代表哪个资源发起请求。"),
    ("SourceVpc", "The VPC that the request comes from, if it passes a VPC endpoint.", "请求来自哪个 VPC；仅在经过 VPC 终端节点时存在。"),
    ("SourceVpce", "The VPC endpoint that the request passes, if any.", "请求经过的 VPC 终端节点；没有经过时不存在。"),
    ("TagKeys", "The keys of all tags that the request sends.", "请求中携带的所有标签键。"),
    ("TlsVersion", "The version of TLS.", "TLS 的版本。"),
    ("TokenIssueTime", "When the temporary credentials were issued.", "临时凭证的签发时间。"),
    ("TransitiveTagKeys", "The session tags that pass on to later sessions.", "会传递给后续会话的会话标签键。"),
    ("UserAgent", "The HTTP header `User-Agent`, which the caller can set freely.", "HTTP 请求头 `User-Agent`，请求者可以随意设置。"),
    ("UserId", "The ID of the IAM user who calls.", "发起请求的 IAM 用户的 ID。"),
    ("UserName", "The name of the IAM user who calls. Agencies and federated callers have none.", "发起请求的 IAM 用户的名称。委托和联邦用户没有该值。"),
    ("versionId", "The version of the object.", "对象的版本号。"),
    ("ViaService", "Whether a service passed the request on.", "请求是否由云服务转发。"),
    ("VpcSourceIp", "The caller's address inside its VPC.", "请求者在 VPC 内的 IP 地址。"),
];

pub(crate) fn key(bare_name: &str, lang: Lang) -> Option<&'static str> {
    KEYS.iter()
        .find(|(name, ..)| name.eq_ignore_ascii_case(bare_name))
        .map(|&(_, english, chinese)| lang.pick(english, chinese))
}

pub(crate) fn key_facts(facts: KeyFacts, lang: Lang) -> String {
    let value_type = match facts.value_type {
        Some(ValueType::String) => lang.pick("Type: string.", "类型：字符串。"),
        Some(ValueType::Number) => lang.pick("Type: number.", "类型：数值。"),
        Some(ValueType::Date) => lang.pick("Type: date.", "类型：时间。"),
        Some(ValueType::Boolean) => lang.pick("Type: boolean.", "类型：布尔值。"),
        Some(ValueType::IpAddress) => lang.pick("Type: IP address.", "类型：IP 地址。"),
        None => lang.pick("Its type is not known.", "类型未知。"),
    };
    let several = lang.pick(
        " It can have several values, so use `ForAllValues:` or `ForAnyValue:`.",
        "它可以有多个值，请使用 `ForAllValues:` 或 `ForAnyValue:`。",
    );
    [value_type, if facts.multi_valued { several } else { "" }].concat()
}
