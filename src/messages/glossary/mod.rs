//! What the words of a policy mean, for an editor to show. Each entry has both languages side by side.

mod elements;
mod keys;
mod operators;

pub(crate) use elements::{effect, element, principal_type};
pub(crate) use keys::{key, key_facts};
pub(crate) use operators::operator;

use super::say;
use crate::text::Lang;
use crate::vocabulary::obs::ActionTarget;

pub(crate) fn obs_action(target: ActionTarget, lang: Lang) -> &'static str {
    match target {
        ActionTarget::Object => lang.pick("An OBS action on objects.", "作用于对象的 OBS 授权项。"),
        ActionTarget::Bucket => lang.pick("An OBS action on a bucket itself.", "作用于桶本身的 OBS 授权项。"),
        ActionTarget::Service => lang
            .pick("An OBS action that only an IAM policy can grant.", "只能通过 IAM 策略授予的 OBS 授权项。"),
    }
}

pub(crate) fn resource_types(types: &[&str], lang: Lang) -> String {
    match (types.join(", "), lang) {
        (_, _) if types.is_empty() => lang
            .pick("It has no resource type, so its resource is `*`.", "它没有资源类型，资源只能写 `*`。")
            .into(),
        (types, Lang::English) => format!("Resource types: {types}."),
        (types, Lang::Chinese) => format!("资源类型：{types}。"),
    }
}

pub(crate) fn listed_action(lang: Lang) -> String {
    say!(lang, "A documented action of Version 1.1.", "文档中列出的 1.1 版授权项。")
}

pub(crate) fn version_5_action(
    entry: &crate::vocabulary::actions::version_5::DocumentedAction,
    lang: Lang,
) -> String {
    let mut sentences = vec![say!(lang, "An action of Version 5.0.", "5.0 版授权项。")];
    if let Some(level) = entry.access_level.map(|level| level.replace('_', " ")) {
        sentences.push(say!(lang, "Access level: {level}.", "访问级别：{level}。"));
    }
    if !entry.aliases.is_empty() {
        let aliases = entry.aliases.join("`, `");
        sentences.push(say!(lang, "In Version 1.1: `{aliases}`.", "1.1 版中为 `{aliases}`。"));
    }
    sentences.join(lang.pick(" ", ""))
}

pub(crate) fn list_is_partial(lang: Lang) -> String {
    say!(
        lang,
        "No complete list is public, so there may be more.",
        "没有公开的完整列表，因此可能还有其他授权项。"
    )
}

pub(crate) fn covered_actions(count: usize, lang: Lang) -> String {
    match (count, lang) {
        (0, _) => lang.pick("It covers no action that is known.", "它没有匹配到任何已知的授权项。").into(),
        (1, Lang::English) => "It covers 1 known action:".into(),
        (_, Lang::English) => format!("It covers {count} known actions:"),
        (_, Lang::Chinese) => format!("它匹配 {count} 个已知的授权项："),
    }
}
