//! The provider as one more step: from the arguments of a resource, in source or in a plan, to what the
//! service gets.

mod sending;
mod table;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use table::Bearing;
pub(super) use table::{
    Argument, PROVIDERS, arguments, bucket_format, grant, kind_of_type, organizations_kind,
};
use table::{Holds, Sending};

use super::policy::{Form, HostedPolicy, Implied};
use super::recognize;
use crate::diagnostic::{Cause, Input};
use crate::symbolic::{Assumption, Identity, Text};
use crate::terraform::{Data, Value};
use crate::text::Span;

/// Gives an argument of one resource, if it is set.
pub(super) type Arguments<'a> = dyn FnMut(&str) -> Option<Value> + 'a;

/// What one value of a policy argument comes to.
pub(super) enum Sent {
    Nothing,
    OtherLanguage,
    Policy(Box<HostedPolicy<'static>>),
}

impl Argument {
    /// `value` is this argument's, which is written at `span`.
    pub(super) fn sent(&self, value: &Value, span: Span, others: &mut Arguments<'_>) -> Sent {
        // The provider writes `""` or `"null"` for an argument that is not set.
        if value.is_null() || matches!(value.string().as_deref(), Ok("" | "null")) {
            return Sent::Nothing;
        }
        let (document, findings) = match self.sending {
            Sending::FromBlocks if value.is_empty() => return Sent::Nothing,
            Sending::FromBlocks => sending::of_blocks(value),
            _ => (text_of(value), is_unencoded(value).then(|| Input::NotText.at(span)).into_iter().collect()),
        };
        let mut setting = |name: &str| others(name).filter(|it| !it.is_null()).map(|it| it.string().ok());
        let implied = match self.holds {
            Holds::Is(implied) => Some(implied),
            Holds::ByType => {
                organizations_kind(setting("type").flatten().as_deref(), document.as_str()).map(Implied::kind)
            }
            Holds::Bucket(default) => Some(Implied::bucket(
                setting("policy_format").map_or(Some(default), |it| bucket_format(&it?)),
            )),
            Holds::OtherLanguage => None,
        };
        let Some(implied) = implied else { return Sent::OtherLanguage };
        let mut policy = HostedPolicy::inside("", span, document);
        let mut form = Form { implied, ..policy.forms.remove(0) };
        form.findings.extend(findings);
        if self.sending == Sending::Rewritten {
            form = sending::rewritten(form);
            policy.allowed.push(sending::ACCEPTED_IF_REWRITTEN);
        }
        let (forms, is_sensitive) = (vec![form], value.has_secret());
        Sent::Policy(HostedPolicy { forms, is_sensitive, is_surely_huawei: true, ..policy }.into())
    }

    pub(super) fn target(&self, others: &mut Arguments<'_>) -> Option<Identity> {
        let identities: Vec<_> =
            self.target.iter().map(|name| others(name).map(|it| it.identity())).collect();
        (!identities.is_empty()).then(|| Identity::of(identities))
    }
}

/// A string as it is, and anything else as its author meant it: encoded.
pub(super) fn text_of(value: &Value) -> Text {
    let mut text = Text::default();
    if value.write_to(&mut text).is_ok() { text } else { value.to_json() }
}

fn is_unencoded(value: &Value) -> bool {
    match &value.data {
        Data::Hole(hole) => {
            let is_call = |name: &str| hole.expression.starts_with(&format!("{name}("));
            hole.is_collection || is_call("yamlencode") || (is_call("jsondecode") && hole.cause.is_refusal())
        }
        data => matches!(data, Data::List(_) | Data::Map(_)),
    }
}

/// Access that is given by something other than a policy: an attachment, a membership, an ACL.
#[derive(Clone, Debug)]
pub(crate) struct Grant {
    pub(crate) name: String,
    pub(crate) resource_type: String,
    pub(crate) span: Span,
    pub(crate) bearing: Bearing,
    /// The items of each argument that counts.
    pub(crate) arguments: BTreeMap<String, BTreeSet<Identity>>,
    /// Those of them that look like a policy or a part of one.
    pub(crate) like_policies: BTreeSet<String>,
    /// The addresses and other names that its arguments mention.
    pub(crate) mentions: BTreeSet<String>,
    pub(crate) assumed: Vec<Assumption>,
}

impl Grant {
    /// `counted` are the arguments that the table names, or if there are none, `all` count. `None` if it gives nothing.
    pub(super) fn of(
        (name, resource_type, span): (&str, &str, Span),
        (counted, bearing): (&[&str], Bearing),
        all: &[&str],
        given: &mut Arguments<'_>,
    ) -> Option<Self> {
        const INCIDENTAL: [&str; 6] = ["id", "description", "tags", "timeouts", "depends_on", "lifecycle"];
        let (arguments, like_policies, mentions, assumed) = Default::default();
        let (name, resource_type) = (name.into(), resource_type.into());
        let mut grant =
            Self { name, resource_type, span, bearing, arguments, like_policies, mentions, assumed };
        let names = if counted.is_empty() { all } else { counted };
        for &name in
            names.iter().filter(|it| !INCIDENTAL.contains(it) && !matches!(**it, "count" | "for_each"))
        {
            let is_closed =
                |it: &Value| it.is_empty() || (name == "acl" && it.string().as_deref() == Ok("private"));
            given(name).filter(|it| !is_closed(it)).into_iter().for_each(|value| grant.add(name, &value));
        }
        // An ACL on another bucket is another grant.
        if !counted.is_empty() && !grant.arguments.is_empty() {
            ["bucket", "key", "name"]
                .into_iter()
                .for_each(|name| given(name).iter().for_each(|it| grant.add(name, it)));
        }
        (!grant.arguments.is_empty()).then_some(grant)
    }

    fn add(&mut self, name: &str, value: &Value) {
        let items =
            value.items().ok().filter(|_| matches!(value.data, Data::List(_))).unwrap_or(vec![value.clone()]);
        self.arguments
            .insert(name.into(), items.iter().map(|it| Identity::of((it.identity(), it.repeats))).collect());
        let text = value.to_json();
        if recognize::is_like_part_of_a_policy(name, &text.shown()) {
            self.like_policies.insert(name.into());
        }
        self.mentions.extend(items.iter().filter_map(|it| it.string().ok()));
        for (_, hole) in text.holes() {
            if let Cause::Computed(address) = &hole.cause {
                self.mentions.insert(address.to_string());
            }
        }
    }
}
