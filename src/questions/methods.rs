//! The known ways to gain control of IAM, other than assuming an agency.

pub(super) struct Method {
    pub(super) actions: &'static [&'static str],
    /// The step in English and in Chinese.
    pub(super) words: [&'static str; 2],
    pub(super) needs: Need,
    pub(super) is_inferred: bool,
}

/// What a method needs besides its action.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Nothing,
    /// A grant that reaches a group which controls IAM.
    StrongerGroup,
    /// A grant that reaches a user who controls IAM.
    StrongerUser,
    /// A grant that reaches the principal itself, one of its groups or agencies, or a policy that it holds.
    Own,
    /// A stronger agency.
    Agency,
    /// A stronger agency that trusts any service, and a grant that reaches that agency.
    ServiceAgency,
    /// A stronger agency that trusts a service with one of these words in its name.
    AgencyOf(&'static [&'static str]),
}

const fn inferred(actions: &'static [&'static str], words: [&'static str; 2], needs: Need) -> Method {
    Method { actions, words, needs, is_inferred: true }
}

const fn known(actions: &'static [&'static str], words: [&'static str; 2], needs: Need) -> Method {
    Method { actions, words, needs, is_inferred: false }
}

pub(super) const METHODS: &[Method] = &[
    known(
        &["iam:permissions:addUserToGroup", "iam:permissions:addUserToGroupV5", "iam:groups:addUser"],
        ["join the group admin", "加入 admin 用户组"],
        Need::StrongerGroup,
    ),
    known(
        &["iam:credentials:createCredential", "iam:credentials:createCredentialV5", "iam::createAccessKey"],
        ["create an access key for an administrator", "为管理员创建访问密钥"],
        Need::StrongerUser,
    ),
    known(&["iam:agencies:pass"], ["run a service's job under", "让服务使用"], Need::ServiceAgency),
    inferred(
        &[
            "iam:permissions:grantRoleToGroup",
            "iam:permissions:grantRoleToGroupOnDomain",
            "iam:groups:grantRole",
            "iam:groups:grantRoleOnDomain",
        ],
        ["grant a stronger role to its own group", "给自己所在的用户组授予更高的权限"],
        Need::Own,
    ),
    inferred(
        &["iam:permissions:grantRoleToUserOnEnterpriseProject", "iam:users:grantRoleOnEnterpriseProject"],
        ["grant itself a role in an enterprise project", "在企业项目中给自己授权"],
        Need::Own,
    ),
    inferred(
        &["iam:users:attachPolicyV5", "iam:groups:attachPolicyV5"],
        ["attach a stronger policy to itself or its group", "给自己或所在的用户组附加更高权限的策略"],
        Need::Own,
    ),
    inferred(
        &[
            "iam:roles:updateRole",
            "iam:policies:createVersionV5",
            "iam:policies:setDefaultVersionV5",
            "iam:roles:update",
        ],
        ["rewrite a custom policy that it holds", "改写自己拥有的自定义策略"],
        Need::Own,
    ),
    inferred(
        &[
            "iam:users:updateUser",
            "iam:users:createLoginProfileV5",
            "iam:users:updateLoginProfileV5",
            "iam:users:update",
            "iam:users:resetUserPassword",
        ],
        ["set an administrator's password", "重设管理员的密码"],
        Need::StrongerUser,
    ),
    inferred(
        &["iam:agencies:updateAgency", "iam:agencies:updateTrustPolicyV5", "iam:agencies:update"],
        ["make another account trusted by", "让另一个账号可以切换到"],
        Need::Agency,
    ),
    inferred(
        &[
            "iam:permissions:grantRoleToAgency",
            "iam:permissions:grantRoleToAgencyOnDomain",
            "iam:agencies:attachPolicyV5",
            "iam:agencies:grantRole",
            "iam:agencies:grantRoleOnDomain",
        ],
        ["grant a stronger role to an agency that it can use", "给自己可以使用的委托授予更高的权限"],
        Need::Own,
    ),
    inferred(
        &[
            "iam:identityProviders:createMapping",
            "iam:identityProviders:updateMapping",
            "iam:identityProviders:createIDPMetadata",
            "iam:identityProviders:createOpenIDConnectConfig",
            "iam:identityProviders:updateOpenIDConnectConfig",
        ],
        ["map its own identity provider to the group admin", "把自己的身份提供商映射到 admin 用户组"],
        Need::Nothing,
    ),
    inferred(
        &["ecs:cloudServers:create", "ecs:cloudServers:createServers"],
        ["start a server that gets the keys of", "创建云服务器以取得其密钥："],
        Need::AgencyOf(&["ecs"]),
    ),
    inferred(
        &["functiongraph:function:updateCode", "functiongraph:function:updateConfig"],
        ["make a function run its code under", "让函数以其身份运行自己的代码："],
        Need::AgencyOf(&["cff", "functiongraph"]),
    ),
    inferred(
        &["rf:stack:createStack", "rf:stack:deployStack"],
        ["deploy a stack under", "以其身份部署资源栈："],
        Need::AgencyOf(&["iac", "rfs"]),
    ),
];
