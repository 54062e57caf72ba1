//! The messages for questions about access that have no answer.

use std::fmt;

use super::{say, table};
use crate::diagnostic::{Doubt, Refusal, SplitError};
use crate::text::Lang;

impl Doubt {
    /// Returns the `Display` text in the language `lang`.
    pub fn in_lang(self, lang: Lang) -> &'static str {
        (table(lang).doubt)(self)
    }

    /// What a user can do to get an answer.
    pub(crate) fn next_step(self, lang: Lang) -> String {
        match self {
            Self::Holes | Self::Overridable => say!(
                lang,
                "give the values with `--var-file`, or review a Terraform plan",
                "请用 `--var-file` 提供变量值，或改为审查 Terraform 执行计划"
            ),
            Self::NotCompared => say!(
                lang,
                "review a Terraform plan, or check the edit by hand",
                "请改为审查 Terraform 执行计划，或人工核对这处改动"
            ),
            Self::RemoteModule => say!(
                lang,
                "run `terraform get`, or list the module under `[[modules]]` in hwpolicy.toml with `access = false`",
                "请运行 `terraform get`，或在 hwpolicy.toml 的 `[[modules]]` 中列出该模块并写上 `access = false`"
            ),
            Self::UnknownContents => say!(
                lang,
                "declare it in Terraform, or supply its contents with `system-policies` in hwpolicy.toml",
                "请在 Terraform 中声明它，或用 hwpolicy.toml 的 `system-policies` 提供它的内容"
            ),
            Self::Errors => {
                say!(lang, "fix what `hwpolicy check` reports", "请修正 `hwpolicy check` 报告的问题")
            }
            Self::UnresolvedLink | Self::UnknownUntilApply | Self::Deferred => say!(
                lang,
                "review the source, or check the change by hand",
                "请改为审查源码，或人工核对这项变更"
            ),
            _ => say!(
                lang,
                "check this change by hand, and approve it if it is intended",
                "请人工核对这项变更，确认无误后批准"
            ),
        }
    }
}

impl Refusal {
    /// Returns the `Display` text in the language `lang`.
    pub fn in_lang(&self, lang: Lang) -> String {
        (table(lang).refusal)(&self.reason)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.in_lang(Lang::English))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_lang(Lang::English))
    }
}

impl std::error::Error for Refusal {}

impl SplitError {
    /// Returns the `Display` text in the language `lang`.
    pub fn in_lang(self, lang: Lang) -> String {
        match self {
            Self::OnlyOneAllowed(kind) => say!(
                lang,
                "a {kind} policy cannot be split, because only one can be attached",
                "{kind} 类型的策略只能附加一个，因此无法拆分"
            ),
            Self::DeniesTooLarge => say!(
                lang,
                "the Denies alone are over the size limit, and they must all be in the first part",
                "仅 Deny 语句就已超过大小上限，而它们必须都在第一部分中"
            ),
            Self::StatementTooLarge => say!(
                lang,
                "one statement is over the size limit, and dividing its lists would change its meaning",
                "有一条语句超过了大小上限，而拆分它的列表会改变含义"
            ),
            Self::Unproven => say!(
                lang,
                "the parts could not be proven equal to the policy",
                "无法证明拆分后的各部分与原策略等价"
            ),
        }
    }
}

impl fmt::Display for SplitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_lang(Lang::English))
    }
}

impl std::error::Error for SplitError {}
