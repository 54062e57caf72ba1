//! System policies: the five with a documented meaning, those whose contents the user supplies, and the rest by name.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use super::policy::{Implied, Policy, Provenance};
use crate::diagnostic::Cause;
use crate::json::{Json, first_misfit};
use crate::lexer::Lexer;
use crate::messages::say;
use crate::symbolic::{Hole, Identity, Text};
use crate::text::{Lang, Span, escape};
use crate::vocabulary::Kind;

const TENANT_ADMINISTRATOR: &str = "Tenant Administrator";
const SECURITY_ADMINISTRATOR: &str = "Security Administrator";
const TENANT_GUEST: &str = "Tenant Guest";
const AGENT_OPERATOR: &str = "Agent Operator";
const FULL_ACCESS: &str = "FullAccess";

const OUTSIDE_IAM: &str = r#""Condition":{"StringNotEqualsIgnoreCase":{"g:ServiceName":["iam"]}}"#;
const ASSUMING: &[&str] = &["iam:tokens:assume", "iam:agencies:assume", "sts:agencies:assume"];

struct Documented {
    /// The display name first.
    names: &'static [&'static str],
    actions: &'static [&'static str],
    excludes_iam: bool,
}

const DOCUMENTED: [Documented; 5] = [
    Documented { names: &[TENANT_ADMINISTRATOR, "te_admin"], actions: &["*:*:*"], excludes_iam: true },
    Documented { names: &[SECURITY_ADMINISTRATOR, "secu_admin"], actions: &["iam:*:*"], excludes_iam: false },
    Documented {
        names: &[TENANT_GUEST, "Guest", "readonly"],
        actions: &["*:*:get*", "*:*:list*", "*:*:head*", "*:*:show*", "*:*:query*", "*:*:describe*"],
        excludes_iam: true,
    },
    Documented { names: &[AGENT_OPERATOR, "te_agency"], actions: ASSUMING, excludes_iam: false },
    Documented { names: &[FULL_ACCESS, "Full Access"], actions: &["*:*:*"], excludes_iam: false },
];

/// The last word of a classic system policy's name.
const NAME_ENDINGS: [&str; 11] = [
    "Administrator",
    "Admin",
    "Access",
    "Operations",
    "Viewer",
    "User",
    "Operator",
    "Guest",
    "ReadOnly",
    "Policy",
    "Developer",
];

/// The system policies whose contents the user has supplied.
#[derive(Clone, Debug, Default)]
pub(crate) struct SystemPolicies {
    /// From each ID and name to the display name and the policy's text, if that is complete.
    supplied: HashMap<String, (Arc<str>, Option<Arc<str>>)>,
    /// The exported accounts that explain what the files only refer to.
    pub(crate) exports: Vec<Arc<super::Model>>,
}

/// Whether the system policy of this name administers the whole account or IAM.
pub(crate) fn is_high_risk(name: &str) -> bool {
    matches!(
        name,
        TENANT_ADMINISTRATOR
            | SECURITY_ADMINISTRATOR
            | FULL_ACCESS
            | "IAM FullAccess"
            | "AdministratorAccessPolicy"
            | "IAMFullAccessPolicy"
    )
}

pub(crate) fn has_summary(name: &str) -> bool {
    DOCUMENTED.iter().any(|documented| documented.names[0] == name)
}

/// A few words on what a documented system policy allows.
pub(crate) fn summary_of(name: &str, lang: Lang) -> Option<String> {
    Some(match name {
        TENANT_ADMINISTRATOR => say!(lang, "everything except IAM", "除 IAM 以外的所有权限"),
        SECURITY_ADMINISTRATOR => say!(lang, "all of IAM", "IAM 的全部权限"),
        TENANT_GUEST => {
            say!(lang, "read access to every service except IAM", "除 IAM 以外所有服务的只读权限")
        }
        AGENT_OPERATOR => say!(lang, "may assume every agency", "可以切换到任意委托"),
        FULL_ACCESS => say!(lang, "everything", "所有权限"),
        _ => return None,
    })
}

impl SystemPolicies {
    /// Adds a saved response of `GET /v3/roles`, or an object from names to policies. `None` if `text` is neither.
    pub(crate) fn add(&mut self, text: &str) -> Option<()> {
        let root = Some(Json::root(text)).filter(|_| first_misfit(Lexer::new(text)).is_none())?;
        if let Some(roles) = root.get("roles") {
            let by_name: HashMap<_, _> = roles
                .items()
                .filter_map(|role| role.get("display_name")?.string().zip(role.get("policy")))
                .collect();
            for role in roles.items() {
                let names: Vec<_> = role
                    .fields(["display_name", "name", "id"])
                    .into_iter()
                    .flatten()
                    .filter_map(Json::string)
                    .collect();
                let entry = (
                    Arc::from(&**names.first()?),
                    role.get("policy").and_then(|policy| with_dependencies(policy, &by_name)),
                );
                self.supplied.extend(names.iter().map(|name| (name.to_string(), entry.clone())));
            }
            return Some(());
        }
        root.members().next()?;
        for (name, policy) in root.members() {
            policy.get("Statement")?;
            self.supplied.insert(name.to_string(), (name.into(), normalized(policy)));
        }
        Some(())
    }

    pub(crate) fn add_export(&mut self, account: super::Model, its_own: Self) {
        self.supplied.extend(its_own.supplied);
        self.exports.push(account.into());
    }

    /// Records that a plan or state gives this ID and text to a system policy.
    pub(crate) fn add_looked_up(&mut self, id: &str, name: &str, policy: &str) {
        let text = Some(policy)
            .filter(|text| first_misfit(Lexer::new(text)).is_none())
            .and_then(|text| normalized(Json::root(text)));
        for key in [id, name] {
            self.supplied.entry(key.into()).or_insert((name.into(), text.clone()));
        }
    }

    /// The system policy with this name or ID. `is_certain` says that the name can only be a system policy's.
    pub(crate) fn find(&self, name: &str, is_certain: bool, span: Span) -> Option<Policy> {
        let supplied = self.supplied.get(name);
        let name = supplied.map_or(name, |(display_name, _)| display_name);
        let documented = DOCUMENTED.iter().find(|documented| documented.names.contains(&name));
        let shown = documented.map_or(name, |documented| documented.names[0]);
        let exact =
            supplied.and_then(|(_, text)| text.as_ref()).map(|text| Policy::known_system(shown, text, span));
        if let Some(policy) = exact.filter(|policy| policy.meaning(&policy.variants[0]).is_some()) {
            return Some(policy);
        }
        if let Some(documented) = documented {
            return Some(Policy::known_system(shown, &documented.text(), span));
        }
        let is_system = is_certain || supplied.is_some() || has_system_form(name);
        is_system
            .then(|| Policy::of_unknown_contents(name, Identity::of(name), Provenance::NamedSystem, span))
    }
}

impl Documented {
    fn text(&self) -> String {
        let condition = if self.excludes_iam { format!(",{OUTSIDE_IAM}") } else { String::new() };
        format!(
            r#"{{"Version":"1.1","Statement":[{{"Effect":"Allow","Action":{:?}{condition}}}]}}"#,
            self.actions
        )
    }
}

fn has_system_form(name: &str) -> bool {
    let is_plain = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ');
    let is_classic = name.contains(' ') && NAME_ENDINGS.iter().any(|ending| name.ends_with(ending));
    (is_plain && (is_classic || name.ends_with("Policy"))) || name.starts_with("system_all_")
}

fn normalized(policy: Json<'_>) -> Option<Arc<str>> {
    with_dependencies(policy, &HashMap::new())
}

/// Rewrites a role of Version 1.0 as Version 1.1, with the access of the roles that it depends on. `None` if one of
/// those is not among `others`.
fn with_dependencies(policy: Json<'_>, others: &HashMap<Cow<'_, str>, Json<'_>>) -> Option<Arc<str>> {
    let version = if policy.get("Version")?.string()? == "5.0" { "5.0" } else { "1.1" };
    let mut statements = Vec::new();
    let mut seen = std::collections::HashSet::new();
    let mut pending = vec![policy];
    while let Some(policy) = pending.pop() {
        statements.extend(statements_of(policy)?);
        for role in policy.get("Depends").into_iter().flat_map(Json::items) {
            let name = role.get("display_name")?.string()?;
            let other = *others.get(&*name)?;
            pending.extend(seen.insert(name).then_some(other));
        }
    }
    Some(format!(r#"{{"Version":"{version}","Statement":[{}]}}"#, statements.join(",")).into())
}

fn statements_of(policy: Json<'_>) -> Option<Vec<String>> {
    let version = policy.get("Version")?.string()?;
    // The group `admin` holds such a role together with Security Administrator, so this Deny limits only its own role.
    let leaves_out_iam = |statement: &Json<'_>| {
        let actions: Vec<_> =
            statement.get("Action").into_iter().flat_map(Json::items).filter_map(Json::string).collect();
        statement.get("Effect").is_some_and(|effect| effect.written() == "\"Deny\"")
            && actions == ["identity:*"]
    };
    let (limits, others): (Vec<_>, Vec<_>) = policy.get("Statement")?.items().partition(leaves_out_iam);
    let mut statements = Vec::new();
    for statement in others {
        let mut members = Vec::new();
        for (key, value) in statement.members().filter(|(_, value)| value.written() != "null") {
            let written = if key == "Action" && version != "5.0" {
                let actions = value
                    .items()
                    .filter_map(Json::string)
                    .flat_map(|action| match &*action {
                        "identity:assume role" => ASSUMING.iter().map(ToString::to_string).collect(),
                        other => vec![with_three_parts(other)],
                    })
                    .map(|action| format!("\"{}\"", escape(&action)));
                format!("[{}]", actions.collect::<Vec<_>>().join(","))
            } else {
                value.source().into()
            };
            members.push(format!("\"{}\":{written}", escape(&key)));
        }
        if !limits.is_empty() && !members.iter().any(|member| member.starts_with("\"Condition\"")) {
            members.push(OUTSIDE_IAM.into());
        }
        statements.push(format!("{{{}}}", members.join(",")));
    }
    Some(statements)
}

fn with_three_parts(action: &str) -> String {
    let action = action.strip_prefix("identity:").map_or(action.into(), |rest| format!("iam:{rest}"));
    match action.split_once(':') {
        None => format!("{action}:*:*"),
        Some((service, operation)) if !operation.contains(':') => format!("{service}:*:{operation}"),
        Some(_) => action,
    }
}

impl Policy {
    fn known_system(name: &str, text: &str, span: Span) -> Self {
        let mut policy = Self::of_text(span, Text::made(text, span));
        policy.options = policy.options.any_language(true);
        Self {
            name: name.into(),
            cloud_key: Some(Identity::of(("system", name))),
            provenance: Provenance::KnownSystem,
            ..policy
        }
    }

    pub(crate) fn is_full_access(&self) -> bool {
        self.provenance == Provenance::KnownSystem && self.name == FULL_ACCESS
    }

    /// What the built-in group `admin` holds.
    pub(crate) fn full_access(span: Span) -> Self {
        Self::known_system(FULL_ACCESS, &DOCUMENTED[4].text(), span)
    }

    pub(crate) fn of_unknown_contents(
        name: &str,
        identity: Identity,
        provenance: Provenance,
        span: Span,
    ) -> Self {
        let mut policy = Self::of_hole(Hole::new(identity, name, Cause::Undeclared(name.into()), span));
        policy.variants[0].implied = Implied::kind(Kind::Classic);
        Self { name: name.into(), cloud_key: Some(Identity::of(("system", identity))), provenance, ..policy }
    }
}
