//! The words for what is gained, and for what happens.

use crate::messages::say;
use crate::model::{Provenance, Side, summary_of};
use crate::review::facts::{AclRight, Benefit, Event, LinkKind, ScopedPolicy};
use crate::text::Lang;

impl Benefit {
    pub(super) fn in_words(&self, lang: Lang) -> String {
        match self {
            Self::Actions(patterns) => patterns.join(", "),
            Self::Policy(policy) => policy.in_words(lang),
            Self::Lifted(policy) => {
                let what = policy.in_words(lang);
                say!(lang, "what was denied by {what}", "原先被{what}拒绝的权限")
            }
            Self::LiftedScp(name) => {
                say!(lang, "what was denied by SCP {name}", "原先被 SCP {name} 拒绝的权限")
            }
            Self::Rights(rights) => {
                let rights: Vec<&str> = rights.iter().map(|right| right.in_words(lang)).collect();
                let rights = rights.join(lang.pick(", ", "、"));
                say!(lang, "the right to {rights}", "{rights}的权限")
            }
        }
    }
}

impl AclRight {
    fn in_words(self, lang: Lang) -> &'static str {
        match self {
            Self::List => lang.pick("list objects", "列举对象"),
            Self::Read => lang.pick("read objects", "读取对象"),
            Self::Write => lang.pick("upload and delete objects", "上传和删除对象"),
            Self::ReadAcl => lang.pick("read the ACL", "读取 ACL"),
            Self::WriteAcl => lang.pick("rewrite the ACL", "改写 ACL"),
        }
    }
}

impl ScopedPolicy {
    /// The policy and its scope, such as "Tenant Guest (read access to …), in all projects".
    pub(super) fn in_words(&self, lang: Lang) -> String {
        let name = &self.name;
        let mut parts = vec![match (self.provenance, summary_of(name, lang)) {
            (Provenance::KnownSystem, Some(summary)) => {
                say!(lang, "{name} ({summary})", "{name}（{summary}）")
            }
            (Provenance::NamedSystem, _) => {
                say!(
                    lang,
                    "{name} (a system policy whose contents are not known)",
                    "{name}（系统策略，内容未知）"
                )
            }
            (Provenance::Unidentified, _) => {
                say!(lang, "{name} (a policy whose contents are not known)", "{name}（内容未知的策略）")
            }
            (Provenance::LookedUp, _) => {
                say!(
                    lang,
                    "whatever {name} holds (its contents are not known)",
                    "{name} 拥有的所有权限（内容未知）"
                )
            }
            _ => say!(lang, "policy {name}", "策略 {name}"),
        }];
        parts.extend(self.scope.in_words(lang));
        parts.extend(self.session_scope.in_words(lang));
        parts.join(lang.pick(", ", "，"))
    }
}

impl Event {
    pub(super) fn in_words(&self, lang: Lang) -> String {
        use LinkKind::*;
        let (kind, side, holder, target, count) = match self {
            Self::BecomesPublic { bucket, is_conditional: false } => {
                return say!(lang, "bucket {bucket} becomes public", "桶 {bucket} 变为公开");
            }
            Self::BecomesPublic { bucket, is_conditional: true } => {
                return say!(
                    lang,
                    "bucket {bucket} becomes public under a condition",
                    "桶 {bucket} 在一定条件下变为公开"
                );
            }
            Self::Links { kind, side, holder, target, count } => (kind, side, holder, target, count),
        };
        match (kind, side, count) {
            (Membership, Side::New, 1) => say!(lang, "{target} gets a new member", "{target} 新增了一个成员"),
            (Membership, Side::New, _) => {
                say!(lang, "{target} gets {count} new members", "{target} 新增了 {count} 个成员")
            }
            (Membership, Side::Old, 1) | (Placement, Side::Old, _) => {
                say!(lang, "{holder} leaves {target}", "{holder} 离开了 {target}")
            }
            (Membership, Side::Old, _) => {
                say!(lang, "{count} members leave {target}", "{count} 个成员离开了 {target}")
            }
            (Attachment, Side::New, 1) => {
                say!(lang, "{holder} is given {target}", "{holder} 被授予 {target}")
            }
            (Attachment, Side::New, _) => {
                say!(lang, "{holder} is given {count} policies", "{holder} 被授予 {count} 个策略")
            }
            (Attachment, Side::Old, 1) => say!(lang, "{holder} loses {target}", "{holder} 失去了 {target}"),
            (Attachment, Side::Old, _) => {
                say!(lang, "{holder} loses {count} policies", "{holder} 失去了 {count} 个策略")
            }
            (Trust, Side::New, _) => {
                say!(lang, "{holder} may now assume {target}", "{holder} 现在可以切换到 {target}")
            }
            (Trust, Side::Old, _) => {
                say!(lang, "{holder} may no longer assume {target}", "{holder} 不能再切换到 {target}")
            }
            (Placement, Side::New, _) => {
                say!(lang, "{holder} is placed under {target}", "{holder} 被放到 {target} 之下")
            }
            (Limit, Side::New, _) => {
                say!(lang, "SCP {target} is attached to {holder}", "SCP {target} 被绑定到 {holder}")
            }
            (Limit, Side::Old, _) => {
                say!(lang, "SCP {target} is detached from {holder}", "SCP {target} 从 {holder} 解绑")
            }
            (NoLimits, Side::New, _) => say!(lang, "SCPs are switched off", "SCP 被关闭"),
            (NoLimits, Side::Old, _) => say!(lang, "SCPs are switched on", "SCP 被启用"),
        }
    }
}
