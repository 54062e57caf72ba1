//! Finds who controls IAM, and who can gain control of it in a series of steps.

use std::collections::{BTreeMap, HashSet};

use super::roster::{HolderList, Step};
use super::search::Hit;
use super::translation::Question;
use crate::access::{Answer, Refusal, Request};
use crate::messages::say;
use crate::model::{PrincipalId, PrincipalKind, Target};
use crate::review::Grants;
use crate::text::Lang;

/// Whoever may do all of one of these lists controls IAM.
const CONTROL: [[&str; 4]; 2] = [
    [
        "iam:users:createUser",
        "iam:permissions:addUserToGroup",
        "iam:permissions:grantRoleToGroup",
        "iam:roles:updateRole",
    ],
    [
        "iam:users:createUserV5",
        "iam:permissions:addUserToGroupV5",
        "iam:groups:attachPolicyV5",
        "iam:policies:createVersionV5",
    ],
];

/// System policies whose contents are not documented, but whose names say that they administer IAM.
const CONTROLLING_NAMES: [&str; 3] = ["IAM FullAccess", "AdministratorAccessPolicy", "IAMFullAccessPolicy"];

struct Method {
    actions: &'static [&'static str],
    /// The step in English and in Chinese.
    words: [&'static str; 2],
    needs: Need,
    is_inferred: bool,
}

/// What a method needs besides its action.
#[derive(Clone, Copy)]
enum Need {
    Nothing,
    /// A stronger agency.
    Agency,
    /// A stronger agency that trusts a service with one of these words in its name.
    AgencyOf(&'static [&'static str]),
}

const fn inferred(actions: &'static [&'static str], words: [&'static str; 2], needs: Need) -> Method {
    Method { actions, words, needs, is_inferred: true }
}

const fn known(actions: &'static [&'static str], words: [&'static str; 2], needs: Need) -> Method {
    Method { actions, words, needs, is_inferred: false }
}

const METHODS: &[Method] = &[
    known(
        &["iam:permissions:addUserToGroup", "iam:permissions:addUserToGroupV5", "iam:groups:addUser"],
        ["join the group admin", "加入 admin 用户组"],
        Need::Nothing,
    ),
    known(
        &["iam:credentials:createCredential", "iam:credentials:createCredentialV5", "iam::createAccessKey"],
        ["create an access key for an administrator", "为管理员创建访问密钥"],
        Need::Nothing,
    ),
    known(
        &["iam:tokens:assume", "iam:agencies:assume", "sts:agencies:assume"],
        ["assume, if it trusts this account,", "在其信任本账号时切换到"],
        Need::Agency,
    ),
    known(&["iam:agencies:pass"], ["run a service's job under", "让服务使用"], Need::AgencyOf(&[""])),
    inferred(
        &[
            "iam:permissions:grantRoleToGroup",
            "iam:permissions:grantRoleToGroupOnDomain",
            "iam:groups:grantRole",
            "iam:groups:grantRoleOnDomain",
        ],
        ["grant a stronger role to its own group", "给自己所在的用户组授予更高的权限"],
        Need::Nothing,
    ),
    inferred(
        &["iam:permissions:grantRoleToUserOnEnterpriseProject", "iam:users:grantRoleOnEnterpriseProject"],
        ["grant itself a role in an enterprise project", "在企业项目中给自己授权"],
        Need::Nothing,
    ),
    inferred(
        &["iam:users:attachPolicyV5", "iam:groups:attachPolicyV5"],
        ["attach a stronger policy to itself or its group", "给自己或所在的用户组附加更高权限的策略"],
        Need::Nothing,
    ),
    inferred(
        &[
            "iam:roles:updateRole",
            "iam:policies:createVersionV5",
            "iam:policies:setDefaultVersionV5",
            "iam:roles:update",
        ],
        ["rewrite a custom policy that it holds", "改写自己拥有的自定义策略"],
        Need::Nothing,
    ),
    inferred(
        &[
            "iam:users:updateUser",
            "iam:users:createLoginProfileV5",
            "iam:users:updateLoginProfileV5",
            "iam:users:update",
        ],
        ["set an administrator's password", "重设管理员的密码"],
        Need::Nothing,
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
        ],
        ["grant a stronger role to an agency that it can use", "给自己可以使用的委托授予更高的权限"],
        Need::Nothing,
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

/// For each principal that can reach control of IAM, the steps and the route that the first step uses.
type Paths = BTreeMap<PrincipalId, (Vec<Step>, usize)>;

pub(super) fn add_administrators(list: &mut HolderList<'_, '_>) -> Result<(), Refusal> {
    let search = list.search;
    let lang = list.lang;
    let ask = |action: &str| Ok(search.run(&Question::new(&Request::new(action))?));
    let is_certain = |hit: &Hit<'_>| matches!(*hit.answer, Answer::Yes(_));
    let holder = |route: usize| {
        search.routes[route]
            .holder
            .as_ref()
            .map(|(principal, holding)| (*principal, holding.session.map(|(role, _)| role)))
    };

    let mut controlling: Vec<usize> = (0..search.routes.len())
        .filter(|&route| {
            CONTROLLING_NAMES.contains(&search.model.policy(search.routes[route].policy).shown_name())
        })
        .collect();
    for actions in CONTROL {
        let hits =
            actions.iter().map(|action| ask(action)).collect::<Result<Vec<Vec<Hit<'_>>>, Refusal>>()?;
        let allowed: Vec<HashSet<_>> = hits
            .iter()
            .map(|hits| hits.iter().filter(|hit| is_certain(hit)).map(|hit| holder(hit.route)).collect())
            .collect();
        let has_all = |hit: &&Hit<'_>| {
            is_certain(hit) && allowed.iter().all(|holders| holders.contains(&holder(hit.route)))
        };
        controlling.extend(hits[0].iter().filter(has_all).map(|hit| hit.route));
    }
    let mut paths = Paths::new();
    controlling.sort_by_key(|&route| holder(route).map(|(_, session)| session.is_some()));
    for route in controlling {
        let Some((principal, session)) = holder(route) else { continue };
        let steps = session.map(|role| assume(&search.model.principal(role).to_string(), lang));
        paths.entry(principal).or_insert((steps.into_iter().collect(), route));
    }

    let mut usable = Vec::new();
    for method in METHODS {
        for action in method.actions {
            usable.push((
                method,
                *action,
                ask(action)?.into_iter().filter(is_certain).map(|hit| hit.route).collect::<Vec<_>>(),
            ));
        }
    }
    // Each iteration adds a principal or ends the search, so a cycle of agencies ends.
    let mut known = usize::MAX;
    while known != paths.len() {
        known = paths.len();
        for (method, action, routes) in usable.iter().filter(|(.., routes)| !routes.is_empty()) {
            let Some(rest) = steps_of(method, action, &paths, list) else { continue };
            for &route in routes {
                let Some((principal, session)) = holder(route) else { continue };
                let first = session.map(|role| assume(&search.model.principal(role).to_string(), lang));
                paths
                    .entry(principal)
                    .or_insert_with(|| (first.into_iter().chain(rest.clone()).collect(), route));
            }
        }
    }

    for (&principal, (steps, route)) in &paths {
        let held = list.held(*route);
        let entry = list.entry(search.model.principal(principal).to_string(), Grants::Yes);
        entry.holds.push(held);
        entry.steps.clone_from(steps);
    }
    // A system policy of another service is not taken to control IAM.
    let request = Request::new(CONTROL[0][1]);
    for hit in ask(request.action())?.iter().filter(|hit| !is_certain(hit)) {
        let policy = search.policy_of(hit);
        let may_concern_iam = !policy.provenance.is_system()
            || ["iam", "security", "administratoraccess"]
                .iter()
                .any(|word| policy.name().to_ascii_lowercase().starts_with(word));
        if may_concern_iam && holder(hit.route).is_some_and(|(principal, _)| !paths.contains_key(&principal))
        {
            list.add_hit(hit, &request);
        }
    }
    Ok(())
}

fn assume(role: &str, lang: Lang) -> Step {
    Step { action: None, text: say!(lang, "assume {role}", "切换到 {role}"), is_inferred: false }
}

/// The step of `method` and those that follow it. `None` if the account lacks what the method needs.
fn steps_of(method: &Method, action: &str, paths: &Paths, list: &HolderList<'_, '_>) -> Option<Vec<Step>> {
    let model = list.search.model;
    let words = list.lang.pick(method.words[0], method.words[1]);
    let step = |text: String| Step { action: Some(action.into()), text, is_inferred: method.is_inferred };
    let trusts = |agency: PrincipalId, services: &[&str]| {
        let trusted = list.search.graph.with_members([agency]).into_iter().filter(|&other| {
            list.search
                .graph
                .links_from(other)
                .any(|(_, link)| matches!(link.target, Target::Role(role, _) if role == agency))
        });
        trusted.map(|id| model.principal(id)).any(|principal| {
            principal.kind == PrincipalKind::Service
                && services.iter().any(|word| principal.name.shown.to_ascii_lowercase().contains(word))
        })
    };
    let mut agencies = paths.iter().filter(|(id, _)| model.principal(**id).kind == PrincipalKind::Agency);
    let (agency, (rest, _)) = match method.needs {
        Need::Nothing => return Some(vec![step(words.into())]),
        Need::Agency => agencies.min_by_key(|(_, (steps, _))| steps.len())?,
        Need::AgencyOf(services) => agencies.find(|(id, _)| trusts(**id, services))?,
    };
    Some(
        [step(format!("{words} {}", model.principal(*agency)))]
            .into_iter()
            .chain(rest.iter().cloned())
            .collect(),
    )
}
