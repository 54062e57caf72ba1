//! Why a part of a policy is not known.

use super::say;
use crate::diagnostic::{Cause, Doubt};
use crate::text::{Lang, printable};

impl Cause {
    /// What a user can do about a module that was not read for this reason.
    pub(crate) fn remedy(&self, lang: Lang) -> String {
        match self {
            Self::RemoteModule(_) => Doubt::RemoteModule.next_step(lang),
            Self::Unreadable(_) => {
                say!(
                    lang,
                    "correct its `source`, or add the missing folder",
                    "请修正它的 `source`，或补上缺少的目录"
                )
            }
            Self::NotExported(_) => say!(
                lang,
                "run `hwpolicy export` again with this release, and grant what it asks for",
                "请用当前版本重新运行 `hwpolicy export`，并授予它提示的权限"
            ),
            _ => Doubt::NotCompared.next_step(lang),
        }
    }

    pub(crate) fn in_lang(&self, lang: Lang) -> String {
        let words = match self {
            Self::NoValue(name) => say!(lang, "{name} has no value", "{name} 没有值"),
            Self::Computed(name) => {
                say!(lang, "{name} is known only after apply", "{name} 要到 `terraform apply` 时才能确定")
            }
            Self::RemoteModule(name) => say!(lang, "{name} is a remote module", "{name} 是远程模块"),
            Self::Undeclared(name) => {
                say!(lang, "{name} is not declared in any file that was read", "已读取的文件中没有 {name}")
            }
            Self::Function(name) => {
                say!(lang, "this call of {name} is not evaluated", "不计算对 {name} 的这个调用")
            }
            Self::Unsupported(expression) => say!(
                lang,
                "{expression} cannot be computed exactly as Terraform would",
                "无法与 Terraform 完全一致地计算 {expression}"
            ),
            Self::Unreadable(path) => say!(
                lang,
                "{path} is missing, is not UTF-8, or lies outside the repository or checked folder",
                "{path} 不存在、不是 UTF-8，或位于仓库或被检查的目录之外"
            ),
            Self::Blank(expression) => {
                say!(lang, "{expression} is filled in by the code around it", "{expression} 由周围的代码填入")
            }
            Self::Refused(expression) | Self::NotText(expression) => {
                say!(lang, "Terraform would refuse {expression}", "Terraform 会拒绝 {expression}")
            }
            Self::NotExported(part) => say!(
                lang,
                "{part} is missing from the export, or is damaged",
                "导出中缺少 {part}，或它已损坏"
            ),
            Self::Broken => {
                say!(
                    lang,
                    "the policy's source does not parse, or is nested too deep",
                    "源码无法解析或嵌套过深"
                )
            }
            Self::Circle(name) => {
                say!(lang, "{name} depends on itself through a cycle of references", "{name} 循环依赖于自身")
            }
            Self::TooLarge => say!(lang, "a value is too large to evaluate", "某个值过大，超出了求值的上限"),
            Self::TooDeep => {
                say!(lang, "an expression is nested too deep to evaluate", "嵌套过深，超出了求值的上限")
            }
        };
        printable(&words).into_owned()
    }
}
