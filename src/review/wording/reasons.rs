//! The words for why an answer is unknown.

use crate::access::Doubt;
use crate::messages::say;
use crate::model::{Both, ResourceClass, Side, Unread};
use crate::review::assessment::Uncertainty;
use crate::review::facts::{ArgumentChange, FlawedPolicy, LinkKind, Reason, ShownValue};
use crate::text::Lang;

/// A longer list in a reason is cut short.
const MOST_ITEMS: usize = 5;

impl Reason {
    pub(super) fn in_words(&self, lang: Lang) -> Vec<Uncertainty> {
        let mut site = None;
        let text = match self {
            Self::Plain(doubt) => doubt.in_lang(lang).into(),
            Self::Flawed(flawed) => return flawed.in_words(lang),
            Self::InPolicy(name, inner) => {
                let within = |reason: Uncertainty| {
                    let text = &reason.text;
                    Uncertainty {
                        text: say!(lang, "policy {name}: {text}", "策略 {name}：{text}"), ..reason
                    }
                };
                return inner.in_words(lang).into_iter().map(within).collect();
            }
            Self::MayHaveDenied(name) => say!(
                lang,
                "the contents of {name} are not known; if it has a Deny, that Deny no longer applies",
                "{name} 的内容未知；如果其中有 Deny，该 Deny 将不再生效"
            ),
            Self::ConditionChanged(policy) => {
                let what = policy.in_words(lang);
                say!(
                    lang,
                    "an unknown condition has changed, and it decides who holds {what}",
                    "一个无法确定的条件有变化，而它决定谁拥有{what}"
                )
            }
            Self::Overridable { variables, gains } => {
                let variables: Vec<String> = variables.iter().map(|name| format!("`{name}`")).collect();
                let variables = variables.join(lang.pick(", ", "、"));
                let text = say!(
                    lang,
                    "this edit may grant more if a pipeline overrides the default value of {variables}",
                    "如果流水线覆盖了 {variables} 的默认值，这处改动可能扩大权限"
                );
                followed_by(text, gains.iter().map(|gain| gain.in_words(lang)), lang)
            }
            Self::Layered { file, gains } => {
                let text = say!(
                    lang,
                    "this edit may grant more if a pipeline applies the file on top of {file}",
                    "如果流水线把这个文件叠加在 {file} 之上，这处改动可能扩大权限"
                );
                followed_by(text, gains.iter().map(|gain| gain.in_words(lang)), lang)
            }
            Self::UnreadBefore(module) => say!(
                lang,
                "the old version of {module} was not read, so this access may not be new",
                "{module} 的旧版本未被读取，因此这项权限不一定是新增的"
            ),
            Self::NewEntry { kind: LinkKind::Placement, holder, target } => say!(
                lang,
                "{holder} moves to {target}, and may leave SCPs that these files do not show",
                "{holder} 移到了 {target} 之下，可能脱离这些文件中看不到的 SCP"
            ),
            Self::NewEntry { holder, target, .. } => say!(
                lang,
                "{holder} gets whatever {target} holds, which may be more than these files show",
                "{holder} 将获得 {target} 拥有的一切，可能多于这些文件所显示的"
            ),
            Self::DeniedElsewhere { group, attachment } => say!(
                lang,
                "{attachment} may give {group} a Deny, which no longer applies to a member who leaves",
                "{attachment} 可能给 {group} 附加了 Deny，成员离开后它将不再生效"
            ),
            Self::ScpMayAllow(scp) => say!(
                lang,
                "SCP {scp} may have an Allow, which adds to the Allows of the other SCPs on its level",
                "SCP {scp} 可能含有 Allow，它会与同一层级其他 SCP 的 Allow 叠加"
            ),
            Self::ScpsNotShown(name) => {
                say!(
                    lang,
                    "the files do not say which SCPs applied to {name}",
                    "文件中没有说明原先有哪些 SCP 作用于 {name}"
                )
            }
            Self::ScpLifted(name) => say!(
                lang,
                "SCP {name} no longer applies, and the files do not show which other SCPs still do",
                "SCP {name} 不再生效，而文件中看不出还有哪些 SCP 生效"
            ),
            Self::Resource { class, is_removed, changes, location } => {
                site = location.map(|location| Side::New.at(location));
                followed_by(
                    of_resource(class, *is_removed, lang),
                    changes.iter().map(|change| change.in_words(lang)),
                    lang,
                )
            }
        };
        let next_step = match self {
            Self::Resource { class: ResourceClass::UnreadModule { cause, .. }, .. } => cause.remedy(lang),
            Self::Resource { class: ResourceClass::Download, .. } => Doubt::NotCompared.next_step(lang),
            Self::Resource { class: ResourceClass::UnreadFile(Unread::Policy), .. } => say!(
                lang,
                "check it by hand, or name a document in `include` or `exclude` in hwpolicy.toml",
                "请人工核对，或把文档写入 hwpolicy.toml 的 `include` 或 `exclude`"
            ),
            Self::Layered { .. } => say!(
                lang,
                "list the variable files of each deployment under `[[deployments]]` in hwpolicy.toml",
                "请在 hwpolicy.toml 的 `[[deployments]]` 中列出每个部署的变量文件"
            ),
            _ => self.doubt().next_step(lang),
        };
        vec![Uncertainty { site, next_step, ..uncertainty(self.doubt(), text, lang) }]
    }
}

fn uncertainty(doubt: Doubt, text: String, lang: Lang) -> Uncertainty {
    Uncertainty { doubt, text, next_step: doubt.next_step(lang), site: None, mistake: None }
}

fn followed_by(text: String, details: impl ExactSizeIterator<Item = String>, lang: Lang) -> String {
    let more = (details.len() > MOST_ITEMS).then(|| "…".into());
    let details = details.take(MOST_ITEMS).chain(more).collect::<Vec<_>>().join(lang.pick("; ", "；"));
    if details.is_empty() { text } else { say!(lang, "{text}: {details}", "{text}：{details}") }
}

fn of_resource(class: &ResourceClass, is_removed: bool, lang: Lang) -> String {
    match class {
        ResourceClass::Access(kind) | ResourceClass::ServiceOwn(kind) if is_removed => {
            say!(lang, "removing this {kind} may lift a restriction", "删除这个 {kind} 可能会解除某项限制")
        }
        ResourceClass::Access(kind) | ResourceClass::ServiceOwn(kind) => say!(
            lang,
            "this {kind} affects access in a way that is not compared",
            "这个 {kind} 会影响访问权限，而这种影响无法比较"
        ),
        ResourceClass::UnreadModule { cause: cause @ crate::diagnostic::Cause::NotExported(_), .. } => {
            cause.in_lang(lang)
        }
        ResourceClass::UnreadModule { source, .. } => {
            say!(lang, "the module `{source}` was not read", "模块 `{source}` 未被读取")
        }
        ResourceClass::Provider => say!(
            lang,
            "the provider settings have changed, so everything may be created in another account",
            "provider 的设置有变化，所有资源可能会创建到另一个账号中"
        ),
        ResourceClass::Import => say!(
            lang,
            "an existing object is imported, and it may have members or policies that the files do not show",
            "导入了一个已有对象，它可能带有文件中看不到的成员或策略"
        ),
        ResourceClass::Uncompared { target } => say!(
            lang,
            "this edit can affect {target}, and its effect could not be computed",
            "这处改动可能影响 {target}，但无法算出具体的影响"
        ),
        ResourceClass::Download => say!(
            lang,
            "the call may now select another version than the one that was downloaded",
            "这个调用现在可能选中与已下载版本不同的版本"
        ),
        ResourceClass::UnreadFile(Unread::Policy) => {
            say!(
                lang,
                "this file holds a policy in a place where it is not compared",
                "这个文件中的策略所在的位置不在比较范围内"
            )
        }
        ResourceClass::UnreadFile(Unread::Resource) => {
            say!(
                lang,
                "this file seems to manage access with a tool that is not read",
                "这个文件似乎通过一种不被读取的工具管理访问权限"
            )
        }
        ResourceClass::UnreadFile(Unread::Terragrunt) => {
            say!(
                lang,
                "Terragrunt stacks and units in JSON are not evaluated",
                "不会计算 Terragrunt 的堆栈和 JSON 格式的单元"
            )
        }
        ResourceClass::Program => Doubt::Program.in_lang(lang).into(),
        ResourceClass::Deferred => Doubt::Deferred.in_lang(lang).into(),
    }
}

impl ArgumentChange {
    fn in_words(&self, lang: Lang) -> String {
        use ShownValue::{Text, Unset};
        let name = &self.name;
        match &self.values {
            Both { old: Text(old), new: Text(new) } if old != new => {
                say!(lang, "`{name}` changes from `{old}` to `{new}`", "`{name}` 从 `{old}` 改为 `{new}`")
            }
            Both { old: Unset, new: Text(new) } => {
                say!(lang, "`{name}` is set to `{new}`", "`{name}` 设为 `{new}`")
            }
            Both { old: Text(old), new: Unset } => {
                say!(lang, "`{name}` is no longer `{old}`", "`{name}` 不再是 `{old}`")
            }
            _ => say!(lang, "`{name}` changes", "`{name}` 有变化"),
        }
    }
}

impl FlawedPolicy {
    fn in_words(&self, lang: Lang) -> Vec<Uncertainty> {
        let Self { doubt, side, ref policy, .. } = *self;
        if doubt == Doubt::Holes {
            return policy.why(lang).into_iter().map(|why| uncertainty(doubt, why, lang)).collect();
        }
        let mistakes = policy.distinct_variants().flat_map(|variant| policy.mistakes(variant, lang));
        mistakes
            .map(|mistake| Uncertainty {
                doubt,
                text: format!("{}: {}", mistake.diagnostic.code(), mistake.diagnostic.message()),
                next_step: mistake.diagnostic.help().into(),
                site: Some(side.at(mistake.location)),
                mistake: Some(mistake),
            })
            .collect()
    }
}
