//! The principals that a bucket policy or trust policy could concern. The evaluator decides whether it does.

use super::policy::{Policy, Variant};
use super::principal::PrincipalKind;
use crate::access::{Answer, Permissions, Prepared, Refusal, Request};
use crate::ast::Effect;
use crate::json::Json;
use crate::symbolic::Text;
use crate::text::Span;
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::{bare_key, split_principal};

/// The name of the account that stands for the public.
pub(super) const ANYONE: &str = "*";

/// An account that no policy names.
pub(super) const STRANGER: &str = "ffffffffffffffffffffffffffffffff";

/// A principal that one Allow could admit.
#[derive(Clone, Debug)]
pub(crate) struct Caller {
    pub(crate) kind: PrincipalKind,
    pub(crate) name: Text,
    /// The one user of the account that a bucket policy names, by name or ID.
    pub(crate) member: Option<String>,
    /// The index among the distinct variants, and the Allow in that variant.
    pub(crate) variant: usize,
    pub(crate) statement: Span,
    /// The ways in which this principal can appear in a request.
    probes: Vec<Probe>,
}

#[derive(Clone, Debug, Default)]
struct Probe {
    principal: Option<String>,
    keys: Vec<(String, String)>,
}

/// What a condition key says about the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KeyMeaning {
    Account,
    Urn,
    /// Something that no stranger can choose, such as an organization.
    Other,
}

/// A condition key that says who is calling, with the values that the policy compares it with.
struct CallerKey {
    name: String,
    meaning: KeyMeaning,
    values: Vec<Text>,
}

struct CallerReader<'p> {
    variant: &'p Variant,
    is_bucket: bool,
    keys: Vec<CallerKey>,
}

impl Caller {
    /// Whether `permissions` ever allow this principal a request like `request`.
    pub(crate) fn ask(&self, permissions: &Permissions, request: &Request) -> Result<Answer, Refusal> {
        let mut best = Answer::No;
        for probe in &self.probes {
            let is_open = |key: &str| request.context().all(|(given, _)| !given.eq_ignore_ascii_case(key));
            let asked = probe.principal.iter().fold(request.clone(), Request::by);
            let keys = probe.keys.iter().filter(|(key, _)| is_open(key));
            match permissions
                .ever_allows(&keys.fold(asked, |asked, (key, value)| asked.with(key, [value])))?
            {
                Answer::No => {}
                yes @ Answer::Yes(_) => return Ok(yes),
                unknown => best = unknown,
            }
        }
        Ok(best)
    }

    pub(crate) fn is_anyone(&self) -> bool {
        self.name.as_str() == ANYONE
    }

    /// The statements of `meaning` that decide about this principal: its own Allow, and every Deny.
    pub(crate) fn narrow(&self, meaning: Prepared) -> Prepared {
        meaning.retain(|cited| cited.effect == Effect::Deny || cited.span.start() == self.statement.start())
    }
}

impl Policy {
    /// Whether the policy itself says whom it admits, or is so little known that it may.
    pub(crate) fn names_callers(&self) -> bool {
        self.kind().is_none_or(|kind| matches!(kind, Kind::Bucket | Kind::Trust))
    }

    /// Each principal that an Allow names, and those that a wildcard may admit.
    pub(crate) fn callers(&self) -> Vec<Caller> {
        let mut all = Vec::new();
        if !matches!(self.kind(), Some(Kind::Bucket | Kind::Trust)) {
            return all;
        }
        for (index, variant) in self.distinct_variants().enumerate() {
            let reader = CallerReader::new(self, variant);
            let is_allow = |statement: &Json<'_>| {
                statement.get("Effect").is_none_or(|effect| effect.written() != "\"Deny\"")
            };
            for statement in statements(variant).filter(is_allow) {
                let callers = reader.callers_of(statement).into_iter();
                all.extend(callers.map(|caller| Caller {
                    variant: index,
                    statement: statement.span(),
                    ..caller
                }));
            }
        }
        all
    }

    /// Whether this trust policy may let the user or agency with this URN assume its agency.
    pub(super) fn may_admit(&self, urn: &str) -> bool {
        self.distinct_variants().any(|variant| {
            let Some(meaning) = self.meaning(variant) else { return true };
            let reader = CallerReader::new(self, variant);
            if reader.keys.is_empty() && !meaning.has(Effect::Deny) {
                return true;
            }
            let probes = vec![reader.probe(urn, account_in(urn), urn)];
            let member = Caller { probes, ..caller(PrincipalKind::User, made(urn)) };
            !matches!(member.ask(&Permissions::union([meaning.clone()]), &assuming()), Ok(Answer::No))
        })
    }
}

/// Any of the actions that open a session of an agency.
pub(crate) fn assuming() -> Request {
    Request::new("sts:agencies:assume*")
}

fn statements(variant: &Variant) -> impl Iterator<Item = Json<'_>> {
    Json::root(variant.text.as_str()).get("Statement").into_iter().flat_map(Json::items)
}

fn made(text: &str) -> Text {
    Text::made(text, Span::default())
}

fn caller(kind: PrincipalKind, name: Text) -> Caller {
    Caller {
        kind,
        name,
        member: None,
        variant: 0,
        statement: Span::default(),
        probes: vec![Probe::default()],
    }
}

/// The account of a URN, or the text itself if that is a bare account.
pub(super) fn account_in(name: &str) -> &str {
    name.split(':').nth(2).unwrap_or(name)
}

fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?'])
}

impl<'p> CallerReader<'p> {
    fn new(policy: &Policy, variant: &'p Variant) -> Self {
        let mut reader = Self { variant, is_bucket: policy.kind() == Some(Kind::Bucket), keys: Vec::new() };
        let conditions = statements(variant).filter_map(|statement| statement.get("Condition"));
        for (name, values) in conditions.flat_map(Json::members).flat_map(|(_, keys)| keys.members()) {
            let meaning = match bare_key(&name).to_ascii_lowercase().trim_start_matches("g:") {
                "principalaccount" | "domainid" => KeyMeaning::Account,
                "principalurn" => KeyMeaning::Urn,
                "principalid" | "userid" | "domainname" => KeyMeaning::Other,
                other if other.starts_with("principalorg") => KeyMeaning::Other,
                _ => continue,
            };
            let values = reader.strings(values);
            match reader.keys.iter_mut().find(|key| key.name.eq_ignore_ascii_case(&name)) {
                Some(key) => key.values.extend(values),
                None => reader.keys.push(CallerKey { name: name.into(), meaning, values }),
            }
        }
        reader
    }

    fn strings(&self, value: Json<'_>) -> Vec<Text> {
        let all = value.items().chain([value]).filter(|item| item.string().is_some());
        all.map(|item| self.variant.text.slice(item.token.content())).collect()
    }

    fn callers_of(&self, statement: Json<'_>) -> Vec<Caller> {
        let mut all = Vec::new();
        let mut is_open = statement.get("NotPrincipal").is_some();
        if let Some(principal) = statement.get("Principal") {
            let groups = principal.members().chain([("".into(), principal)]);
            for (of_type, name) in groups.flat_map(|(of_type, names)| {
                self.strings(names).into_iter().map(move |name| (of_type.clone(), name))
            }) {
                match self.named(&of_type, name) {
                    Some(caller) => all.push(caller),
                    None => is_open = true,
                }
            }
        }
        if is_open {
            all.push(self.anyone());
            all.extend(self.named_by_conditions());
        }
        all
    }

    /// `None` if the name leaves the account open.
    fn named(&self, of_type: &str, name: Text) -> Option<Caller> {
        let shown = name.shown();
        let kind = match of_type {
            "Service" => PrincipalKind::Service,
            "Federated" | "Identity_provider" if !self.is_bucket => PrincipalKind::Federated,
            _ => PrincipalKind::Account,
        };
        let (account, member) = match split_principal(&shown).filter(|_| self.is_bucket) {
            Some((account, member)) => (account, member),
            None => (account_in(&shown), None),
        };
        if kind == PrincipalKind::Account && name.is_known() && has_wildcard(account) {
            return None;
        }
        let filled = shown.replace(['*', '?'], "x");
        let probes = match kind {
            _ if !name.is_known() || shown == "*" => vec![Probe::default()],
            PrincipalKind::Account => self.probes(&filled, account),
            _ => vec![Probe { principal: Some(filled), keys: Vec::new() }],
        };
        let member = member
            .and_then(|member| member.strip_prefix("user/"))
            .filter(|user| *user != "*")
            .map(Into::into);
        let name = if self.is_bucket && kind == PrincipalKind::Account { made(account) } else { name };
        Some(Caller { member, probes, ..caller(kind, name) })
    }

    fn principal_of(&self, account: &str) -> String {
        if self.is_bucket { format!("domain/{account}:user/x") } else { account.into() }
    }

    fn anyone(&self) -> Caller {
        let mut probes = self.probes(&self.principal_of(STRANGER), STRANGER);
        // A stranger can create a user of any name.
        let patterns = statements(self.variant)
            .filter_map(|statement| statement.get("Principal"))
            .flat_map(Json::members);
        for pattern in
            patterns.flat_map(|(_, names)| self.strings(names)).filter(|name| name.as_str().contains("*:"))
        {
            let principal = pattern.as_str().replacen("*:", &format!("{STRANGER}:"), 1).replace('*', "x");
            probes.extend(self.probes(&principal, STRANGER));
        }
        if self.is_bucket {
            probes.insert(0, Probe { principal: Some("anonymous".into()), keys: Vec::new() });
        }
        Caller { probes, ..caller(PrincipalKind::Account, made(ANYONE)) }
    }

    /// The accounts and organizations that the conditions single out.
    fn named_by_conditions(&self) -> Vec<Caller> {
        let mut all = Vec::new();
        for (key, value) in self.keys.iter().flat_map(|key| key.values.iter().map(move |value| (key, value)))
        {
            let shown = value.shown();
            let account = account_in(&shown);
            all.push(match key.meaning {
                KeyMeaning::Other => {
                    let keys = value.is_known().then(|| (key.name.clone(), shown.replace(['*', '?'], "x")));
                    let probes = vec![Probe {
                        principal: Some(self.principal_of(STRANGER)),
                        keys: keys.into_iter().collect(),
                    }];
                    Caller {
                        probes,
                        ..caller(PrincipalKind::Account, made(&format!("{}={shown}", key.name)))
                    }
                }
                _ if !value.is_known() => caller(PrincipalKind::Account, made(account)),
                _ if has_wildcard(account) => continue,
                _ => Caller {
                    probes: self.probes(&self.principal_of(account), account),
                    ..caller(PrincipalKind::Account, made(account))
                },
            });
        }
        all
    }

    /// `principal` under each URN of its account that a condition mentions, and under one that none does.
    fn probes(&self, principal: &str, account: &str) -> Vec<Probe> {
        if principal.starts_with("iam::") {
            return vec![self.probe(principal, account, principal)];
        }
        let in_account = |urn: &Text| {
            let mut parts: Vec<&str> = urn.as_str().splitn(5, ':').collect();
            let own = parts.get_mut(2).filter(|own| **own == account || has_wildcard(own))?;
            *own = account;
            Some(parts.join(":").replace(['*', '?'], "x"))
        };
        let mentioned =
            self.keys.iter().filter(|key| key.meaning == KeyMeaning::Urn).flat_map(|key| &key.values);
        let urns = [format!("iam::{account}:user:x")].into_iter().chain(mentioned.filter_map(in_account));
        urns.map(|urn| self.probe(principal, account, &urn)).collect()
    }

    fn probe(&self, principal: &str, account: &str, urn: &str) -> Probe {
        let value = |key: &CallerKey| match key.meaning {
            KeyMeaning::Account => Some(account),
            KeyMeaning::Urn => Some(urn),
            KeyMeaning::Other => Some(STRANGER).filter(|_| account == STRANGER),
        };
        let keys = self.keys.iter().filter_map(|key| Some((key.name.clone(), value(key)?.to_owned())));
        Probe { principal: Some(principal.into()), keys: keys.collect() }
    }
}
