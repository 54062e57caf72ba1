//! A request, and the checks that it is well formed.

use super::names::{ANONYMOUS, Family, Names, Part};
use super::reality::{SERVICE_NAME, is_a, is_on_a_bare_bucket, required_type};
use super::rule::{Facts, Rule};
use crate::access::matching::{Context, Glob, Style};
use crate::ast::{Effect, Text, split_urn};
use crate::diagnostic::{Aspect, Refusal, Refused};
use crate::text::quoted;
use crate::vocabulary::ValueType;
use crate::vocabulary::bucket::{bare_key, split_principal};
use crate::vocabulary::classic::AGENCY_PREFIX;

/// This is far more than any service accepts. The limit keeps matching quick.
const LONGEST_TEXT: usize = 16_384;

/// The keys that describe a caller, and that an anonymous request therefore lacks.
const OF_SIGNED_REQUESTS: [&str; 9] = [
    "principalaccount",
    "principalurn",
    "principalid",
    "principalorgid",
    "principalorgpath",
    "principalorgmanagementaccountid",
    "domainid",
    "domainname",
    "userid",
];

/// A request for one action, with an optional resource, principal and condition keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    action: String,
    resource: Option<String>,
    principal: Option<String>,
    /// The keys as the caller gave them.
    keys: Vec<(String, Vec<String>)>,
    /// The keys in the normal form of each [`Family`]. `odd_keys` has the index of the first key that is invalid in
    /// each.
    contexts: [Context; 2],
    odd_keys: [Option<usize>; 2],
}

impl Request {
    /// Makes a request for `action`, with no resource, no keys and an anonymous caller.
    pub fn new(action: impl Into<String>) -> Self {
        let (action, (keys, mut contexts, odd_keys)): (String, (_, [Context; 2], _)) =
            (action.into(), Default::default());
        let service = action.split(':').next().unwrap_or_default().to_ascii_lowercase();
        contexts[Family::Iam as usize].0.insert(SERVICE_NAME.into(), vec![service]);
        Self { action, resource: None, principal: None, keys, contexts, odd_keys }
    }

    /// Sets the resource: a URN, or for a bucket policy `BUCKET` or `BUCKET/KEY`.
    #[must_use]
    pub fn on(self, resource: impl Into<String>) -> Self {
        Self { resource: Some(resource.into()), ..self }
    }

    /// Sets the principal, written as in a policy, or `anonymous`.
    #[must_use]
    pub fn by(self, principal: impl Into<String>) -> Self {
        Self { principal: Some(principal.into()), ..self }
    }

    /// Adds `values` to the condition key `key`.
    #[must_use]
    pub fn with(mut self, key: &str, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let values: Vec<String> = values.into_iter().map(Into::into).collect();
        let is_too_long = values.iter().any(|value| value.len() > LONGEST_TEXT);
        for (family, name) in [(Family::Iam, key), (Family::Bucket, bare_key(key))] {
            let normal = Context::key(name);
            let is_unreal =
                required_type(&normal).is_some_and(|wanted| !values.iter().all(|value| is_a(wanted, value)));
            let is_derived = normal == SERVICE_NAME && !self.gives(SERVICE_NAME);
            let known = self.contexts[family as usize].0.entry(normal).or_default();
            known.truncate(if is_derived { 0 } else { known.len() });
            known.extend(values.iter().cloned());
            if is_too_long
                || is_unreal
                || name.is_empty()
                || name.trim() != name
                || (family == Family::Iam && !name.contains(':'))
            {
                self.odd_keys[family as usize].get_or_insert(self.keys.len());
            }
        }
        self.keys.push((key.into(), values));
        self
    }

    /// Leaves the principal out if it is `*`, which a policy uses for everyone.
    pub(in crate::access) fn with_open_principal(self) -> Self {
        Self { principal: self.principal.filter(|principal| principal != "*"), ..self }
    }

    /// The same question about every object, if this one has a wildcard action and names a bare bucket.
    pub(in crate::access) fn on_objects_of_its_bucket(&self) -> Option<Self> {
        let resource =
            self.resource().filter(|name| self.action.contains(['*', '?']) && !name.contains('/'))?;
        let objects = match resource.split_once(":bucket:") {
            Some((start, bucket)) => format!("{start}:object:{bucket}/*"),
            None if resource.contains(':') || resource == "*" => return None,
            None => format!("{resource}/*"),
        };
        Some(self.clone().on(objects))
    }

    fn gives(&self, normal_key: &str) -> bool {
        self.keys.iter().any(|(key, _)| key.eq_ignore_ascii_case(normal_key))
    }

    /// The keys that the caller gave, without the one that follows from the action.
    pub(in crate::access) fn given_context(&self, family: Family) -> Context {
        let mut context = self.contexts[family as usize].clone();
        context.0.retain(|key, _| key != SERVICE_NAME || self.gives(key));
        let absent = OF_SIGNED_REQUESTS.iter().filter(|_| self.principal() == Some(ANONYMOUS));
        for key in absent.flat_map(|name| [name.to_string(), format!("g:{name}")]) {
            context.0.entry(key).or_default();
        }
        context
    }

    /// A rule that applies to the requests that fit this question, whose action and resource may have wildcards.
    pub(super) fn as_rule(&self, family: Family, any_shape: bool) -> Result<Rule, Refusal> {
        let filled =
            |name: &str, whole: &str| if name == "*" { whole.into() } else { name.replace(['*', '?'], "x/") };
        let (action, urn) = if family == Family::Iam { ("a:b:c", "a:::b:c") } else { ("a", "a/b") };
        let resource = self.resource.as_deref().map(|name| filled(name, urn));
        Self { action: filled(&self.action, action), resource, ..self.clone() }
            .checked_facts(family, any_shape)
            .map_err(|refusal| {
                let unfilled = self.facts_despite(family, any_shape, true).err();
                unfilled.unwrap_or(refusal)
            })?;
        let mut rule = Rule::of_anything(Effect::Allow);
        let [action, resource, principal] = self.facts(family).names;
        let only = |glob: Glob| Names { globs: vec![glob], ..Names::default() };
        if let Some(action) = action.filter(|action| action != "*") {
            rule.names[Part::Action as usize] = only(Glob::in_parts(&action, true));
            rule.services = Rule::services_of(&rule.names[Part::Action as usize]);
        }
        if let Some(resource) = resource {
            let whole = Text::constant(&resource);
            let parts =
                split_urn(whole.scan()).ok().filter(|_| family == Family::Iam && !resource.contains('$'));
            let glob = parts.map_or(Glob::of(&resource, Style::WHOLE), |parts| {
                Names::urn(parts.map(|part| whole.part(part)))
            });
            rule.names[Part::Resource as usize] = only(glob);
        }
        if self.principal.is_some() {
            let nobody = || Names { is_negated: true, ..only(Glob::of("*", Style::WHOLE)) };
            rule.names[Part::Principal as usize] =
                principal.map_or_else(nobody, |name| only(Glob::of(&name, Style::WHOLE)));
        }
        Ok(rule)
    }

    /// Returns the requested action.
    pub fn action(&self) -> &str {
        &self.action
    }

    /// Returns the requested resource.
    pub fn resource(&self) -> Option<&str> {
        self.resource.as_deref()
    }

    /// Returns the principal that makes the request.
    pub fn principal(&self) -> Option<&str> {
        self.principal.as_deref()
    }

    /// Returns the condition keys and their values, in the order given.
    pub fn context(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.keys.iter().map(|(key, values)| (&**key, &**values))
    }

    #[inline]
    pub(in crate::access) fn facts(&self, family: Family) -> Facts<'_> {
        let written = [Some(self.action()), self.resource(), self.principal()];
        Facts::new(
            Part::ALL.map(|part| family.normal(part, written[part as usize]?)),
            &self.contexts[family as usize],
        )
    }

    /// The facts of an example, in which each hole is replaced by its example text.
    pub(in crate::access) fn filled_facts(&self, family: Family) -> Facts<'_> {
        let mut facts = self.facts(family);
        facts.fills_holes = true;
        facts
    }

    /// Refuses a malformed name, which would bypass every Deny. `any_shape` accepts the irregular actions of Version
    /// 1.0 roles.
    pub(in crate::access) fn checked_facts(
        &self,
        family: Family,
        any_shape: bool,
    ) -> Result<Facts<'_>, Refusal> {
        self.facts_despite(family, any_shape, false)
    }

    #[inline]
    fn facts_despite(&self, family: Family, any_shape: bool, wildcards: bool) -> Result<Facts<'_>, Refusal> {
        let facts = self.facts(family);
        let written = [
            (Aspect::Action, Some(self.action())),
            (Aspect::Resource, self.resource()),
            (Aspect::Principal, self.principal()),
        ];
        for (part, (aspect, written)) in Part::ALL.into_iter().zip(written) {
            let Some((name, written)) = facts.names[part as usize].as_deref().zip(written) else { continue };
            let reason = match (family, part) {
                _ if name.len() > LONGEST_TEXT => Refused::TooLong(LONGEST_TEXT),
                (_, Part::Action) if wildcards && name == "*" => continue,
                (_, Part::Action) if !wildcards && name.bytes().any(|byte| byte == b'*' || byte == b'?') => {
                    Refused::ActionPattern(quoted(written))
                }
                (Family::Iam, Part::Action) if !(is_action(name) || (any_shape && name.contains(':'))) => {
                    Refused::NotAnAction(quoted(written))
                }
                (Family::Iam, Part::Resource) if !is_urn(name) && !name.starts_with(AGENCY_PREFIX) => {
                    Refused::NotAUrn(quoted(written))
                }
                (Family::Iam, Part::Principal) if !is_word(name) => Refused::NotACaller(quoted(written)),
                (Family::Bucket, Part::Action) if !is_word(name) || name.contains(':') => {
                    Refused::NotABucketAction(quoted(written))
                }
                (Family::Bucket, Part::Resource) if !is_bucket(name) => Refused::NotABucket(quoted(written)),
                (Family::Bucket, Part::Principal)
                    if name != "obs"
                        && split_principal(name).is_none_or(|(account, _)| account.is_empty()) =>
                {
                    Refused::NotABucketCaller(quoted(written))
                }
                (_, Part::Resource)
                    if is_on_a_bare_bucket(family, facts.names[0].as_deref().unwrap_or_default(), name) =>
                {
                    Refused::BareBucket { action: quoted(self.action()), bucket: quoted(written) }
                }
                _ => continue,
            };
            return Err(Refusal { reason, aspect: Some(aspect) });
        }
        let Some((key, values)) = self.odd_keys[family as usize].map(|index| &self.keys[index]) else {
            return Ok(facts);
        };
        let is_too_long = values.iter().any(|value| value.len() > LONGEST_TEXT);
        let wanted = required_type(&Context::key(if family == Family::Bucket { bare_key(key) } else { key }));
        let reason = match wanted
            .and_then(|wanted| Some((wanted, values.iter().find(|value| !is_a(wanted, value))?)))
        {
            _ if is_too_long => Refused::TooLong(LONGEST_TEXT),
            Some((ValueType::Date, value)) => Refused::NotATime(quoted(value)),
            Some((ValueType::Boolean, value)) => Refused::NotABoolean(quoted(value)),
            Some((ValueType::Number, value)) => Refused::NotANumber(quoted(value)),
            Some((_, value)) => Refused::NotAnAddress(quoted(value)),
            None => Refused::NotAKey(quoted(key)),
        };
        Err(Refusal { reason, aspect: Some(Aspect::Context) })
    }
}

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.trim().len() == name.len() && !is_quoted(name)
}

/// The Windows command prompt passes single quotes on.
fn is_quoted(name: &str) -> bool {
    name.starts_with(['\'', '"', '‘', '“', '`'])
}

fn is_action(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_graphic() && !b",'\"`".contains(&byte))
        && name.bytes().filter(|&byte| byte == b':').count() == 2
        && !name.starts_with(':')
        && !name.ends_with(':')
}

fn is_urn(name: &str) -> bool {
    let mut parts = name.as_bytes().splitn(5, |&byte| byte == b':');
    !is_quoted(name)
        && [0, 2, 0].into_iter().all(|skipped| parts.nth(skipped).is_some_and(|part| !part.is_empty()))
}

fn is_bucket(name: &str) -> bool {
    name.split('/')
        .next()
        .is_some_and(|bucket| !bucket.is_empty() && !is_quoted(bucket) && !bucket.contains(':'))
}
