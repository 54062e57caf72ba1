use crate::text::Lang;
use crate::vocabulary::{Effect, Element, Language, PrincipalType};

pub(crate) fn element(element: Element, language: Language, lang: Lang) -> &'static str {
    use Element::*;
    use Language::*;
    let (english, chinese) = match (element, language) {
        (Version, V5) => ("The language of the policy: `5.0`.", "策略语法的版本：`5.0`。"),
        (Version, Classic | Role) => (
            "The language: `1.1` for a custom policy, `1.0` for a system role.",
            "策略语法的版本：自定义策略为 `1.1`，系统角色为 `1.0`。",
        ),
        (Version, Bucket) => (
            "A bucket policy needs no version; only `2008-10-17` is documented.",
            "桶策略可以不写版本；文档中只有 `2008-10-17`。",
        ),
        (Statement, _) => (
            "The rules, in any order. A request is allowed if an Allow applies and no Deny does.",
            "授权语句，顺序不影响结果。只要有 Deny 生效就拒绝；否则必须有 Allow 生效才允许。",
        ),
        (Sid, Classic | Role) => (
            "A name for the statement. Version 1.1 is not documented to have it.",
            "语句的名称。1.1 版本的文档中没有这个元素。",
        ),
        (Sid, _) => ("A name for the statement. It changes nothing.", "语句的名称，不影响鉴权结果。"),
        (Effect, _) => (
            "`Allow` or `Deny`: the decision for a request that the statement applies to.",
            "`Allow` 或 `Deny`：语句生效时允许还是拒绝请求。",
        ),
        (Action, Bucket) => (
            "The OBS actions that the statement applies to, such as `GetObject`. `*` is a wildcard, and case is ignored.",
            "语句适用的 OBS 授权项，例如 `GetObject`。`*` 是通配符，不区分大小写。",
        ),
        (Action, _) => (
            "The actions that the statement applies to, each `service:type:operation`. `*` is a wildcard, and case is ignored.",
            "语句适用的授权项，格式为 `服务名:资源类型:操作`。`*` 是通配符，不区分大小写。",
        ),
        (NotAction, _) => (
            "The statement applies to every action but these, future ones too.",
            "语句适用于除这些之外的所有授权项，包括今后新增的。",
        ),
        (Resource, Bucket) => (
            "`BUCKET` for the bucket itself, and `BUCKET/KEY` for its objects. To cover both, list both.",
            "`桶名` 指桶本身，`桶名/对象名` 指桶内对象。两者都需要时要分别列出。",
        ),
        (Resource, V5) => (
            "The resources that the statement applies to, each `service:region:account:type:path`. If it is omitted, the statement applies to all resources.",
            "语句适用的资源，格式为 `服务名:区域:账号ID:资源类型:资源路径`。省略时表示所有资源。",
        ),
        (Resource, Classic | Role) => (
            "The resources that the statement applies to, each `service:region:account:type:path`; or an object with the `uri` of agencies. If it is omitted, the statement applies to all resources.",
            "语句适用的资源，格式为 `服务名:区域:账号ID:资源类型:资源路径`；也可以是带有委托 `uri` 的对象。省略时表示所有资源。",
        ),
        (NotResource, _) => {
            ("The statement applies to every resource but these.", "语句适用于除这些之外的所有资源。")
        }
        (Principal, Bucket) => (
            "The callers that the statement applies to. `*` is everyone, signed in or not.",
            "语句适用的被授权主体。`*` 表示所有人，包括匿名用户。",
        ),
        (Principal, _) => (
            "The callers that the statement applies to: in a trust policy, who may assume the agency.",
            "语句适用的主体：在信任策略中，表示谁可以切换到该委托。",
        ),
        (NotPrincipal, _) => {
            ("The statement applies to every caller but these.", "语句适用于除这些之外的所有主体。")
        }
        (Condition, _) => (
            "Tests that must all hold: an operator, then keys, then for each key the values of which one must match.",
            "必须同时满足的条件：先写运算符，再写条件键；每个条件键的多个值中匹配一个即可。",
        ),
        (Id, _) => ("A name for the policy. It changes nothing.", "策略的名称，不影响鉴权结果。"),
        (Depends, _) => (
            "The roles without which this role has no effect.",
            "该角色依赖的其他角色；缺少它们时该角色不生效。",
        ),
        (Catalog, _) => {
            ("The service that the role belongs to, such as `BASE`.", "角色所属的服务，例如 `BASE`。")
        }
        (DisplayName, _) => ("The name of the role.", "角色的名称。"),
        (Uri, _) => (
            "The agencies that may be assumed, each `/iam/agencies/ID`.",
            "可以切换到的委托，格式为 `/iam/agencies/委托ID`。",
        ),
    };
    lang.pick(english, chinese)
}

pub(crate) fn effect(effect: Effect, lang: Lang) -> &'static str {
    match effect {
        Effect::Allow => lang
            .pick("Allows a request, unless a Deny applies to it too.", "允许请求，除非同时有 Deny 生效。"),
        Effect::Deny => lang.pick("Denies a request, whatever allows it.", "拒绝请求，优先于任何 Allow。"),
    }
}

pub(crate) fn principal_type(principal_type: PrincipalType, language: Language, lang: Lang) -> &'static str {
    use PrincipalType::*;
    let (english, chinese) = match (principal_type, language == Language::Bucket) {
        (Iam, _) => ("Accounts, by their IDs.", "账号，填写账号 ID。"),
        (Service, false) => ("Cloud services, each `service.NAME`.", "云服务，格式为 `service.服务名`。"),
        (Service, true) => {
            ("`obs`: the service itself, as for inventory reports.", "`obs`：OBS 服务自身，例如用于桶清单。")
        }
        (Federated | IdentityProvider, false) => {
            ("Identity providers, by their URNs.", "身份提供商，填写其 URN。")
        }
        (Federated | IdentityProvider, true) => (
            "Federated users: `domain/ACCOUNT:identity-provider/NAME` or `domain/ACCOUNT:group/NAME`.",
            "联邦用户：`domain/账号ID:identity-provider/名称` 或 `domain/账号ID:group/名称`。",
        ),
        (Id, _) => (
            "`domain/ACCOUNT:user/NAME`, `domain/ACCOUNT:agency/NAME`, `domain/ACCOUNT:root`, or `*` for everyone.",
            "`domain/账号ID:user/用户`、`domain/账号ID:agency/委托名`、`domain/账号ID:root`，或表示所有人的 `*`。",
        ),
        (Aws, _) => (
            "In the S3 format: `arn:aws:iam::ACCOUNT:user/NAME` and the like, or `*` for everyone.",
            "S3 格式的写法：`arn:aws:iam::账号ID:user/用户` 等，或表示所有人的 `*`。",
        ),
        (CanonicalUser, _) => {
            ("In the S3 format: accounts, or `*` for everyone.", "S3 格式的写法：账号，或表示所有人的 `*`。")
        }
    };
    lang.pick(english, chinese)
}
