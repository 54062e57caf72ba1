//! Models the provider, which turns the arguments of a resource into the text that the service receives.

mod arguments;
mod rows;
mod sending;
mod types;
mod watched;

pub(super) use arguments::{
    Argument, PROVIDERS, arguments, bucket_format, holds_a_policy, kind_of_type, organizations_kind,
    short_type, split,
};
use arguments::{Holds, Sending};
pub(super) use rows::{
    FEDERATION_NAMES, FEDERATION_RULES, Modelled, NarrowingRule, WORKLOAD, gives_an_agency, is_incidental,
    may_hold_an_agency,
};
pub(super) use types::{is_global, is_stack, row};
pub(super) use watched::Watched;

use crate::diagnostic::Input;
use crate::model::{Declaration, Implied, Policy, Variant};
use crate::symbolic::{Identity, Text};
use crate::terraform::{Data, Value};
use crate::text::Span;
use crate::vocabulary::Kind;

/// The name under which a resource's `lifecycle.ignore_changes` is compared.
pub(super) const IGNORED_CHANGES: &str = "ignore_changes";

/// Whether an argument is a nested block that `dynamic` can make.
pub(super) fn is_block(argument: &str) -> bool {
    const BLOCKS: [&str; 8] = [
        "statement",
        "project_role",
        "enterprise_project_roles",
        "role_assignment",
        "conversion_rules",
        "users",
        "policies",
        "principal",
    ];
    BLOCKS.contains(&argument) || argument.ends_with("_permission")
}

/// Gives an argument of one resource, if it is set.
pub(super) type Arguments<'a> = dyn FnMut(&str) -> Option<Value> + 'a;

/// What the provider sends for one value of a policy argument.
pub(super) enum Sent {
    Nothing,
    OtherLanguage,
    Policy(Box<Policy>),
}

impl Argument {
    /// `value` is the value of this argument, which is written at `span`.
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
        let mut setting =
            |name: &str| others(name).filter(|value| !value.is_null()).map(|value| value.string().ok());
        let implied = match self.holds {
            Holds::Is(implied) => Some(implied),
            Holds::ByType => {
                organizations_kind(setting("type").flatten().as_deref(), document.as_str()).map(Implied::kind)
            }
            Holds::Bucket(default) => Some(Implied::bucket(
                setting("policy_format").map_or(Some(default), |format| bucket_format(&format?)),
            )),
            Holds::OtherLanguage => None,
        };
        let Some(implied) = implied else { return Sent::OtherLanguage };
        let mut policy = Policy::of_text(span, document);
        let mut variant = Variant { implied, ..policy.variants.remove(0) };
        variant.findings.extend(findings);
        if self.sending == Sending::Rewritten {
            variant = sending::rewritten(variant);
            policy.allowed.push(sending::ACCEPTED_IF_REWRITTEN);
        }
        Sent::Policy(
            Policy {
                variants: vec![variant],
                is_sensitive: value.has_secret(),
                is_surely_huawei: true,
                ..policy
            }
            .into(),
        )
    }

    /// Records which resource declares `policy`, and what the policy is attached to.
    pub(super) fn declare(&self, policy: &mut Policy, declaration: &Declaration, target: Option<Identity>) {
        policy.declaration = Some(declaration.clone());
        policy.argument = self.name();
        policy.target = target;
        policy.is_dry_run = self.is_dry_run();
        if let Some(kind @ (Kind::Bucket | Kind::Trust)) = policy.variants[0].implied.kind {
            policy.cloud_key =
                target.map(|target| Identity::of((kind.name(), &declaration.provider, target)));
        }
    }

    pub(super) fn target(&self, others: &mut Arguments<'_>) -> Option<Identity> {
        let identities: Vec<_> =
            self.target.iter().map(|name| others(name).map(|value| value.identity())).collect();
        (!identities.is_empty()).then(|| Identity::of(identities))
    }
}

/// A string is returned unchanged. Any other value is encoded as JSON, as its author intended.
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
